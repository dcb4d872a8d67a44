"""Names that are nearly the same, so that one may be the other, misspelt."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from unicodedata import combining, normalize

_NUMBER = re.compile(r"(?:^-)?\d+")


def plain(name: str) -> str:
    """The name without letter case, accents and extra spaces."""
    if not name.isascii():
        name = "".join(letter for letter in normalize("NFKD", name) if not combining(letter))
    return " ".join(name.casefold().split())


def _parts(name: str) -> list[str]:
    """The words, numbers and signs of a name."""
    return re.findall(r"[^\W\d_]+|\d+|[+#]", plain(name)[:200])


def _marks(name: str) -> list[str]:
    """The numerals and very short words of a name, which tell `Lab A` from `Lab B`."""
    return [part for part in _parts(name) if re.fullmatch(r"\d+|.{1,2}|[ivx]+", part)]


def alike(first: str, second: str) -> bool:
    """Whether one name is likely to be the other, misspelt."""
    ratio = SequenceMatcher(None, plain(first)[:200], plain(second)[:200]).ratio()
    return ratio >= 0.75 and _marks(first) == _marks(second)


def twins(names: Iterable[str]) -> list[tuple[str, str]]:
    """Pairs of names one slip of the hand apart. Numbers and single letters tell names apart.

    Only names that share a key are compared, as in the symmetric delete method of spelling
    correction, so that the time is about linear in the number of names.
    """
    by_key: dict[tuple[str, ...], list[str]] = {}
    pairs: dict[tuple[str, str], None] = {}
    for name in names:
        for key in _keys(name):
            earlier = by_key.setdefault(key, [])
            if len(earlier) < 10:
                pairs.update(((other, name), None) for other in earlier if _one_slip(other, name))
                earlier.append(name)
    return list(pairs)


def _keys(name: str) -> set[tuple[str, ...]]:
    """The name without its punctuation; and its marks with its words, less at most one letter."""
    parts, marks = _parts(name), _marks(name)
    text = "".join(part for part in parts if part not in marks)
    slips = {text[:i] + text[i + 1 :] for i in range(len(text))} if len(text) > 3 else set()
    return {("", "".join(parts)), *((*marks, slip) for slip in (text, *slips) if slip)}


def _one_slip(first: str, second: str) -> bool:
    """Whether the names differ by punctuation, by one letter, or by two letters swapped."""
    a, b = (re.sub(r"[^\w+#]|_", "", plain(name)) for name in (first, second))
    if a == b:
        return bool(a) and _NUMBER.findall(first) == _NUMBER.findall(second)
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    while a and b and a[-1] == b[-1]:
        a, b = a[:-1], b[:-1]
    return max(len(a), len(b)) == 1 or (len(a) == 2 and a == b[::-1])
