"""The floors, ceilings and reserves that shape a matching, and how `what-if` eases each."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from floormatch.market import Market, Matching, Rule
from floormatch.market.as_written import AsWritten
from floormatch.market.tally import Tally
from floormatch.mechanisms.running.mechanism import Mechanism
from floormatch.preparation import held_to
from floormatch.preparation.posts import entrants_of, in_posts
from floormatch.study.amendments import Amendment, amended
from floormatch.study.reserves import filled_by_their_types


@dataclass(frozen=True)
class Relaxation:
    """A rule or a reserve that binds, or a floor of a hospital that was closed, eased by one."""

    amendment: Amendment
    closed: int | None = None
    """The hospital, if the rule is a floor of one that was closed."""


def relaxations(market: Market, matching: Matching) -> list[Relaxation]:
    """An easing of each such rule. In case the time runs out, those that say most come first.

    Those are the rules of regions, and after them the floors of the closed hospitals. A reserve
    binds if its type fills it. A soft floor binds at its level, and is eased to one below that.
    """
    rules = market.constraints.rules

    def urgency(one: Relaxation) -> tuple[bool, bool]:
        return rules[one.amendment.subject].origin == "hospital", one.closed is None

    filled = zip(market.reserves.written, filled_by_their_types(market, matching), strict=True)
    return sorted(_in_file_order(market, matching), key=urgency) + [
        Relaxation(Amendment("reserve", index, reserve.seats - 1))
        for index, (reserve, doctors) in enumerate(filled)
        if 0 < reserve.seats == doctors
    ]


def _in_file_order(market: Market, matching: Matching) -> Iterator[Relaxation]:
    tally = Tally.of(held_to(market, matching), matching)
    for index, rule in enumerate(market.constraints.rules):
        if rule.is_personal:
            continue
        total = tally.totals[index]
        if rule.floor and market.constraints.may_waive(rule) and _is_empty(tally, rule):
            yield Relaxation(Amendment("floor", index, rule.floor - 1), closed=rule.hospitals[0])
        elif 0 < tally.constraints.rules[index].floor == total and tally.entry_met(rule.entry):
            yield Relaxation(Amendment("floor", index, total - 1))
        if rule.ceiling == total:
            yield Relaxation(Amendment("ceiling", index, total + 1))


def _is_empty(tally: Tally, rule: Rule) -> bool:
    return not tally.counts[rule.hospitals[0]]


def eased_outcome(
    market: Market, mechanism: Mechanism, before: Matching, relaxation: Relaxation
) -> tuple[Amendment, Matching]:
    """The easing that was settled on, and the mechanism's outcome under it.

    A closed hospital may be short by more than one. If it stays closed, its floor is eased to the
    number of doctors who want it, and that easing is taken if it opens the hospital.
    """
    by_one = relaxation.amendment
    after = mechanism.run(amended(market, [by_one])).matching
    hospital = relaxation.closed
    if hospital is None or hospital in after:
        return by_one, after
    wanting = _wanting(market, before, market.constraints.rules[by_one.subject])
    if 0 < wanting < by_one.figure:
        further = replace(by_one, figure=wanting)
        after_further = mechanism.run(amended(market, [further])).matching
        if hospital in after_further:
            return further, after_further
    return by_one, after


def _wanting(market: Market, matching: Matching, floor: Rule) -> int:
    """The number of doctors who would rather be at the floor's hospital, and could count for it."""
    of_posts = AsWritten.of(in_posts(market))
    (hospital,) = floor.hospitals

    def would_move(post: int) -> bool:
        return post not in of_posts.fixed and of_posts.prefers(post, hospital, matching[post])

    return sum(
        floor.counts(doctor)
        and any(map(would_move, posts))
        and market.hospital_accepts(hospital, doctor)
        for doctor, posts in enumerate(entrants_of(market))
    )
