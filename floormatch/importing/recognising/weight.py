"""How much of a table a reading explains, so that the likelier of two layouts comes first."""

from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from floormatch.importing.recognising.reading import Reading
from floormatch.importing.recognising.values.figures import is_ranking
from floormatch.importing.wording.cells import figure
from floormatch.importing.wording.names import unwrapped

_ENOUGH = 50
"""Lists to judge by."""


def weight(reading: Reading) -> float:
    """The cells that a reading uses, less those that it would repair or that fit it badly."""
    columns = reading.columns
    filled = sum(len(column.cells) - column.cells.count("") for column in columns)
    if reading.layout == "pairs":
        return filled * (2 if reading.figure else 1)
    if reading.has_figures:
        return filled * _mean(map(_as_figures, reading.figure_cells()))
    if reading.layout == "list":
        lists = (reading.targets.split(unwrapped(c), reading.separator) for c in columns[0].sample)
        return filled * _mean(sum(name in reading.targets for name in own) for own in lists)
    by_owner: Iterable[Iterable[str]] = (column.cells for column in columns)
    if reading.layout == "choices":
        by_owner = zip(*by_owner, strict=True)
    return filled * _mean(_as_names(reading, map(list, by_owner)))


def _mean(shares: Iterable[float | None]) -> float:
    """The mean of the first few shares. None stands for an empty list, and is left out."""
    known = [share for share in islice(shares, _ENOUGH) if share is not None]
    return sum(known) / len(known) if known else 0


def _as_figures(cells: list[str]) -> float | None:
    """How well a list fits as figures. Any could be scores, so only a ranking counts in full."""
    values = [value for cell in cells if cell and (value := figure(cell))]
    if not any(cells):
        return None
    return 1 if values and is_ranking(values, strictly=True) else 0.6


def _as_names(reading: Reading, lists: Iterable[list[str]]) -> Iterator[float | None]:
    """How well each list fits as names.

    That is the share which comes before any gap and names somebody new, halved if it isn't all.
    """
    for cells in lists:
        sound = {reading.targets.find(cell) for cell in takewhile(bool, cells)} - {None}
        if any(cells):
            share = len(sound) / sum(map(bool, cells))
            yield share if share == 1 else share / 2
        else:
            yield None
