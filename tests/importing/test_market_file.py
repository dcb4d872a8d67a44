"""The words and the mechanism that a request states."""

from pathlib import Path

import pytest

import floormatch
from tests.importing.support import PEOPLE, PLACES, after_copying, line, market, read
from tests.support import answer, command, refusal, write

pytestmark = pytest.mark.usefixtures("folder")


@pytest.mark.parametrize(
    ("given", "written", "plural"),
    [
        ("doctor=pupil", "pupil", "pupils"),
        ("doctor=pupils", "pupil", "pupils"),
        ("doctors=pupils", "pupil", "pupils"),
        ("doctor=children", ["child", "children"], "children"),
        ("doctor=Kind/Kinder", ["Kind", "Kinder"], "Kinder"),
        ("doctor=fils/filses", ["fils", "filses"], "filses"),
    ],
)
def test_a_word_in_either_number(given, written, plural):
    data, told = read(line(flags=f"--words {given}"))
    assert data["words"] == {"hospital": "project", "doctor": written}
    assert f": 3 {plural};" in told["understood"][0]
    assert f"3 {plural}," in command("validate", "market.json").stdout


@pytest.mark.parametrize("between", [",", " --words "])
def test_stated_words_outweigh_the_headers(between):
    words = market(flags=f"--words hospital=classes{between}region=campus")["words"]
    assert words == {"hospital": "class", "region": "campus"}


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("pupil", "Write doctor=pupil"),
        ("doctor=", "Write doctor=pupil"),
        ("doctor=child,children", "doctor=child/children"),
        ("doctor=a/b/c", "doctor=child/children"),
        ("docter=pupil", "Did you mean 'doctor'"),
        ("doctor=" + "x" * 99, "Write a short word"),
    ],
)
def test_bad_words(given, expected):
    assert expected in refusal(*line(flags=f"--words {given}"))


def test_later_commands_run_the_stated_mechanism():
    assert market(flags="--mechanism serial-dictatorship")["mechanism"] == "serial-dictatorship"
    assert answer("solve", "market.json")["mechanism"] == "serial-dictatorship"
    assert "mechanism" not in market()


def test_a_mechanism_that_does_not_take_the_market_writes_nothing():
    partial = "Name,Choice 1,Choice 2\nIvo,Kiln,Loom\nJo,Loom,\n"
    assert "two-stage takes" in refusal(*line(partial, flags="--mechanism esda -o m.yaml"))
    assert not Path("m.yaml").exists()


def test_the_ready_made_command_keeps_both():
    grid = "Name,Kiln,Loom,Mill\nIvo,2,1,3\nJo,1,3,2\n"
    data = after_copying(line(grid, flags="--words 'doctor=new cadets' --mechanism da"))
    assert (data["words"]["doctor"], data["mechanism"]) == ("new cadet", "da")


def test_the_library_takes_the_same():
    places = "project,capacity,Room\nKiln,2,B1\nLoom,2,\nMill,2,\n"
    tables = write("d.csv", PEOPLE), write("h.csv", places)
    words = {"doctor": ["Kind", "Kinder"], "hospital": "courses"}
    made = floormatch.import_tables(*tables, words=words, mechanism="da", keep_column="Room")
    flags = "--words doctor=Kind/Kinder,hospital=courses --mechanism da --keep-column Room"
    read(line(PEOPLE, places, flags))
    stated = floormatch.load("market.json").to_dict()
    for key in ("words", "mechanism", "hospitals"):
        assert made.to_dict()[key] == stated[key]
    with pytest.raises(floormatch.InputError, match="Did you mean 'min-rank'"):
        floormatch.import_tables(tables[0], write("h.csv", PLACES), mechanism="minrank")
