"""Names as people type them into tables: the differences that make no difference."""

import re
from functools import lru_cache
from unicodedata import normalize

_UNSEEN = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u2060\ufeff"))
_PLAIN = _UNSEEN | str.maketrans("’‘“”–—", "''\"\"--")


def trimmed(cell: str) -> str:
    """The cell in Unicode NFC, without spaces or invisible marks at its ends."""
    if cell.isascii():
        return cell.strip()
    return normalize("NFC", cell.strip().strip("\u200b\ufeff").strip())


def whole_id(cell: str) -> str:
    """The id `12` for `12.0`, as a column of numbers is often saved; any other cell as it is."""
    return match[1] if (match := re.fullmatch(r"(0|[1-9][0-9]*)[.,]0", cell)) else cell


@lru_cache(maxsize=1 << 16)
def folded(cell: str) -> str:
    """The cell without letter case, spacing, typographic marks and a trailing `.0`."""
    return whole_id(" ".join(normalize("NFKC", cell).translate(_PLAIN).casefold().split()))
