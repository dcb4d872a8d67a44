from hypothesis import given
from hypothesis import strategies as st

from floormatch.stability.openings import Openings
from floormatch.stability.search.pairs import blocking_pairs
from floormatch.stability.wanted_moves import WantedMoves
from floormatch.study.measures import claiming_free_seat
from tests.markets import ruled_models
from tests.stability.checking import ALL, ALL_EXTRAS, a_third, feasible_or_not, moves_between, some
from tests.support import build, numbered
from tests.twins import stability as twin


@given(ruled_models(extras=ALL_EXTRAS), st.data())
def test_the_doctors_who_could_take_a_free_seat(model, data):
    market = build(model.document)
    for old in feasible_or_not(data, model):
        wanted = WantedMoves(market, numbered(market, old))
        assert claiming_free_seat(wanted) == len(twin.claiming_free_seat(model, old))


@a_third
@given(ruled_models(extras=ALL_EXTRAS), st.data())
def test_only_pairs_are_given_and_every_doctor_who_has_one_appears(model, data):
    market = build(model.document)
    (old,) = some(data, model.feasible, 1)
    openings = Openings(WantedMoves(market, numbered(market, old)), ALL["pairwise"])
    found = list(blocking_pairs(openings))
    pairs = [
        moves_between(market, old, new)
        for new in twin.rivals(model, old)
        if twin.verdict_against(model, old, new, "pairwise") == "blocked"
    ]
    assert all(moves in pairs for moves in found)
    hires = {doctor for moves in pairs for doctor in moves if moves[doctor] is not None}
    assert {next(iter(moves)) for moves in found} == hires
