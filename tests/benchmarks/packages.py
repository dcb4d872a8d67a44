"""The parts of the benchmark that run other packages, each in a process of its own."""

import json
import sys
from collections import Counter
from importlib.util import find_spec
from pathlib import Path

from tests.benchmarks import targets
from tests.benchmarks.processes import measure, side_by_side

PEERS = ("Package", "Market", "Its time over floormatch's", "Its memory over floormatch's")
OPTIMA = ("Market", "Mechanism", "floormatch", "Its time over floormatch's")
FLOWS = ("Market", "OR-Tools", "`min-rank`'s time over it", "`min-rank`'s memory over it")

_OPTIMAL = ("min-rank", "greedy", "generous")
_CASES = [(name, mechanism) for name in ("cohort", "projects") for mechanism in _OPTIMAL]
_CASES += [("class", "min-rank"), ("district", "min-rank")]


def peers(benchmark):
    """DA without floors, beside `algmatch` and `matching`."""
    _require_installed("algmatch", "matching")
    for name in ("class", "city", "plain"):
        path = benchmark.market(name, ending="json")
        (ours,) = side_by_side([benchmark.ask("solve", path)], benchmark.options.repeats)
        for peer in ("algmatch", "matching"):
            theirs, found = _run(benchmark, _script("peers", peer, path, benchmark.result("peer")))
            memory = f"{theirs.megabytes / ours.megabytes:.1f}" if found else ""
            benchmark.row(PEERS, f"`{peer}`", f"`{name}`", _lead(ours, theirs, found), memory)
            if found or theirs.exit_code is None:
                lead = theirs.seconds / ours.seconds
                least = targets.LEAST_LEADS.get((peer, name), targets.LEAST_LEAD)
                what = f"{peer}'s time over ours on {name}: {lead:.1f}, at least {least}"
                benchmark.require(what, lead >= least)
            if found:
                same = found["assignment"] == benchmark.answer()["assignment"]
                benchmark.require(f"The same matching as {peer} on {name}", same)


def optima(benchmark):
    """The optimal mechanisms, beside `matchingproblems`."""
    _require_installed("matchingproblems")
    patience = benchmark.options.patience
    for name, mechanism in _CASES:
        path = benchmark.market(name, ending="json")
        solve = benchmark.ask("solve", path, "--mechanism", mechanism, "--time-limit", patience)
        (ours,) = side_by_side([solve], benchmark.options.repeats)
        command = _script("optima", mechanism, path, benchmark.result("peer"), patience)
        theirs, found = _run(benchmark, command)
        lead = _lead(ours, theirs, found)
        benchmark.row(OPTIMA, f"`{name}`", f"`{mechanism}`", f"{ours.seconds:.1f} s", lead)
        if found:
            what = f"The same optimum as matchingproblems, {mechanism} on {name}"
            benchmark.require(what, _is_the_same_optimum(mechanism, benchmark.answer(), found))


def flows(benchmark):
    """`min-rank`, beside the min-cost flow of OR-Tools. Both read the same JSON file."""
    _require_installed("ortools")
    for name, (most_time, most_memory) in targets.OR_TOOLS.items():
        path = benchmark.market(name, ending="json")
        solve = benchmark.ask("solve", path, "--mechanism", "min-rank")
        peer = _script("or_tools", path, benchmark.result("peer"))
        ours, theirs = side_by_side([solve, peer], benchmark.options.repeats)
        time, memory = ours.seconds / theirs.seconds, ours.megabytes / theirs.megabytes
        cost = f"{theirs.seconds:.1f} s, {theirs.megabytes:.0f} MB"
        benchmark.row(FLOWS, f"`{name}`", cost, f"{time:.1f}", f"{memory:.1f}")
        benchmark.at_most(f"min-rank's time over OR-Tools' on {name}", time, most_time)
        benchmark.at_most(f"min-rank's memory over OR-Tools' on {name}", memory, most_memory)
        same = _is_the_same_optimum("min-rank", benchmark.answer(), benchmark.answer("peer"))
        benchmark.require(f"The same optimum as OR-Tools on {name}", same)


def _require_installed(*packages):
    if missing := [name for name in packages if not find_spec(name)]:
        raise SystemExit(f'{", ".join(missing)} must be installed: pip install -e ".[benchmark]"')


def _script(name, *arguments):
    return [sys.executable, Path(__file__).with_name(f"{name}.py"), *arguments]


def _run(benchmark, command):
    """The cost of a peer's one run, and its result; None if it gave none."""
    result = benchmark.result("peer")
    result.unlink(missing_ok=True)
    cost = measure(command, benchmark.options.patience)
    return cost, json.loads(result.read_text()) if result.exists() else None


def _lead(ours, theirs, found):
    """A peer's time over ours, as the tables put it."""
    lead = theirs.seconds / ours.seconds
    figure = f"{lead:.1f}" if lead < 10 else f"{lead:.0f}"
    if found:
        return figure
    return f"over {figure} (stopped)" if theirs.exit_code is None else "failed"


def _is_the_same_optimum(mechanism, answer, choice_numbers):
    ours = [number for number in answer["rank"].values() if number]
    if mechanism == "min-rank":
        return (len(ours), sum(ours)) == (len(choice_numbers), sum(choice_numbers))
    return Counter(ours) == Counter(choice_numbers)
