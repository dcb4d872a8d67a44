"""`what-if` and `diff`."""

import copy
import json
from pathlib import Path
from unittest.mock import patch

import pytest
from hypothesis import given, settings

import floormatch
from floormatch.errors import OutOfTimeError
from floormatch.files.markets.edits import edited
from tests.markets import EXTRAS, ruled_models
from tests.support import EXAMPLES, answer, command, refusal, solver, write
from tests.twins.amendments import with_settings

pytestmark = pytest.mark.usefixtures("folder")
SMALL = EXAMPLES / "small.yaml"
ONE_SHORT = Path(__file__).parent / "markets" / "one-short.yaml"


def rows(changes):
    return [(one["doctor"], one["from"], one["to"], one["change"]) for one in changes]


def by_the_lists(model, old, new):
    words = {1: "better", 0: "same", -1: "worse"}
    gains = {d: model.level(d, old[d]) - model.level(d, new[d]) for d in old if old[d] != new[d]}
    return [(d, old[d], new[d], words[(gain > 0) - (gain < 0)]) for d, gain in gains.items()]


def path_of(rule, bound):
    section = "hospitals" if rule.own else "regions"
    of_type = f".types.{rule.type}" if rule.type else ""
    return f"{section}.{rule.name}{of_type}.{bound}"


def floor_that_opens(model, matching, rule):
    """One less; or if the hospital then stays closed, the number who want it, if that opens it."""
    wanting = sum(
        d not in model.fixed
        and model.acceptable(d, rule.name)
        and model.level(d, rule.name) < model.level(d, matching[d])
        for d in rule.doctors
    )
    for floor in (rule.floor - 1, wanting) if 0 < wanting < rule.floor else ():
        eased = with_settings(model.document, {path_of(rule, "floor"): floor})
        if rule.name in solver("two-stage")(eased).values():
            return floor
    return rule.floor - 1


def eased_by_hand(model, matching):
    """The path and the new value of each bound that the matching reaches, or that closed."""
    for rule in model.rules:
        count = model.count(rule, matching)
        if rule.floor and rule.own and rule.name in model.closed(matching):
            yield path_of(rule, "floor"), floor_that_opens(model, matching, rule)
        elif 0 < rule.floor == count:
            yield path_of(rule, "floor"), count - 1
        if rule.ceiling == count:
            yield path_of(rule, "ceiling"), count + 1
    places = list(matching.values())
    for number, entry in enumerate(model.any_of, 1):
        spare = {name: sum(map(places.count, hs)) - floor for name, (hs, floor) in entry.items()}
        for name, (_, floor) in entry.items():
            if floor and spare[name] == 0 == min(spare.values()):
                yield f"any_of.{number}.{name}.floor", floor - 1


