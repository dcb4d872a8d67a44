"""The lines of a large text, one at a time."""

import re
from collections.abc import Iterator

from floormatch.files.tables.grid import require_few_rows

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_LINES_TO_A_ROW = 3
"""Some lines are empty, and some cells span several, so a file may have more lines than rows."""


def lines_in(name: str, text: str) -> Iterator[str]:
    """Each line with its ending, without a copy of the whole text. Too many are refused at once."""
    require_few_rows(name, max(text.count("\n"), text.count("\r")) // _LINES_TO_A_ROW)
    return (line[0] for line in _LINE.finditer(text))
