"""The report's findings in plain words, which name no mechanism and use no term of art."""

from collections.abc import Iterator
from dataclasses import replace

from floormatch.answers.parts.audit import Audit
from floormatch.answers.parts.figures import Ranks
from floormatch.answers.report import Cost, Report
from floormatch.answers.solution import rows_of
from floormatch.errors import count, listing
from floormatch.messages import Text
from floormatch.show.sentences.breaches import any_breach_line
from floormatch.show.sentences.glossary import APART_FROM_FIXED, LEAVES_OUT_FIXED, aims, sharing
from floormatch.show.sentences.origin import CUT_SHORT
from floormatch.show.sentences.phrases import rule_name
from floormatch.show.sentences.words import Words
from floormatch.show.views import checks

_MOST_LINES = 40
DA_WITHOUT_RULES = (
    "two-stage", "max-cutoff", "da", "dqda", "esda", "msda", "plda", "fda", "adaptive-da",
)  # fmt: skip
"""The mechanisms that give the outcome of `da` once the floors and ceilings are taken away."""


def provenance(answer: Report) -> str:
    """The sentences on where a given result came from; empty for one that was made here."""
    if answer.given is None:
        return ""
    revised = "It revises an earlier one. " if answer.given.revised else ""
    if answer.mechanism:
        again = "Making it again"
        if answer.given.best_found:
            again = "The time ran out when it was made, but making it again in full"
        return f"This result was supplied. {revised}{again} gave the same places."
    return f"This result was supplied, and was not computed for this report. {revised}".strip()


def cut_short(answer: Report) -> str | None:
    """The warning that a given result's search ran out of time, unless it has since been proved."""
    is_unproved = answer.given and answer.given.best_found and not answer.mechanism
    return CUT_SHORT if is_unproved else None


def optimum(words: Words, answer: Report) -> str:
    """The sentence that leads the report of an optimal outcome."""
    return (
        "This is the best result possible within the rules. The aims, in order, were "
        f"{aims(words, words.has_posts)[str(answer.mechanism)]}."
    )


def summary(words: Words, answer: Report, ranks: Ranks) -> str:
    """Two sentences on how many doctors have a place, and how good a one."""
    doctors = answer.size.doctors
    if answer.posts is not None:
        placed, filled = sum(map(bool, answer.posts.values())), sum(map(len, answer.posts.values()))
        return (
            f"{placed:,} of {words.doctor.count(doctors)} {'has' if doctors == 1 else 'have'} a "
            f"place. Posts filled: {filled:,} of {answer.size.posts or 0:,}, with "
            f"{ranks.by_choice.get('1', 0):,} at a first choice, and {ranks.outside_list:,} at a "
            "place that was not on the list."
        )
    return (
        f"{doctors - ranks.unassigned:,} of {words.doctor.count(doctors)} "
        f"{'has' if doctors == 1 else 'have'} a place. {ranks.by_choice.get('1', 0):,} got a first "
        f"choice, and {ranks.outside_list:,} a place that was not on their list."
    )


def cost_of_rules(words: Words, answer: Report, cost: Cost) -> str:
    """The sentences on who does worse, and who better, than under `da`, which has no rules."""
    differs = cost.worse_off or cost.better_off or cost.mixed
    if differs:
        text = (
            f"Against a round with no floors or ceilings, this result leaves "
            f"{words.doctor.count(cost.worse_off)} worse off and {cost.better_off:,} better off, "
            "by their own lists."
        )
    else:
        text = f"Every {words.doctor} does as well here as in a round with no floors or ceilings."
    if cost.mixed:
        text += f" For {cost.mixed:,} more, one place is better and another worse."
    if answer.size.apart:
        text += " That round keeps nobody apart, either."
    if answer.mechanism in DA_WITHOUT_RULES and answer.kept is None and not answer.moved_up:
        return text
    apart = f", {APART_FROM_FIXED}" if _has_fixed(answer) else ""
    text += f" In that round, each {words.hospital} takes the applicants who come first for it"
    text += f"{apart}."
    if differs:
        made = "was made in another way" if answer.mechanism else "was supplied"
        text += f" This result {made}, so not all of the difference need be due to the rules."
    return text


def _has_fixed(answer: Report) -> bool:
    return any(row.stage == 0 for row in rows_of(answer))


def cost_rows(words: Words, *both: Ranks) -> list[list[object]]:
    """The rows of a table of ranks, with a column for each result."""
    first = [ranks.by_choice.get("1", 0) for ranks in both]
    later = [sum(ranks.by_choice.values()) - ranks.by_choice.get("1", 0) for ranks in both]
    return [
        ["First choice", *first],
        ["A later choice", *later],
        ["Off the list", *(ranks.outside_list for ranks in both)],
        ["Unfilled" if words.has_posts else "Unassigned", *(ranks.unassigned for ranks in both)],
    ]


