"""`compare` and `report`."""

import shlex
from pathlib import Path
from typing import Annotated

from floormatch.cli import options
from floormatch.cli.session import DATA_ENDINGS, SHEET_ENDINGS, Progress, Session, tell
from floormatch.clock import DEFAULT_TIME_LIMIT
from floormatch.mechanisms.registry import DEFAULT


def compare(
    market: options.MarketFile,
    mechanism: options.Mechanisms = None,
    as_json: options.AsJson = False,
    output: options.SheetOutput = None,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    unlisted: options.Unlisted = None,
    seed: options.Seed = None,
    encoding: options.Encoding = None,
) -> None:
    """What do the floors cost, and which mechanism suits?"""
    from floormatch.answers import comparisons
    from floormatch.show.sheets import comparison_sheets
    from floormatch.show.studies import show_comparison

    session = Session(
        as_json, output, [market], endings=DATA_ENDINGS + SHEET_ENDINGS, every_row=True
    )
    loaded = session.load(market, unlisted, seed, encoding)
    with Progress("Running and auditing each mechanism"):
        answer = comparisons.compare(loaded, options.listed(mechanism), time_limit)
    session.finish(answer, show_comparison, comparison_sheets)


def report(
    market: options.MarketFile,
    output: Annotated[Path, options.output(".html")],
    mechanism: options.Mechanism = DEFAULT,
    as_json: options.AsJson = False,
    time_limit: options.TimeLimit = DEFAULT_TIME_LIMIT,
    unlisted: options.Unlisted = None,
    seed: options.Seed = None,
    encoding: options.Encoding = None,
) -> None:
    """Write one self-contained page for the committee that signs off."""
    from floormatch.answers import comparisons
    from floormatch.files.output import write_atomically
    from floormatch.show.report import as_html
    from floormatch.show.solution import show_report

    session = Session(as_json, output, [market], endings=(".html", ".htm"))
    loaded = session.load(market, unlisted, seed, encoding)
    with Progress("Solving, auditing and comparing"):
        answer = comparisons.report(loaded, mechanism, time_limit)
    if answer["assignment"] is None:
        tell(f"{output} was not written, since there is no outcome.")
    else:
        command = [
            "floormatch",
            "solve",
            Path(market).name,
            "--mechanism",
            mechanism,
            "--seed",
            str(loaded.seed),
        ]
        command += ["--unlisted", unlisted] if unlisted else []
        command += ["--encoding", encoding] if encoding else []
        write_atomically(output, as_html(answer, shlex.join(command)))
        answer["file"] = str(output)
    session.conclude(answer, show_report)
