from hypothesis import given
from hypothesis import strategies as st

from floormatch.stability.closed import missed
from tests.markets import ruled_models
from tests.stability.checking import ALL_EXTRAS, feasible_or_not
from tests.support import build, numbered
from tests.twins import stability as twin


@given(ruled_models(extras=ALL_EXTRAS), st.data())
def test_the_closed_hospitals_that_doctors_would_have_open(model, data):
    market = build(model.document)
    for old in feasible_or_not(data, model):
        assert twin.missed(model, old) == {
            market.hospitals[one.hospital]: [market.doctors[d] for d in one.doctors]
            for one in missed(market, numbered(market, old))
        }
