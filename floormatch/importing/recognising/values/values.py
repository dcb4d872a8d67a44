"""The values in the cells of a matrix, and those that mean "not this one"."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import Question, Reply
from floormatch.importing.recognising.reading import Reading, Side
from floormatch.importing.recognising.values.figures import far_off
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording.cells import figure, is_blank, is_error, number, value_of
from floormatch.messages import Setting, Text


def unlisted_values(job: Job, table: str) -> dict[str, str]:
    """The values that the request calls "not this one" in this table, each as it was given.

    A number that the doctors used for "no" may be an ordinary rank or name in another table.
    """
    values: dict[str, str] = {}
    for given in job.request.unlisted_value:
        own, equals, value = given.partition("=")
        if equals and own in ("doctors", "rankings"):
            if own == table:
                values[value_of(value)] = given
        elif table == "doctors" or number(given) is None or given not in job.found:
            values[value_of(given)] = given
    return values


def passing_over(side: Side, cell: str) -> Setting:
    """The setting that makes this cell mean "not this one" on this side."""
    return Setting("unlisted_value", f"rankings={cell}" if side.table == "rankings" else cell)


class Values:
    """The cells that hold a reading's figures, with all that might say what they mean."""

    def __init__(self, table: HeadedTable, side: Side, reading: Reading) -> None:
        self.table, self.side, self.reading = table, side, reading
        self.columns = [reading.figure] if reading.figure else reading.columns
        counts: Counter[str] = Counter()
        for column in self.columns:
            counts.update(column.cells)
        self.cells = [c for c, _ in counts.most_common() if not (is_blank(c) or is_error(c))]
        """Each distinct one, the commonest first."""
        self.unlisted = set(unlisted_values(table.job, side.table))
        """The values that mean "not this one". Recognition adds to them."""
        if side.table != "doctors":  # the doctors' mark counts here too, if it stands out
            odd = far_off(self.lists(), len(reading.targets))
            self.unlisted.update(
                v for v in unlisted_values(table.job, "doctors") if figure(v) in odd
            )
        wording = reading.figure.header if reading.figure else reading.wording
        corner = reading.names[0].header if reading.names and not reading.figure else ""
        self.question = wording.strip() or corner
        self.title = "" if reading.figure else table.title
        self.text = "; ".join([wording, corner, table.title, *self._labels()])
        """All that might say what the values mean."""

    def _labels(self) -> Iterator[str]:
        """Cells such as `5 (best)`, a key beside the table, and the first header's brackets."""
        yield from (cell for cell in self.cells[:20] if number(cell) is None)
        for column in self.table.all_columns:
            if column not in self.columns and len(column.sample) <= 12:
                for cell in (column.header, *column.sample):
                    if re.match(r"[0-9]{1,3} ?= ?[^\W\d]", cell):
                        yield cell
        yield from re.findall(r"\(.*\)", self.columns[0].header[:600])

    def figures(self) -> dict[str, float]:
        """The figure in each cell that holds one, unless the cell means "not this one"."""
        kept = (cell for cell in self.cells if value_of(cell) not in self.unlisted)
        return {cell: value for cell in kept if (value := figure(cell)) is not None}

    def lists(self) -> list[list[float]]:
        """The figures of enough owners to judge by."""
        figures, most = self.figures(), max(20, 300_000 // max(len(self.reading.targets), 1))
        owners = islice(self.reading.figure_cells(), most)
        lists = ([figures[cell] for cell in cells if cell in figures] for cells in owners)
        return [values for values in lists if values]

    def cell_of(self, value: float) -> str:
        """The commonest way in which the figure is written."""
        return next(cell for cell in self.cells if figure(cell) == value)

    def place_of(self, cell: str) -> str:
        """The first place at which the cell stands."""
        row, _, column = min(
            (c.cells.index(cell), c.index, c) for c in self.columns if cell in c.cells
        )
        return self.table.at(row, column)

    def ask(self, cause: str, *replies: Reply, cell: str = "", is_likely: bool = False) -> None:
        """Add a question to the reading's evidence, placed at the first such `cell`, if any."""
        place = self.place_of(cell) if cell else self.table.name
        question = Question(place, cause, replies, self.side.table, is_likely)
        self.reading.evidence.questions.append(question)

    def doubt(self, text: Text) -> None:
        """Add a doubt to the reading's evidence."""
        self.reading.evidence.doubts.append(text)
