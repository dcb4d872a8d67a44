"""The optimal mechanisms with several posts and teams, beside one plain integer program."""

import sys
from itertools import pairwise
from pathlib import Path
from random import Random

from tests.benchmarks import markets, targets
from tests.benchmarks.processes import measure, side_by_side

BESIDE = ("Market", "`min-rank`", "A plain program")
TIMETABLE = ("Mechanism on `timetable`", "Time", "Memory")

_MEETINGS = [("MW", 3), ("TR", 3), ("MWF", 2), ("TR", 3), ("F", 6), ("M", 6)]
"""The days on which a section can meet, and for how many half hours."""
_HALF_HOURS = 20


def timetable(seed=0):
    """Seven hundred people take six of 96 sections each, which overlap in time in any way.

    Each rates 15 to 45 sections in seven grades. Sixty of the sections are pairs of one course.
    """
    rng, sections = Random(seed), markets.names("s", 96)
    groups = _meeting_at_once(rng, sections) + [sections[n : n + 2] for n in range(0, 60, 2)]
    return {
        "doctors": {doctor: _ratings(rng, sections) for doctor in markets.names("d", 700)},
        "hospitals": {section: {"capacity": rng.randint(25, 75)} for section in sections},
        "regions": {f"r{n}": {"hospitals": g, "per_doctor": 1} for n, g in enumerate(groups, 1)},
        "posts": 6,
        "points": [8, 7, 6, 5, 4, 3, 2],
        "unlisted": "unacceptable",
    }


def _meeting_at_once(rng, sections):
    """The largest sets of sections that all meet in some one half hour."""
    meeting = {}
    for section in sections:
        days, length = rng.choice(_MEETINGS)
        start = rng.randrange(_HALF_HOURS - length)
        for day in days:
            for time in range(start, start + length):
                meeting.setdefault((day, time), set()).add(section)
    sets = set(map(frozenset, meeting.values()))
    return sorted(sorted(one) for one in sets if len(one) > 1 and not any(one < o for o in sets))


def _ratings(rng, sections):
    """A list with ties. The first section is twenty times as popular as the last."""
    arrival = {s: rng.expovariate(0.05 ** (n / len(sections))) for n, s in enumerate(sections)}
    rated = sorted(sections, key=arrival.get)[: rng.randint(15, 45)]
    cuts = [0, *sorted(rng.sample(range(1, len(rated)), 6)), len(rated)]
    return [rated[start:stop] for start, stop in pairwise(cuts)]


def posts(benchmark):
    """`min-rank` beside the plain program, and then each mechanism that takes `timetable`."""
    repeats = benchmark.options.repeats
    paths = {name: benchmark.market(name, ending="json") for name in ("electives", "camp", "teams")}
    paths["timetable"] = benchmark.market("timetable", timetable(), ending="json")
    for name, path in paths.items():
        (ours,) = side_by_side([benchmark.ask("solve", path, "--mechanism", "min-rank")], repeats)
        _beside_the_plain_program(benchmark, name, path, ours)
    for mechanism in ("greedy", "generous", "max-points", "serial-dictatorship"):
        solve = benchmark.ask("solve", paths["timetable"], "--mechanism", mechanism)
        (cost,) = side_by_side([[*solve, "--time-limit", benchmark.options.patience]], repeats)
        benchmark.row(
            TIMETABLE, f"`{mechanism}`", f"{cost.seconds:.0f} s", f"{cost.megabytes:.0f} MB"
        )
        benchmark.at_most(f"{mechanism} on timetable, in seconds", cost.seconds, targets.TIMETABLE)


def _beside_the_plain_program(benchmark, name, path, ours):
    script, result = Path(__file__).with_name("plain_program.py"), benchmark.result("peer")
    theirs = measure([sys.executable, script, path, result], benchmark.options.patience)
    time = f"{theirs.seconds:.1f} s"
    stopped = theirs.exit_code is None
    benchmark.row(BESIDE, f"`{name}`", f"{ours.seconds:.1f} s", f"over {time}" if stopped else time)
    if not stopped:
        answer = benchmark.answer()
        by_doctor = answer.get("post_ranks") or {d: [rank] for d, rank in answer["rank"].items()}
        choices = [choice for own in by_doctor.values() for choice in own if choice]
        same = benchmark.answer("peer") == {"posts": len(choices), "sum_of_choices": sum(choices)}
        benchmark.require(f"The same optimum as a plain program on {name}", same)
