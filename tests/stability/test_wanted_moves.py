from hypothesis import given
from hypothesis import strategies as st

from floormatch.stability.wanted_moves import WantedMoves
from floormatch.study.measures import envious
from tests.markets import ruled_models
from tests.stability.checking import ALL_EXTRAS, feasible_or_not, some
from tests.support import build, numbered
from tests.twins import stability as twin


@given(ruled_models(extras=ALL_EXTRAS), st.data())
def test_justified_envy(model, data):
    market = build(model.document)
    for old in feasible_or_not(data, model):
        assert envious(WantedMoves(market, numbered(market, old))) == len(twin.envious(model, old))


@given(ruled_models(extras=ALL_EXTRAS), st.data())
def test_the_named_moves_and_the_tails_are_every_move_up(model, data):
    market = build(model.document)
    (old,) = some(data, model.feasible, 1)
    wanted = WantedMoves(market, numbered(market, old))
    with_seats = [h for h in model.hospitals if model.capacity[h] and h not in model.closed(old)]
    for doctor, d in enumerate(model.doctors):
        end = wanted.tail_end.get(doctor, 0)
        tail = {h for h in wanted.open_to[wanted.profile[doctor]] if h < end}
        found = {*wanted.named[doctor], *(tail - wanted.excluded(doctor))}
        expected = {h for h in with_seats if model.acceptable(d, h) and model.prefers(d, h, old[d])}
        assert {market.hospitals[hospital] for hospital in found} == expected
