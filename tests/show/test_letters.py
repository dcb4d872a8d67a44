import csv
import re
from pathlib import Path

import pytest

import floormatch
from tests.show.rounds import ROUND
from tests.study.rounds import INPUTS
from tests.support import EXAMPLES, SHARED, answer, command, needs_shared, said, write

pytestmark = pytest.mark.usefixtures("folder")


def letters(document, mechanism="two-stage", **more):
    result = floormatch.explain(floormatch.from_dict(document), mechanism, **more)
    return {entry.doctor: entry.text for entry in result.doctors}


def test_the_result_comes_first_and_then_a_sentence_for_each_listed_choice():
    texts = letters(ROUND)
    assert texts["ada"] == "Dear Ada Aksoy,\n\nYou have been placed at North, your 1st choice."
    assert texts["ben"].splitlines() == [
        "Dear ben,",
        "",
        "You have been placed at Far, which was not on your list.",
        "- North (your 1st choice) was full, and places were kept for 1 intern in the category "
        "maths.",
        "- South (your 2nd choice) had a free place, but the area Coast had reached its maximum of "
        "1 intern (you were 4th; the last admitted in Coast was 1st).",
        "- Arts (your 3rd choice) was open only to interns in the category maths.",
        "- Annex (your 4th choice) had no places.",
        "",
        "Whenever an area had too many applicants, it turned down the one ranked lowest by the "
        "university applied to, unless a minimum needed them; between equal ranks, a set order of "
        "the universities decided. The universities that you did not list were tried next, in an "
        "order that was the same for everyone.",
    ]
    assert "assigned in advance" in texts["fay"]
    assert "a lottery set their order" in texts["dia"]
    assert "- " not in texts["dia"]


@pytest.mark.parametrize(
    ("more", "ranking", "expected"),
    [
        ({}, None, "which is the order in which the doctors were listed."),
        ({"priority": "lottery", "seed": 5}, None, "a lottery put the last admitted ahead of you"),
        ({"priority": [["a", "b"]]}, None, "with a lottery for your tie"),
        ({"priority": ["a", "b"], "priority_from": "Pupil's score"}, None, "on Pupil's score."),
        ({"priority": ["a", "b"], "priority_from": "How old?"}, None, "is based on How old?"),
        (
            {
                "priority": ["a", "b"],
                "priority_from": "the order of the file, with empty lists last",
            },
            None,
            "based on the order in which the doctors were listed, with empty lists last.",
        ),
        ({}, [["a", "b"]], "equal with the last admitted, and the priority order decided"),
        ({"priority": "lottery"}, [["a", "b"]], "and a lottery decided"),
        (
            {"priority": "lottery"},
            ["b", "a"],
            "above you (you were 2nd; the last admitted was 1st).",
        ),
    ],
)
def test_a_letter_says_what_decided(more, ranking, expected):
    hospital = {"capacity": 1} | ({"ranking": ranking} if ranking else {})
    texts = letters({"doctors": {"a": ["h"], "b": ["h"]}, "hospitals": {"h": hospital}} | more)
    (refused,) = (text for text in texts.values() if "sorry" in text)
    assert expected in refused


def test_a_given_matching_is_not_credited_to_a_lottery_or_to_the_rules():
    market = {"doctors": {"a": [["x", "y"]], "b": ["x", "y"]}}
    market["hospitals"] = {"x": {"capacity": 2}, "y": {"capacity": 2, "floor": 1}}
    texts = letters(market, matching={"a": "y", "b": "y"})
    assert "lottery" not in texts["a"]
    assert "x (your 1st choice) had a free place, which no minimum or maximum kept" in texts["b"]
    arguments = "explain", write("m.json", market), "--all", "--matching", "-"
    result = command(*arguments, stdin="x: [a, b]")
    assert (result.exit_code, result.stdout.splitlines()[:2]) == (
        1,
        ["This matching breaks the rules.", "y has 0 doctors, below its floor of 1."],
    )


