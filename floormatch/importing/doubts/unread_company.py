"""Unused columns that may say who stays together, or who is kept apart."""

import re

from floormatch.importing.tables.column import Column, holds_names
from floormatch.importing.wording import headers
from floormatch.importing.wording.names import Known

_APART = re.compile(r"\b(apart|separat\w+)\b")
_TOGETHER = re.compile(r"\b(together|with|couple|budd(y|ies)|spouse|siblings?)\b")
_LABELS = (("team",), ("couple",), ("couple", "id"), ("team", "id"), ("team", "name"))


def company_role(column: Column, doctors: Known) -> str | None:
    """`together` or `apart`, if a column of the doctors' table may be that."""
    words = headers.words(column.header)
    if words in _LABELS and len(set(column.sample)) < len(column.sample):
        return "together"
    text = " ".join(words)
    is_apart = bool(_APART.search(text)) or headers.refuses(column.header)
    is_together = bool(_TOGETHER.search(text)) or headers.asks_for_company(text)
    if not ((is_apart or is_together) and holds_names(column, doctors)):
        return None
    return "apart" if is_apart else "together"
