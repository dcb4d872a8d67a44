"""The report for a committee. Mechanisms and terms of art appear only in its appendix."""

from dataclasses import replace
from functools import partial
from importlib.resources import files

from floormatch.answers.base.answer import tone
from floormatch.answers.checks import Audit
from floormatch.answers.parts.figures import Ranks
from floormatch.answers.report import Cost, Report
from floormatch.errors import count, inert, listing
from floormatch.messages import Message, Spelling, Text, as_flag
from floormatch.show.pages.page import Page
from floormatch.show.sentences import outcome, phrases
from floormatch.show.sentences.gains import more_notes
from floormatch.show.sentences.glossary import descriptions, terms
from floormatch.show.sentences.words import Words
from floormatch.show.spreadsheets.solution import regions_by_hospital, roster_of
from floormatch.show.views import checks, comparison

_MOST_LINES = 40


def _shown(spelling: Spelling, value: object) -> object:
    """A value as the template prints it, before escaping: figures grouped, and text inert."""
    if isinstance(value, Message):
        return inert(value.spelt(spelling))
    if type(value) is int:
        return f"{value:,}"
    return inert(value) if type(value) is str else value


def as_html(answer: Report, words: Words, command: str, spelling: Spelling = as_flag) -> str:
    """The report as one self-contained page. `command` reproduces the outcome, or checks it."""
    from jinja2 import Environment, StrictUndefined

    assert answer.audit and answer.cost and answer.ranks
    environment = Environment(
        autoescape=True,
        undefined=StrictUndefined,
        finalize=partial(_shown, spelling),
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
        summary=_summary(words, answer.ranks, answer.size.doctors),
        cost=_cost(words, answer.cost, bool(answer.mechanism)),
        cost_rows=_cost_rows(answer.ranks, answer.cost.ranks_without_rules),
        audit=_audit(words, answer.audit),
        verdict=checks.verdict_line(words, answer.audit),
        roster=roster_of(words, answer),
        regions=regions_by_hospital(answer),
        comparison=comparison,
        descriptions=descriptions,
        terms=terms,
        outcome=outcome,
        phrases=phrases,
        more=more_notes(words, answer.more),
    )


def _summary(words: Words, ranks: Ranks, doctors: int) -> str:
    """Two sentences on how many doctors have a place, and how good a one."""
    return (
        f"{doctors - ranks.unassigned:,} of {words.doctor.count(doctors)} "
        f"{'has' if doctors == 1 else 'have'} a place. {ranks.by_choice.get('1', 0):,} got a first "
        f"choice, and {ranks.outside_list:,} a place that was not on their list."
    )


def _cost(words: Words, cost: Cost, solved: bool) -> str:
    """The sentence on who does worse, and who better, than with no rules."""
    if not (cost.worse_off or cost.better_off):
        return f"Every {words.doctor} does as well here as with no floors or ceilings at all."
    text = (
        f"Against a round with no floors or ceilings, this result leaves "
        f"{words.doctor.count(cost.worse_off)} worse off and {cost.better_off:,} better off, "
        "by their own lists."
    )
    if not solved:
        text += " This result was supplied, so not all of that need be due to the rules."
    return text


def _cost_rows(*both: Ranks) -> list[list[object]]:
    """The rows of a table of ranks, with a column for each result."""
    first = [ranks.by_choice.get("1", 0) for ranks in both]
    later = [sum(ranks.by_choice.values()) - ranks.by_choice.get("1", 0) for ranks in both]
    return [
        ["First choice", *first],
        ["A later choice", *later],
        ["Off the list", *(ranks.outside_list for ranks in both)],
        ["Unassigned", *(ranks.unassigned for ranks in both)],
    ]


def _audit(words: Words, audit: Audit) -> list[Text]:
    """The audit's finding in plain words, then the sentences that bear it out."""
    group = f"group of {words.doctor.plural} and {words.hospital.plural}"
    finding = {
        "stable": f"The result passes: no {group} could do better together within the rules.",
        "blocked": f"The result can be challenged: a {group} could do better within the rules.",
        "depends": (
            f"The check can't settle it: a {group} might do better, depending on preferences "
            "that the rankings don't state."
        ),
        "infeasible": "The result breaks the rules.",
        "unknown": "The check ran out of time, so nothing is claimed.",
    }[audit.verdict]
    lines = checks.details(words, replace(audit, held_back_by_floors=None))
    if (held := audit.held_back_by_floors) and held.pairs:
        rules = [*map(phrases.rule_name, held.rules)] or [*held.floors, *held.ceilings]
        lines.insert(
            0,
            f"In {count(held.pairs, 'case')}, {words.doctor.a} would rather be at "
            f"{words.hospital.a} that would welcome the move, but a rule stands in the way: "
            f"{listing(rules)}.",
        )
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"... and {len(lines) - _MOST_LINES:,} more."]
    return [finding, *lines]


def show_report(page: Page, answer: Report) -> None:
    """Show the report's main findings, and name its file."""
    if answer.audit is None:
        page.line(phrases.OUT_OF_TIME, "undecided")
        return
    page.line(outcome.headline(answer, "" if answer.mechanism else "The matching"), tone(answer))
    page.line(checks.verdict_line(page.words, answer.audit), tone(answer.audit))
    page.lines(more_notes(page.words, answer.more))
    page.line(f"Wrote {answer.file}.")
