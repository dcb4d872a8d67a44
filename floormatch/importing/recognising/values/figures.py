"""What the figures alone show: whether they are rankings, and which stand far from the rest."""

from collections import Counter
from collections.abc import Sequence

Figures = Sequence[Sequence[float]]
"""The figures of each list."""


def is_ranking(values: Sequence[float], strictly: bool = False) -> bool:
    """Whether these are ranks from 1, with ties numbered 1 2 2 3, or 1 2 2 4, or 1 2.5 2.5 4."""
    groups, ahead = sorted(Counter(values).items()), 0
    for dense, (value, size) in enumerate(groups, 1):
        if value not in (dense, ahead + 1, ahead + (size + 1) / 2) or (strictly and size > 1):
            return False
        ahead += size
    return True


def direction_shown(lists: Figures, names: int) -> tuple[str | None, str]:
    """The direction that the figures alone allow, if only one, and why."""
    impossible = sum(
        any(v > names or (v < 1 and v != 0) or (2 * v) % 1 for v in values) for values in lists
    )
    if 2 * impossible > len(lists):
        # Whole numbers a little too large may be ranks from before some names were withdrawn.
        places = all(1 <= v <= 1.5 * names and not v % 1 for values in lists for v in values)
        return (None, "") if places else ("scores", "most lists hold figures that can't be ranks")
    if not all(map(is_ranking, lists)):
        return None, ""
    # Full orders of one length read as well backwards. Lists of mixed lengths from 1 do not, and
    # neither do ties that are averaged or that skip a number.
    if any(max(values) != len(set(values)) for values in lists):
        return "ranks", "ties are numbered as ranks are"
    lengths = set(map(len, lists))
    if all(len(set(values)) == len(values) for values in lists) and (
        len(lengths) > 1 or lengths <= {1}
    ):
        return "ranks", "lists of any length count from 1"
    return None, ""


def far_off(lists: Figures, names: int) -> list[float]:
    """Values that stand far from figures which are otherwise like ranks, as 999 or -1 do.

    The candidates are the highest value, the two highest, and the lowest. `names` is the number
    of names that could be ranked.
    """
    values = sorted({value for own in lists for value in own})
    for odd in (values[-1:], values[-2:], values[:1]):
        rest = [value for value in values if value not in odd and value]
        if not rest:
            continue
        most = max(names, 10) if odd[0] >= 99 else names  # ratings out of ten may have a 99 too
        if rest[0] < 1 or rest[-1] > most or any((2 * value) % 1 for value in rest):
            continue
        kept = [[value for value in own if value not in odd and value] for own in lists]
        ranked = 5 * sum(map(is_ranking, kept)) >= 4 * len(kept)
        if _is_far(odd[0], rest[-1], names, ranked):
            return odd
    return []


def _is_far(value: float, highest: float, names: int, ranked: bool) -> bool:
    """Whether a value is far from others up to `highest`. Less will do if those are `ranked`."""
    if value < 0:
        return -value > highest or (ranked and highest > 1)
    if value >= max(3 * highest, 9) and (value > names or ranked):
        return True
    return ranked and value > names and value >= highest + 3
