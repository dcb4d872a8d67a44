"""Small files, each rebuilt from a real one that is easy to misread."""
# ruff: noqa: E501  (a line for each case)

import shlex
import shutil
from pathlib import Path

import pytest

from tests.importing.support import after_copying, question, read
from tests.support import answer, command, refusal

INPUTS = Path(__file__).parent / "inputs"


@pytest.fixture(autouse=True)
def beside_inputs(folder):
    shutil.copytree(INPUTS, folder, dirs_exist_ok=True)


def line(text):
    """Unless the text says otherwise, the tables are people.csv and places.csv."""
    usual = {"--doctors": "people.csv", "--hospitals": "places.csv", "--unlisted": "unacceptable"}
    words = shlex.split(text)
    if "--from" in words or "--capacity" in words:
        usual = {"--unlisted": "unacceptable"}
    return ["import", *words, *(w for pair in usual.items() if pair[0] not in words for w in pair)]


@pytest.mark.parametrize(
    ("text", "lists"),
    [
        ("--doctors cannot-attend.csv --unlisted-value 1000", {"Ivo": "Kiln Loom", "Kai": "Mill Kiln"}),
        ("--doctors rate-one-is-best.csv", {"Ivo": "Loom Kiln Mill"}),
        ("--doctors rank-three-is-best.csv", {"Ivo": "Mill Kiln Loom"}),
        ("--doctors moodle.csv --hospitals moodle-places.csv", {"71": "Kiln Loom", "73": "Kiln Mill Loom"}),
        ("--doctors moodle.csv --capacity 2", {"71": "Kiln Loom", "73": "Kiln Mill Loom"}),
        ("--doctors numbered-people.csv --hospitals tracks.csv", {"1": "3 1 4 2", "4": "4 2 3 1"}),
        ("--doctors numbered-people.csv --capacity 1", {"1": "3 1 4 2"}),
        ("--doctors no-header.csv --hospitals tracks.csv --header-row doctors=0 --doctors-layout choices", {"Ivo": "3 1 4 2", "Jo": "1 2 3 4"}),
        ("--doctors no-header-pairs.csv --hospitals rooms.csv --doctors-layout pairs --doctors-values ranks", {"ivo": "11 13", "jo": "12 11"}),
        ("--doctors ticks.csv --doctors-layout ticks", {"Ivo": "Kiln=Mill", "Kai": "Loom=Mill"}),
        ("--doctors veto.csv --ignore-column Nichtwunsch", {"Ivo": "Kiln Loom"}),
        ("--doctors two-terms.csv --column choice=D-E", {"Ivo": "Mill Kiln"}),
        ("--doctors two-terms.csv --ignore-column D-E", {"Ivo": "Kiln Loom"}),
        ("--doctors qualtrics.csv", {"R_a": "Loom Kiln Mill", "R_b": "Kiln Mill Loom"}),
        ("--doctors qualtrics.csv --capacity 1", {"R_a": "Loom Kiln Mill"}),
        ("--doctors two-name-columns.csv --column doctor=Vorname --column doctor=Nachname", {"Ivo Marsh": "Kiln Loom", "Jo Oak": "Mill Kiln"}),
        ("--doctors two-name-columns.csv --column doctor=B --column doctor=C", {"Marsh Jo": "Loom Mill"}),
        ("--doctors two-name-columns.csv", {"Ivo Marsh": "Kiln Loom"}),
        ("--doctors spaces.txt", {"ivo": "Kiln Loom", "jo": "Loom Mill"}),
        ("--doctors spaces.txt --capacity 1", {"ivo": "Kiln Loom", "jo": "Loom Mill"}),
        ("--doctors numbered-labels.csv", {"Ivo": "Kiln Loom"}),
        ("--doctors tie-in-cell.csv", {"Ivo": "Kiln=Loom Mill"}),
        ("--doctors tie-in-cell.csv --capacity 1", {"Ivo": "Kiln=Loom Mill"}),
        ("--doctors hidden-row.xlsx", {"Jo": "Loom Mill"}),
        ("--from preflib yes-maybe-no.cat --capacity 1 --unlisted-value No", {"v1": "A", "v2": ""}),
        ("--from algmatch algmatch-colons.txt", {"2": "2 1"}),
        ("--from matchingproblems matchingproblems-no-colons.txt", {"2": "2 1"}),
    ],
)  # fmt: skip
def test_lists(text, lists):
    doctors = read(line(text))[0]["doctors"]
    for name, expected in lists.items():
        assert doctors[name] == [e.split("=") if "=" in e else e for e in expected.split()]


