from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from floormatch.study import most_possible as more
from tests.markets import EXTRAS, ruled_models
from tests.support import build
from tests.twins import optimal as twin

pytestmark = pytest.mark.usefixtures("folder")


@given(st.sampled_from([(), ("fixed", "most"), EXTRAS, (*EXTRAS, "closing")]), st.data())
def test_the_figures_are_those_of_min_rank_or_unsaid(extras, data):
    model = data.draw(ruled_models(extras=extras))
    lists, market = model.document["doctors"], build(model.document)

    def figures(matching):
        return sum(map(bool, matching.values())), sum(h in lists[d] for d, h in matching.items())

    best = figures(twin.optimum("min-rank", model, lists))
    some = figures(data.draw(st.sampled_from(model.feasible)))
    assert more.most_possible(market, *some) == best
    with patch.object(more, "_MOST_ENTRIES_FOR_A_PROGRAM", 0):
        said = more.most_possible(market, *some)
    assert all(figure in (None, true) for figure, true in zip(said, best, strict=True))
