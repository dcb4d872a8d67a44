"""Lines and tables as the HTML that a notebook shows."""

from collections.abc import Sequence
from html import escape

from floormatch.messages import Setting, Text, as_argument
from floormatch.show.pages.page import Page
from floormatch.show.sentences.words import Words

_MOST_PIECES = 200


class Notebook(Page):
    """A page that gathers HTML, and spells settings as the library's arguments."""

    how_to_see_more = "to_dict() has them"

    def __init__(self, words: Words) -> None:
        super().__init__(words)
        self._pieces: list[str] = []

    def spell(self, setting: Setting) -> str:
        return as_argument(setting)

    def hint(self, text: Text) -> None:
        """Show nothing, since a notebook's reader has the whole result at hand."""

    def _line(self, text: str, tone: str) -> None:
        shown = escape(text) or "&nbsp;"
        self._pieces.append(f"<div><b>{shown}</b></div>" if tone else f"<div>{shown}</div>")

    def _table(self, headers: Sequence[str], cells: list[list[str]]) -> None:
        sides = ["right" if header.startswith(">") else "left" for header in headers]

        def row(tag: str, texts: Sequence[str]) -> str:
            pairs = zip(sides, map(escape, texts), strict=True)
            own = (f'<{tag} style="text-align: {side}">{text}</{tag}>' for side, text in pairs)
            return f"<tr>{''.join(own)}</tr>"

        head = row("th", [header.lstrip(">") for header in headers])
        body = "".join(row("td", texts) for texts in cells)
        self._pieces.append(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")

    def html(self) -> str:
        """The HTML of what has been shown, cut short if it is very long."""
        pieces = self._pieces[:_MOST_PIECES]
        if len(self._pieces) > _MOST_PIECES:
            pieces.append(f"<div>... and more; {self.how_to_see_more}.</div>")
        # The classes keep MathJax from reading a name with dollar signs as a formula.
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(pieces)}</div>'
