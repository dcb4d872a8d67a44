import pytest
from hypothesis import given

from floormatch.errors import NotApplicableError
from floormatch.market.features import POSTS_ONE_BY_ONE
from floormatch.stability.notions import DEFAULT_NOTION, NOTIONS, PARETO, notion_for
from tests.markets import EXTRAS, ruled_models
from tests.support import build


def test_the_default_notion_and_pareto_take_every_feature():
    """`compare` and `check-pareto` use these unasked, so they must refuse any feature left out."""
    assert PARETO.takes == NOTIONS[DEFAULT_NOTION].takes == POSTS_ONE_BY_ONE


@given(ruled_models(extras=(*EXTRAS, "closing")))
def test_only_the_notions_that_reassign_refuse_and_only_beyond_floors(model):
    market = build(model.document)
    beyond_floors = any(rule.type or rule.ceiling is not None for rule in model.rules)
    for name, notion in NOTIONS.items():
        if beyond_floors and name in ("no-consent", "no-firing"):
            with pytest.raises(NotApplicableError, match=f"The notion {name} takes no "):
                notion_for(name, market)
        else:
            assert notion_for(name, market) is notion
