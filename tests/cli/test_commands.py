import os
import subprocess
import sys
from unittest.mock import patch

import pytest

import floormatch
from floormatch.cli.app import COMMANDS
from tests.support import EXAMPLES, answer, command, refusal, write

pytestmark = pytest.mark.usefixtures("folder")

SMALL, HUB = EXAMPLES / "small.yaml", EXAMPLES / "regions-hub.yaml"
PROGRAM = [sys.executable, "-m", "floormatch"]


def process(*arguments, **environment):
    return subprocess.run(
        [*PROGRAM, *map(str, arguments)], capture_output=True, env=os.environ | environment
    )


@pytest.mark.parametrize("name", COMMANDS)
def test_help(name):
    assert ("--port" if name == "serve" else "--json") in command(name, "--help").stdout


@pytest.mark.parametrize(("words", "most_lines"), [((), 45), (("solve",), 28), (("import",), 72)])
def test_the_first_help_that_a_person_reads_stays_short(words, most_lines):
    assert command(*words, "--help", env={"COLUMNS": "80"}).stdout.count("\n") <= most_lines


def test_version_and_completion():
    assert command("--version").stdout == f"floormatch {floormatch.__version__}\n"
    words = {"COMP_WORDS": "floormatch solve --mechanism m", "COMP_CWORD": "3"}
    assert process(_FLOORMATCH_COMPLETE="complete_bash", **words).stdout.split() == [
        b"max-cutoff",
        b"msda",
        b"min-rank",
        b"max-points",
    ]


def test_the_keys_of_a_solution():
    result = answer("solve", SMALL)
    assert result | {"market_sha256": len(result["market_sha256"])} == result | {
        "format": 1,
        "version": floormatch.__version__,
        "market_sha256": 64,
        "seed": 0,
        "mechanism": "two-stage",
        "feasible": True,
        "cutoff": 2,
        "assignment": {"ada": "city", "ben": "city", "cem": "hills"},
        "stage": {"ada": 1, "ben": 1, "cem": 2},
        "rank": {"ada": 1, "ben": 1, "cem": 2},
        "floors": [
            {
                "name": "rural",
                "kind": "region",
                "floor": 1,
                "count": 1,
                "seats": 2,
                "met": True,
                "binding": True,
            }
        ],
    }


def test_strategy_proofness_is_not_promised_with_outside_options():
    for flags, promised in (([], True), (["--unlisted", "unacceptable"], False)):
        assert answer("solve", SMALL, *flags)["guarantees"]["strategy_proof"] is promised


def test_da_gives_its_assignment_even_where_it_misses_a_floor():
    result = answer("solve", SMALL, "--mechanism", "da", exit_code=1)
    assert (result["feasible"], set(result["assignment"].values())) == (False, {"city"})
    assert not result["guarantees"]["floor_respecting_stable"]


@pytest.mark.parametrize(
    "name", ["solve", "validate", "check-stability", "enumerate", "compare", "find-manipulation"]
)
def test_floors_that_cannot_be_met(name):
    text = SMALL.read_text().replace("capacity: 3", "capacity: 3, floor: 3")
    result = answer(name, write("m.yaml", text), exit_code=1)
    assert result["feasible"] is False
    assert (result["conflict"]["floors"], result["conflict"]["short_by"]) == (["city", "rural"], 1)


@pytest.mark.parametrize(
    "name",
    [
        "solve",
        "validate",
        "check-stability",
        "check-pareto",
        "enumerate",
        "compare",
        "find-manipulation",
    ],
)
def test_out_of_time_is_undecided(name):
    assert answer(name, HUB, "--time-limit", 0, exit_code=3)["verdict"] == "unknown"
    assert command(name, HUB, "--time-limit", 0).exit_code == 3


def test_an_unfinished_search_says_how_far_it_got():
    result = answer("find-manipulation", SMALL, "--time-limit", 0, exit_code=3)
    assert (result["complete"], result["covered"]) == (False, 0)


def test_several_cores_find_the_same_lies():
    market = EXAMPLES / "rural-residencies.yaml"
    alone, together = (
        answer("find-manipulation", market, "--jobs", jobs, exit_code=1) for jobs in (1, 2)
    )
    assert alone == together
    assert alone["complete"]


