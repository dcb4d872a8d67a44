"""Whole processes, timed side by side in processor time. Needs Linux or macOS."""

import os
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
used = resource.getrusage(resource.RUSAGE_CHILDREN)
megabytes = used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
print(used.ru_utime + used.ru_stime, megabytes, time.perf_counter() - start, code)
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    """Of processor time."""
    megabytes: float
    elapsed: float
    """Seconds by the clock."""
    exit_code: int | None
    """None if it was stopped unfinished."""


def measure(arguments, patience=600):
    """The cost of one run. What it writes to standard error is shown only if it fails."""
    command = [sys.executable, "-S", "-c", _MEASURE, str(patience), *map(str, arguments)]
    # floormatch sets this for itself. Idle threads would count against any peer that loads numpy.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    run = subprocess.run(command, capture_output=True, text=True, env=environment)
    if run.returncode or not run.stdout.endswith(" 0\n"):
        print(run.stderr, end="", file=sys.stderr)
    run.check_returncode()
    *figures, code = run.stdout.split()
    return Cost(*map(float, figures), None if code == "late" else int(code))


def side_by_side(commands, repeats):
    """The median cost of each command. They take turns, so that a busy moment slows all alike."""
    rounds = [[measure(command) for command in commands] for _ in range(repeats)]
    costs = []
    for command, runs in zip(commands, zip(*rounds, strict=True), strict=True):
        if any(run.exit_code != 0 for run in runs):
            raise SystemExit(f"This did not end with 0: {' '.join(map(str, command))}")
        figures = [(run.seconds, run.megabytes, run.elapsed) for run in runs]
        costs.append(Cost(*map(median, zip(*figures, strict=True)), exit_code=0))
    return costs
