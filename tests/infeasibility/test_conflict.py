import json
from functools import partial
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.errors import InfeasibleError
from floormatch.infeasibility.conflict import find_conflict
from floormatch.reach.reserve import reserve_of
from tests.markets import EXTRAS, SHAPES, models, ruled_models
from tests.support import answer, build, command
from tests.twins.model import Model


def can_meet(model, names=None):
    return any(model.meets_floors(matching, names) for matching in model.matchings)


def with_outsiders(model, number):
    """The same market with more doctors, who fit anywhere."""
    extra = [f"x{i}" for i in range(number)]
    hospitals = {
        h: spec | {"ranking": model.rankings[h] + extra}
        for h, spec in model.document["hospitals"].items()
    }
    doctors = model.lists | dict.fromkeys(extra, model.hospitals)
    changes = {"doctors": doctors, "hospitals": hospitals, "priority": list(doctors)}
    return Model(model.document | changes | {"unlisted": "unacceptable"})


@pytest.mark.parametrize("shape", SHAPES)
@given(data=st.data())
def test_the_conflict_is_minimal_and_its_shortage_exact(shape, data):
    model = data.draw(models([shape], feasible=False, most_doctors=3, most_hospitals=3))
    market = build(model.document)
    with pytest.raises(InfeasibleError):
        reserve_of(market)
    conflict = find_conflict(market)
    names = {floor.name for floor in conflict.floors}
    assert not can_meet(model, names)
    assert all(can_meet(model, names - {name}) for name in names)
    if all(floor.floor <= market.constraints.seats(floor) for floor in conflict.floors):
        assert conflict.lacking != "seats"
        assert can_meet(with_outsiders(model, conflict.short_by), names)
        assert not can_meet(with_outsiders(model, conflict.short_by - 1), names)
    if conflict.short_by_overall is not None:
        assert can_meet(with_outsiders(model, conflict.short_by_overall))
        assert not can_meet(with_outsiders(model, conflict.short_by_overall - 1))


@pytest.mark.parametrize(
    ("lists", "floors", "expected"),
    [
        ("ab ab ab ab", (0, 4), (["b"], 1, "seats")),
        ("ab ab ab", (2, 3), (["a", "b"], 2, "doctors")),
        ("ab a a a", (1, 3), (["b"], 2, "willing doctors")),
    ],
)
def test_the_conflict_says_what_is_lacking(lists, floors, expected):
    document = {
        "unlisted": "unacceptable",
        "doctors": {f"d{i}": list(listed) for i, listed in enumerate(lists.split())},
        "hospitals": {h: {"capacity": 3, "floor": f} for h, f in zip("ab", floors, strict=True)},
    }
    conflict = find_conflict(build(document))
    assert ([f.name for f in conflict.floors], conflict.short_by, conflict.lacking) == expected


def bounds_of(model):
    """Every floor, ceiling and fixed pair, each as a test of a matching."""
    tests = {("fixed", d, None): lambda m, d=d, h=h: m[d] == h for d, h in model.fixed.items()}
    for rule in model.rules:
        floor, ceiling = rule._replace(ceiling=None), rule._replace(floor=0)
        tests["floor", rule.name, rule.type] = partial(model.keeps, floor)
        tests["ceiling", rule.name, rule.type] = partial(model.keeps, ceiling)
    return tests


