"""Where an answer is shown: lines and tables, on a terminal or in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from floormatch.answers.base.answer import Answer, MarketAnswer, is_impossible
from floormatch.errors import inert
from floormatch.show.sentences.words import Words

A = TypeVar("A", bound=Answer)


class Page(ABC):
    """All text passes through here, and stays text."""

    more = "--all shows them"
    """How to see the rows that were left out."""

    def __init__(self, words: Words, every_row: bool = False) -> None:
        self.words, self.every_row = words, every_row

    @abstractmethod
    def line(self, text: str = "", tone: str = "") -> None:
        """`tone` is `yes`, `no`, `undecided` or `title`."""

    @abstractmethod
    def _table(self, headers: Sequence[str], cells: list[list[str]]) -> None: ...

    def bar(self, share: float) -> str:
        return "█" * round(20 * share)

    def lines(self, texts: Iterable[str], most: int | None = None) -> None:
        """Lines past `most` need --all."""
        texts = list(texts)
        shown = texts if self.every_row else texts[:most]
        for text in shown:
            self.line(text)
        self.left_out(len(texts) - len(shown))

    def paragraph(self, texts: Sequence[str]) -> None:
        self.lines(["", *texts] if texts else [])

    def hint(self, text: str) -> None:
        """What to type next."""
        self.paragraph([text])

    def table(
        self, headers: Sequence[str], rows: Iterable[Sequence[object]], most: int | None = None
    ) -> None:
        """A header that starts with `>` marks figures. Rows past `most` need --all."""
        rows = list(rows)
        shown = rows if self.every_row else rows[:most]
        cells = [
            [f"{cell:,}" if isinstance(cell, int) else inert(str(cell)) for cell in row]
            for row in shown
        ]
        self._table(list(map(inert, headers)), cells)
        self.left_out(len(rows) - len(shown))

    def left_out(self, number: int) -> None:
        if number > 0:
            self.line(f"... and {number:,} more; {self.more}.")

    def show(self, answer: A, view: Callable[["Page", A], None]) -> None:
        """The answer through its view, unless it is that the rules can't be met."""
        if isinstance(answer, MarketAnswer) and is_impossible(answer):
            from floormatch.show.views.conflict import show_conflict

            show_conflict(self, answer.conflict)
        else:
            view(self, answer)
