"""What one cell of a table of preferences holds: a name, several, a figure, or nothing."""

import re
from collections.abc import Iterator

from floormatch.errors import quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.cells import is_blank, is_error, number
from floormatch.importing.known import unwrapped
from floormatch.importing.preferences.reading import Reading, Side, value_of
from floormatch.importing.preferences.values import passing_over, unlisted_values
from floormatch.importing.questions import reply
from floormatch.importing.sheet import Column, Sheet

Key = tuple[float, int]
Mark = tuple[Key, str, int, Column]
"""Where a name stands in a list, the name, and the index of its row with its column."""


class Marks:
    def __init__(self, sheet: Sheet, side: Side, reading: Reading) -> None:
        self._sheet, self._job, self._side, self._reading = sheet, sheet.job, side, reading
        self._targets, self._stated = reading.targets, unlisted_values(sheet.job, side.table)
        # Where there are figures, a number that means "not this one" is one of them, and no name.
        self._dropped = {v for v in self._stated if not reading.has_figures or number(v) is None}
        self._exact = {name for name in self._targets.exact if value_of(name) not in self._dropped}
        self._keys: dict[str, Key] = {}

    def _is_nothing(self, cell: str, index: int, column: Column) -> bool:
        if (value := value_of(cell)) in self._reading.scale.unlisted:
            self._job.found.add(self._stated.get(value, ""))
            return True
        if is_error(cell):
            why = f"cells that hold the error {cell} are read as empty. Check that they are."
            self._job.doubt(self._sheet.name, why)
        elif not is_blank(cell):
            return False
        self._job.repair(
            "placeholder", self._sheet.at(index, column), f"{quote(cell)} is no choice"
        )
        return True

    def named(self, cell: str, index: int, column: Column) -> str | None:
        if cell in self._exact:
            return cell
        if not cell or (
            (cell not in self._targets or value_of(cell) in self._dropped)
            and self._is_nothing(cell, index, column)
        ):
            return None
        otherwise = reply("leave it out of the lists", passing_over(self._side, cell))
        return self._targets.resolve(cell, self._sheet.at(index, column), otherwise)

    def key(self, cell: str, index: int, column: Column) -> Key | None:
        if cell in self._keys or not cell:
            return self._keys.get(cell)
        if self._is_nothing(cell, index, column):
            return None
        if (key := self._reading.scale.key(cell)) is None:
            why = f"{quote(cell)} is not a number. Write one, or leave it empty."
            self._job.fault(self._sheet.at(index, column), why)
        elif len(self._keys) < 100_000:
            self._keys[cell] = key
        return key

    def tie(self, cell: str, rank: int, index: int, column: Column) -> list[Mark]:
        """The name in a cell, or the several that share it."""
        if cell in self._exact:
            return [((rank, 0), cell, index, column)]
        parts = [cell]
        if self._targets.find(cell) is None or "=" in cell:
            splits = (self._targets.split(cell, separator) for separator in (*"=;,/|\n", " or "))
            parts = next((p for p in splits if len(p) > 1 and self._targets.share(p) > 0.4), parts)
        names = (self.named(part, index, column) for part in parts)
        return [((rank, 0), name, index, column) for name in names if name]

    def tiers(self, cell: str) -> Iterator[list[str]]:
        targets, separator = self._targets, self._reading.separator
        if separator == "=" or folded(cell) == folded(targets.find(cell) or "\0"):
            yield [cell]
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
