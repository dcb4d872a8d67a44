"""Small files that once gave a wrong market unsaid, a wrong reply, or a refusal."""
# ruff: noqa: E501  (a line for each case)

import shlex
import shutil
from pathlib import Path

import pytest

from tests.importing.support import after_copying, question, read
from tests.support import answer, command


@pytest.fixture(autouse=True)
def beside_inputs(folder):
    shutil.copytree(Path(__file__).parent / "inputs", folder, dirs_exist_ok=True)


def line(text):
    """Unless the text says otherwise, the doctors are people.csv, and each hospital has 2 seats."""
    words = ["import", *shlex.split(text), "--unlisted", "unacceptable"]
    if not {"--doctors", "--from"} & set(words):
        words += ["--doctors", "people.csv"]
    if not {"--hospitals", "--capacity"} & set(words):
        words += ["--capacity", "2"]
    return words


@pytest.mark.parametrize(
    ("text", "lists"),
    [
        ("--doctors braces.csv --column 'choice=Response 1'", {"Ivo": ["Kiln", "Loom", "Mill"], "Kai": ["Mill", "Kiln"]}),
        ("--doctors braces.csv --hospitals places.csv", {"Kai": ["Mill", "Kiln"]}),
        ("--doctors trailing-semicolon.csv", {"Ivo": [["Four", "Moulin"]]}),
        ("--doctors trailing-semicolon.csv --separator ,", {"Ivo": [["Four", "Moulin"]]}),
        ("--doctors letters.csv --hospitals places.csv --scale 'P > W' --unlisted-value U", {"Ivo": ["Mill", "Loom"]}),
        ("--doctors one-choice.csv --column choice=preferencia --column doctor=alumno", {"Ivo Paz": ["Norte"]}),
        ("--doctors coded-choices.csv --column choice=D --column choice=E --doctors-layout choices", {"1": ["2", "3"]}),
        ("--doctors tally-below.csv", {"Kai": ["Kiln", "Loom"]}),
        ("--doctors mentees.csv --hospitals mentors.csv --column 'hospital=First name' --column 'hospital=Last name'", {"Ivo": ["Ann Oak", "Bo Elm"]}),
        ("--doctors no1.csv", {"Ivo": ["Kiln", "Loom"]}),
    ],
)  # fmt: skip
def test_lists_that_are_read_without_a_warning(text, lists):
    market, told = read(line(text))
    assert {name: market["doctors"][name] for name in lists} == lists
    assert told["warnings"] == []


def test_columns_that_are_grades_of_liking():
    market, told = read(line("--doctors tiers.csv"))
    assert market["doctors"]["Ivo"] == [["Kiln", "Loom"], ["Mill", "Forge"]]
    assert sorted(market["hospitals"]) == ["Forge", "Kiln", "Loom", "Mill"]
    assert "--column veto=Never" in told["warnings"][-1]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("--doctors stray-answers.csv", [("seldom named", "after lunch only", "whenever suits")]),
        ("--doctors empty-column.csv --doctors-values scores", [("never named", "Kohorte")]),
        ("--doctors relabelled.csv", [("longer name", "Kiln (easy)", "Kiln")]),
        ("--hospitals no-seats.csv", [("no seats", "Kiln")]),
        ("--doctors seniors.csv --hospitals mistyped-region.csv", [("near twins", "Captial", "Capital"), ("near twins", "Senoir", "Senior")]),
        ("--doctors how-many.csv", [("unused column", "How many workshops do you want to join?")]),
    ],
)  # fmt: skip
def test_doubts_and_their_mends(text, expected):
    _, told = read(line(text))
    doubts = told["doubts"]
    assert [(doubt["kind"], *doubt["names"]) for doubt in doubts] == expected
    assert told["warnings"] == [f"{doubt['cause']} {doubt['mend']}" for doubt in doubts]
    settings = [setting for doubt in doubts for setting in doubt["settings"]]
    flags = [word for s in settings for word in (f"--{s['name'].replace('_', '-')}", s["value"])]
    if flags:
        assert read([*line(text), *flags])[1]["warnings"] == []


def test_validate_gives_the_same_doubts():
    _, told = read(line("--doctors seniors.csv --hospitals mistyped-region.csv"))
    again = answer("validate", "market.json")["doubts"]
    assert [doubt["cause"] for doubt in again] == [doubt["cause"] for doubt in told["doubts"]] != []


