import runpy
from dataclasses import astuple, replace
from unittest.mock import patch

import pytest

from tests.benchmarks import markets
from tests.support import SHARED, build, needs_shared, run


@needs_shared
@pytest.mark.parametrize("name", ["class", *markets.VARIATIONS])
def test_these_are_the_reference_markets(name):
    """The largest markets are drawn by the same steps at a tenth of their size, to save time."""
    reference = runpy.run_path(SHARED / "make_market.py")
    tenth = {"doctors": 4_000, "hospitals": 500}
    smaller = {base: replace(markets.RECIPES[base], **tenth) for base in ("national", "optional")}
    for base in smaller:
        assert reference["MARKETS"][base][:2] == astuple(markets.RECIPES[base])[:2]
        reference["MARKETS"][base] = (*tenth.values(), *reference["MARKETS"][base][2:])
    with patch.dict(markets.RECIPES, smaller):
        ours, theirs = markets.named(name), reference["market"](name)
    assert ours == theirs
    for section in ("doctors", "hospitals", "regions"):  # file order settles ties
        assert list(ours.get(section, ())) == list(theirs.get(section, ()))


@pytest.mark.parametrize("shape", markets.UNKIND)
def test_the_unkind_shapes_place_everyone(shape):
    market = build(shape(markets.standard(markets.Recipe(2400, 600, 12, 10, unlisted="last"))))
    assert None not in run("two-stage", market).matching
