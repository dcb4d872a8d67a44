"""What `solve` writes opens again under other words, and says which mechanism made it."""

import shlex
from pathlib import Path

import openpyxl
import pytest

import floormatch
from floormatch.files.results.reader import load_placements
from floormatch.library.questions import placements_in
from tests.support import answer, build, command, refusal, write

pytestmark = pytest.mark.usefixtures("folder")

MARKET = {
    "doctors": {"a": ["X", "Y"], "b": ["X", "Z"]},
    "hospitals": {"X": {"capacity": 1}, "Y": {"capacity": 1}, "Z": {"capacity": 0}},
    "details": {"a": {"name": "Ada", "teacher": "Ms Oak"}},
    "unlisted": "last",
}
BY_TWO_STAGE, BY_MIN_RANK = {"a": "X", "b": "Y"}, {"a": "Y", "b": "X"}
FILES = ["r.json", "r.yaml", "r.csv", "r.xlsx"]
TO_EVERY_FILE = [word for name in FILES for word in ("-o", name)]
PUPILS = {"doctor": "pupil", "hospital": "club"}


def read(name, market=MARKET):
    return load_placements(name, build(market), None, "known", lambda _: None)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (PUPILS, {}),
        ({}, PUPILS),
        (PUPILS, {"doctor": "student", "hospital": "course"}),
        (PUPILS, {"doctor": "club", "hospital": "pupil"}),
        (PUPILS, {"doctor": "teacher", "hospital": "club"}),
        ({"doctor": "nurse", "hospital": "doctor"}, {}),
    ],
)
def test_a_result_opens_after_the_words_change(before, after):
    answer("solve", write("m.json", MARKET | {"words": before}), *TO_EVERY_FILE)
    write("r.txt", Path("r.csv").read_bytes())
    for name in (*FILES, "r.txt"):
        assert read(name, MARKET | {"words": after}).places == BY_TWO_STAGE, name


def test_moved_columns_are_still_found_by_their_headers():
    moved = write("r.csv", "hospital,doctor,rank,stage\nX,a,1,1\nY,b,,1\n")
    assert read(moved).places == BY_TWO_STAGE


def test_two_sheets_that_could_be_the_result_are_not_guessed_between():
    answer("solve", write("m.json", MARKET | {"words": PUPILS}), "-o", "r.xlsx")
    book = openpyxl.load_workbook("r.xlsx")
    book.copy_worksheet(book["pupils"])
    book.save("r.xlsx")
    assert read("r.xlsx", MARKET | {"words": PUPILS}).places == BY_TWO_STAGE
    fault = refusal("check-stability", write("m.json", MARKET), "r.xlsx")
    assert "Name the one that holds the matching 'doctors'." in fault


@pytest.mark.parametrize("mechanism", ["two-stage", "min-rank", "max-cutoff"])
def test_every_format_gives_its_mechanism_back(mechanism):
    answer("solve", write("m.json", MARKET), "--mechanism", mechanism, *TO_EVERY_FILE)
    assert [read(name).mechanism for name in FILES] == [mechanism] * len(FILES)


def test_a_solution_in_the_library_gives_its_mechanism_back():
    market = floormatch.from_dict(MARKET)
    solution = floormatch.solve(market, "min-rank")
    for given in (solution, solution.to_dict()):
        assert placements_in(market, given, "matching", "known").mechanism == "min-rank"


def test_the_csv_names_any_mechanism_but_the_default_after_all_its_other_columns():
    def header(market, *flags):
        answer("solve", write("m.json", market), "-o", "r.csv", *flags)
        return Path("r.csv").read_text(encoding="utf-8-sig").splitlines()[0]

    assert header(MARKET) == "doctor,hospital,rank,stage,name,teacher"
    assert header(MARKET, "--mechanism=da") == header(MARKET) + ",mechanism"
    header(MARKET | {"details": {"a": {"mechanism": "gears"}}}, "--mechanism=da")
    assert read("r.csv").mechanism == "da"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("r.yaml", "a: X\nb: Y"),
        ("r.json", '{"mechanism": null, "assignment": {"a": "X"}}'),
        ("r.csv", "doctor,hospital,stage\na,X,1"),
        ("r.csv", "doctor,hospital,rank,stage\na,X,1,"),
        ("r.csv", "doctor,hospital,mechanism\na,X,da\nb,Y,plda"),
    ],
)
def test_a_matching_that_names_no_single_mechanism_is_given_none(name, text):
    assert read(write(name, text)).mechanism is None


@pytest.mark.parametrize("more", [[], ["--json"]])
@pytest.mark.parametrize(("stated", "mend"), [(None, "add"), ("da", "change the key to")])
def test_a_stored_result_of_another_mechanism_comes_with_the_mend(stated, mend, more):
    market = write("m.json", MARKET | {"mechanism": stated})
    warning = command("solve", market, "--mechanism=min-rank", "-o", "r.csv", *more).stderr
    assert f"other commands will run {stated or 'two-stage'} on m.json" in warning
    assert f'{mend} `"mechanism": "min-rank"`' in warning
    for mended in (
        [market, "--matching", "r.csv"],
        [write("mended.json", MARKET | {"mechanism": "min-rank"})],
    ):
        letters = answer("explain", *mended, "--all")["doctors"]
        assert {one["doctor"]: one["hospital"] for one in letters} == BY_MIN_RANK


@pytest.mark.parametrize(
    ("stated", "flags"),
    [
        (None, "--mechanism min-rank"),
        (None, "--mechanism two-stage -o r.csv"),
        ("min-rank", "--mechanism min-rank -o r.csv"),
        ("min-rank", "-o r.csv"),
    ],
)
def test_no_warning_where_nothing_is_stored_or_overridden(stated, flags):
    result = command("solve", write("m.json", MARKET | {"mechanism": stated}), *shlex.split(flags))
    assert (result.exit_code, result.stderr) == (0, "")
