import csv
from pathlib import Path
from unittest.mock import patch

import pytest

from floormatch.study import simulate
from floormatch.study.intervals import interval, student_t
from tests.support import answer, command, refusal, write

pytestmark = pytest.mark.usefixtures("folder")

STUDY = [
    "simulate",
    "--doctors",
    20,
    "--hospitals",
    4,
    "--tightness",
    "0.4,0.9",
    "--replications",
    3,
]


def files(name, *flags):
    answer(*STUDY, "-o", f"{name}.csv", *flags)
    return Path(f"{name}.csv").read_bytes(), Path(f"{name}-summary.csv").read_bytes()


def test_a_row_for_each_run_that_generate_and_compare_reproduce():
    summary = answer(*STUDY, "-o", "runs.csv")
    with open("runs.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == summary["runs"] == 2 * 3 * 9
    assert summary["skipped"] == {"not-applicable": ["dqda", "esda", "msda"]}
    row = rows[-5]
    market = command("generate", *STUDY[1:5], "--tightness", 0.9, "--seed", row["seed"]).stdout
    compared = answer("compare", "-", "--mechanism", "acda", stdin=market)["mechanisms"][-1]
    assert (row["mechanism"], float(row["waste"])) == (
        "acda",
        compared["could_take_free_seat"] / 20,
    )


def test_several_cores_give_the_same_bytes():
    assert files("one") == files("two", "--jobs", 2)


def test_a_setting_has_a_column_only_where_it_is_used_and_a_file_without_it_resumes():
    header = files("runs", "--shape", "none")[0].split(b"\n")[0]
    assert b",seats,unlisted,replication," in header
    wider = ["--shape", "none", "--ceilings", "0,1"]
    resumed = answer(*STUDY, "-o", "runs.csv", *wider, "--resume")
    assert (resumed["resumed"], resumed["runs"]) == (2 * 3 * 9, 4 * 3 * 12)
    assert Path("runs.csv").read_bytes() == files("whole", *wider)[0]
    assert b",unlisted,ceilings,replication," in Path("runs.csv").read_bytes()
    assert "would be lost" in refusal(*STUDY, "-o", "runs.csv", "--shape", "none", "--resume")
    feasible = {
        line["mechanism"]: line["mean"]
        for line in resumed["summary"]
        if (line["ceilings"], line["measure"]) == (1, "feasible")
    }
    assert feasible["fda"] == feasible["two-stage"] == 1 > feasible["da"]


def test_an_interrupted_study_keeps_its_runs_and_resumes():
    real, done = simulate.run, []

    def interrupted(replication):
        if len(done) == 2:
            raise KeyboardInterrupt
        done.append(replication)
        return real(replication)

    with patch.object(simulate, "run", interrupted):
        assert command(*STUDY, "-o", "cut.csv").exit_code == 130
    kept = Path("cut.csv").read_bytes()
    assert kept.count(b"\n") == 1 + 2 * 9
    write("cut.csv", kept + b"20,4,0,0.5")  # as if the power failed within a line
    assert "--resume" in refusal(*STUDY, "-o", "cut.csv")
    assert "would be lost" in refusal(*STUDY, "-o", "cut.csv", "--resume", "--seed", 1)
    with patch.object(simulate, "run", wraps=real) as counted:
        resumed = files("cut", "--resume")
    assert counted.call_count == 4
    assert resumed == files("whole")


def test_resuming_never_replaces_another_file():
    assert "not the columns" in refusal(*STUDY, "-o", write("notes.csv", "my notes"), "--resume")


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml")])
def test_the_plot_is_the_same_every_time(ending, start):
    for name in "ab":
        files(name, "--mechanism", "two-stage,acda", "--plot", f"{name}.{ending}")
    assert Path(f"a.{ending}").read_bytes().startswith(start)
    assert Path(f"a.{ending}").read_bytes() == Path(f"b.{ending}").read_bytes()


@pytest.mark.parametrize(
    ("flags", "extra"), [(["--plot", "p.png"], "plot"), (["--scheduler", "unused"], "dask")]
)
def test_a_missing_extra_says_how_to_install_it(flags, extra):
    with patch("floormatch.cli.simulate.find_spec", return_value=None):
        assert f'pip install ".[{extra}]"' in refusal(*STUDY, "-o", "runs.csv", *flags)


@pytest.mark.parametrize(
    ("freedom", "tabled"), [(1, 12.706), (2, 4.303), (5, 2.571), (30, 2.042), (1000, 1.962)]
)
def test_students_t(freedom, tabled):
    assert student_t(freedom) == pytest.approx(tabled, abs=0.001)


def test_intervals():
    assert interval([1, 2, 3], yes_or_no=False) == pytest.approx((-0.484, 4.484), abs=0.001)
    assert interval([0] * 10, yes_or_no=True) == pytest.approx((0, 0.2775), abs=0.0001)
    assert interval([1], yes_or_no=False) is None
