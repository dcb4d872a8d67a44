"""The pruning that only large markets get, held against the program with none."""

from contextlib import contextmanager
from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.errors import OutOfTimeError
from floormatch.market.as_written import AsWritten
from floormatch.stability.audit import audit
from floormatch.stability.search.coalitions import find_coalition
from floormatch.stability.wanted_moves import WantedMoves
from tests.stability.checking import ALL, tight_market_and_matching, with_ties
from tests.support import build, numbered, run


def unpruned_verdict(wanted, notion):
    market, matching = wanted.market, wanted.matching
    options = [
        (doctor, hospital)
        for doctor, place in enumerate(matching)
        for hospital in range(len(market.hospitals))
        if hospital != place
        and market.acceptable(doctor, hospital)
        and not market.prefers(doctor, place, hospital)
    ]
    options += [(d, None) for d, h in enumerate(matching) if h is not None and notion.may_fire]
    if find_coalition(wanted, options, notion, "surely"):
        return "blocked"
    return "depends" if find_coalition(wanted, options, notion, "perhaps") else "stable"


def settle_and_compare(rng, name):
    """Apply blocks until none is sure, which leads to the matchings that are hard to judge."""
    extras = [extra for extra in ("ceilings", "types", "bars") if rng.random() < 0.35]
    document, start = tight_market_and_matching(rng, extras, rng.randint(8, 13), 4)
    market = AsWritten.of(build(with_ties(rng, document))) if name == "keep" else build(document)
    matching, notion = numbered(market, start), ALL["pareto" if name == "keep" else name]
    with patch("floormatch.stability.audit._FEW", 0):
        for _ in range(40):
            finding = audit(wanted := WantedMoves(market, matching), notion)
            if finding.verdict != "blocked":
                assert finding.verdict == unpruned_verdict(wanted, notion)
                break
            matching = finding.block.applied_to(matching)
    return finding.verdict


@pytest.mark.parametrize("name", ["floor-respecting", "strong", "pareto", "keep"])
@settings(max_examples=settings.default.max_examples // 10)
@given(seed=st.integers(0, 2**32))
def test_pruning_changes_no_verdict(name, seed):
    settle_and_compare(Random(seed), name)


def district(shape):
    """400 doctors with short lists, and 40 hospitals of which the later are unpopular."""
    rng, doctors, hospitals = Random(0), [f"d{i}" for i in range(400)], [f"h{i}" for i in range(40)]
    lists = {
        d: sorted(hospitals, key=lambda h: int(h[1:]) * rng.random() + rng.random() * 9)[:6]
        for d in doctors
    }
    regions = {f"r{i}": {"hospitals": hospitals[8 * i :][:8], "floor": 60} for i in range(5)}
    document = {
        "doctors": lists,
        "hospitals": {
            h: {"capacity": 15, "ranking": [d for d in rng.sample(doctors, 400) if h in lists[d]]}
            for h in hospitals
        },
        "regions": regions,
        "types": {"senior": doctors[::4]},
        "unlisted": "last",
    }
    for i in range(4 * (shape == "crossed")):
        regions[f"s{i}"] = {"hospitals": hospitals[i::4], "floor": 50}
    for region in regions.values() if shape == "capped" else ():
        region["ceiling"] = 90
    for hospital in document["hospitals"].values() if shape == "typed" else ():
        hospital["types"] = {"senior": {"floor": 1}}
    return build(document)


@contextmanager
def without_programs():
    with (
        patch("floormatch.solver.program.Program.solve", side_effect=OutOfTimeError),
        patch("floormatch.stability.audit._FEW", 0),
    ):
        yield


@pytest.mark.parametrize("shape", ["crossed", "capped", "typed"])
def test_the_outcome_is_proved_without_a_program(shape):
    market = district(shape)
    wanted = WantedMoves(market, run("two-stage", market).matching)
    with without_programs():
        assert audit(wanted, ALL["floor-respecting"]).verdict == "stable"
        assert audit(wanted, ALL["pareto"]).verdict == "stable"


@pytest.mark.parametrize(("one", "other"), [(387, 220), (366, 287), (374, 28)])
def test_a_swap_that_needs_the_argument_from_bottlenecks(one, other):
    market = district("nested")
    matching = list(run("two-stage", market).matching)
    matching[one], matching[other] = matching[other], matching[one]
    wanted = WantedMoves(market, matching)
    with without_programs():
        assert audit(wanted, ALL["pareto"]).verdict == "stable"
        with patch("floormatch.stability.audit.prune_by_bottlenecks"):
            assert audit(wanted, ALL["pareto"]).verdict == "unknown"


def test_a_cycle_is_found_before_all_moves_are_listed():
    market = district("nested")
    matching = Random(0).sample(list(run("two-stage", market).matching), 400)
    with (
        patch("floormatch.stability.audit._MANY", 2000),
        patch("floormatch.stability.audit.pruned", side_effect=OutOfTimeError),
    ):
        assert audit(WantedMoves(market, matching), ALL["pareto"]).verdict == "blocked"
