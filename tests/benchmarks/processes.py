"""Whole processes, timed side by side. Needs Linux or macOS."""

import subprocess
import sys
from dataclasses import dataclass
from statistics import median

# A child's peak memory starts from its parent's, so a small process does the measuring.
_MEASURE = """
import resource, subprocess, sys, time
start, code = time.perf_counter(), "late"
try:
    run = subprocess.run(sys.argv[2:], stdout=subprocess.DEVNULL, timeout=float(sys.argv[1]))
    code = run.returncode
except subprocess.TimeoutExpired:
    pass
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - start, peak / (2**20 if sys.platform == "darwin" else 2**10), code)
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    exit_code: int | None
    """None if it was stopped unfinished."""


def measure(arguments, patience=600):
    command = [sys.executable, "-S", "-c", _MEASURE, str(patience), *map(str, arguments)]
    seconds, megabytes, code = subprocess.check_output(command, text=True).split()
    return Cost(float(seconds), float(megabytes), None if code == "late" else int(code))


def side_by_side(commands, repeats):
    """The median cost of each command. They take turns, so that a busy moment slows all alike."""
    rounds = [
        {name: measure(command) for name, command in commands.items()} for _ in range(repeats)
    ]
    costs = {}
    for name, command in commands.items():
        runs = [one[name] for one in rounds]
        if any(run.exit_code != 0 for run in runs):
            raise SystemExit(f"This did not end with 0: {' '.join(map(str, command))}")
        costs[name] = Cost(median(r.seconds for r in runs), median(r.megabytes for r in runs), 0)
    return costs
