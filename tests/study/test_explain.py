import csv

import pytest
from hypothesis import given

import floormatch
from tests.markets import models
from tests.support import EXAMPLES, answer, command, refusal, write
from tests.twins import mechanisms as twin


def floor_names(refused):
    return {floor["name"] for floor in refused["floors"]}


@given(models(most_doctors=5))
def test_every_reason_is_true_by_enumeration(model):
    matching, _ = twin.two_stage_with_outside_options(model)
    entries = floormatch.explain(floormatch.from_dict(model.document)).to_dict()["doctors"]
    stage = {entry["doctor"]: entry["stage"] for entry in entries}
    for entry in entries:
        d = entry["doctor"]
        assert entry["hospital"] == matching[d]
        preferred = [h for h in model.lists[d] if model.prefers(d, h, matching[d])]
        assert [refused["hospital"] for refused in entry["preferred"]] == preferred
        before = {
            other: matching[other]
            for other in model.doctors
            if stage[other] == 1 or model.priority.index(other) < model.priority.index(d)
        }
        assert not any(other in entry["text"] for other in model.doctors if other != d)
        for refused in entry["preferred"]:
            h, reason = refused["hospital"], refused["reason"]
            assert (reason == "unacceptable") == (d not in model.rankings[h])
            if reason == "no-seats":
                assert model.capacity[h] == 0
            elif reason == "needed-for-floors":
                ways = [m for m in model.matchings if (before | {d: h}).items() <= m.items()]
                assert stage[d] == 2
                assert ways
                assert not any(model.meets_floors(way, floor_names(refused)) for way in ways)
                assert entry["remaining_at_turn"] == len(model.doctors) - len(before)
            elif reason != "unacceptable":
                staff, rank = model.staff(before, h), model.rankings[h].index
                assert len(staff) == model.capacity[h]
                assert (refused["her_rank"], refused["last_admitted_rank"]) == (
                    rank(d) + 1,
                    rank(staff[-1]) + 1,
                )
                assert (reason == "filled") == (rank(staff[-1]) < rank(d))


@given(models())
def test_a_hospital_hears_of_everyone_who_would_rather_be_there(model):
    matching, _ = twin.two_stage_with_outside_options(model)
    result = floormatch.explain(floormatch.from_dict(model.document), hospitals=model.hospitals)
    for entry in result.to_dict()["hospitals"]:
        h = entry["hospital"]
        assert [one["doctor"] for one in entry["staff"]] == model.staff(matching, h)
        assert sum(entry["turned_away"].values()) == sum(
            model.prefers(d, h, matching[d]) for d in model.doctors
        )
        assert not entry["empty_seats"] or set(entry["turned_away"]) <= {
            "unacceptable",
            "needed-for-floors",
        }


def test_everyones_letters_for_a_mail_merge(folder):
    assert command("explain", EXAMPLES / "small.yaml", "--all", "-o", "letters.csv").exit_code == 0
    with open("letters.csv", encoding="utf-8-sig", newline="") as file:
        letters = {row["doctor"]: row["explanation"] for row in csv.DictReader(file)}
    assert list(letters) == ["ada", "ben", "cem"]
    assert "needed for the floors: rural (short by 1)" in letters["cem"]


@pytest.mark.usefixtures("folder")
def test_in_bulk_a_long_unlisted_tail_is_counted_not_spelt_out():
    hospitals = {f"h{i}": {"capacity": 1, "floor": int(i == 29)} for i in range(30)}
    path = write("m.json", {"doctors": {"d": ["h3"]}, "hospitals": hospitals, "unlisted": "last"})
    sizes = [
        (len(entry["preferred"]), entry["more_preferred"])
        for flags in (["--all"], ["--doctor", "d"])
        for entry in answer("explain", path, *flags)["doctors"]
    ]
    assert sizes == [(11, 18), (29, 0)]


def test_what_cannot_be_explained_is_refused():
    small = EXAMPLES / "small.yaml"
    assert "Did you mean 'ada'" in refusal("explain", small, "--doctor", "adda")
    assert "--doctor" in refusal("explain", small)
    assert "acda" in refusal("explain", small, "--all", "--mechanism", "acda")
