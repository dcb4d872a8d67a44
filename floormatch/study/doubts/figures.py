"""Inferred names that each end in a figure, as `Kiln: 12` and `Loom (8)` do."""

import re
from collections.abc import Collection, Iterator

from floormatch.errors import listing, quote
from floormatch.market import Market
from floormatch.study.doubts.doubt import Doubt, noun

_FIGURE = re.compile(
    r"(?i)\w.*?(?:[:=] ?|[(\[](?:max\.? |up to )?)([0-9]{1,3})(?: [^\W\d]+)?[)\]]?"
)
_ENOUGH_NAMES = 3


def figures_in_names(market: Market, guessed: Collection[str]) -> Iterator[Doubt]:
    """A doubt if most hospitals are `guessed` and end in a figure that may be their seats.

    Figures that only count from 1 are not doubted, and nor are times such as `Mon 9:30`.
    """
    figures = {
        name: int(match[1])
        for name in market.hospitals
        if name in guessed
        and not re.search(r"[0-9]:[0-5][0-9]\b", name)
        and (match := _FIGURE.fullmatch(name[:300]))
    }
    are_most = len(figures) >= _ENOUGH_NAMES and 2 * len(figures) > len(market.hospitals)
    if are_most and list(figures.values()) != list(range(1, len(figures) + 1)):
        cause = (
            f"{listing(list(map(quote, figures)), 3)} each end in a figure, which is read as part "
            f"of the {noun(market, 'hospital')}'s name, and not as its seats or a score."
        )
        yield Doubt("figures in names", "hospital", tuple(figures), cause, "Check what it means.")
