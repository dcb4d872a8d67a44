"""Where an answer is shown: lines and tables, on a terminal or in a notebook.

A view says what to show, and a `Page` says how. A new front end needs only a new `Page`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from floormatch.errors import inert
from floormatch.messages import Setting, Text, spelt
from floormatch.show.sentences.words import Words


class Page(ABC):
    """A place for lines and tables. It spells settings, and keeps all text inert."""

    how_to_see_more: Text
    """The clause that follows the number of rows that were left out."""

    def __init__(self, words: Words, every_row: bool = False) -> None:
        self.words = words
        self.every_row = every_row

    @abstractmethod
    def spell(self, setting: Setting) -> str:
        """The setting as this page's reader would give it."""

    @abstractmethod
    def hint(self, text: Text) -> None:
        """Suggest a further command, or nothing on a page whose reader types no commands."""

    @abstractmethod
    def _line(self, text: str, tone: str) -> None:
        """Show one line, whose text is already spelt and inert."""

    @abstractmethod
    def _table(self, headers: Sequence[str], cells: list[list[str]]) -> None:
        """Show a table, whose text is already inert."""

    def bar(self, share: float) -> str:
        """A bar for a table's cell, whose length shows a share from 0 to 1."""
        return "█" * round(20 * share)

    def line(self, text: Text = "", tone: str = "") -> None:
        """Show one line. `tone` is `yes`, `no`, `undecided`, `title` or empty."""
        self._line(inert(spelt(text, self.spell)), tone)

    def lines(self, texts: Iterable[Text], most: int | None = None) -> None:
        """Show the first `most` lines, or all of them if the page shows every row."""
        texts = list(texts)
        shown = texts if self.every_row else texts[:most]
        for text in shown:
            self.line(text)
        self.left_out(len(texts) - len(shown))

    def paragraph(self, texts: Sequence[Text]) -> None:
        """Show the lines after a blank one; or nothing, if there are none."""
        if texts:
            self.lines(["", *texts])

    def table(
        self, headers: Sequence[str], rows: Iterable[Sequence[object]], most: int | None = None
    ) -> None:
        """Show the first `most` rows, or all of them if the page shows every row.

        A header that starts with `>` marks a column of figures, which is aligned to the right.
        """
        rows = list(rows)
        shown = rows if self.every_row else rows[:most]
        cells = [
            [f"{cell:,}" if isinstance(cell, int) else inert(str(cell)) for cell in row]
            for row in shown
        ]
        self._table(list(map(inert, headers)), cells)
        self.left_out(len(rows) - len(shown))

    def left_out(self, number: int) -> None:
        """Say that so many rows were not shown, if any, and how to see them."""
        if number > 0:
            self.line(f"... and {number:,} more; " + self.how_to_see_more + ".")
