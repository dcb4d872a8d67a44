"""Names as people type them into tables: the differences that make no difference."""

import re
from unicodedata import normalize

_INVISIBLE = "\u00ad\u200b\u200e\u200f\u2060\ufeff"
"""The soft hyphen, the spaces of no width, and the marks of direction."""
_PLAIN_MARKS = str.maketrans("’‘“”–—", "''\"\"--", _INVISIBLE)
_ANY_MARK = re.compile(f"[{''.join(map(chr, _PLAIN_MARKS))}]")
_WHOLE_DECIMAL = re.compile(r"(0|[1-9][0-9]*)[.,]0")


def trimmed(cell: str) -> str:
    """The cell in Unicode NFC, without spaces or invisible marks at its ends."""
    if cell.isascii():
        return cell.strip()
    return normalize("NFC", cell.strip().strip("\u200b\ufeff").strip())


def whole_id(cell: str) -> str:
    """The id `12` for `12.0`, as a column of numbers is often saved; any other cell as it is."""
    match = _WHOLE_DECIMAL.fullmatch(cell)
    return match[1] if match else cell


def folded(cell: str) -> str:
    """The cell without letter case, spacing, typographic marks and a trailing `.0`.

    This is Unicode's caseless matching, after compatibility normalisation (NFKC).
    """
    if cell.isalnum() and cell.isascii():  # most cells, for which the rest would change nothing
        return cell.lower()
    if not cell.isascii():
        cell = normalize("NFKC", cell)
        if _ANY_MARK.search(cell):  # translating is several times slower than looking
            cell = cell.translate(_PLAIN_MARKS)
    text = " ".join(cell.casefold().split())
    return whole_id(text) if text.endswith((".0", ",0")) else text
