"""`compare` and `report`."""

import shlex
from dataclasses import replace
from pathlib import Path

from floormatch.cli import options
from floormatch.cli.question import Question, question
from floormatch.cli.session import DATA_ENDINGS, SHEET_ENDINGS, Progress
from floormatch.mechanisms.running.registry import mechanism_named


@question(DATA_ENDINGS + SHEET_ENDINGS, cuts_rows=False)
def compare(ask: Question, mechanism: options.Mechanisms = None) -> None:
    """What do the rules cost, and which mechanism suits?"""
    from floormatch.answers import comparison
    from floormatch.show.views.comparison import comparison_sheets, show_comparison

    with Progress("Running and auditing each mechanism"):
        answer = comparison.compare(
            ask.market,
            [mechanism_named(name) for name in options.listed(mechanism)],
            ask.time_limit,
        )
    ask.finish(answer, show_comparison, comparison_sheets)


@question((".html", ".htm"), cuts_rows=False, needs_output=True)
def report(
    ask: Question,
    mechanism: options.CheckedMechanism = None,
    matching: options.GivenMatching = None,
) -> None:
    """Write one self-contained page for the committee that signs off."""
    from floormatch.answers import report as answers
    from floormatch.show.report.html import as_html, show_report

    subject = ask.matching_or_mechanism(matching, mechanism)
    with Progress("Solving, auditing and comparing"):
        answer = answers.report(ask.market, subject, ask.time_limit)
    if answer.assignment is None:
        ask.write(lambda _: None)
    else:
        flags, market = replace(ask.reading, seed=answer.seed).flags(), Path(ask.path).name
        again = ["solve", market, "--mechanism", str(answer.mechanism)]
        again = ["check-stability", market, Path(matching).name] if matching else again
        command = shlex.join(["floormatch", *again, *flags])
        ask.write(lambda _: as_html(answer, ask.words, command))
        answer = replace(answer, file=str(ask.output))
    ask.conclude(answer, show_report)