def reserve_rows(answer: Report) -> list[list[object]]:
    """The rows of the table of reserves."""
    return [
        [one.hospital, one.type, one.seats, one.filled, one.seats - one.filled]
        for one in answer.reserves
    ]


def further_terms(words: Words, answer: Report) -> dict[str, str]:
    """The meanings of the terms that only some markets bring into a report."""
    doctor, hospital = words.doctor, words.hospital
    found = {}
    if answer.posts is not None:
        found["Post, draft order"] = (
            f"A post is one of the places that {doctor.a} may have, each at another {hospital}. In "
            "draft order, first posts go in priority order, second posts in reverse, and so on."
        )
    if any(floor.soft for floor in answer.floors):
        found["Soft floor, level"] = (
            "A soft floor is met as nearly as the other rules allow. Its level is how far that is; "
            "floors that compete for too few share the shortfall in proportion."
        )
    return found


def audit_lines(words: Words, answer: Report) -> list[Text]:
    """The audit's finding, then the sentences that bear it out."""
    audit = answer.audit
    if audit is None:
        return _at_most_a_page(list(_without_an_audit(words, answer)))
    if answer.optimal:
        return list(_of_an_optimum(words, audit))
    lines = [
        _finding(words, audit),
        *_held_back(words, audit),
        *checks.details(words, replace(audit, held_back_by_floors=None)),
    ]
    how_shared = sharing(words, bool(answer.reserves)).get(answer.mechanism or "")
    if how_shared and audit.could_take_free_seat and answer.kept is None:
        lines.append(f"{how_shared} {LEAVES_OUT_FIXED}" if _has_fixed(answer) else how_shared)
    return _at_most_a_page(lines)


def _at_most_a_page(lines: list[Text]) -> list[Text]:
    if len(lines) <= _MOST_LINES:
        return lines
    return [*lines[:_MOST_LINES], f"... and {len(lines) - _MOST_LINES:,} more."]


def _keeps_rules(feasible: bool | None, has_shortfall: bool) -> str:
    if not feasible:
        return "The result breaks the rules."
    soft = ", with each soft floor met as far as it can be" if has_shortfall else ""
    return f"The result keeps every rule{soft}."


def _without_an_audit(words: Words, answer: Report) -> Iterator[Text]:
    """Whether the rules are kept, and why nothing more was checked."""
    yield _keeps_rules(answer.feasible, any(floor.short_by for floor in answer.floors))
    yield from (any_breach_line(words, breach) for breach in answer.breaches)
    yield (
        f"It was not checked whether a group of {words.doctor.plural} and "
        f"{words.hospital.plural} could do better together. {not_audited(answer)}"
    )


def not_audited(answer: Report) -> str:
    """The sentence that names what in the market keeps the audit out."""
    cause = str(answer.not_audited).replace("`", "")
    return f"The audit judges each post alone, and so {cause}."


def _of_an_optimum(words: Words, audit: Audit) -> Iterator[str]:
    """What stands in place of a verdict on stability, which is about rankings that nobody gave."""
    yield _keeps_rules(not audit.breaches, bool(audit.shortfalls))
    doctor, hospital = words.doctor, words.hospital
    yield (
        f"No {hospital} ranks the {doctor.plural}, so no ranking is overruled. The priority order "
        f"only chose among equally good results, so {doctor.a} may miss a place that went to "
        "someone later in it."
    )
    yield from checks.closing_lines(words, audit)


def _finding(words: Words, audit: Audit) -> str:
    """The verdict on stability, with whatever narrows it."""
    group = f"group of {words.doctor.plural} and {words.hospital.plural}"
    passes = (
        f"no {group} could do better together within the rules, without sending anyone else to "
        "another place"
    )
    return {
        "stable": f"The result passes: {checks.narrowed(words, audit, passes)}.",
        "blocked": f"The result can be challenged: a {group} could do better within the rules.",
        "depends": (
            f"The check can't settle it: a {group} might do better, depending on preferences "
            "that the rankings don't state."
        ),
        "infeasible": "The result breaks the rules.",
        "unknown": "The check ran out of time, so nothing is claimed.",
    }[audit.verdict]


def _held_back(words: Words, audit: Audit) -> Iterator[str]:
    """The sentence on the moves that both sides want and the rules hold back, if there are any."""
    held = audit.held_back_by_floors
    if held is None or not held.pairs:
        return
    rules = [*map(rule_name, held.rules)] or [*held.floors, *held.ceilings]
    obstacle = "a rule stands"
    if audit.shared_ceilings:
        obstacle = "a rule, or the sharing of the seats under a full ceiling, stands"
    yield (
        f"In {count(held.pairs, 'case')}, {words.doctor.a} would rather be at {words.hospital.a} "
        f"that would welcome the move, but {obstacle} in the way: {listing(rules)}."
    )
