"""The character between the cells of a text table: as a user names it, or as the rows show it."""

import csv
import re
from collections import Counter
from itertools import islice

from floormatch.errors import InputError, quote
from floormatch.files.tables.lines import lines_in
from floormatch.messages import Message, Setting

NAMED_SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
"""Words for the usual separators, most of which are awkward to type in a shell."""

_CANDIDATES = ",;\t|"
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 200
_NAME_AND_LIST = re.compile(r"[^,;|\t]+,[^\s,][^,]*")
"""A line such as `Ada,City;Hills`, whose only comma stands right after its first cell."""


def separator_named(given: str) -> str:
    r"""The separator that a user means by a character, by `\t`, or by a word such as `tab`."""
    separator = "\t" if given == r"\t" else NAMED_SEPARATORS.get(given.lower(), given)
    if len(separator) != 1 or separator in '"\r\n\0' or separator.isalnum():
        raise InputError(
            Message(
                Setting("separator"),
                f": {quote(given)} can't stand between cells. "
                f"Give one mark, such as ';', or one of {', '.join(NAMED_SEPARATORS)}.",
            )
        )
    return separator


def likeliest_separator(text: str) -> str:
    """The separator that cuts the first rows most regularly.

    `csv.Sniffer` is not used, since a title or a few ragged rows defeat it.
    """
    sample = text[:_SAMPLE_CHARACTERS]
    best = max(_CANDIDATES, key=lambda candidate: _regularity(sample, candidate))
    lines = filter(None, sample.splitlines()[:_SAMPLE_ROWS])
    if best in ";|" and all(map(_NAME_AND_LIST.fullmatch, lines)):
        return ","
    return best


def _regularity(sample: str, separator: str) -> tuple[float, bool]:
    """A score for the separator, which is higher for a better one.

    It counts the rows that are cut at all. The share of rows that have the commonest width breaks
    ties. After that a comma loses, since commas inside cells (decimals, lists) can be regular too.
    """
    try:
        rows = list(islice(csv.reader(lines_in("", sample), delimiter=separator), _SAMPLE_ROWS))
    except csv.Error:
        return 0, False
    widths = [len(row) for row in rows if any(row)]
    rows_by_width = Counter(width for width in widths if width > 1)
    if not rows_by_width:
        return 0, False
    share_of_commonest = max(rows_by_width.values()) / (len(widths) + 1)  # always below 1
    if not any(any(row[1:]) for row in rows):  # it only ends the lines
        return share_of_commonest, False
    return rows_by_width.total() + share_of_commonest, separator != ","