@pytest.mark.parametrize(
    ("text", "flag", "first"),
    [
        ("--doctors cannot-attend.csv", "--unlisted-value 1000", ["Kiln", "Loom"]),
        ("--doctors no-header.csv --hospitals tracks.csv --doctors-layout choices", "doctors=0", list("3142")),
        ("--doctors ticks.csv", "--doctors-layout ticks", [["Kiln", "Mill"]]),
        ("--doctors veto.csv", "--ignore-column Nichtwunsch", ["Kiln", "Loom"]),
        ("--hospitals min-grade.csv", "--ignore-column 'Min grade'", ["Kiln", "Loom", "Mill"]),
        ("--hospitals mistyped-region.csv --regions regions.csv", "Did you mean 'Rural'?", ["Kiln", "Loom", "Mill"]),
    ],
)  # fmt: skip
def test_questions(text, flag, first):
    assert flag in question(line(text))
    market = after_copying(line(text))
    assert market["doctors"]["Ivo"] == first
    assert not any("floor" in spec for spec in market["hospitals"].values())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("--doctors open-quote.csv", "open-quote.csv, row 2: a quotation mark"),
        ("--hospitals uncomputed.xlsx", "cell C2: this formula was never computed. Open"),
        ("--hospitals error-cells.xlsx", "cell C3: this cell holds the error #N/A"),
        ("--from algmatch algmatch-marriage.txt", "marriage file"),
        ("--from preflib too-many-voters.soc --capacity 1", "too-many-voters.soc:5: more than"),
    ],
)
def test_refusals(text, expected):
    assert expected in refusal(*line(text))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("--doctors hidden-row.xlsx", "row 3 is hidden"),
        ("--doctors no-answer.csv --unlisted last", "--empty-lists last"),
        ("--from preflib yes-maybe-no.cat --capacity 1", "'Yes', 'Maybe' and 'No'"),
        ("--doctors cannot-attend.csv --unlisted-value 1000 --unlisted last", "marked '1000'"),
    ],
)
def test_doubts_come_last(text, expected):
    result = command(*line(text))
    assert result.exit_code == 0
    assert result.stderr.splitlines()[-1].startswith("Warning: ")
    assert expected in result.stderr.splitlines()[-1]


def test_who_gave_no_list_can_go_last():
    for priority in ("file", "lottery"):
        text = f"--doctors no-answer.csv --capacity 1 --unlisted last --priority {priority}"
        assert read(line(f"{text} --empty-lists last"))[0]["priority"][-1] == "Absent"
        assert "Kiln" not in answer("solve", "market.json")["assignment"]["Absent"]


def test_blank_rankings_leave_the_priority():
    market, _ = read(line("--rankings blank-rankings.csv --rankings-layout transposed"))
    assert market["hospitals"] == {name: {"capacity": 2} for name in ("Kiln", "Loom", "Mill")}


def test_algmatch_hospitals_without_rankings_take_nobody():
    read(line("--from algmatch algmatch-no-rankings.txt"))
    assert answer("solve", "market.json")["assignment"] == {"1": None, "2": None}


def test_a_merged_region():
    assert read(line("--hospitals merged.xlsx"))[0]["regions"] == {
        "Town": {"hospitals": ["Kiln"], "floor": 0},
        "Rural": {"hospitals": ["Loom", "Mill"], "floor": 2},
    }


def test_a_regions_maximum_is_a_ceiling():
    market, _ = read(line("--hospitals in-regions.csv --regions regions-maximum.csv"))
    assert market["regions"]["Rural"] == {"hospitals": ["Loom", "Mill"], "floor": 1, "ceiling": 4}


@pytest.mark.parametrize(
    ("text", "specs"),
    [
        ("--doctors people.csv --capacity 2 --floor 1", [{"capacity": 2, "floor": 1}] * 3),
        ("--hospitals no-header-places.csv", [{"capacity": 2}] * 3),
        ("--hospitals unlimited.csv", [{"capacity": 3, "floor": 1}, {"capacity": 2, "floor": 1}, {"capacity": 2}]),
    ],
)  # fmt: skip
def test_hospitals(text, specs):
    assert read(line(text))[0]["hospitals"] == dict(
        zip(("Kiln", "Loom", "Mill"), specs, strict=True)
    )


@pytest.mark.parametrize("name", ["strict.xlsx", "formatted-far-right.xlsx"])
def test_unusual_workbooks(name):
    Path("d.csv").write_text("Name,Choice 1\nAda,City\n")
    hospitals = read(line(f"--doctors d.csv --hospitals {name}"))[0]["hospitals"]
    assert hospitals == {
        "City": {"capacity": 3},
        "Coast": {"capacity": 1},
        "Hills": {"capacity": 1},
    }


def test_duplicates_are_not_offered_where_most_rows_would_go():
    message = refusal(*line("--doctors two-name-columns.csv --column doctor=Klasse"))
    assert "--column doctor=" in message
    assert "--duplicates" not in message


def test_labels_and_totals_are_reported():
    def kinds(text):
        return {(repair["kind"], repair["detail"]) for repair in read(line(text))[1]["repairs"]}

    assert ("label around a name", "'1. Kiln' is 'Kiln'") in kinds("--doctors numbered-labels.csv")
    assert kinds("--doctors tie-in-cell.csv") == {("row skipped", "a total")}


def test_the_earliest_comes_first():
    market, _ = read(line("--doctors timestamps.csv --priority Timestamp"))
    assert (market["priority"], market["priority_from"]) == (["Jo", "Ivo"], "Timestamp")
