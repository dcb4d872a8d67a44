"""A command loads only what it runs, since loading is most of what a small market costs."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[2] / "examples/example-1.yaml"

LIBRARIES = ["flask", "highspy", "jinja2", "joblib", "numpy", "python_calamine", "xlsxwriter"]
UNRELATED = [
    "answers.changes",
    "answers.checks",
    "answers.keeping",
    "answers.steps.breaches",
    "answers.steps.conflict",
    "answers.steps.witness",
    "answers.waiting",
    "files.results",
    "files.tables",
    "importing",
    "infeasibility",
    "library",
    "manipulation",
    "mechanisms.max_cutoff",
    "mechanisms.running.moving_up",
    "optimal.optimum",
    "show.letters",
    "show.report",
    "show.spreadsheets",
    "show.views.changes",
    "show.views.checks",
    "show.views.conflict",
    "solver.parties",
    "stability.definition",
    "study.amendments",
    "study.differences",
    "study.explain",
    "web",
]
FOR_PEOPLE = ["answers.advice", "show.pages.screen", "study.file_order"]

LISTING_THE_MODULES = """
import atexit, sys
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
from floormatch.cli.app import main
main()
"""


def ours(names):
    return [f"floormatch.{name}" for name in names]


@pytest.mark.parametrize(
    ("flags", "also_unneeded"), [([], []), (["--json"], [*ours(FOR_PEOPLE), "rich.console"])]
)
def test_a_plain_solve_loads_nothing_that_it_has_no_use_for(flags, also_unneeded):
    unneeded = {*LIBRARIES, *ours(UNRELATED), *also_unneeded}
    assert [name for name in unneeded if find_spec(name) is None] == []
    command = [sys.executable, "-c", LISTING_THE_MODULES, "solve", EXAMPLE, *flags]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    assert "floormatch.mechanisms.two_stage" in loaded
    assert unneeded.intersection(loaded) == set()
