"""The hospitals that an audit takes as closed, and whether doctors would have them open."""

from collections.abc import Iterable
from dataclasses import dataclass

from floormatch import clock
from floormatch.market import Market, Matching
from floormatch.preparation.closing import left_empty


@dataclass(frozen=True)
class Missed:
    """A closed hospital that could open with the doctors who want it."""

    hospital: int
    floor: int
    doctors: list[int]
    """Those who prefer it to their place, and whom it would take."""


def missed(market: Market, matching: Matching) -> list[Missed]:
    """Each closed hospital that enough doctors would prefer to meet its own floors.

    In a market of posts, one post stands for each such doctor.
    """
    constraints = market.constraints
    found = []
    for hospital, posts in _wanting(market, matching, left_empty(market, matching)).items():
        doctors = list({market.doctors[post]: post for post in posts}.values())
        rules = [constraints.rules[index] for index in constraints.containing[hospital]]
        waived = [rule for rule in rules if constraints.may_waive(rule)]
        floor = max([1, *(rule.floor for rule in waived)])
        enough = all(sum(map(rule.counts, doctors)) >= rule.floor for rule in waived)
        if enough and floor <= min(len(doctors), market.capacities[hospital]):
            found.append(Missed(hospital, floor, sorted(doctors)))
    return found


def _wanting(market: Market, matching: Matching, closed: Iterable[int]) -> dict[int, list[int]]:
    """For each closed hospital, the doctors who prefer it to their place and whom it accepts."""
    wanting: dict[int, list[int]] = {hospital: [] for hospital in closed}
    if not wanting:
        return wanting
    for doctor in market.entrants:
        clock.check()
        place = matching[doctor]
        listed = market.preferences[doctor]
        if market.doctors_accept_unlisted and place not in listed:
            hospitals = list(wanting)
        else:  # she prefers nothing beyond her list
            hospitals = [hospital for hospital in listed if hospital in wanting]
        for h in hospitals:
            if market.prefers(doctor, h, place) and market.hospital_accepts(h, doctor):
                wanting[h].append(doctor)
    return wanting
