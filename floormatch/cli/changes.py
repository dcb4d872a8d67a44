"""`what-if` and `diff`."""

from typing import Annotated

from typer import Argument, Option

from floormatch.cli import options
from floormatch.cli.question import Question, question
from floormatch.cli.session import DATA_ENDINGS, SHEET_ENDINGS, Progress, warn
from floormatch.errors import InputError


@question(DATA_ENDINGS + SHEET_ENDINGS)
def what_if(
    ask: Question,
    settings: Annotated[
        list[str] | None,
        Option(
            "--set",
            metavar="PATH=VALUE",
            help="Change the market, as in regions.rural.floor=3 or withdrawn+=ada; repeatable.",
        ),
    ] = None,
    mechanism: options.Mechanism = None,
) -> None:
    """Who would move if the market were different?

    Without --set, each floor and ceiling that binds is eased by one, and ranked by what it costs.
    """
    from floormatch.answers import scenarios
    from floormatch.show.views.scenarios import show_what_if, what_if_sheets

    with Progress("Solving each scenario"):
        source = ask.source() if settings else None
        answer = scenarios.what_if(
            ask.market, settings or (), ask.mechanism(mechanism), ask.time_limit, source
        )
    ask.finish(answer, show_what_if, what_if_sheets)


@question(DATA_ENDINGS + SHEET_ENDINGS)
def diff(
    ask: Question,
    old: Annotated[
        str, Argument(metavar="OLD", help="A stored result, a mapping, a CSV or a workbook.")
    ],
    new: Annotated[str, Argument(metavar="NEW", help="The later one.")],
) -> None:
    """Whose place differs between two results?

    Exits with 1 if anyone's does.
    """
    from floormatch.answers import changes
    from floormatch.show.views.changes import diff_sheets, show_diff

    if old == new == "-":
        raise InputError("Standard input can hold OLD or NEW, not both. Name a file for one.")
    before, after = (ask.placements(path, "any") for path in (old, new))
    ask.finish(changes.diff(ask.market, before, after, warn), show_diff, diff_sheets)
