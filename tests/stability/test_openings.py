from hypothesis import given
from hypothesis import strategies as st

from floormatch.stability.openings import Openings
from floormatch.stability.wanted_moves import WantedMoves
from tests.markets import ruled_models
from tests.stability.checking import ALL, ALL_EXTRAS, moves_between, some
from tests.support import build, numbered
from tests.twins import stability as twin


@given(ruled_models(extras=ALL_EXTRAS), st.data())
def test_every_hospital_that_hires_in_a_block_makes_a_welcome_hire(model, data):
    market = build(model.document)
    (old,) = some(data, model.feasible, 1)
    wanted = WantedMoves(market, numbered(market, old))
    rivals = some(data, twin.rivals(model, old), 60)
    for name in ("floor-respecting", "strong"):
        openings = Openings(wanted, ALL[name])
        welcome = {(doctor, hospital) for doctor, hospital, yes in openings.listing() if yes}
        for doctor in wanted.tail_end:
            welcome |= {(doctor, h) for h in openings.vacant[wanted.profile[doctor]]}
        for new in rivals:
            if twin.verdict_against(model, old, new, name) != "stable":
                moves = moves_between(market, old, new)
                welcoming = {hospital for _, hospital in moves.items() & welcome}
                assert welcoming == set(moves.values()) - {None}
