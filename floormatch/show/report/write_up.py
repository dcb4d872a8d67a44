"""`report` from end to end: the answer, and the page that says how to get it again."""

import shlex
from dataclasses import replace
from pathlib import Path

from floormatch.answers.origin import Source
from floormatch.answers.reading import Reading
from floormatch.answers.report import Report, report
from floormatch.market import Market
from floormatch.messages import as_flag
from floormatch.show.report.html import as_html, is_reproducible
from floormatch.show.sentences.words import Words


def write_up(
    market: Market, source: Source, time_limit: float, reading: Reading, matching_file: str | None
) -> tuple[Report, str | None]:
    """The report, and its page as HTML. There is no page if there is no outcome.

    `reading` and `matching_file` say where the market and any given matching came from.
    """
    answer = report(market, source, time_limit)
    if answer.assignment is None:
        return answer, None
    command = _command_line(answer, reading, matching_file)
    return answer, as_html(answer, Words.of(market), command, lambda text: text.spelt(as_flag))


def _command_line(answer: Report, reading: Reading, matching_file: str | None) -> str:
    """The command that gives the outcome again, or that checks the given matching."""
    market_file = Path(reading.path).name
    if matching_file and not is_reproducible(answer):
        check = (
            ["check-stability", market_file]
            if answer.audit
            else ["validate", market_file, "--matching"]
        )
        words = ["floormatch", *check, Path(matching_file).name]
    else:
        words = ["floormatch", "solve", market_file, "--mechanism", str(answer.mechanism)]
        if answer.moved_up is not None:
            words.append("--move-up")
    settings = replace(reading, seed=answer.seed).settings()
    return " ".join([shlex.join(words), *map(as_flag, settings)])
