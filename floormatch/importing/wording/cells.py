"""What a cell holds: nothing, a yes or a no, or a number as its locale writes it."""

import re
from functools import lru_cache

from floormatch.errors import quote
from floormatch.files import limits
from floormatch.files.markets.names import name_fault
from floormatch.files.tables.spelling import folded, whole_id
from floormatch.importing.dialogue.job import Job
from floormatch.importing.wording import headers

_PLACEHOLDERS = frozenset(("-", "--", "---", "–", "—", "n/a", "na", "none", "nan", "null", "#n/a"))
_ERRORS = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|ERROR!|SPILL!|NV)")
_NUMBER = re.compile(r"[+-]?([0-9]{1,30}([.,][0-9]{0,30})?|[.,][0-9]{1,30})([eE][+-]?[0-9]{1,2})?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"-?[0-9]{1,3}([.,\s])[0-9]{3}(?:\1[0-9]{3})*(?!\1)[.,][0-9]{1,2}")
"""Thousands before decimals, as in `1,200.5`, which can mean only one thing."""
_LABELLED = re.compile(r"([0-9]{1,3})\s*(?:[-–=:(]\s*|\.\s+)[^\W\d_].*|[^\d]+ \(([0-9]{1,3})\)")
_YES = headers.vocabulary(
    "yes y x true t ok on checked selected eligible allowed ja oui si sim evet ✓ ✔ ☑ ✅"
)
_NO = headers.vocabulary(
    "no n false f off unchecked ineligible forbidden nein non nee nao hayır ✗ ✘ ☐ ❌"
)


def is_blank(cell: str) -> bool:
    """Whether the cell is empty, or holds a mark that stands for nothing."""
    return not cell or cell.casefold() in _PLACEHOLDERS


def parts_of(cell: str) -> list[str]:
    """The types, or other short values, that share a cell."""
    return [part for part in map(str.strip, re.split(r"[;,|\n]", cell)) if not is_blank(part)]


def is_error(cell: str) -> bool:
    """Whether it is what a spreadsheet shows for a formula that failed."""
    return bool(_ERRORS.fullmatch(cell))


def is_moment(cell: str) -> bool:
    """Whether the cell begins as a date or a time of day does."""
    return bool(re.match(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{2,4}\b|[0-9]{1,2}:[0-9]{2}", cell))


def is_email(cell: str) -> bool:
    """Whether the cell is an email address."""
    return len(cell) < 300 and bool(re.fullmatch(r"[^@\s]+@[^@\s]+\.\w+", cell))


def yes_or_no(cell: str) -> bool | None:
    """True for a yes and False for a no, in several languages; None for anything else."""
    text = headers.plain(folded(cell))
    if text in _YES or text == "1":
        return True
    if text in _NO or text == "0":
        return False
    return None


def _narrow(cell: str) -> str:
    """Full-width digits, as an East Asian keyboard types them, in ASCII."""
    return "".join(chr(ord(c) - 0xFEE0) if "！" <= c <= "～" else c for c in cell)


def number(cell: str) -> float | None:
    """The number in the cell, with a decimal point or comma; None if it holds none."""
    text = (cell if cell.isascii() else _narrow(cell)).replace("−", "-").removesuffix("%").strip()
    if grouped := _GROUPED.fullmatch(text):
        text = text.replace(grouped[1], "")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


@lru_cache(maxsize=1 << 14)
def is_ordinal(cell: str) -> bool:
    """Whether the cell is an ordinal, such as `1st`, `second` or `Choice 3`."""
    if number(cell) is not None or headers.ordinal(cell) is None:
        return False
    if headers.speaks_of_choice(cell):
        return True
    is_a_list = bool(re.search(r"[0-9] ?[,;] ?[0-9]", cell))  # as `[4, 17]` is
    return not (headers.stem(cell) or cell[-1].isdigit() or is_a_list)


@lru_cache(maxsize=1 << 14)
def figure(cell: str) -> float | None:
    """A number, an ordinal, or a number with a label, as in `5 (best)`."""
    if (value := number(cell)) is not None:
        return value
    if labelled := _LABELLED.fullmatch(cell[:200]):
        return float(labelled[1] or labelled[2])
    return headers.ordinal(cell) if is_ordinal(cell) else None


def may_be_thousands(cell: str) -> bool:
    """Whether the cell is like `1.250`, which locales read differently."""
    return bool(_THOUSANDS.fullmatch(cell))


def possible_thousands(cells: list[str]) -> set[str]:
    """The figures like `1.250`, if they stand beside whole hundreds and so may be thousands."""
    plain = [cell for cell in cells if number(cell) is not None and not may_be_thousands(cell)]
    if any("." in cell or "," in cell for cell in plain):
        return set()
    hundreds = any((number(cell) or 0) >= 100 for cell in plain)
    return set(filter(may_be_thousands, cells)) if hundreds else set()


def head_count(job: Job, cell: str, place: str) -> int | None:
    """A capacity, a floor or a ceiling; None for an empty or a faulty cell."""
    value = None if cell.endswith("%") else number(cell)
    if is_error(cell):
        job.fault(place, f"this cell holds the error {cell}. Mend it, or clear it.")
    elif is_blank(cell):
        if cell:
            job.repair("placeholder", place, f"{quote(cell)} is an empty cell")
    elif may_be_thousands(cell):
        mend = "Write one with no decimals, and no separator for thousands."
        job.fault(place, f"{quote(cell)} is no plain whole number. {mend}")
    elif value is None or value % 1 or not 0 <= value <= limits.NUMBER:
        job.fault(place, f"{quote(cell)} is no number of doctors. Write a whole number, 0 or more.")
    else:
        return int(value)
    return None


def size_range(cell: str) -> tuple[int, int] | None:
    """The floor and the capacity in `3-5` or `3 to 5`."""
    match = re.fullmatch(r"([0-9]{1,6}) ?(?:-|–|to) ?([0-9]{1,6})", cell)
    return (int(match[1]), int(match[2])) if match and int(match[1]) <= int(match[2]) else None


def is_unlimited(cell: str) -> bool:
    """Whether the cell says that there is no limit."""
    pattern = r"unlimited|no (limit|cap|max|maximum)|inf|infinit[ey]|∞|any|all|unbegrenzt|illimite"
    return bool(re.fullmatch(pattern, headers.plain(folded(cell))))


def own_name(job: Job, cell: str, place: str) -> str:
    """The name that a row or a column gives itself."""
    if fault := name_fault(cell):
        job.fault(place, fault)
    if (name := whole_id(cell)) != cell:
        job.repair("id written as a decimal", place, f"{quote(cell)} is {quote(name)}")
    return name


def value_of(cell: str) -> str:
    """The same text for `1000`, `1000.0` and `1000,00`, or for `No` and `no`."""
    text = folded(cell)
    if (
        text[-1:].isdigit()
        and not any(map(str.isalpha, text))
        and (found := figure(text)) is not None
    ):
        return str(int(found)) if found % 1 == 0 and abs(found) < 1e15 else repr(found)
    return text


def means_no_choice(cell: str) -> bool:
    """Whether the cell says that no hospital is chosen, as `no preference` or `?` does."""
    in_words = r"no ?(other |further )?(pref\w*|choice|answer|opinion)|not applicable|any"
    return bool(re.fullmatch(rf"{in_words}|0|-1|\?+|\.+|x|/", folded(cell)))
