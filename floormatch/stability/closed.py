"""The hospitals that an audit takes as closed, and whether doctors would have them open."""

from dataclasses import dataclass

from floormatch import clock
from floormatch.market import Market, Matching
from floormatch.preparation.closing import left_empty


@dataclass(frozen=True)
class Missed:
    hospital: int
    floor: int
    doctors: list[int]
    """Those who prefer it to their place, and whom it would take."""


def missed(market: Market, matching: Matching) -> list[Missed]:
    """Each closed hospital that enough doctors would prefer to meet its own floors."""
    found, constraints = [], market.constraints
    wanting: dict[int, list[int]] = {hospital: [] for hospital in left_empty(market, matching)}
    for doctor in market.entrants if wanting else ():
        clock.check()
        place, listed = matching[doctor], market.preferences[doctor]
        beyond = market.doctors_accept_unlisted and place not in listed
        for hospital in wanting if beyond else filter(wanting.__contains__, listed):
            if market.prefers(doctor, hospital, place) and market.hospital_accepts(
                hospital, doctor
            ):
                wanting[hospital].append(doctor)
    for hospital, doctors in wanting.items():
        rules = [constraints.rules[index] for index in constraints.containing[hospital]]
        own = [rule for rule in rules if rule.origin == "hospital"]
        floor = max([1, *(rule.floor for rule in own)])
        enough = all(sum(map(rule.counts, doctors)) >= rule.floor for rule in own)
        if enough and floor <= min(len(doctors), market.capacities[hospital]):
            found.append(Missed(hospital, floor, sorted(doctors)))
    return found
