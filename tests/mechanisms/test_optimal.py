from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.markets import EXTRAS
from tests.optimal.markets import CLOSING, with_ties
from tests.support import SHARED, market_in, needs_shared, run, solver
from tests.twins import optimal as twin

FEWER = settings(max_examples=settings().max_examples // 2)


@pytest.mark.parametrize("name", twin.AIMS)
@pytest.mark.parametrize("extras", [EXTRAS, CLOSING], ids=["open", "closing"])
@FEWER
@given(data=st.data())
def test_each_gives_the_optimum_that_priority_prefers(name, extras, data):
    document, model = data.draw(with_ties(extras=extras))
    assert solver(name)(document) == twin.optimum(name, model, document["doctors"])


@needs_shared
def test_wpi_2019_has_an_outcome_with_nobody_outside_her_list():
    market = market_in(SHARED / "data/wpi-2019/market.yaml")
    matching = run("min-rank", market).matching
    assert Counter(map(market.choice, range(len(matching)), matching)) == {1: 1020, 2: 106}
