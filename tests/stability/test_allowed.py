from hypothesis import given
from hypothesis import strategies as st

from floormatch.stability.allowed import allowed
from floormatch.stability.wanted_moves import WantedMoves
from tests.markets import ruled_models
from tests.stability.checking import ALL, a_third, moves_between, some
from tests.support import build, numbered
from tests.twins import stability as twin


@a_third
@given(ruled_models(extras=("ceilings", "types")), st.data())
def test_a_change_is_allowed_if_it_keeps_the_rules_and_any_shares(model, data):
    market = build(model.document)
    (old,) = some(data, model.feasible, 1)
    wanted = WantedMoves(market, numbered(market, old))
    for new in some(data, model.matchings, 30):
        moves = moves_between(market, old, new)
        assert allowed(wanted, ALL["strong"], moves) == model.meets_rules(new)
        keeps_both = model.meets_rules(new) and twin.shares_are_kept(model, old, new)
        assert allowed(wanted, ALL["floor-respecting"], moves) == keeps_both
