"""Lines and tables on standard output."""

import os
import sys
from collections.abc import Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console, JustifyMethod
from rich.table import Table
from rich.text import Text

from floormatch.errors import inert
from floormatch.show.pages.page import Page
from floormatch.show.sentences.words import Words

_STYLES = {
    "yes": "bold green",
    "no": "bold red",
    "undecided": "bold yellow",
    "title": "bold",
    "": "",
}
_MOST_RICH_ROWS = 300
_LONGEST_WORD = 20


def _longest_word(column: Sequence[str]) -> int:
    return max((cell_len(word) for cell in column for word in cell.split()), default=0)


def _narrowings(columns: list[tuple[str, ...]]) -> list[list[int]]:
    """The columns' least widths with their headers wrapped, and then with their cells too."""
    words = [min(_LONGEST_WORD, _longest_word(column)) for column in columns]
    bodies = [max(map(cell_len, column[1:]), default=0) for column in columns]
    return [list(map(max, words, bodies)), words]


def _widths(columns: list[tuple[str, ...]], room: int) -> list[int]:
    widths = [max(map(cell_len, column)) for column in columns]
    for least in _narrowings(columns):
        while (excess := sum(widths) + 2 * (len(widths) - 1) - room) > 0 and widths != least:
            spare = [width - floor for width, floor in zip(widths, least, strict=True)]
            widths[spare.index(max(spare))] -= max(1, min(excess, max(spare)) // 2)
    return widths


class Screen(Page):
    def __init__(self, words: Words, every_row: bool = False) -> None:
        super().__init__(words, every_row)
        self._wraps = sys.stdout.isatty() or "COLUMNS" in os.environ
        self._console = Console(
            highlight=False, markup=False, emoji=False, width=None if self._wraps else 10_000
        )

    def line(self, text: str = "", tone: str = "") -> None:
        shown = Text(inert(text), style=_STYLES[tone])
        if self._wraps and text.startswith("- "):  # an item's further lines hang under its first
            lines = shown[2:].wrap(self._console, max(1, self._console.width - 2))
            shown = Text("- ") + Text("\n  ").join(lines)
        self._console.print(shown, soft_wrap=not self._wraps)

    def bar(self, share: float) -> str:
        longest = max(5, min(20, self._console.width - 36))
        return ("#" if self._console.options.ascii_only else "█") * round(longest * share)

    def _table(self, headers: Sequence[str], cells: list[list[str]]) -> None:
        titles = [header.lstrip(">") for header in headers]
        self.line()
        if len(cells) > _MOST_RICH_ROWS:
            self._plain(titles, cells)
            return
        parts = self._parts(titles, cells)
        for number, part in enumerate(parts):
            self.lines([""] * bool(number))
            self._rich([headers[i] for i in part], [[row[i] for i in part] for row in cells])
        for row in () if parts else cells:
            self.line("; ".join(f"{t}: {cell}" for t, cell in zip(titles, row, strict=True) if t))

    def _parts(self, titles: list[str], cells: list[list[str]]) -> list[list[int]]:
        """The columns as one table, or as two; none if neither fits.

        Both have the columns that tell the rows apart. The last three stay together, since a figure
        may need those before it.
        """
        columns = list(zip(titles, *cells, strict=True))
        size, room = len(columns), self._console.width + 2
        keys = next((n for n in range(1, size) if len({(*r[:n],) for r in cells}) == len(cells)), 1)
        for least in _narrowings(columns):
            widths = [width + 2 for width in least]
            if sum(widths) <= room:
                return [list(range(size))]
            for start in range(keys + 2, size - 2):
                if max(sum(widths[:start]), sum(widths[:keys] + widths[start:])) <= room:
                    return [list(range(start)), [*range(keys), *range(start, size)]]
        return []

    def _rich(self, headers: Sequence[str], cells: list[list[str]]) -> None:
        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
        titles = [header.lstrip(">") for header in headers]
        widths = _widths(list(zip(titles, *cells, strict=True)), self._console.width)
        for header, title, width in zip(headers, titles, widths, strict=True):
            justify: JustifyMethod = "right" if header.startswith(">") else "left"
            table.add_column(Text(title), justify=justify, overflow="fold", width=width)
        for row in cells:
            table.add_row(*map(Text, row))
        self._console.print(table)

    def _plain(self, titles: list[str], cells: list[list[str]]) -> None:
        """rich takes many seconds over a national table."""
        widths = [max(map(cell_len, column)) for column in zip(titles, *cells, strict=True)]
        for row in (titles, *cells):
            padded = (
                cell + " " * (width - cell_len(cell))
                for cell, width in zip(row, widths, strict=True)
            )
            print("  ".join(padded).rstrip())
