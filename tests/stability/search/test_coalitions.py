from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.markets import models
from tests.stability.checking import check, some
from tests.twins import stability as twin


@pytest.mark.parametrize("notion", ["floor-respecting", "pareto"])
@given(data=st.data())
def test_the_integer_program_alone_gives_the_same_verdicts(notion, data):
    model = data.draw(models())
    with patch("floormatch.stability.audit.likely_blocks", return_value=[]):
        for old in some(data, twin.unblocked_by_pairs(model)):
            check(model, old, notion)
