"""What one cell of a table of preferences holds: a name, several, a figure, or nothing."""

import re
from collections.abc import Iterator

from floormatch.errors import quote
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.recognising.reading import Reading, Side
from floormatch.importing.recognising.values.values import passing_over, unlisted_values
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording.cells import is_blank, is_error, number, value_of
from floormatch.importing.wording.names import braced, unwrapped

Key = tuple[float, int]
"""Where a name stands in a list, the lowest first."""
Mark = tuple[Key, str, int, Column]
"""Where a name stands in a list, the name, and the index of its row with its column."""


_TIES = ("=", ";", ",", "/", "|", "\n", " or ")
"""What may part the names that share a cell."""


class Marks:
    """The reader of single cells. Each comes with its row's index and its column, for messages."""

    def __init__(self, table: HeadedTable, side: Side, reading: Reading) -> None:
        self._table, self._job, self._side, self._reading = table, table.job, side, reading
        self._targets, self._stated = reading.targets, unlisted_values(table.job, side.table)
        # Where there are figures, a number that means "not this one" is one of them, and no name.
        self._dropped = {v for v in self._stated if not reading.has_figures or number(v) is None}
        self._exact = {name for name in self._targets.exact if value_of(name) not in self._dropped}
        self._keys: dict[str, Key] = {}

    def _is_nothing(self, cell: str, index: int, column: Column) -> bool:
        """Whether the cell means "not this one", or is a placeholder, which is listed as a
        repair.
        """
        if (value := value_of(cell)) in self._reading.scale.unlisted:
            self._job.found.add(self._stated.get(value, ""))
            return True
        if is_error(cell):
            why = f"cells that hold the error {cell} are read as empty. Check that they are."
            self._job.doubt(self._table.name, why)
        elif not is_blank(cell):
            return False
        self._job.repair(
            "placeholder", self._table.at(index, column), f"{quote(cell)} is no choice"
        )
        return True

    def named(self, cell: str, index: int, column: Column) -> str | None:
        """The target that a cell names, if it names one."""
        if cell in self._exact:
            return cell
        if not cell or (
            (cell not in self._targets or value_of(cell) in self._dropped)
            and self._is_nothing(cell, index, column)
        ):
            return None
        otherwise = reply("leave it out of the lists", passing_over(self._side, cell))
        return self._targets.resolve(cell, self._table.at(index, column), otherwise)

    def key(self, cell: str, index: int, column: Column) -> Key | None:
        """The key for a cell's figure or word; None if the cell puts nobody on the list."""
        if cell in self._keys or not cell:
            return self._keys.get(cell)
        if self._is_nothing(cell, index, column):
            return None
        if (key := self._reading.scale.key(cell)) is None:
            why = f"{quote(cell)} is not a number. Write one, or leave it empty."
            self._job.fault(self._table.at(index, column), why)
        elif len(self._keys) < 100_000:
            self._keys[cell] = key
        return key

    def tie(self, cell: str, rank: int, index: int, column: Column) -> list[Mark]:
        """The name in a cell, or the several that share it."""
        if cell in self._exact:
            return [((rank, 0), cell, index, column)]
        parts = [cell]
        if self._targets.find(cell) is None or "=" in cell:
            splits = (self._targets.split(cell, separator) for separator in _TIES)
            parts = next((p for p in splits if len(p) > 1 and self._targets.share(p) > 0.4), parts)
        names = (self.named(part, index, column) for part in parts)
        return [((rank, 0), name, index, column) for name in names if name]

    def tiers(self, cell: str) -> Iterator[list[str]]:
        """The parts of a list in one cell, best first. Those in brackets make one tier."""
        targets, separator = self._targets, self._reading.separator
        if separator == "=" or targets.has_as_written(cell):
            yield [cell]
            return
        if places := braced(cell):
            yield from ([place] for place in places)
            return
        if separator not in cell:  # this row may part its names in a way of its own
            separator = targets.separator([cell]) or separator
        tie: list[str] = []
        for part in targets.split(unwrapped(cell), separator):
            bracketed = part not in targets and re.search(r"^[({]|[)}]$", part)
            if bracketed and part.strip("(){}") in targets:
                tie.append(part.strip("(){}"))
                if part[-1] in ")}":
                    yield tie
                    tie = []
            elif tie:
                tie.append(part)
            else:
                yield [part]
        yield tie
