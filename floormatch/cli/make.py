"""`init`, `schema` and `generate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from floormatch.answers.base.registry import ANSWERS, schema_of
from floormatch.cli import options
from floormatch.cli.session import Session, print_data, tell
from floormatch.cli.settings import SETTINGS_HELP
from floormatch.errors import InputError
from floormatch.study.settings import Settings
from floormatch.version import FORMAT

if TYPE_CHECKING:
    from floormatch.market import Market


def deliver_market(
    session: Session,
    data: dict[str, Any],
    market: "Market",
    text: str | None = None,
) -> None:
    """Print the market, or write it and say so. `text` is its YAML, if it has its own."""
    from floormatch.answers.parts.figures import size_of
    from floormatch.answers.written import Written
    from floormatch.files.documents.dump import as_json, as_yaml
    from floormatch.show.views.written import show_written

    if session.output is None:
        print_data(as_json(data) if session.as_json else text or as_yaml(data))
        return
    session.write_data(data, text)
    session.subject = market
    answer = Written(format=FORMAT, file=str(session.output), size=size_of(market))
    session.conclude(answer, show_written)


def init(
    file: Annotated[
        Path | None,
        Argument(metavar="FILE", help="Where to write it; the same as -o.", show_default=False),
    ] = None,
    force: Annotated[bool, Option("--force", help="Replace the file if it exists.")] = False,
    as_json: options.AsJson = False,
    output: options.Output = None,
) -> None:
    """Print or write a commented starter market."""
    import sys
    from importlib.resources import files

    import yaml

    from floormatch.files.documents.document import document_of
    from floormatch.files.markets.reader import market_of
    from floormatch.files.output import is_standard_output

    if file and output:
        raise InputError("FILE and -o both name the file. Give one.")
    session = Session(as_json, [file] if file else output)
    for path in session.outputs:
        if not force and path.is_file() and not is_standard_output(path):
            mend = "Name another, or give --force to replace it."
            raise InputError(f"{path}: this file exists. {mend}")
    text = files("floormatch.files.markets").joinpath("starter.yaml").read_text(encoding="utf-8")
    data = yaml.safe_load(text)
    deliver_market(session, data, market_of(document_of("starter", data)), text)
    if sys.stdout.isatty():
        tell("\nTo keep it: floormatch init market.yaml")


def schema(
    of: Annotated[
        str | None, options.one_of("--of", ANSWERS, "The JSON that this command prints")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="The same: a schema is always JSON.")] = False,
    output: options.Output = None,
) -> None:
    """Print the JSON Schema of a market file, or of a command's answer."""
    import json

    from floormatch.files.markets.schema import json_schema

    data = schema_of(of) if of else json_schema()
    session = Session(as_json, output)
    session.write_data(data)
    if (as_json or not output) and not session.printed:
        print_data(json.dumps(data, indent=2) + "\n")


def _setting(name: str, metavar: str = "N") -> Any:
    return Option(metavar=metavar, help=SETTINGS_HELP[name], show_default=False)


def generate(
    doctors: Annotated[int | None, _setting("doctors")] = None,
    hospitals: Annotated[int | None, _setting("hospitals")] = None,
    list_length: Annotated[int | None, _setting("list_length")] = None,
    doctor_similarity: Annotated[float | None, _setting("doctor_similarity", "X")] = None,
    hospital_similarity: Annotated[float | None, _setting("hospital_similarity", "X")] = None,
    tightness: Annotated[float | None, _setting("tightness", "X")] = None,
    shape: Annotated[str | None, _setting("shape", "NAME")] = None,
    regions: Annotated[int | None, _setting("regions")] = None,
    seats: Annotated[float | None, _setting("seats", "X")] = None,
    unlisted: Annotated[str | None, _setting("unlisted", "NAME")] = None,
    ceilings: Annotated[float | None, _setting("ceilings", "X")] = None,
    types: Annotated[int | None, _setting("types")] = None,
    place: Annotated[str | None, _setting("place", "NAME")] = None,
    floors: Annotated[str | None, _setting("floors", "NAME")] = None,
    reserve: Annotated[float | None, _setting("reserve", "X")] = None,
    reserves: Annotated[str | None, _setting("reserves", "NAME")] = None,
    seed: Annotated[int, Option(metavar="N", help="The same seed gives the same market.")] = 0,
    as_json: options.AsJson = False,
    output: options.Output = None,
) -> None:
    """Make a seeded random market whose rules can be met."""
    from floormatch.files.markets.writer import market_data
    from floormatch.study.generate import generate as generated

    flags: dict[str, Any] = {
        "doctors": doctors,
        "hospitals": hospitals,
        "list_length": list_length,
        "doctor_similarity": doctor_similarity,
        "hospital_similarity": hospital_similarity,
        "tightness": tightness,
        "shape": shape,
        "regions": regions,
        "seats": seats,
        "unlisted": unlisted,
        "ceilings": ceilings,
        "types": types,
        "place": place,
        "floors": floors,
        "reserve": reserve,
        "reserves": reserves,
    }
    given = {name: value for name, value in flags.items() if value is not None}
    session = Session(as_json, output)
    market = generated(Settings(**given), seed)
    deliver_market(session, market_data(market), market)
