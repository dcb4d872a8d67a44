"""`validate`, conflicts, `what-if`, `compare` and `diff` under soft floors, reserves and shares."""

import json
from copy import deepcopy
from unittest.mock import patch

import pytest
from hypothesis import given, settings

import floormatch
from floormatch.answers.steps import mends
from tests.markets import with_reserves, with_soft_floors
from tests.minimums import bending_documents
from tests.support import answer, command, said, solver, write
from tests.twins import stability
from tests.twins.amendments import ranks, with_settings
from tests.twins.model import Model
from tests.twins.reserves import Larger
from tests.twins.soft import bounds_of, hardened

pytestmark = pytest.mark.usefixtures("folder")
SMALL = {"most_doctors": 4, "most_hospitals": 3}
fewer = settings(max_examples=settings.default.max_examples // 2)
SHORT = {
    "doctors": {name: ["city", "hills"] for name in ("ada", "ben", "cem")},
    "hospitals": {"city": {"capacity": 3, "floor": 2}, "hills": {"capacity": 4, "floor": 4}},
}


def short_of(document):
    """The floor and the level of each soft floor that falls short, by the twin."""
    pairs = zip(bounds_of(document), bounds_of(hardened(document)), strict=True)
    return [
        (old["floor"], new["floor"]) for old, new in pairs if old.get("floor") != new.get("floor")
    ]


def figures(shortfalls):
    return [(one["floor"], one["level"]) for one in shortfalls]


def all_soft(document):
    document = deepcopy(document)
    owners = [*document["hospitals"].values(), *document.get("regions", {}).values()]
    for owner in (spec for spec in owners if not spec.get("may_close")):
        for spec in [owner, *owner.get("types", {}).values()]:
            spec |= {"soft": True} if spec.get("floor") else {}
    return document


@fewer
@given(bending_documents(with_soft_floors, **SMALL))
def test_validate_gives_the_levels(document):
    validation = answer("validate", "-", stdin=json.dumps(document))
    assert figures(validation.get("shortfalls", ())) == short_of(document)


@given(bending_documents(with_soft_floors, with_reserves, feasible=False, **SMALL))
def test_soft_floors_are_offered_just_where_they_do_with_the_levels_that_they_reach(document):
    conflict = floormatch.solve(floormatch.from_dict(document)).to_dict()["conflict"]
    offered = [mend for mend in conflict["mends"] if mend["amended"][0]["key"] == "soft"]
    assert len(offered) == (hardened(all_soft(document)) is not None)
    for mend in offered:
        followed = with_settings(document, mend["set"])
        assert figures(mend["shortfalls"]) == short_of(all_soft(document)) == short_of(followed)
        by_flag = floormatch.solve(floormatch.from_dict(document, soft_floors=True))
        assert by_flag.assignment == solver("two-stage")(followed)
        assert by_flag.to_dict()["ranks"] == mend["ranks"]


@fewer
@given(bending_documents(feasible=False, **SMALL))
def test_every_mend_gives_a_sound_file_and_the_result_that_it_states(document):
    conflict = floormatch.solve(floormatch.from_dict(document)).to_dict()["conflict"]
    assert conflict["mends"]
    for mend in conflict["mends"]:
        followed = floormatch.from_dict(with_settings(document, mend["set"]))
        assert floormatch.solve(followed).to_dict()["ranks"] == mend["ranks"]


def test_the_offer_of_soft_floors_for_people():
    offer = "Go ahead with --soft-floors, short at city (1 of 2) and hills (2 of 4)."
    assert f"- {offer} Then 1 doctor gets a first" in said("solve", write("m.json", SHORT))
    assert offer in said("validate", "m.json")
    assert "2 soft floors fall short: city (1 of 2) and" in said(
        "validate", "m.json", "--soft-floors"
    )


def test_a_large_market_with_short_lists_gets_the_levels_without_a_run():
    write("m.json", SHORT | {"unlisted": "unacceptable"})
    with patch.object(mends, "_MOST_ENTRIES_FOR_SEVERAL", 0):
        lower, soften = answer("solve", "m.json", exit_code=1)["conflict"]["mends"]
        text = said("solve", "m.json")
    assert (soften["ranks"], figures(soften["shortfalls"])) == (None, [(2, 1), (4, 2)])
    assert lower["ranks"]
    assert "hills (2 of 4). The other rules can then be met." in text


@fewer
@given(bending_documents(**SMALL))
def test_each_easing_is_what_the_edited_file_gives(document):
    before = solver("two-stage")(document)
    for scenario in floormatch.what_if(floormatch.from_dict(document)).to_dict()["scenarios"]:
        after = solver("two-stage")(with_settings(document, scenario["set"]))
        moves = {one["doctor"]: one["to"] for one in scenario["changes"]}
        assert moves == {d: h for d, h in after.items() if h != before[d]}
        assert ranks(Model(document), after).items() <= scenario["ranks"].items()


@fewer
@given(bending_documents(with_reserves, **SMALL))
def test_a_reserve_that_is_not_eased_would_move_nobody_where_there_are_no_other_rules(document):
    for spec in bounds_of(document):
        for key in ("floor", "ceiling", "may_close"):
            spec.pop(key, None)
    document = {
        k: v for k, v in document.items() if k not in ("regions", "any_of", "place", "fixed")
    }
    eased = [one.set for one in floormatch.what_if(floormatch.from_dict(document)).scenarios]
    for h, spec in document["hospitals"].items():
        reserves = sum(bool(own.get("reserve")) for own in spec.get("types", {}).values())
        if document.get("reserves") == "on-top" and reserves > 1:
            continue  # see the next test
        for name, own in spec.get("types", {}).items():
            easing = {f"hospitals.{h}.types.{name}.reserve": own.get("reserve", 0) - 1}
            if own.get("reserve") and easing not in eased:
                solve = solver("two-stage")
                assert solve(with_settings(document, easing)) == solve(document)


def test_on_top_an_empty_reserve_can_decide_who_gets_another():
    reserves = {"local": {"reserve": 1}, "abroad": {"reserve": 1}}
    document = {
        "doctors": {name: ["city"] for name in ("ada", "ben", "cem")},
        "hospitals": {"city": {"capacity": 2, "types": reserves}},
        "types": {"local": ["ada", "cem"], "abroad": []},
        "reserves": "on-top",
    }
    solve = solver("two-stage")
    assert solve(document)["cem"] is None
    assert solve(with_settings(document, {"hospitals.city.types.abroad.reserve": 0}))["cem"]


def test_a_soft_floor_of_nothing_does_not_stop_a_hospital_from_closing():
    hills = {"capacity": 2, "floor": 0, "soft": True, "types": {"local": {"floor": 1}}}
    document = {
        "doctors": {"ada": ["hills"]},
        "hospitals": {"hills": hills},
        "types": {"local": []},
    }
    closing = {"hospitals.hills.may_close": True}
    mends = floormatch.solve(floormatch.from_dict(document)).to_dict()["conflict"]["mends"]
    assert closing in [mend["set"] for mend in mends]
    assert solver("two-stage")(with_settings(document, closing)) == {"ada": None}


def test_a_soft_floor_that_falls_short_is_eased_to_one_below_its_level():
    write("m.json", SHORT)
    eased = answer("what-if", "m.json", "--soft-floors")["scenarios"]
    assert [one["set"] for one in eased] == [
        {"hospitals.hills.floor": 1},
        {"hospitals.city.floor": 0},
    ]
    assert "one below its level" in said("what-if", "m.json", "--soft-floors")


def test_an_edited_market_keeps_soft_floors():
    arguments = (
        "what-if",
        write("m.json", SHORT),
        "--soft-floors",
        "--set",
        "hospitals.city.floor=3",
    )
    assert figures(answer(*arguments)["scenarios"][0]["shortfalls"]) == [(3, 1), (4, 2)]
    assert "then fall short at city (1 of 3). As the market stands" in said(*arguments)
    market = floormatch.from_dict(SHORT, soft_floors=True)
    edits = {"hospitals.city.floor": None, "regions.all": {"hospitals": ["city"], "floor": 9}}
    scenario = floormatch.what_if(market, edits).to_dict()["scenarios"][0]
    assert figures(scenario["shortfalls"]) == [(4, 1), (9, 2)]


def test_a_share_follows_an_edited_capacity_and_a_reserve_is_eased():
    school = {
        "unlisted": "unacceptable",
        "doctors": {name: ["north"] for name in ("ann", "bo", "cy", "di", "eve")},
        "hospitals": {"north": {"capacity": 2, "types": {"local": {"reserve": "50%"}}}},
        "types": {"local": ["di", "eve"]},
    }
    grown = floormatch.what_if(floormatch.from_dict(school), {"hospitals.north.capacity": 3})
    assert [(one.doctor, one.to) for one in grown.scenarios[0].changes] == [("eve", "north")]
    assert "north (local) reserve 1 to 0 0 1 1 2 bo gets" in said(
        "what-if", write("m.json", school)
    )
    command("solve", "m.json", "-o", "r.json")
    assert answer(
        "diff", "m.json", "r.json", write("old.json", {"north": ["ann", "bo"]}), exit_code=1
    )["changes"] == [
        {
            "doctor": "bo",
            "from": None,
            "to": "north",
            "change": "better",
            "from_rank": None,
            "to_rank": 1,
        },
        {
            "doctor": "di",
            "from": "north",
            "to": None,
            "change": "worse",
            "from_rank": 1,
            "to_rank": None,
        },
    ]


@fewer
@given(bending_documents(with_soft_floors, with_reserves, **SMALL))
def test_compare_holds_each_mechanism_to_the_levels_and_counts_whole_hospitals(document):
    hard = hardened(document)
    model = Model(hard)
    compared = floormatch.compare(floormatch.from_dict(document)).to_dict()
    assert figures(compared.get("shortfalls", ())) == short_of(document)
    for row in (row for row in compared["mechanisms"] if row["status"] == "ok"):
        matching = solver(row["mechanism"])(document)
        assert row["feasible"] == (matching in model.feasible)
        if row["feasible"] and not model.may_close:
            larger = Larger(hard)
            seated = larger.seated(matching)
            assert row["stability"] == stability.verdict(larger.model, seated)
            assert row["justified_envy"] == len(envious_of_other_hospitals(larger, seated))
            assert row["could_take_free_seat"] == len(stability.claiming_free_seat(model, matching))


def envious_of_other_hospitals(larger, seated):
    model = larger.model
    return {
        d
        for d in model.doctors
        for other, part in seated.items()
        if larger.whole[part] not in (None, larger.whole[seated[d]])
        and model.acceptable(d, part)
        and model.prefers(d, part, seated[d])
        and model.order_of(part).index(d) < model.order_of(part).index(other)
    }