@settings(max_examples=settings().max_examples * 2 // 3)
@given(ruled_models(extras=(*EXTRAS, "closing")) | ruled_models(extras=["closing"]))
def test_each_binding_rule_is_eased_as_if_in_the_file(model):
    solve, market = solver("two-stage"), floormatch.from_dict(model.document)
    before = solve(model.document)
    after = {
        (path, value): solve(with_settings(model.document, {path: value}))
        for path, value in eased_by_hand(model, before)
    }
    scenarios = floormatch.what_if(market).to_dict()["scenarios"]
    by_setting = {next(iter(one["set"].items())): one for one in scenarios}
    assert by_setting.keys() == after.keys()
    for setting, one in by_setting.items():
        assert rows(one["changes"]) == by_the_lists(model, before, after[setting])
        opens = "closed" in one and one["rule"]["name"] in after[setting].values()
        assert one.get("opens", False) == opens
    kinds = [[row[3] for row in rows(one["changes"])] for one in scenarios]
    costs = [own.count("better") - own.count("worse") for own in kinds]
    assert [one["cost"] for one in scenarios] == costs == sorted(costs, reverse=True)
    for one in scenarios[:1]:
        (again,) = floormatch.what_if(market, one["set"]).to_dict()["scenarios"]
        assert (again["set"], again["changes"]) == (one["set"], one["changes"])


@pytest.mark.parametrize("floor", [3, 5])
def test_the_floor_that_closed_a_hospital_is_eased_until_it_opens(floor):
    text = ONE_SHORT.read_text().replace("floor: 3", f"floor: {floor}", 1)
    (scenario,) = answer("what-if", "-", stdin=text)["scenarios"]
    assert (scenario["set"], scenario["opens"]) == ({"hospitals.robots.floor": 2}, True)
    assert rows(scenario["changes"]) == [(d, None, "robots", "better") for d in ("ana", "bo")]
    assert f"floor {floor} to 2, and it opens" in command("what-if", "-", stdin=text).stdout


@pytest.mark.parametrize(
    ("flags", "start"),
    [
        ("", "Under two-stage, floors and ceilings that bind: 1."),
        ("--mechanism da", "Under da, no floor or ceiling binds"),
        ("--mechanism plda --set seed=1", "With seed=1, under plda:"),
        ("--set mechanism=plda", "With mechanism=plda, under plda instead of two-stage:"),
    ],
)
def test_what_if_says_which_mechanism_it_ran(flags, start):
    assert command("what-if", SMALL, *flags.split()).stdout.startswith(start)


def test_the_settings_make_one_scenario():
    sets = [
        "--set",
        "regions.rural.floor+=1",
        "--set",
        "withdrawn+=ben",
        "--set",
        "doctors.eva=[city]",
    ]
    (scenario,) = answer("what-if", SMALL, *sets, "--unlisted", "last", "-o", "w.csv")["scenarios"]
    assert scenario["set"] == {
        "regions.rural.floor": 2,
        "withdrawn": ["ben"],
        "doctors.eva": ["city"],
    }
    assert rows(scenario["changes"]) == [
        ("ben", "city", None, "left"),
        ("eva", None, "coast", "joined"),
    ]
    assert "eva,,coast,joined" in Path("w.csv").read_text()


def test_a_scenario_may_break_the_rules_or_mend_them():
    result = answer("what-if", SMALL, "--set", "regions.rural.floor=3", exit_code=1)
    (scenario,) = result["scenarios"]
    assert (scenario["feasible"], scenario["conflict"]["short_by"]) == (False, 1)
    clash = write("clash.yaml", SMALL.read_text().replace("floor: 1", "floor: 3"))
    assert answer("what-if", clash, exit_code=1)["conflict"]["floors"] == ["rural"]
    result = answer("what-if", clash, "--set", "regions.rural.floor=2")
    assert (result["baseline"]["feasible"], result["scenarios"][0]["feasible"]) == (False, True)
    assert "can then be met" in command("what-if", clash, "--set", "regions.rural.floor=2").stdout


def test_flags_hold_in_both_markets_unless_they_are_set():
    market = {"doctors": {"a": ["x"], "b": ["x"]}, "hospitals": {"x": {"capacity": 1}}}
    write("m.json", market | {"priority": "lottery"})
    winners = [answer("solve", "m.json", "--seed", seed)["assignment"]["a"] for seed in range(9)]
    other = next(seed for seed, winner in enumerate(winners) if winner != winners[0])
    for setting, changes in (("name=Spring", 0), ("seed=0", 2)):
        result = answer("what-if", "m.json", "--seed", other, "--set", setting)
        assert len(result["scenarios"][0]["changes"]) == changes


def test_a_ranking_cut_short_says_so():
    with patch("floormatch.answers.scenarios.clock") as clock:
        clock.check.side_effect = [None, OutOfTimeError]
        result = answer("what-if", EXAMPLES / "teachers.yaml", exit_code=3)
    assert (result["verdict"], result["binding"], len(result["scenarios"])) == ("unknown", 4, 1)


SHARED_SPEC = {"capacity": "1"}
DOTTED = {
    "doctors": {"J. Doe": [["a", "St. Mary"], "a=b"], "Zoe\u0308": []},
    "hospitals": dict.fromkeys(["a", "a.floor", "St. Mary", "St", "a=b"], SHARED_SPEC),
    "types": {"B.Sc.": []},
    "unlisted": "last",
}


@pytest.mark.parametrize(
    ("setting", "path", "value"),
    [
        ("hospitals.St. Mary.floor=1", ("hospitals", "St. Mary", "floor"), "1"),
        ("hospitals.St.capacity+=2", ("hospitals", "St", "capacity"), "3"),
        ("hospitals.a.floor=1", ("hospitals", "a", "floor"), "1"),
        ("hospitals.a.floor.floor=1", ("hospitals", "a.floor", "floor"), "1"),
        ('hospitals."a.floor"={capacity: 2}', ("hospitals", "a.floor"), {"capacity": "2"}),
        ("hospitals.a=b.floor=1", ("hospitals", "a=b", "floor"), "1"),
        ("hospitals.a.types.B.Sc..floor=1", ("hospitals", "a", "types", "B.Sc.", "floor"), "1"),
        ("fixed.J. Doe=St. Mary", ("fixed", "J. Doe"), "St. Mary"),
        ("doctors.J. Doe-=a", ("doctors", "J. Doe"), ["St. Mary", "a=b"]),
        ("doctors.Zoë=[007]", ("doctors", "Zoë"), ["007"]),
        ("unlisted.doctors=unacceptable", ("unlisted", "doctors"), "unacceptable"),
        ("hospitals.a.capacity=null", ("hospitals", "a", "capacity"), None),
    ],
)
def test_paths(setting, path, value):
    before = copy.deepcopy(DOTTED)
    changed, (edit,) = edited(DOTTED, [setting])
    assert (edit.path, edit.value) == (path, value)
    assert before == DOTTED
    assert changed["doctors"].keys() == DOTTED["doctors"].keys()
    assert sum(spec != SHARED_SPEC for spec in changed["hospitals"].values()) == (
        path[0] == "hospitals"
    )
    assert edited(DOTTED, [(edit.written[0], value)])[0] == changed


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("regions.rurl.floor=2", "there is no region 'rurl'. Did you mean 'rural'?"),
        ("hospitals.cty.capacity=2", "there is no hospital 'cty'"),
        ("regions.rural.flor=2", "regions.rural.flor: this key is unknown. Did you mean 'floor'?"),
        ("regions.rural.floor=two", "'two' is not a whole number"),
        ("regions.rural.floor-=2", "-1 is out of range"),
        ("regions.rural.floor+=x", "not a whole number"),
        ("regions.rural.ceiling+=1", "no ceiling to change"),
        ("regions.rural.ceiling=null", "to remove"),
        ("regions.rural.floor.x=1", "has no parts"),
        ("regions.rural.floor=", "the value is empty"),
        ("regions.rural.floor", "no `=`"),
        ("regions..floor=1", "is empty"),
        ("any_of.1.a.floor=1", "no entry"),
        ("withdrawn=[adda]", "Did you mean 'ada'?"),
        ("withdrawn-=ada", "not on that list"),
        ("doctors.ada=[city", "not valid YAML"),
        ("doctors.ada=[city]", "this list is partial"),
        ("doctors=null", "`doctors` is missing"),
    ],
)
def test_a_bad_setting(setting, expected):
    assert expected in refusal("what-if", SMALL, "--set", setting)


