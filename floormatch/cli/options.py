"""The arguments and options that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from floormatch.mechanisms.running.registry import DEFAULT, NAMES, mechanism_named
from floormatch.stability.notions import NOTIONS

if TYPE_CHECKING:
    from floormatch.mechanisms.running import mechanism as running

_READING = "Reading the market"


def one_of(flag: str, choices: tuple[str, ...], about: str, **more: Any) -> Any:
    """An option with named values, which the shell completes.

    The help lists them after `about`, unless that is a whole sentence.
    """

    def check(given: str | list[str] | None) -> str | list[str] | None:
        from floormatch.cli.session import guarded
        from floormatch.errors import require_choice

        with guarded():
            values = [given.strip()] if isinstance(given, str) else listed(given)
            for value in values:
                require_choice(f"{flag} called", value, choices)
        return given

    def complete(incomplete: str) -> list[str]:
        return [choice for choice in choices if choice.startswith(incomplete)]

    text = about if about.endswith(".") else f"{about}: {', '.join(choices)}."
    return Option(flag, metavar="NAME", help=text, callback=check, autocompletion=complete, **more)


def output(endings: tuple[str, ...]) -> Any:
    """The option -o, for files with these endings."""
    *others, last = (ending for ending in endings if ending not in (".yml", ".htm"))
    formats = f"{', '.join(others)} or {last}" if others else last
    return Option(
        "--output",
        "-o",
        metavar="FILE",
        help=f"Write a {formats}; repeatable.",
        show_default=False,
    )


MarketFile = Annotated[
    str,
    Argument(
        metavar="MARKET",
        help="A YAML or JSON market file; - reads standard input.",
        show_default=False,
    ),
]
MatchingFile = Annotated[
    str | None,
    Argument(
        metavar="MATCHING",
        help="A stored result, a mapping, a CSV or a workbook; - reads standard input. "
        "Without it, the outcome of --mechanism is checked.",
        show_default=False,
    ),
]
GivenMatching = Annotated[
    str | None,
    Option("--matching", metavar="FILE", help="A published or edited result, instead of solving."),
]
Mechanism = Annotated[
    str | None,
    one_of("--mechanism", NAMES, "The mechanism", show_default=f"the market's, or {DEFAULT}"),
]
CheckedMechanism = Annotated[
    str | None, one_of("--mechanism", NAMES, "Without a matching, whose outcome")
]
Mechanisms = Annotated[
    list[str] | None, one_of("--mechanism", NAMES, "Only these; repeat it or use commas")
]
Notion = Annotated[str, one_of("--notion", tuple(NOTIONS), "What a coalition may do")]
AsJson = Annotated[bool, Option("--json", help="Print one JSON object instead of tables.")]
Output = Annotated[list[Path] | None, output((".json", ".yaml"))]
EveryRow = Annotated[bool, Option("--all", help="Show every row, however many there are.")]
TimeLimit = Annotated[
    float, Option(metavar="SECONDS", min=0, help="Then say `unknown`, and exit with 3.")
]
Jobs = Annotated[int, Option(metavar="N", min=1, max=1024, help="How many cores to use.")]
Unlisted = Annotated[
    str | None,
    Option(
        metavar="MEANING",
        help=(
            "What a partial list means: last, unacceptable, or doctors=unacceptable,hospitals=last."
        ),
        rich_help_panel=_READING,
    ),
]
Place = Annotated[
    str | None,
    one_of("--place", ("most",), "Place as many as the rules allow", rich_help_panel=_READING),
]
SoftFloors = Annotated[
    bool,
    Option("--soft-floors", help="Meet the floors as nearly as can be.", rich_help_panel=_READING),
]
Seed = Annotated[
    int | None,
    Option(metavar="N", help="Draw every lottery with this seed.", rich_help_panel=_READING),
]
Encoding = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="The input's code page if not Unicode, as cp1252.",
        rich_help_panel=_READING,
    ),
]


def listed(given: list[str] | None) -> list[str]:
    """The values of an option that may be repeated or hold commas, each once."""
    return list(dict.fromkeys(part.strip() for value in given or () for part in value.split(",")))


def mechanisms(given: list[str] | None) -> list["running.Mechanism"]:
    """The mechanisms that an option of the type `Mechanisms` names."""
    return [mechanism_named(name) for name in listed(given)]
