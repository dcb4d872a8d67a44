"""Lines and tables on standard output."""

import os
import sys
from collections.abc import Sequence

from rich import box
from rich.cells import cell_len
from rich.console import Console, JustifyMethod
from rich.table import Table
from rich.text import Text as Styled

from floormatch.messages import Message, Setting, Text, as_flag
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
"""A longer word may be split across lines."""
_GAP = 2
"""The spaces between two columns."""


def _longest_word(column: Sequence[str]) -> int:
    return max((cell_len(word) for cell in column for word in cell.split()), default=0)


def _narrowings(columns: list[tuple[str, ...]]) -> list[list[int]]:
    """The columns' least widths with their headers wrapped, and then with their cells too."""
    words = [min(_LONGEST_WORD, _longest_word(column)) for column in columns]
    bodies = [max(map(cell_len, column[1:]), default=0) for column in columns]
    return [list(map(max, words, bodies)), words]


def _widths(columns: list[tuple[str, ...]], room: int) -> list[int]:
    """The columns' widths, narrowed towards `room` by taking from the one with most to spare."""
    widths = [max(map(cell_len, column)) for column in columns]
    for least in _narrowings(columns):
        while widths != least:
            excess = sum(widths) + _GAP * (len(widths) - 1) - room
            if excess <= 0:
                break
            spare = [width - floor for width, floor in zip(widths, least, strict=True)]
            widths[spare.index(max(spare))] -= max(1, min(excess, max(spare)) // 2)
    return widths


def _key_columns(cells: list[list[str]], size: int) -> int:
    """The fewest leading columns that tell the rows apart; or 1, if it takes all `size` of them."""
    for keys in range(1, size):
        if len({tuple(row[:keys]) for row in cells}) == len(cells):
            return keys
    return 1


class Screen(Page):
    """A page that prints, fits tables to the terminal's width, and spells settings as flags."""

    how_to_see_more = Message(Setting("all"), " shows them")

    def __init__(self, words: Words, every_row: bool = False) -> None:
        super().__init__(words, every_row)
        self._wraps = sys.stdout.isatty() or "COLUMNS" in os.environ
        self._console = Console(
            highlight=False, markup=False, emoji=False, width=None if self._wraps else 10_000
        )

    def spell(self, setting: Setting) -> str:
        flag = as_flag(setting)
        return flag.replace("--output", "-o", 1) if setting.name == "output" else flag

    def hint(self, text: Text) -> None:
        self.paragraph([text])

    def _line(self, text: str, tone: str) -> None:
        shown = Styled(text, style=_STYLES[tone])
        if self._wraps and text.startswith("- "):  # an item's further lines hang under its first
            lines = shown[2:].wrap(self._console, max(1, self._console.width - 2))
            shown = Styled("- ") + Styled("\n  ").join(lines)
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
            if number:
                self.line()
            self._rich([headers[i] for i in part], [[row[i] for i in part] for row in cells])
        if not parts:  # too narrow for any table, so each row becomes a line
            for row in cells:
                pairs = zip(titles, row, strict=True)
                self.line("; ".join(f"{title}: {cell}" for title, cell in pairs if title))

    def _parts(self, titles: list[str], cells: list[list[str]]) -> list[list[int]]:
        """The columns' numbers for one table, or for two; or no table, if neither fits.

        Both have the columns that tell the rows apart. The last three stay together, since a figure
        may need those before it.
        """
        columns = list(zip(titles, *cells, strict=True))
        size = len(columns)
        room = self._console.width + _GAP
        keys = _key_columns(cells, size)
        for least in _narrowings(columns):
            widths = [width + _GAP for width in least]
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
            table.add_column(Styled(title), justify=justify, overflow="fold", width=width)
        for row in cells:
            table.add_row(*map(Styled, row))
        self._console.print(table)

    def _plain(self, titles: list[str], cells: list[list[str]]) -> None:
        """Print padded columns without rich, which takes many seconds over a national table."""
        widths = [max(map(cell_len, column)) for column in zip(titles, *cells, strict=True)]
        for row in (titles, *cells):
            padded = (
                cell + " " * (width - cell_len(cell))
                for cell, width in zip(row, widths, strict=True)
            )
            print("  ".join(padded).rstrip())
