"""`compare` and `report`."""

from dataclasses import replace

from floormatch.cli import options
from floormatch.cli.question import Question, question
from floormatch.cli.session import DATA_ENDINGS, SHEET_ENDINGS, Progress


@question(DATA_ENDINGS + SHEET_ENDINGS, cuts_rows=False)
def compare(ask: Question, mechanism: options.Mechanisms = None) -> None:
    """What do the rules cost, and which mechanism suits?"""
    from floormatch.answers import comparison
    from floormatch.show.views.comparison import comparison_sheets, show_comparison

    with Progress("Running and auditing each mechanism"):
        answer = comparison.compare(ask.market, options.mechanisms(mechanism), ask.time_limit)
    ask.finish(answer, show_comparison, comparison_sheets)


@question((".html", ".htm"), cuts_rows=False, needs_output=True)
def report(
    ask: Question,
    mechanism: options.CheckedMechanism = None,
    matching: options.GivenMatching = None,
) -> None:
    """Write one self-contained page for the committee that signs off."""
    from floormatch.show.report.html import show_report
    from floormatch.show.report.write_up import write_up

    source = ask.result_or_mechanism(matching, mechanism)
    with Progress("Solving, auditing and comparing"):
        answer, page = write_up(ask.market, source, ask.time_limit, ask.reading, matching)
    ask.write(lambda _: page)
    if page is not None:
        answer = replace(answer, file=str(ask.output))
    ask.conclude(answer, show_report)