def test_only_a_mechanism_that_follows_the_lottery_is_said_to():
    market = {"doctors": {"a": ["h"], "b": ["h"]}, "hospitals": {"h": {"capacity": 1}}}
    market["priority"] = "lottery"
    assert "lottery" in str(letters(market))
    for winner in "ab":
        assert "lottery" not in str(letters(market, matching={winner: "h"}))
    texts = str(letters(market, "min-rank"))
    assert "h (your 1st choice) gave its places to other doctors, in line with the aims" in texts
    assert "the best choices possible" in texts


def explained(name, doctor, *flags):
    (entry,) = answer("explain", INPUTS / f"{name}.yaml", "--doctor", doctor, *flags)["doctors"]
    return entry


def test_a_ceiling_is_not_blamed_for_a_move_inside_its_region():
    entry = explained("inside-the-region", "a")
    assert [missed["reason"] for missed in entry["preferred"]] == ["needed-for-floors"]
    assert "the minimum for X (1 doctor) would not have been met" in entry["text"]
    assert "maximum" not in entry["text"]


def test_a_free_seat_in_a_full_region_is_owned_up_to_and_explained():
    entry = explained("free-seat", "b")
    (missed,) = entry["preferred"]
    assert (missed["reason"], missed["shared_ceilings"][0]["name"]) == ("free-seat", "R")
    assert "your move would have broken no rule; but the places in the region R" in entry["text"]
    assert "it turned down the one ranked lowest" in entry["text"]
    (y,) = answer("explain", INPUTS / "free-seat.yaml", "--hospital", "Y")["hospitals"]
    assert y["turned_away"] == {"ceiling": 1, "free-seat": 1}


@pytest.mark.parametrize(
    ("rankings", "expected"),
    [
        ("abc abc", "(you were 3rd; the last admitted in R was 2nd)."),
        ("abc bac", "(you were 3rd there; nobody admitted in R was lower than 1st at their own"),
        ("acb abc", "(you were 2nd there; the last admitted there was 1st)."),
    ],
)
def test_a_refusal_under_a_ceiling_gives_the_widest_cutoff_that_is_true(rankings, expected):
    x, y = ({"capacity": 2, "ranking": list(ranking)} for ranking in rankings.split())
    market = {
        "doctors": {"a": ["x"], "b": ["y"], "c": ["x"]},
        "hospitals": {"y": y, "x": x},
        "regions": {"R": {"hospitals": ["x", "y"], "ceiling": 2}},
        "unlisted": "unacceptable",
    }
    assert expected in letters(market)["c"]


def test_a_type_may_be_named_by_a_number():
    assert "was open only to doctors in the category 8 or 9." in explained("grades", "ana")["text"]


def test_a_doctor_who_was_held_back_is_told_by_which_floor():
    entry = explained("floor-as-reserve", "noa")
    assert [(floor["name"], floor["type"]) for floor in entry["held_for"]] == [
        ("south", "low_income")
    ]
    assert "the minimum for south (1 doctor in the category low_income) would not" in entry["text"]


@pytest.mark.parametrize(
    ("mechanism", "aim"),
    [("min-rank", "the total"), ("greedy", "most first"), ("generous", "fewest last")],
)
def test_under_an_optimal_mechanism_the_reason_is_its_aim(mechanism, aim):
    entry = explained("two-mechanisms", "a", "--mechanism", mechanism)
    assert [missed["reason"] for missed in entry["preferred"]] == ["aim"]
    assert aim in entry["text"]
    assert "minimum" not in entry["text"]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json", "yaml"])
def test_letters_from_a_published_file_are_those_of_its_mechanism(ending):
    path, result = INPUTS / "two-mechanisms.yaml", f"result.{ending}"
    assert command("solve", path, "--mechanism", "min-rank", "-o", result).exit_code == 0
    published = answer("explain", path, "--all", "--matching", result)
    assert published["given"] == {"tried": "min-rank", "places": "same"}
    assert (published["mechanism"], published["feasible"]) == ("min-rank", True)
    afresh = answer("explain", path, "--all", "--mechanism", "min-rank")
    assert published["doctors"] == afresh["doctors"]
    for flags in ([], ["-o", "letters.csv"]):
        warning = (
            "These are the places that two-stage gives. For a published result, give --matching"
        )
        assert warning in said("explain", path, "--all", *flags)


