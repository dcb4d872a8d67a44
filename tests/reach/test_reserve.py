"""Markets too large to enumerate, on which the tree and the flow are held against the programs."""

from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch import clock
from floormatch.errors import InfeasibleError, OutOfTimeError
from floormatch.market.first_above import FirstAbove
from floormatch.market.tree import nest
from floormatch.mechanisms.steps.sweeps import _where_rules_cross
from floormatch.preparation import can_meet
from floormatch.reach.crossing.two_trees import two_trees
from floormatch.solver.program import Program
from tests.markets import UNLISTED
from tests.support import build, run, solver


def tight_market(rng, unlisted):
    """Short lists, and nested floors just under the counts of a random matching."""
    hospitals = [f"h{i}" for i in range(12)]
    lists = {f"d{i}": rng.sample(hospitals, rng.randint(1, 3)) for i in range(36)}
    taken = [listed[-1] for listed in lists.values()]

    def floor(group):
        return max(0, sum(map(taken.count, group)) - rng.choice([0, 0, 1, 2, 9]))

    specs = {
        h: {"capacity": taken.count(h) + rng.randint(0, 2), "floor": floor([h])} for h in hospitals
    }
    for h in rng.sample(hospitals, 10):
        ranking = [d for d, listed in lists.items() if h in listed or rng.random() < 0.05]
        specs[h]["ranking"] = rng.sample(ranking, len(ranking))
    groups = [hospitals[:2], hospitals[:4], hospitals[:7], hospitals[7:10]]
    regions = {
        f"r{i}": {"hospitals": group, "floor": floor(group)} for i, group in enumerate(groups)
    }
    return {"doctors": lists, "hospitals": specs, "regions": regions, "unlisted": unlisted}


@pytest.mark.parametrize("name", ["two-stage", "serial-dictatorship"])
@settings(max_examples=settings().max_examples // 2)
@given(st.integers(0, 2**32), st.sampled_from(UNLISTED))
def test_the_tree_and_the_flow_agree_with_the_programs(name, seed, unlisted):
    document = tight_market(Random(seed), unlisted)
    assert nest(build(document).constraints)
    expected = solver(name)(document)
    with patch.multiple("floormatch.reach.reserve", nest=lambda _: None, two_trees=lambda _: None):
        assert solver(name)(document) == expected


def with_further_rules(rng, document):
    """Ceilings just over, and typed bounds around, the counts that its floors were made from."""
    taken = {d: listed[-1] for d, listed in document["doctors"].items()}
    document["types"] = {"a": list(taken)[:14], "b": list(taken)[:5], "c": list(taken)[9:24]}
    for region in document["regions"].values():
        region["ceiling"] = sum(h in region["hospitals"] for h in taken.values()) + rng.randint(
            0, 2
        )
    for h, spec in document["hospitals"].items():
        spec["types"] = {}
        for name in rng.choice(["", "ab", "a", "c"]):
            count = sum(taken[d] == h for d in document["types"][name])
            floor, ceiling = max(0, count - rng.randint(0, 1)), count + rng.randint(0, 2)
            spec["types"][name] = {"floor": floor, "ceiling": ceiling}
    return document


@settings(max_examples=settings().max_examples // 2)
@given(st.integers(0, 2**32), st.sampled_from(UNLISTED))
def test_the_tree_agrees_with_the_step_that_asks_the_reserve(seed, unlisted):
    rng = Random(seed)
    market = build(with_further_rules(rng, tight_market(rng, unlisted)))
    assert nest(market.constraints)
    if can_meet(market):
        assert _where_rules_cross(market) == run("two-stage", market)
    else:
        with pytest.raises(InfeasibleError):
            _where_rules_cross(market)


@pytest.mark.parametrize("name", ["two-stage", "max-cutoff", "acda"])
@settings(max_examples=settings().max_examples // 4)
@given(st.integers(0, 2**32))
def test_two_nested_families_agree_with_the_program(name, seed):
    rng = Random(seed)
    document = tight_market(rng, "last")
    taken = [listed[-1] for listed in document["doctors"].values()]
    for step, start in ((2, 0), (4, 0), (4, 1), (4, 3)):
        group = list(document["hospitals"])[start::step]
        floor = max(0, sum(map(taken.count, group)) + rng.choice([0, 0, -1, -3, 1]))
        document["regions"][f"s{step}{start}"] = {"hospitals": group, "floor": floor}
    assert two_trees(build(document).constraints)
    expected = solver(name)(document)
    with patch("floormatch.reach.reserve.two_trees", return_value=None):
        assert solver(name)(document) == expected


def test_regions_nested_far_beyond_the_recursion_limit():
    hospitals = [f"h{i}" for i in range(1200)]
    regions = {
        f"r{i}": {"hospitals": hospitals[: i + 1], "floor": 1 + i // 600} for i in range(1199)
    }
    document = {
        "doctors": {d: ["h1199", "h700", "h500"] for d in "abc"},
        "hospitals": {h: {"capacity": 3} for h in hospitals},
        "regions": regions,
        "unlisted": "last",
    }
    assert solver("two-stage")(document) == {"a": "h1199", "b": "h500", "c": "h0"}


def test_a_solver_without_time_gives_no_answer():
    floors = {pair: {"hospitals": list(pair), "floor": 1} for pair in ("ab", "bc", "ca")}
    hospitals = {h: {"capacity": 1} for h in "abc"}
    market = build({"doctors": {"d": list("abc")}, "hospitals": hospitals, "regions": floors})
    with clock.limited_to(0), pytest.raises(OutOfTimeError):
        run("two-stage", market)


def test_a_wrong_answer_of_the_solver_is_caught_in_integers():
    program = Program()
    program.require([(program.variable(5, cost=1), 2)], least=3)
    assert program.solve() == [2]
    with patch.object(Program, "_run_highs", return_value=[1]), pytest.raises(ArithmeticError):
        program.solve()


@given(st.lists(st.integers(0, 9), max_size=20), st.data())
def test_first_above_follows_falling_values(values, data):
    index = FirstAbove(values)
    for place in range(len(values)):
        values[place] = data.draw(st.integers(0, values[place]))
        threshold, start = data.draw(st.integers(0, 9)), data.draw(st.integers(0, len(values)))
        later = (i for i in range(start, len(values)) if values[i] > threshold)
        assert index.find(threshold, start) == next(later, len(values))
