"""All the pruning that large markets get, held against the program with none."""

from random import Random
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.market.as_written import AsWritten
from floormatch.stability.audit import audit
from floormatch.stability.search.coalitions import find_coalition
from floormatch.stability.wanted_moves import WantedMoves
from tests.stability.checking import ALL, tight_market_and_matching, with_ties
from tests.support import build, numbered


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
