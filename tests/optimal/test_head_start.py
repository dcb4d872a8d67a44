"""A shortlist speeds the solver, and no shortlist changes a matching."""

from unittest.mock import patch

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from floormatch.optimal import optimum
from floormatch.optimal.columns import Columns
from floormatch.optimal.head_start import shortlist
from floormatch.optimal.network import Network
from floormatch.preparation import prepare
from tests.optimal.markets import with_ties
from tests.support import build, solver
from tests.twins import optimal as twin


@given(
    st.sampled_from(list(twin.AIMS)),
    with_ties(crossing=[False]),
    st.sampled_from([0, 0.5, 0.8]),
    st.integers(0, 2**32),
)
def test_sifting_reaches_the_same_matching_from_any_shortlist(name, drawn, share, seed):
    document, model = drawn

    def at_random(network, _):
        return np.random.default_rng(seed).random(len(network.upper)) < share

    with patch.object(optimum, "shortlist", at_random):
        assert solver(name)(document) == twin.optimum(name, model, document["doctors"])


def test_the_shortlist_goes_far_down_the_lists_only_for_hospitals_that_lack_applicants():
    names = list("abcdefgh")
    popular = names[:-1]
    lists = {f"d{i}": [*popular[i % 7 :], *popular[: i % 7], "h"] for i in range(28)}
    hospitals = {name: {"capacity": 9} for name in names}
    network = Network(prepare(build({"doctors": lists, "hospitals": hospitals})), pooled=True)
    wanted = shortlist(network, Columns(network))
    for arcs in network.options:  # her first two choices, and the hospital that all put last
        assert wanted[arcs].tolist() == [True] * 2 + [False] * 5 + [True, False]
