"""Holding a step of the pruning to its promise: every minimal block survives it."""

from collections import Counter
from functools import partial

from floormatch.market.as_written import AsWritten
from floormatch.stability.openings import Openings
from floormatch.stability.wanted_moves import WantedMoves
from tests.markets import UNLISTED, ruled_market
from tests.stability.checking import (
    ALL,
    ALL_EXTRAS,
    moves_between,
    tight_market,
    with_ties,
)
from tests.support import build, numbered
from tests.twins import stability as twin
from tests.twins.model import Model


class Case:
    """A small matching under one notion, as the product and the twin each see it."""

    def __init__(self, rng, model, old, name):
        if name == "keep":
            document = with_ties(rng, model.document)
            self.market = AsWritten.of(build(document))
            judge = twin.AsWritten(model, document).verdict_against
        else:
            self.market = build(model.document)
            judge = partial(twin.verdict_against, model, notion=name)
        self._old = old
        self._verdicts = [(new, judge(old, new)) for new in twin.rivals(model, old)]
        wanted = WantedMoves(self.market, numbered(self.market, old))
        self.openings = Openings(wanted, ALL["pareto" if name == "keep" else name])

    def minimal_blocks(self, certainty):
        """The moves of each minimal block of this certainty."""
        verdicts = ["blocked"] if certainty == "surely" else ["blocked", "depends"]
        blocking = [new for new, verdict in self._verdicts if verdict in verdicts]
        minimal = twin.minimal(self._old, blocking)
        return [moves_between(self.market, self._old, new) for new in minimal]


def small_cases(rng, names=("floor-respecting", "strong", "pareto", "keep"), extras=ALL_EXTRAS):
    """A case for each notion, on one market. `keep` is Pareto efficiency with ties kept."""
    model = None
    while not (model and model.feasible):
        if rng.random() < 0.5:
            document = tight_market(rng, [extra for extra in extras if rng.random() < 0.4])
        else:
            document = ruled_market(rng, rng.random() < 0.5, rng.choice(UNLISTED), extras)
        model = Model(document)
    # With fewer doctors left out, fewer pairs block, and more of the minimal blocks are long.
    matchings = rng.sample(model.feasible, min(10, len(model.feasible)))
    old = min(matchings, key=lambda matching: list(matching.values()).count(None))
    return [Case(rng, model, old, name) for name in names]


def case_with_unwelcome_hires():
    """Its only block gives one hospital its 1st and 4th for its 2nd and 3rd, and the other those.

    Random markets of this size seldom have a minimal block in which a hospital hires twice.
    """
    document = {
        "doctors": {"d1": ["g", "h"], "d2": ["h", "g"], "d3": ["h", "g"], "d4": ["g", "h"]},
        "hospitals": {"g": {"capacity": 2}, "h": {"capacity": 2}},
    }
    case = Case(None, Model(document), {"d1": "h", "d2": "g", "d3": "g", "d4": "h"}, "pareto")
    assert case.minimal_blocks("perhaps") == [{0: 0, 1: 1, 2: 1, 3: 0}]
    return case


def assert_minimal_blocks_survive(case, candidates):
    """What the docstring of `Candidates` promises of every minimal block is true."""
    matching = candidates.wanted.matching
    options = set(candidates.options())
    for moves in case.minimal_blocks(candidates.certainty):
        hires = Counter(place for place in moves.values() if place is not None)
        leavers = Counter(matching[doctor] for doctor in moves)
        assert moves.items() <= options
        assert hires.keys() <= candidates.hiring
        assert all(candidates.on_cycle(doctor, place) for doctor, place in moves.items())
        assert all(hires[h] <= 1 and leavers[h] <= 1 for h in candidates.passed_once)
        for hospital in hires - leavers:  # those that grow
            cells = [candidates.wanted.cell(d, h) for d, h in moves.items() if h == hospital]
            assert any(candidates.room[cell] for cell in cells)