def test_an_edited_result_keeps_its_places_and_loses_its_mechanism():
    path = INPUTS / "two-mechanisms.yaml"
    edited = answer("solve", path, "--mechanism", "min-rank") | {"assignment": {"a": "X"}}
    arguments = "explain", path, "--all", "--matching", write("r.json", edited)
    result = answer(*arguments)
    assert (result["mechanism"], result["given"]["places"]) == (None, "different")
    assert [entry["hospital"] for entry in result["doctors"]] == ["X", None]
    assert "min-rank, run again, doesn't give the same" in said(*arguments)


@pytest.mark.parametrize(
    ("recorded", "flags", "places"),
    [
        ("no-such", [], None),
        ("esda", [], "different"),
        ("min-rank", ["--time-limit", 0], "unknown"),
    ],
)
def test_a_recorded_mechanism_that_cannot_be_run_is_not_credited(recorded, flags, places):
    path = EXAMPLES / "small.yaml"
    stored = write("r.json", answer("solve", path) | {"mechanism": recorded})
    result = answer("explain", path, "--all", "--matching", stored, *flags)
    assert (result["mechanism"], result["given"]["places"]) == (None, places)
    assert len(result["doctors"]) == 3


def test_a_bare_matching_is_tried_against_the_mechanism_that_the_market_states():
    market = {"doctors": {"a": ["h"], "b": ["h"]}, "hospitals": {"h": {"capacity": 1}}}
    assert "aims" in letters(market | {"mechanism": "greedy"}, matching={"a": "h"})["b"]
    assert "aims" not in letters(market | {"mechanism": "greedy"}, matching={"b": "h"})["a"]


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json", "yaml"])
def test_after_places_were_kept_the_letter_tells_of_the_change(ending):
    path = write("m.yaml", (EXAMPLES / "small.yaml").read_text(encoding="utf-8"))
    assert command("solve", path, "-o", f"first.{ending}").exit_code == 0
    write(path, Path(path).read_text(encoding="utf-8") + "withdrawn: [cem]\n")
    assert command("solve", path, "--keep", f"first.{ending}", "-o", f"r.{ending}").exit_code == 0
    result = answer("explain", path, "--all", "--matching", f"r.{ending}")
    assert result["given"] == {"tried": "two-stage", "places": "same", "revised": True}
    ada, ben = (entry["text"] for entry in result["doctors"])
    assert "has been revised. You keep your place at city, your 1st choice." in ada
    assert "Your place has changed from city to coast, your 2nd choice." in ben
    assert "the minimum for rural (1 doctor) would not have been met" in ben
    assert "as few doctors as the rules allow were moved" in ben


def test_a_revision_tells_of_a_lost_place_and_of_a_seat_that_was_not_offered():
    market = {
        "doctors": {"a": ["x", "y"], "b": ["z"], "c": ["y"]},
        "hospitals": {"x": {"capacity": 1}, "y": {"capacity": 1}, "z": {"capacity": 0}},
        "unlisted": "unacceptable",
    }
    revised = floormatch.solve(floormatch.from_dict(market), keep={"a": "y", "b": "z"})
    for given in (revised, revised.to_dict()):
        texts = letters(market, matching=given)
        assert "x (your 1st choice) has a free place, but the places already" in texts["a"]
        assert "you no longer have a place at z, nor any other" in texts["b"]
        assert "you have not been given a place" in texts["c"]


def test_details_are_columns_for_the_mail_merge_and_stay_text():
    assert command("explain", write("m.json", ROUND), "--all", "-o", "letters.csv").exit_code == 0
    with open("letters.csv", encoding="utf-8-sig", newline="") as file:
        ada, ben, *others = csv.DictReader(file)
    assert len(others) == 5
    assert (ada["intern"], ada["rank"], ada["rank (details)"]) == ("ada", "1", "007")
    assert (ada["email"], ben["email"]) == ("'=ada@example.org", "")
    assert ben["explanation"] == letters(ROUND)["ben"]


@needs_shared
def test_on_real_data_letters_are_short_and_plain():
    for entry in answer("explain", SHARED / "data/wpi-2019/market.yaml", "--all")["doctors"]:
        assert (entry["rank"] == 1) == ("\n- " not in entry["text"])
        assert len(entry["text"].split()) < 400
        assert not re.search("stage|deferred", entry["text"])
