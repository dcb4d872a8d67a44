"""How often `two-stage` is blocked where types cross: python -m tests.benchmarks.blocked.

Each market comes from its own seed, so the counts are the same on every machine, as long as no
audit runs out of time. docs/theory.md describes the markets and states the counts.
"""

import argparse
from collections import Counter
from random import Random
from typing import NamedTuple

import floormatch

TYPES = ("young", "inland", "disabled")
SHARE_OF_A_TYPE = 0.25
"""The chance that a doctor has a given type, whatever other types she has."""
SHARE_WITH_SEATS = 0.25
"""The seats, as a share of the doctors."""
SHARE_OF_A_FLOOR = 0.4
"""Each type's floor at each hospital, as a share of its seats. It is above the type's share."""


class Setting(NamedTuple):
    doctors: int
    hospitals: int
    shuffled: bool
    """Whether the priority is unrelated to the ranking. Otherwise it is the ranking."""


SETTINGS = [
    Setting(20, 1, shuffled=True),
    Setting(60, 1, shuffled=True),
    Setting(240, 1, shuffled=True),
    Setting(240, 1, shuffled=False),
    Setting(60, 3, shuffled=True),
]


def crossing_market(setting, seed):
    """A market whose hospitals share one ranking. `shuffled` changes nothing but the priority."""
    rng = Random(seed)
    ranking = [f"d{number}" for number in range(setting.doctors)]
    hospitals = [f"h{number}" for number in range(setting.hospitals)]
    capacity = round(SHARE_WITH_SEATS * setting.doctors / setting.hospitals)
    floors = {name: {"floor": round(SHARE_OF_A_FLOOR * capacity)} for name in TYPES}
    types = {name: [d for d in ranking if rng.random() < SHARE_OF_A_TYPE] for name in TYPES}
    lists = {doctor: rng.sample(hospitals, len(hospitals)) for doctor in ranking}
    order = rng.sample(ranking, len(ranking)) if setting.shuffled else ranking
    return {
        "doctors": {doctor: lists[doctor] for doctor in order},
        "types": types,
        "hospitals": {
            name: {"capacity": capacity, "ranking": ranking, "types": floors} for name in hospitals
        },
    }


def verdicts(setting, markets):
    """The audit's verdicts on the first so many markets whose rules cross and can be met."""
    counts = Counter()
    seed = 0
    while counts.total() < markets:
        market = floormatch.from_dict(crossing_market(setting, seed))
        solution = floormatch.solve(market)
        if solution.feasible and solution.shape == "crossing":
            counts[floormatch.check_stability(market, solution).verdict] += 1
        seed += 1
    return counts


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.blocked", description=__doc__)
    parser.add_argument("--markets", type=int, default=40, help="how many for each setting")
    markets = parser.parse_args().markets
    columns = ("blocked", "depends", "stable", "unknown")
    print("Doctors", "Hospitals", "Priority", *columns, sep="\t")
    for setting in SETTINGS:
        counts = verdicts(setting, markets)
        priority = "shuffled" if setting.shuffled else "ranking"
        row = (setting.doctors, setting.hospitals, priority, *(counts[one] for one in columns))
        print(*row, sep="\t", flush=True)


if __name__ == "__main__":
    main()
