"""The shared views of `show/`, as lines and tables for a template."""

from collections.abc import Sequence
from dataclasses import dataclass

from floormatch.messages import Setting, Text, plain
from floormatch.show.pages.page import Page
from floormatch.show.sentences.words import Words
from floormatch.web.pages.controls import as_control, for_the_page

_MOST_BLOCKS = 200


@dataclass(frozen=True)
class Block:
    """A line with its tone, or else a table."""

    text: str = ""
    tone: str = ""
    headers: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()


class Blocks(Page):
    """A page that gathers what a view shows, and spells settings as the page's controls."""

    how_to_see_more = "the command at the foot of this page has them"

    def __init__(self, words: Words) -> None:
        super().__init__(words)
        self._blocks: list[Block] = []

    @property
    def blocks(self) -> list[Block]:
        """What has been shown, cut short if it is very long."""
        left_out = [Block("... and more.")] if len(self._blocks) > _MOST_BLOCKS else []
        return self._blocks[:_MOST_BLOCKS] + left_out

    def spell(self, setting: Setting) -> str:
        return as_control(setting, self.words)

    def hint(self, text: Text) -> None:
        """Show nothing, since the page's reader types no commands."""

    def line(self, text: Text = "", tone: str = "") -> None:
        super().line(plain(text), tone)

    def _line(self, text: str, tone: str) -> None:
        if text:
            self._blocks.append(Block(for_the_page(text, self.words), tone))

    def _table(self, headers: Sequence[str], cells: list[list[str]]) -> None:
        headed = [index for index, header in enumerate(headers) if header]  # a bar has no header
        rows = [[row[index] for index in headed] for row in cells]
        self._blocks.append(Block(headers=[headers[index] for index in headed], rows=rows))
