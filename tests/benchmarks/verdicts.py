"""The parts of the benchmark in which a search must reach a verdict within its time limit."""

import json
from itertools import islice, product
from random import Random

from floormatch.files.markets.reader import load_market
from tests.benchmarks.benchmark import FLOORMATCH
from tests.benchmarks.processes import measure

VERDICTS = ("Question", "Runs", "Without a verdict", "Slowest")


def audits(benchmark):
    """`check-stability` of each outcome and of swaps in it, and the search for lies."""
    names = ("district", "overlap", "national", "optional")
    runs = []
    for path in (*map(benchmark.market, names), *benchmark.options.also):
        measure(benchmark.ask("check-stability", path))
        verdict = benchmark.answer()["verdict"]
        benchmark.require(f"The outcome of {path.stem}: {verdict}", verdict == "stable")
        runs += _audits_of_swaps(benchmark, path, 3 * benchmark.options.repeats, "check-stability")
    _report(benchmark, "`check-stability` of swaps in " + ", ".join(f"`{n}`" for n in names), runs)
    _report(benchmark, "`find-manipulation` among 30 doctors and 6 hospitals", _lies(benchmark))


def pareto(benchmark):
    """`check-pareto` of swaps in the outcome of `national`."""
    path = benchmark.market("national")
    runs = _audits_of_swaps(benchmark, path, 32, "check-pareto", "--time-limit", 20)
    _report(benchmark, "`check-pareto` of swaps in `national`", runs)


def _report(benchmark, question, runs):
    """Each run is its seconds, and whether it reached a verdict."""
    undecided = sum(not decided for _, decided in runs)
    slowest = max(seconds for seconds, _ in runs)
    benchmark.row(VERDICTS, question, str(len(runs)), str(undecided), f"{slowest:.0f} s")
    benchmark.at_most(f"{question}, without a verdict", undecided, 0)


def _audits_of_swaps(benchmark, path, number, question, *flags):
    measure(benchmark.ask("solve", path))
    assignments = swaps(load_market(path, warn=lambda _: None), benchmark.answer(), number)
    swapped, runs = benchmark.folder / "swapped.json", []
    for assignment in islice(assignments, number):
        swapped.write_text(json.dumps(assignment))
        benchmark.result().unlink()  # or a run that fails would pass for the one before it
        seconds = measure(benchmark.ask(question, path, swapped, *flags)).seconds
        runs.append((seconds, benchmark.answer()["verdict"] != "unknown"))
    return runs


def _lies(benchmark):
    path, runs = benchmark.folder / "thirty.yaml", []
    for unlisted, shape in product(("last", "unacceptable"), ("nested", "overlapping")):
        settings = ["--doctors", 30, "--hospitals", 6, "--tightness", 0.9, "--shape", shape]
        path.unlink(missing_ok=True)
        measure([FLOORMATCH, "generate", *settings, "--unlisted", unlisted, "-o", path])
        seconds = measure(benchmark.ask("find-manipulation", path)).seconds
        runs.append((seconds, benchmark.answer()["complete"]))
    return runs


def swaps(market, solved, rounds):
    """Acceptable swaps; most are within stage 2, where a blocking pair seldom settles it."""
    rng, places = Random(0), solved["assignment"]
    number = {name: hospital for hospital, name in enumerate(market.hospitals)}
    placed = {d: number[place] for d, place in enumerate(places.values()) if place}
    late = {d: h for d, h in placed.items() if solved["stage"][market.doctors[d]] == 2}
    for pool in [placed, late, late] * rounds:
        staffs = market.staffs([pool.get(doctor) for doctor in range(len(places))])
        pairs = (
            (one, other)
            for one in rng.sample(list(pool), len(pool))
            for h in sorted(market.order(one), key=lambda _: rng.random())
            for other in staffs[h]
            if h != pool[one] and market.acceptable(one, h) and market.acceptable(other, pool[one])
        )
        one, other = (market.doctors[doctor] for doctor in next(pairs))
        yield places | {one: places[other], other: places[one]}