def test_a_name_that_is_said_to_be_meant_is_not_doubted():
    text = "--doctors relabelled.csv --rename 'Kiln (easy)=Kiln (easy)'"
    market, told = read(line(text))
    assert (len(market["hospitals"]), told["warnings"]) == (3, [])


@pytest.mark.parametrize(
    ("text", "dropped"),
    [
        ("--doctors pairs-two-types.csv --column type=Type", "'outside' is not read"),
        ("--doctors pairs-namesakes.csv", "'max.b@example.org' is not read"),
    ],
)
def test_a_later_row_that_differs(text, dropped):
    assert dropped in read(line(text))[1]["warnings"][0]


def test_the_read_back_lists_all_that_was_inferred():
    shown = command(*line("--doctors seniors.csv --hospitals mistyped-region.csv")).stderr
    assert "Inferred regions, and their hospitals: Capital (1), Captial (1), Rural (1)." in shown
    assert "Inferred types, and their doctors: Senior (2), Junior (2), Senoir (1)." in shown
    assert "Inferred hospitals" not in shown


def test_ratings_that_count_down_are_asked_about():
    market = after_copying(line("--doctors own-ratings-down.csv"))
    assert market["doctors"]["Ivo"] == ["Kiln", "Loom", "Mill"]


def test_one_table_of_capacities_and_ratings():
    words = line("--hospitals ratings-down.csv --rankings ratings-down.csv")
    assert after_copying(words)["hospitals"]["Kiln"]["ranking"] == [["Ivo", "Lu"], "Jo", "Kai"]
    shown = command(*words, "--rankings-values", "scores").stderr
    assert "Kiln ranks: 1st Ivo = Lu, 2nd Jo, 3rd Kai." in shown
    assert "not used" not in shown


def test_ranges_of_a_numeric_type():
    market, told = read(line("--doctors pupils.csv --hospitals open-to.csv"))
    assert market["hospitals"]["Climbing"]["eligible"] == ["8", "9"]
    assert ("priority" in market, told["warnings"]) == (False, [])
    assert answer("solve", "market.json")["assignment"]["Ann"] == "Chess"


def test_the_proposed_command_keeps_both_namesakes():
    assert list(after_copying(line("--doctors namesakes.csv"))["doctors"]) == ["101", "102", "103"]


def test_two_sheets_are_asked_about_first_and_two_are_proposed():
    words = line("--doctors two-sheets.xlsx --hospitals two-sheets.xlsx")
    assert question(words).startswith("two-sheets.xlsx: it has the sheets")
    assert after_copying(words)["hospitals"] == {"Kiln": {"capacity": 1}, "Loom": {"capacity": 1}}


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("--doctors letters.csv --hospitals places.csv", "'U': in 4 cells"),
        ("--doctors one-choice.csv", "column E ('preferencia'): 'Norte', 'Sur' and 'Este'"),
        ("--doctors coded-choices.csv", "Which columns hold the choices?"),
        ("--doctors bands.csv --hospitals band-quotas.csv", "--column type=Wing"),
    ],
)
def test_no_command_is_proposed_without_a_likely_reply(text, shown):
    message = question(line(text))
    assert shown in message
    assert "floormatch import" not in message


def test_the_stated_column_of_types_is_the_only_one():
    market, _ = read(line("--doctors bands.csv --hospitals band-quotas.csv --column type=Band"))
    assert market["types"] == {"1": ["Ivo", "Kai"], "2": ["Jo"]}


def test_a_tally_is_listed_as_skipped():
    places = [repair["place"] for repair in read(line("--doctors tally-below.csv"))[1]["repairs"]]
    assert places == [f"tally-below.csv, row {row}" for row in (7, 8, 9)]


def test_an_unlisted_value_fixes_nobody():
    text = "--doctors fixed-zero.csv --hospitals places.csv --column fixed=Placed"
    market, told = read(line(f"{text} --unlisted-value 0"))
    assert (market["fixed"], told["warnings"]) == ({"Ivo": "Loom"}, [])


def test_supervisors_give_their_topics_by_number():
    market, _ = read(line("--from preflib bids.soi --capacity 1 --supervisors bids.dat"))
    assert market["regions"]["Tutor 0"] == {"hospitals": ["Topic 0", "Topic 1"], "ceiling": 1}
