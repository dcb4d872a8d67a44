"""The report for a committee. Mechanisms and terms of art appear only in its appendix."""

from collections.abc import Callable
from functools import partial
from importlib.resources import files

from floormatch.answers.base.answer import tone
from floormatch.answers.report import Report
from floormatch.answers.solution import rows_of
from floormatch.errors import inert
from floormatch.messages import Message
from floormatch.show.pages.page import Page
from floormatch.show.report import findings
from floormatch.show.sentences import outcome, phrases
from floormatch.show.sentences.gains import more_notes
from floormatch.show.sentences.glossary import descriptions, terms
from floormatch.show.sentences.origin import origin_note
from floormatch.show.sentences.words import Words
from floormatch.show.spreadsheets.solution import regions_by_hospital, roster_of
from floormatch.show.views import checks, comparison


def _shown(wording: Callable[[Message], str], value: object) -> object:
    """A value as the template prints it, before escaping: figures grouped, and text inert."""
    if isinstance(value, Message):
        return inert(wording(value))
    if type(value) is int:
        return f"{value:,}"
    return inert(value) if type(value) is str else value


def as_html(
    answer: Report, words: Words, command: str | None, wording: Callable[[Message], str]
) -> str:
    """The report as one self-contained page.

    `command`, if there is one, reproduces the outcome or checks it. `wording` gives the text of a
    sentence that names a setting or a command.
    """
    from jinja2 import Environment, StrictUndefined

    assert answer.ranks
    audit, cost = answer.audit, answer.cost
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        finalize=partial(_shown, wording),
        trim_blocks=True,
        lstrip_blocks=True,
    )
    folder = files(__package__)
    return environment.from_string(folder.joinpath("report.html").read_text("utf-8")).render(
        style=folder.joinpath("report.css").read_text("utf-8"),
        answer=answer,
        words=words,
        command=command,
        tone=tone,
        provenance=findings.provenance(answer),
        origin=origin_note(answer.mechanism, answer.given),
        reproducible=is_reproducible(answer),
        optimum=findings.optimum(words, answer) if answer.optimal else None,
        cut_short=findings.cut_short(answer),
        summary=findings.summary(words, answer, answer.ranks),
        cost=cost and findings.cost_of_rules(words, answer, cost),
        cost_rows=cost and findings.cost_rows(words, answer.ranks, cost.ranks_without_rules),
        audit=findings.audit_lines(words, answer),
        verdict=audit and checks.verdict_line(words, audit),
        posts={(post.hospital, post.doctor): post for post in rows_of(answer)},
        reserve_rows=findings.reserve_rows(answer),
        roster=roster_of(words, answer),
        regions=regions_by_hospital(answer),
        comparison=comparison,
        descriptions=descriptions,
        terms=terms(words) | findings.further_terms(words, answer),
        outcome=outcome,
        phrases=phrases,
        more=more_notes(words, answer.more, answer.priority),
    )


def is_reproducible(answer: Report) -> bool:
    """Whether the market file and a mechanism's name are enough to give the result again."""
    return answer.mechanism is not None and answer.kept is None


def show_report(page: Page, answer: Report) -> None:
    """Show the report's main findings, and name its file."""
    if answer.assignment is None:
        page.line(phrases.OUT_OF_TIME, "undecided")
        return
    if answer.optimal:
        page.line(findings.optimum(page.words, answer), "yes")
    page.line(outcome.headline(answer, "" if answer.mechanism else "The matching"), tone(answer))
    if answer.audit is None:
        page.line(f"The report has no audit. {findings.not_audited(answer)}")
    elif not answer.optimal:
        page.line(checks.verdict_line(page.words, answer.audit), tone(answer.audit))
    page.line(origin_note(answer.mechanism, answer.given))
    page.lines(more_notes(page.words, answer.more, answer.priority))
    page.line(f"Wrote {answer.file}.")