LATER = {
    "unlisted": "last",
    "doctors": {
        "up": ["x", "y"],
        "down": ["x", "y"],
        "tied": [["x", "y"]],
        "off": ["z"],
        "found": [],
        "new": ["x"],
        "gone": ["x"],
        "still": ["x"],
    },
    "hospitals": {h: {"capacity": 9} for h in "xyz"},
    "withdrawn": ["gone"],
}
OLD = {"up": "y", "down": "x", "tied": "x", "off": "x", "found": None, "gone": "x", "still": "x"}
NEW = {"up": "x", "down": None, "tied": "y", "off": "y", "found": "z", "new": "x", "still": "x"}


def test_diff_goes_by_the_lists_as_written():
    files = write("m.json", LATER), write("old.json", OLD | {"deleted": "y"}), write("n.json", NEW)
    assert rows(answer("diff", *files, "-o", "d.csv", exit_code=1)["changes"]) == [
        ("up", "y", "x", "better"),
        ("down", "x", None, "worse"),
        ("tied", "x", "y", "same"),
        ("off", "x", "y", "same"),
        ("found", None, "z", "better"),
        ("new", None, "x", "joined"),
        ("gone", "x", None, "left"),
        ("deleted", "y", None, "left"),
    ]
    assert "up,y,x,better,2,1" in Path("d.csv").read_text()
    assert "'deleted', which the market doesn't have" in command("diff", *files).stderr
    assert answer("diff", "m.json", "n.json", "-", stdin=json.dumps(NEW))["changes"] == []


def test_a_matching_by_hospital_leaves_out_the_unassigned():
    files = write("m.json", LATER), write("old.yaml", "x: [up]"), write("new.yaml", "x: [up, down]")
    assert rows(answer("diff", *files, exit_code=1)["changes"]) == [("down", None, "x", "better")]


@pytest.mark.parametrize("name", ["old.json", "old.csv", "old.xlsx"])
def test_a_hospital_that_is_gone_keeps_the_rank_that_was_recorded(name):
    lists = {"a": ["gone", "x"], "b": ["x", "gone", "y"]}
    hospitals = {h: {"capacity": 2} for h in "xy"}
    first = {"doctors": lists, "hospitals": hospitals | {"gone": {"capacity": 2, "floor": 2}}}
    answer("solve", write("m.json", first | {"unlisted": "last"}), "-o", name)
    later = {"doctors": {"a": ["x"], "b": ["x", "y"]}, "hospitals": hospitals, "unlisted": "last"}
    answer("solve", write("m.json", later), "-o", "new.json")
    assert rows(answer("diff", "m.json", name, "new.json", exit_code=1)["changes"]) == [
        ("a", "gone", "x", "worse"),
        ("b", "gone", "x", "better"),
    ]


@pytest.mark.parametrize(("cell", "rank"), [(" 3", 3), ("3.0", 3), ("", None), ("inf", None)])
def test_a_recorded_rank_however_it_was_saved(cell, rank):
    old = write("old.csv", f"doctor,hospital,rank\ngone,x,{cell}\n")
    result = answer("diff", write("m.json", LATER), old, write("new.json", {}), exit_code=1)
    assert [one["from_rank"] for one in result["changes"]] == [rank]


def test_diff_refuses_what_it_cannot_compare():
    other = write("other.json", {"p": "q"})
    assert "names no doctor of this market" in refusal("diff", SMALL, other, other)
    assert "not both" in refusal("diff", SMALL, "-", "-")


def test_the_library_keeps_no_list_of_the_withdrawn():
    market = floormatch.from_dict(LATER)
    with pytest.raises(floormatch.InputError, match="keeps no lists of the withdrawn"):
        floormatch.what_if(market, {"withdrawn": []})
    assert not floormatch.diff(market, NEW, NEW)
    assert list(floormatch.diff(market, OLD, NEW).to_frame()["change"])[-2:] == ["joined", "left"]
