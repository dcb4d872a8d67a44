"""One column of a table, with what its header and its cells suggest."""

from collections import Counter
from collections.abc import Container, Iterable
from functools import cached_property

from floormatch.errors import listing, quote
from floormatch.files.tables.grid import letter
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import figure, is_blank
from floormatch.importing.wording.names import Known


class Column:
    """A header and the cells under it. Two columns are equal only if they are the same column."""

    def __init__(self, index: int, header: str, cells: list[str], option: str = "") -> None:
        self.index = index
        self.header = header
        self.cells = cells
        self.option = option
        """What the column stands for within a question, where a form's export says so."""
        self._sample: list[str] | None = None
        self._numeric: bool | None = None

    def drop_rows(self, indices: Container[int]) -> None:
        """Remove these cells, and forget what was judged from the cells."""
        self.cells = [cell for index, cell in enumerate(self.cells) if index not in indices]
        self._sample = self._numeric = None

    @property
    def letter(self) -> str:
        """The column's letter in a spreadsheet."""
        return letter(self.index)

    @cached_property
    def role(self) -> str | None:
        """The role that the header names, if any."""
        return headers.role(self.header)

    @property
    def sample(self) -> list[str]:
        """Up to 300 of the cells that hold anything, evenly spread: enough to judge by."""
        if self._sample is None:
            filled = [cell for cell in self.cells if cell]
            self._sample = filled[:: len(filled) // 300 + 1]
        return self._sample

    @property
    def numeric(self) -> bool:
        """Whether most of the cells are numbers or ordinals. An empty column counts."""
        if self._numeric is None:
            filled = [cell for cell in self.sample if not is_blank(cell)]
            self._numeric = 2 * sum(figure(cell) is not None for cell in filled) >= len(filled)
        return self._numeric

    @property
    def is_a_choice(self) -> bool:
        """Whether the header names a numbered choice. Above figures, that takes plainer words."""
        if self.numeric:
            return headers.announces_choice(self.option or self.header)
        return headers.names_a_choice(self.header)

    @property
    def is_a_refusal(self) -> bool:
        """Whether the header asks what is not wanted. Above figures, a bare `No` is a number."""
        is_a_bare_no = headers.words(self.header) == ("no",) and not self.numeric
        return is_a_bare_no or headers.refuses(self.header)

    def __str__(self) -> str:
        return f"column {self.letter}" + (f" ({quote(self.header)})" if self.header else "")


def span(columns: list[Column]) -> str:
    """The columns in words: the first and the last, if there are more than two."""
    return f"{columns[0]} to {columns[-1]}" if len(columns) > 2 else listing(columns)


def holds_names(column: Column, known: Known) -> bool:
    """Whether the column's cells are mostly known names, or lists of them."""
    return known.share(column.sample) > 0.5 or bool(known.separator(column.sample))


def joined_cells(columns: Iterable[Column], index: int) -> str:
    """One row's cells in these columns, joined by spaces, as the parts of a name are."""
    return " ".join(column.cells[index] for column in columns if column.cells[index])


def join(groups: list[list[Column]]) -> list[Column]:
    """For each group, the one of its columns that now holds the joined cells of them all.

    That is a column of no other group, since several choices may share a column such as `Town`.
    A shared cell alone makes no choice.
    """
    times = Counter(column for group in groups for column in group)
    holders = [min(group, key=times.__getitem__) for group in groups]
    joined = []
    for group, holder in zip(groups, holders, strict=True):
        own = [column for column in group if times[column] == times[holder]]
        rows = range(len(holder.cells))
        joined.append([joined_cells(own, row) and joined_cells(group, row) for row in rows])
    for holder, cells in zip(holders, joined, strict=True):
        holder.cells = cells
    return holders
