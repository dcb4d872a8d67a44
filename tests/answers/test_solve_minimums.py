"""`solve` under soft floors and reserves, with `--move-up`, and its advice on reserves."""

import json
from pathlib import Path
from unittest.mock import patch

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

import floormatch
from floormatch.answers import advice as advising
from floormatch.answers.base.registry import schema_of
from floormatch.mechanisms.running.registry import NAMES, mechanism_named
from floormatch.show.spreadsheets import solution as sheets
from tests.markets import ruled_models, with_reserves, with_soft_floors
from tests.minimums import bending_documents
from tests.support import answer, build, command, said, solver, write
from tests.twins import advice as twin
from tests.twins import free_seats, manipulation, stability
from tests.twins.amendments import with_settings
from tests.twins.model import Model
from tests.twins.reserves import Larger
from tests.twins.soft import bounds_of, hardened

pytestmark = pytest.mark.usefixtures("folder", "patient")
MARKETS = Path(__file__).parent / "markets"
SMALL = {"most_doctors": 4, "most_hospitals": 3}
fewer = settings(max_examples=settings.default.max_examples // 2)
SHORT = {
    "doctors": {name: ["city", "hills"] for name in ("ada", "ben", "cem")},
    "hospitals": {
        "city": {"capacity": 3, "floor": 1},
        "hills": {"capacity": 4, "floor": 4, "soft": True},
    },
}
SCHOOL = {
    "unlisted": "unacceptable",
    "doctors": {name: ["north"] for name in ("ann", "bo", "cy", "di")},
    "hospitals": {"north": {"capacity": 2, "types": {"local": {"reserve": 1}}}},
    "types": {"local": ["ann", "di"]},
}


def solved(document, mechanism=None, **more):
    return floormatch.solve(floormatch.from_dict(document), mechanism, **more)


def takers(document):
    market = build(document)
    return [name for name in NAMES if not mechanism_named(name).refusal(market)]


def rows_of(path, title):
    return [list(row) for row in load_workbook(path)[title].values]


def test_a_shortfall_is_feasible_and_the_headline_says_what_falls_short():
    result = answer("solve", write("m.json", SHORT), "-o", "r.xlsx")
    jsonschema.validate(result, schema_of("solve"))
    expected = {"floor": 4, "count": 2, "met": False, "soft": True, "short_by": 2, "level": 2}
    assert result["feasible"] and expected.items() <= result["floors"][1].items()
    text = said("solve", "m.json")
    assert text.startswith("Solved, but a soft floor falls short by 2: hills (2 of 4).")
    assert "with no doctor to spare: city." in text and "short by 2 (soft)" in text
    assert [row[-2:] for row in rows_of("r.xlsx", "floors")] == [
        ["soft", "short by"],
        [None, None],
        ["soft", 2],
    ]


def test_a_floor_of_0_on_a_type_has_its_true_count():
    city = {"capacity": 2, "types": {"local": {"floor": 0}}}
    document = {
        "doctors": {"ada": ["city"], "ben": ["city"]},
        "types": {"local": ["ben"]},
        "hospitals": {"city": city},
    }
    (floor,) = floormatch.solve(floormatch.from_dict(document)).floors
    assert (floor.type, floor.floor, floor.count) == ("local", 0, 1)


def test_da_is_blamed_only_for_floors_below_their_levels():
    document = SHORT | {"doctors": {name: ["hills", "city"] for name in ("ada", "ben", "cem")}}
    result = command("solve", write("m.json", document), "--mechanism", "da")
    assert result.exit_code == 1
    assert result.stdout.startswith("da ignores the floors and misses 1 floor: city.")


@fewer
@given(bending_documents(with_soft_floors, with_reserves, **SMALL))
def test_the_floors_and_reserves_of_a_solution_are_the_twins(document):
    solution, hard = solved(document), hardened(document)
    pairs = zip(bounds_of(document), bounds_of(hard), strict=True)
    assert [(one.floor, one.level) for one in solution.floors if one.soft and one.floor] == [
        (old["floor"], new["floor"]) for old, new in pairs if old.get("soft") and old["floor"]
    ]
    assert all(one.count == one.level for one in solution.floors if one.short_by)
    larger = Larger(hard, solution.closed)
    seated = larger.seated(solution.assignment)
    for one in solution.reserves:
        part = f"{one.hospital}/{one.type}"
        assert one.filled == sum(seated[d] == part for d in document["types"][one.type])
    assert len(solution.reserves) == sum("reserve" in spec for spec in bounds_of(document))


def test_reserves_for_programs_and_for_people():
    result = answer("solve", write("m.json", SCHOOL), "-o", "r.xlsx")
    assert result["reserves"] == [{"hospital": "north", "type": "local", "seats": 1, "filled": 1}]
    assert result["lost_to"] == {"strategy_proof": ["outside options"]}
    assert solved(SCHOOL, "da").lost_to == {"fair": ("reserves",)}
    assert "went to their type: 1 of 1. A doctor of the type who" in said("solve", "m.json")
    assert "come on top" in said("solve", write("top.json", SCHOOL | {"reserves": "on-top"}))
    assert rows_of("r.xlsx", "reserves")[1:] == [["north", "local", 1, 1]]
    assert rows_of("r.xlsx", "waiting lists") == [
        ["hospital", "position", "doctor", "choice", "placed at", "may claim"],
        ["north", 1, "cy", 1, None, None],
        ["north", 2, "di", 1, None, "local"],
    ]
    assert answer("check-stability", "m.json", "r.xlsx")["verdict"] == "stable"


def test_waiting_lists_that_are_too_long_for_a_sheet_are_cut_off_and_say_so():
    with patch.object(sheets, "_MOST_WAITING", 1):
        command("solve", write("m.json", SCHOOL), "-o", "r.xlsx")
    assert [row[2] for row in rows_of("r.xlsx", "waiting lists")] == ["doctor", "cy"]
    assert ["note", "Each waiting list is cut off after position 1."] in rows_of("r.xlsx", "about")


def test_the_library_gives_a_markets_soft_floors_and_reserves():
    floors = floormatch.from_dict(SHORT).floors
    assert [(one.floor, one.soft, one.level) for one in floors] == [(1, False, None), (4, True, 2)]
    market = floormatch.from_dict(SCHOOL | {"reserves": "on-top"})
    assert [(one.hospital, one.type, one.seats) for one in market.reserves] == [
        ("north", "local", 1)
    ]
    assert market.reserves_on_top


@fewer
@given(bending_documents(**SMALL), st.booleans(), st.data())
def test_each_gain_is_had_by_giving_its_flags(document, move_up, data):
    name = data.draw(st.sampled_from(takers(document)))
    advice = solved(document, name, move_up=move_up, advice=True).advice
    more = advice.more if advice else None
    for gain in filter(None, [more.placed, more.within_lists, more.recommended] if more else ()):
        followed = document | {key: v for key, v in gain.settings.items() if key == "place"}
        then = solved(followed, gain.settings.get("mechanism", name), move_up=move_up)
        assert then.ranks == gain.tried.ranks
        if gain is more.placed:
            assert gain.doctors == sum(map(bool, then.assignment.values()))
        else:
            assert gain.doctors == sum(then.ranks.by_choice.values())


# Where a floor on a type holds its own type back.


def test_solve_points_from_a_floor_on_a_type_to_a_reserve():
    path = MARKETS / "floor-as-reserve.yaml"
    pointer = "Floors on types hold back noa. --advice shows what `reserve` would change."
    assert pointer in said("solve", path)
    text = said("solve", path, "--advice")
    assert "Floors on types hold back noa." in text
    assert "With `reserve` for `floor` at north and south, 1 would do better and 1 worse" in text
    assert "south for low_income (0 of 1)" in text
    write("m.yaml", path.read_text().replace("floor:", "reserve:"))
    places = answer("solve", "m.yaml")["assignment"]
    assert places["mia"] == places["noa"] == "north"
    assert "hold back" not in said("solve", "m.yaml")


def test_reserves_are_not_tried_unasked_in_a_large_market():
    path = MARKETS / "floor-as-reserve.yaml"
    with patch.object(advising, "MOST_DOCTORS_FOR_A_TRIAL", 1):
        unasked, asked = said("solve", path), said("solve", path, "--advice")
    assert "hold back" not in unasked and "Some checks were left out." in unasked
    assert "hold back" in asked


@settings(max_examples=settings.default.max_examples * 2)
@given(ruled_models(extras=("types",), most_hospitals=3))
def test_whoever_follows_the_advice_on_reserves_gets_what_it_said(model):
    now = solved(model.document, advice=True)
    found = now.advice.as_reserves
    if found is None:
        return
    old, new = now.assignment, solver("two-stage")(with_settings(model.document, found.set))
    assert (found.tried.better, found.tried.worse) == twin.better_and_worse(model, old, new)
    floors = [r for r in model.rules if r.own and r.type and r.floor and r.name in found.hospitals]
    assert list(found.held_back) == [
        d
        for d in model.doctors
        if any(d in rule.doctors for rule in floors)
        and free_seats.prefers_as_written(model, d, new[d], old[d])
    ]
    counts = [(rule, sum(new[d] == rule.name for d in rule.doctors)) for rule in floors]
    assert [(one.name, one.type, one.level) for one in found.unmet] == [
        (rule.name, rule.type, count) for rule, count in counts if count < rule.floor
    ]


# Moving up.


def test_with_move_up_the_freed_seat_goes_to_the_first_who_waits():
    keeping = "solve", MARKETS / "waiting.yaml", "--keep", MARKETS / "waiting-published.yaml"
    assert "With --move-up, free seats are offered" in said(*keeping)
    result = answer(*keeping, "--move-up")
    assert result["assignment"] == {"bo": "robots", "cy": "chess"}
    assert (result["moved_up"], result["moved"], result["passed_over"]) == (["bo", "cy"], [], [])
    assert [name for name, holds in result["guarantees"].items() if holds] == ["non_wasteful"]
    text = said(*keeping, "--move-up")
    assert "2 doctors moved up" in text and "Stable" in text and "--move-up" not in text
    assert "moved_up" not in answer(*keeping)


@settings(max_examples=settings.default.max_examples * 2)
@given(
    ruled_models(**SMALL).map(lambda model: model.document)
    | bending_documents(with_soft_floors, with_reserves, **SMALL),
    st.data(),
)
def test_what_is_guaranteed_after_moving_up_holds(document, data):
    name = data.draw(st.sampled_from(takers(document)))
    before, after = solved(document, name), solved(document, name, move_up=True)
    hard = hardened(document)
    model, matching, holds = Model(hard), after.assignment, after.guarantees
    movers = [d for d in model.priority if matching[d] != before.assignment[d]]
    assert list(after.moved_up) == movers
    if not after.feasible or model.may_close:
        return
    assert not any(free_seats.single_moves(model, matching))
    if holds.non_wasteful:
        assert not stability.claiming_free_seat(model, matching)
    if movers:
        assert not (holds.floor_respecting_stable or holds.pareto_efficient or holds.fair)
    else:
        assert holds.floor_respecting_stable == before.guarantees.floor_respecting_stable
    assert holds.strategy_proof <= (before.guarantees.strategy_proof and not movers)


def test_moving_up_can_reward_a_lie_even_where_the_truth_moves_nobody():
    def with_moving_up(document):
        return solved(document, "acda", move_up=True).assignment

    # The caps leave city no seat, and ada waits for it only if she lists it.
    document = {
        "unlisted": "last",
        "doctors": {"ada": []},
        "hospitals": {"city": {"capacity": 1}, "coast": {"capacity": 2}},
    }
    truth = solved(document, "acda", move_up=True)
    assert truth.moved_up == () and truth.lost_to == {"strategy_proof": ("moving up",)}
    model = Model(document)
    assert any(manipulation.doctors_can_gain(model, with_moving_up, [d]) for d in model.doctors)


def test_a_tie_can_leave_a_seat_that_counts_as_wasted():
    document = {
        "doctors": {"ada": [["city", "coast"]]},
        "hospitals": {"city": {"capacity": 1}, "coast": {"capacity": 1}},
    }
    results = [solved(document, keep={"ada": h}, move_up=True) for h in ("city", "coast")]
    assert [one.moved_up for one in results] == [(), ()]
    assert sorted(one.guarantees.non_wasteful for one in results) == [False, True]


def test_nobody_moves_up_from_an_outcome_that_breaks_a_rule():
    result = solved(SHORT, lambda market: {"ada": "hills"}, move_up=True)
    assert (result.feasible, result.moved_up) == (False, ())


def test_a_seat_that_goes_to_a_reserve_passes_nobody_over():
    document = SCHOOL | {"types": {"local": ["di"]}}
    result = solved(document, keep={"ann": "north"})
    assert result.assignment["di"] == "north" and not result.passed_over
    document["doctors"] = document["doctors"] | {"di": ["north", "south"]}
    document["hospitals"] = document["hospitals"] | {"south": {"capacity": 1}}
    write("m.json", document), write("p.json", json.dumps({"ann": "north", "di": "south"}))
    text = said("solve", "m.json", "--keep", "p.json")
    assert "di is passed over at north: bo gets a seat there" in text and "for that seat" in text


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
@pytest.mark.parametrize("keeping", [False, True])
def test_a_result_records_that_it_moved_up_so_that_it_can_be_made_again(ending, keeping):
    market = [MARKETS.parent.parent / "study" / "letters" / "free-seat.yaml"]
    if keeping:
        market = [MARKETS / "waiting.yaml", "--keep", MARKETS / "waiting-published.yaml"]
    result = answer("solve", *market, "--move-up", "-o", f"r.{ending}")
    given = answer("explain", market[0], "--all", "--matching", f"r.{ending}")["given"]
    assert result["moved_up"]
    assert (given["places"], given["move_up"]) == ("same", True)
    report = answer("report", market[0], "--matching", f"r.{ending}", "-o", "r.html")
    assert (report["moved_up"], report["guarantees"]) == (result["moved_up"], result["guarantees"])


def test_a_solution_of_the_library_records_it_too():
    market = floormatch.load(MARKETS / "waiting.yaml")
    solution = floormatch.solve(market, keep={"bo": "chess"}, move_up=True, advice=True)
    assert solution.advice.audit.verdict == "stable" and "Stable" in solution._repr_html_()
    assert floormatch.explain(market, matching=solution).given.places == "same"
    assert floormatch.solve(market).advice is None


@pytest.mark.parametrize("ending", ["json", "xlsx"])
def test_a_result_records_that_every_floor_was_soft(ending):
    hard = SHORT | {"hospitals": SHORT["hospitals"] | {"hills": {"capacity": 4, "floor": 4}}}
    assert answer("solve", write("m.json", hard), "--soft-floors", "-o", f"r.{ending}")[
        "soft_floors"
    ]
    assert (
        "Give that --soft-floors here too"
        in command("check-stability", "m.json", f"r.{ending}").stderr
    )
    again = command("check-stability", "m.json", f"r.{ending}", "--soft-floors")
    assert (again.exit_code, again.stderr) == (0, "")


def test_a_matching_is_held_to_a_soft_floors_level():
    arguments = "check-stability", write("m.json", SHORT), write("r.json", {"ada": "city"})
    (breach,) = answer(*arguments, exit_code=1)["breaches"]
    assert (breach["floor"], breach["level"], breach["count"]) == (4, 2, 0)
    assert "hills has 0 doctors, though 2 of its soft floor of 4 can be met." in said(*arguments)
