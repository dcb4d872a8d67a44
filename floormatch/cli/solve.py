"""`solve`, `validate` and `explain`."""

from typing import Annotated

from typer import Option

from floormatch.cli import options
from floormatch.cli.session import DATA_ENDINGS, SHEET_ENDINGS, Progress, Session
from floormatch.clock import DEFAULT_TIME_LIMIT
from floormatch.errors import InputError, count
from floormatch.mechanisms.registry import DEFAULT


def solve(
    market: options.MarketFile,
    mechanism: options.Mechanism = DEFAULT,
    every_row: options.EveryRow = False,
    as_json: options.AsJson = False,
    output: options.SheetOutput = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    unlisted: options.Unlisted = None,
    seed: options.Seed = None,
    encoding: options.Encoding = None,
) -> None:
    """Who goes where? Exits with 1 if the floors can't be met."""
    from floormatch.answers import solution
    from floormatch.show.sheets import solution_sheets
    from floormatch.show.solution import show_solution

    session = Session(
        as_json, output, [market], endings=DATA_ENDINGS + SHEET_ENDINGS, every_row=every_row
    )
    loaded = session.load(market, unlisted, seed, encoding)
    with Progress("Solving"):
        answer = solution.solve(loaded, mechanism, time_limit)
    session.finish(answer, show_solution, solution_sheets)


def validate(
    market: options.MarketFile,
    every_row: options.EveryRow = False,
    as_json: options.AsJson = False,
    output: options.Output = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    unlisted: options.Unlisted = None,
    seed: options.Seed = None,
    encoding: options.Encoding = None,
) -> None:
    """Is the file sound, and can its floors be met?"""
    from floormatch.answers import solution
    from floormatch.show.solution import show_validation

    session = Session(as_json, output, [market], every_row=every_row)
    loaded = session.load(market, unlisted, seed, encoding)
    with Progress("Checking the floors"):
        answer = solution.validate(loaded, time_limit)
    session.finish(answer, show_validation)


def explain(
    market: options.MarketFile,
    doctor: Annotated[
        list[str] | None, Option(metavar="NAME", help="Explain her placement; repeatable.")
    ] = None,
    hospital: Annotated[
        list[str] | None, Option(metavar="NAME", help="Explain its staff; repeatable.")
    ] = None,
    everyone: Annotated[
        bool, Option("--all", help="Explain every doctor's; -o letters.csv suits a mail merge.")
    ] = False,
    mechanism: options.Mechanism = DEFAULT,
    as_json: options.AsJson = False,
    output: options.SheetOutput = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    unlisted: options.Unlisted = None,
    seed: options.Seed = None,
    encoding: options.Encoding = None,
) -> None:
    """Why this result, for a doctor or a hospital?"""
    from floormatch.answers import explanations
    from floormatch.show.audits import show_explanations
    from floormatch.show.sheets import explanation_sheets

    if not (doctor or hospital or everyone):
        raise InputError(
            "Say whom to explain: --doctor NAME, --hospital NAME, or --all for every doctor."
        )
    session = Session(as_json, output, [market], endings=DATA_ENDINGS + SHEET_ENDINGS)
    loaded = session.load(market, unlisted, seed, encoding)
    with Progress("Explaining"):
        answer = explanations.explain(
            loaded, mechanism, None if everyone else doctor or (), hospital or (), time_limit
        )
    if output and "verdict" not in answer:
        letters = count(len(answer["doctors"]) + len(answer["hospitals"]), "explanation")
        session.finish(answer, lambda screen, _: screen.line(f"{letters}."), explanation_sheets)
    else:
        session.finish(answer, show_explanations, explanation_sheets)
