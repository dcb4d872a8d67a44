"""Number formats (ECMA-376 Part 1, 18.8.30 and 18.8.31), which alone make a number a date."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from floormatch.files.tables.workbooks.xlsx.markup import Element


class NumberFormat(NamedTuple):
    """As much of a format as changes what a number means."""

    shows: Literal["number", "percentage", "moment", "duration"] = "number"
    """A moment is a date, a time of day, or both."""
    least_digits: int = 0
    """The width to which a whole number is padded with zeros, as an id may be: 3 for `000`."""


PLAIN = NumberFormat()

_BUILT_IN_MOMENTS = (
    *range(14, 23),
    45,
    47,
    *range(27, 37),  # Chinese, Japanese and Korean, like the next
    *range(50, 59),
    *range(71, 79),  # Thai, like the next two
    80,
    81,
)
_BUILT_IN_DURATIONS = (46, 79)
_BUILT_IN_PERCENTAGES = (9, 10, 67, 68)  # the last two are Thai
_BUILT_IN = {
    **{str(number): NumberFormat("percentage") for number in _BUILT_IN_PERCENTAGES},
    **{str(number): NumberFormat("moment") for number in _BUILT_IN_MOMENTS},
    **{str(number): NumberFormat("duration") for number in _BUILT_IN_DURATIONS},
}
"""The formats that a workbook uses by number without defining them. The others are plain."""

_LONGEST_CODE = 255
_NOT_A_FIELD = re.compile(
    r"""
    "[^"]*"                          # text in quotation marks
    | [\\_*].                        # a character that is escaped, left as a gap, or repeated
    | \[ (?! (h+|m+|s+) \] ) [^]]* \]  # a colour, a condition or a locale, but not `[h]`
    | general | standard             # the default format, by name
    """,
    re.VERBOSE,
)


def formats_by_style(styles: Iterable[Element]) -> dict[str, NumberFormat]:
    """The format of each cell style, by the index that a cell gives in its attribute `s`.

    The cell styles are the `xf` in `cellXfs`. Those in `cellStyleXfs`, before them, are templates,
    and any `numFmt` after them belongs to conditional formatting.
    """
    by_id = dict(_BUILT_IN)
    ids: list[str] = []
    for tag, attributes, _ in styles:
        if tag == "numFmt":
            by_id[attributes["numFmtId"]] = format_of(attributes.get("formatCode", ""))
        elif tag == "xf":
            ids.append(attributes.get("numFmtId", "0"))
        elif tag == "cellStyleXfs":
            ids.clear()
        elif tag == "cellXfs":
            break
    return {str(style): by_id.get(format_id, PLAIN) for style, format_id in enumerate(ids)}


def format_of(code: str) -> NumberFormat:
    """The meaning of a format code, such as `d/m/yy`, `[h]:mm` or `0.0 "days"`."""
    code = code[:_LONGEST_CODE].lower()
    if set(code) == {"0"}:
        return NumberFormat(least_digits=len(code))
    # The sections after the first are for negative numbers, for zero and for text.
    fields = _NOT_A_FIELD.sub("", code).split(";")[0].strip()
    if re.search(r"\[(h+|m+|s+)\]", fields):
        return NumberFormat("duration")
    # Letters after a digit's place are a unit that was left unquoted. `aaa` is a weekday.
    if re.search(r"[dmyhs]|aaa", fields) and not fields.startswith(("0", "#", "?")):
        return NumberFormat("moment")
    return NumberFormat("percentage") if "%" in fields else PLAIN