@settings(max_examples=settings().max_examples * 3)
@given(ruled_models(feasible=False, extras=(*EXTRAS, "closing"), most_doctors=4, most_hospitals=3))
def test_the_conflict_is_minimal_among_floors_ceilings_and_fixed_pairs(model):
    market, tests = build(model.document), bounds_of(model)
    conflict = find_conflict(market)
    named = {("fixed", market.doctors[doctor], None) for doctor in conflict.fixed}
    for side, rules in (("floor", conflict.floors), ("ceiling", conflict.ceilings)):
        named |= {(side, rule.name, rule.type and rule.type.name) for rule in rules}
    options = [
        [None, *filter(partial(model.acceptable, d), model.hospitals)] for d in model.doctors
    ]
    seated = [
        p for p in product(*options) if all(p.count(h) <= q for h, q in model.capacity.items())
    ]
    matchings = [dict(zip(model.doctors, places, strict=True)) for places in seated]

    def possible(keys):
        alternatives = {name for key, name, _ in keys if (key, name, _) not in tests}
        return any(
            all(tests[key](m) for key in keys & tests.keys())
            and model.meets_floors(m, alternatives)
            for m in matchings
        )

    assert not possible(named)
    assert all(possible(named - {key}) for key in named)
    assert conflict.short_by >= 1
    closable = {
        h: spec | {"may_close": True}
        if any(r.own and r.floor and r.name == h for r in model.rules)
        else spec
        for h, spec in model.document["hospitals"].items()
    }
    helps = Model(model.document | {"hospitals": closable}).feasible
    assert conflict.closing_would_help == bool(helps)


THREE = "doctors: {ada: [a, b], ben: [a, b], cem: [a]}\nunlisted: unacceptable\n"


@pytest.mark.parametrize(
    ("more", "expected", "sentence"),
    [
        (
            "hospitals: {a: {capacity: 2, floor: 2}, b: {capacity: 2, floor: 1}}\n"
            "regions: {r: {hospitals: [a, b], ceiling: 2}}",
            {"floors": ["a", "b"], "ceilings": ["r"], "short_by": 1, "lacking": "room"},
            "Allow a and b to be cancelled (`may_close: true`)",
        ),
        (
            "hospitals: {a: {capacity: 1}, b: {capacity: 2}}\nfixed: {ada: a, ben: a, cem: a}",
            {"floors": [], "fixed": {"ben": "a", "cem": "a"}, "short_by": 1, "lacking": "seats"},
            "The fixed pairs of ben at a and cem at a",
        ),
        (
            "hospitals: {a: {capacity: 2}, b: {capacity: 3, types: {maths: {floor: 3}}}}\n"
            "types: {maths: [ada]}",
            {"floors": ["b"], "short_by": 2, "lacking": "doctors"},
            "too few doctors of type maths",
        ),
        (
            "hospitals: {a: {capacity: 1}, b: {capacity: 3, ranking: [ada]}}\n"
            "regions: {r: {hospitals: [a, b], floor: 3}}",
            {"willing_doctors": 3, "short_of_doctors": {"hospitals": ["b"], "willing": 1}},
            "Only 1 doctor can go to b.",
        ),
    ],
)
def test_the_conflict_as_it_is_told(more, expected, sentence):
    conflict = answer("solve", "-", stdin=THREE + more, exit_code=1)["conflict"]
    assert {key: conflict[key] for key in expected} == expected
    assert sentence in command("solve", "-", stdin=THREE + more).stdout


@pytest.mark.parametrize("unlisted", ["last", "unacceptable"])
@pytest.mark.parametrize("small", [1, 3])
def test_floors_in_the_millions_never_reach_the_solver(unlisted, small):
    def floor(hospitals, number):
        return {"hospitals": list(hospitals), "floor": number}

    document = {
        "doctors": {"a": ["x", "y", "z"]},
        "hospitals": {h: {"capacity": 10**9} for h in "xyz"},
        "any_of": [
            {"zx": floor("zx", 3), "y": floor("y", 10**9 - 1)},
            {"x": floor("x", 10**9 - 2)},
            {"p": floor("xy", small), "q": floor("yz", small), "r": floor("zx", small // 2)},
        ],
        "unlisted": unlisted,
    }
    result = answer("solve", "-", stdin=json.dumps(document), exit_code=small // 2)
    assert result["assignment"] == (None if small > 1 else {"a": "y"})
    del document["any_of"][2]
    conflict = answer("solve", "-", stdin=json.dumps(document), exit_code=1)["conflict"]
    assert conflict["short_by_overall"] == 10**9 - 3
