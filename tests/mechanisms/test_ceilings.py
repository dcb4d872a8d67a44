"""fda, jrmp and hospital-da."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.errors import NotApplicableError
from tests.markets import UNLISTED, ruled_market
from tests.support import answer, build, mechanism_for, solver
from tests.twins import ceilings as twin
from tests.twins import manipulation, stability
from tests.twins.model import Model

seeds, meanings = st.integers(0, 2**32), st.sampled_from(UNLISTED)


def capped(seed, unlisted, **sizes):
    """Disjoint ceilings and no floors; some hospitals have targets, and some no ceiling."""
    rng = Random(seed)
    document = ruled_market(rng, False, unlisted, ("bars", "none"), **sizes)
    hospitals, groups = document["hospitals"], [[], [], []]
    for name, spec in hospitals.items():
        spec.pop("floor", None)
        spec["capacity"] += rng.randint(0, 1)
        if rng.random() < 0.4:
            spec["target"] = rng.randint(0, spec["capacity"])
        rng.choices(groups, [4, 2, 1])[0].append(name)
    document["regions"] = {
        f"r{i}": {
            "hospitals": rng.sample(group, len(group)),
            "ceiling": sum(hospitals[h].get("target", 0) for h in group) + rng.randint(0, 3),
        }
        for i, group in enumerate(groups[:2])
        if group
    }
    return Model(document)


@pytest.mark.parametrize("name", ["fda", "jrmp"])
@given(seeds, meanings)
def test_each_follows_its_definition(name, seed, unlisted):
    model = capped(seed, unlisted, most_doctors=12, most_hospitals=5)
    assert solver(name)(model.document) == getattr(twin, name)(model)


@pytest.mark.parametrize("name", ["fda", "jrmp"])
@settings(max_examples=settings().max_examples // 3)
@given(seeds, meanings)
def test_each_keeps_the_ceilings_and_its_promises(name, seed, unlisted):
    model = capped(seed, unlisted, most_doctors=4, most_hospitals=3)
    matching = solver(name)(model.document)
    assert matching in model.feasible
    assert not stability.envious(model, matching)
    if name == "fda":
        assert {stability.verdict(model, matching, n) for n in ("floor-respecting", "pareto")} == {
            "stable"
        }
    assert not any(manipulation.doctors_can_gain(model, solver(name), [d]) for d in model.doctors)


@given(seeds, meanings, st.sampled_from([(), ("bars", "fixed", "ceilings")]))
def test_hospital_da_follows_its_definition(seed, unlisted, extras):
    model = Model(ruled_market(Random(seed), False, unlisted, extras, 14, 8))
    seated = list(model.fixed.values())
    fits = all(seated.count(h) <= model.capacity[h] for h in seated)
    assert solver("hospital-da")(model.document) == (twin.hospital_da(model) if fits else None)


def test_the_two_sides_get_their_own_way():
    document = {
        "doctors": {"a": ["x", "y"], "b": ["y", "x"]},
        "hospitals": {"x": {"capacity": 1, "ranking": ["b", "a"]}, "y": {"capacity": 1}},
    }
    assert solver("da")(document) == {"a": "x", "b": "y"}
    assert solver("hospital-da")(document) == {"a": "y", "b": "x"}


TARGETS = """
unlisted: unacceptable
doctors: {d1: [h1], d2: [h1], d3: [h1], d4: [h2], d5: [h2], d6: [h2], d7: [h2], d8: [h2],
          d9: [h2], d10: [h2]}
hospitals: {h1: {capacity: 10, target: 5}, h2: {capacity: 10, target: 5}}
regions: {r: {hospitals: [h1, h2], ceiling: 10}}
"""


@pytest.mark.parametrize(
    ("name", "left_out"), [("two-stage", []), ("fda", []), ("jrmp", ["d9", "d10"])]
)
def test_targets_used_as_capacities_waste_seats(name, left_out):
    places = answer("solve", "-", "--mechanism", name, stdin=TARGETS)["assignment"]
    assert [doctor for doctor, hospital in places.items() if not hospital] == left_out


def region(hospitals, **bounds):
    return {"hospitals": list(hospitals), **bounds}


@pytest.mark.parametrize("name", ["fda", "jrmp"])
@pytest.mark.parametrize(
    ("extra", "cause"),
    [
        ({"regions": {"north": region("ab", floor=1)}}, "north"),
        ({"regions": {"n": region("ab", ceiling=2), "all": region("abc", ceiling=3)}}, "'all'"),
        ({"regions": {"n": region("ab", ceiling=2), "s": region("bc", ceiling=2)}}, "disjoint"),
        ({"regions": {"north": region("ab", ceiling=1)}}, "'north' sum to 2"),
        ({"place": "most"}, "place: most"),
        ({"fixed": {"d": "a"}}, "fixed"),
    ],
)
def test_they_refuse_by_name_what_they_do_not_take(name, extra, cause):
    hospitals = {h: {"capacity": 1, "target": 1} for h in "abc"}
    with pytest.raises(NotApplicableError, match=f"^{name} .*{cause}"):
        mechanism_for(name, build({"doctors": {"d": list("abc")}, "hospitals": hospitals} | extra))