def test_a_hospital_gains_by_turning_a_doctor_away():
    market = {
        "doctors": {"a": ["y", "x"], "b": ["x", "y"]},
        "hospitals": {
            "x": {"capacity": 2, "ranking": ["a", "b"]},
            "y": {"capacity": 1, "ranking": ["b", "a"]},
        },
        "unlisted": "unacceptable",
    }
    (found,) = answer("find-manipulation", write("m.json", market), "--hospital", "x", exit_code=1)[
        "manipulations"
    ]
    assert (found["report"], found["truthful"], found["misreported"]) == (["a"], ["b"], ["a"])


def test_enumerate_says_when_its_limit_cut_the_list():
    path = EXAMPLES / "example-1.yaml"
    results = [answer("enumerate", path, "--limit", limit) for limit in (1, 2)]
    assert [(r["complete"], len(r["matchings"])) for r in results] == [(False, 1), (True, 2)]


def test_a_fault_of_the_program_never_reads_as_no():
    with patch("floormatch.answers.solution.solve", side_effect=KeyError("boom")):
        result = command("solve", SMALL, "--json")
    assert (result.exit_code, result.stdout) == (70, "")
    assert "Traceback" not in result.stderr


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["solve", "missing.yaml"], "no such file"),
        (["solve", "."], "can't be read"),
        (["solve", SMALL, "--mechanism", "twostage"], "Did you mean 'two-stage'"),
        (["solve", SMALL, "--unlisted", "first"], "--unlisted"),
        (["solve", SMALL, "--encoding", "klingon"], "--encoding"),
        (["solve", SMALL, "--time-limit", "nan"], "limit"),
        (["solve", SMALL, "-o", "r.pdf"], "ending"),
        (["solve", SMALL, "-o", "no/r.json"], "no folder"),
        (["solve", EXAMPLES / "posts.csv"], "floormatch import"),
        (["check-stability", "-", "-"], "not both"),
        (["find-manipulation", SMALL, "--doctor", "ada", "--side", "hospitals"], "one side"),
        (["import"], "--doctors"),
    ],
)
def test_bad_usage(arguments, expected):
    assert expected in refusal(*arguments)


def test_output_never_overwrites_an_input(folder):
    write("m.yaml", SMALL.read_text())
    (folder / "link.yaml").symlink_to("m.yaml")
    for name in ("m.yaml", "link.yaml"):
        assert "overwritten" in refusal("solve", "m.yaml", "-o", name)
    assert "exists" in refusal("init", "m.yaml")
    assert (folder / "m.yaml").read_text() == SMALL.read_text()


def test_a_failed_write_leaves_the_old_file_whole(folder):
    write("r.json", "old")
    with patch("os.fsync", side_effect=OSError(28, "No space left on device")):
        assert "No space" in refusal("solve", SMALL, "-o", "r.json")
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [("r.json", "old")]


@pytest.mark.parametrize("name", ["m.yaml", "m.json"])
def test_the_starter_market_solves(name):
    answer("init", "-o", name)
    assert answer("solve", name)["feasible"]
    assert command("init").stdout.startswith("# ")


def test_the_same_bytes_on_every_run():
    path = EXAMPLES / "rural-residencies.yaml"
    runs = [process("compare", path, "--json", PYTHONHASHSEED=seed) for seed in "12"]
    assert runs[0].stdout == runs[1].stdout != b""
    assert runs[0].stderr == b""


def test_a_terminal_without_unicode():
    result = process("solve", EXAMPLES / "teachers.yaml", PYTHONIOENCODING="ascii")
    assert (result.returncode, result.stderr) == (0, b"")
    assert b"\\u0130lker" in result.stdout


def test_no_color():
    plain, coloured = (
        process("solve", SMALL, FORCE_COLOR="1", TERM="xterm", NO_COLOR=no).stdout
        for no in ("1", "")
    )
    assert b"32m" in coloured
    assert b"32m" not in plain


def test_solving_loads_no_heavy_library():
    loaded = process("solve", SMALL, PYTHONPROFILEIMPORTTIME="1").stderr.decode().split()
    heavy = {
        "numpy",
        "highspy",
        "joblib",
        "openpyxl",
        "xlsxwriter",
        "jinja2",
        "matplotlib",
        "distributed",
    }
    assert "pydantic" in loaded
    assert not heavy.intersection(loaded)
