"""A cell's value, from what the file stores for it (ECMA-376 Part 1, 18.18.11 and 18.17.4)."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, time, timedelta

from floormatch.files.tables.grid import require_few_cells
from floormatch.files.tables.values import CellType, Moment, Value, moment_value, number_value
from floormatch.files.tables.workbooks.iso_8601 import moment_in
from floormatch.files.tables.workbooks.xlsx.formats import PLAIN, NumberFormat
from floormatch.files.tables.workbooks.xlsx.markup import TRUE, Element, unescaped

_DAY = timedelta(days=1)
_DAY_0_OF_1904 = datetime(1904, 1, 1)
_DAY_0_OF_1900 = datetime(1899, 12, 30)
_FALSE_LEAP_DAY = 60
"""The 1900 system counts a 29 February 1900, which never was, so earlier days are off by one."""
_LONGEST_DURATION = timedelta.max.days


def shared_strings(name: str, part: Iterable[Element]) -> list[str]:
    """The texts to which cells refer by index. Each `si` has a `t` for each run of one font."""
    strings: list[str] = []
    runs: list[str] = []
    for tag, _, text in part:
        if tag == "t":
            runs.append(text)
        elif tag == "rPh":  # the last run was a phonetic guide, which is no part of the text
            del runs[-1:]
        elif tag == "si":
            strings.append(unescaped("".join(runs)))
            require_few_cells(name, len(strings))
            runs.clear()
    return strings


@dataclass
class CellDecoder:
    """All that the sheets of a workbook share, and without which a cell can't be read."""

    strings: list[str] = field(default_factory=list)
    formats: dict[str, NumberFormat] = field(default_factory=dict)
    from_1904: bool = False
    """Whether days count from 1904, as on older Macs, rather than from 1900."""

    def value(self, type_code: str, style: str, stored: str) -> Value:
        """The value of a cell with the attributes `t` and `s`, and the `stored` text of its `v`."""
        if type_code == "s":
            return CellType.TEXT, self.strings[int(stored)]
        if type_code == "n":
            return self._number(stored, self.formats.get(style, PLAIN))
        if type_code == "b":
            return CellType.BOOLEAN, str(stored.strip().lower() in TRUE)
        if type_code == "d":
            return self._iso_date(stored, self.formats.get(style, PLAIN))
        if type_code == "e":
            return CellType.ERROR, stored
        return CellType.TEXT, unescaped(stored)

    def _number(self, stored: str, number_format: NumberFormat) -> Value:
        """The value of a stored number, which its format may make a count of days."""
        try:
            number = int(stored) if stored.isdigit() else float(stored)  # a long id stays exact
        except ValueError:  # some programs store text without giving its type
            return CellType.TEXT, unescaped(stored)
        if number_format.shows == "duration" and abs(number) < _LONGEST_DURATION:
            return moment_value(_days(number))
        if number_format.shows == "moment" and (moment := self._moment(number)) is not None:
            return moment_value(moment)
        if number_format.shows == "percentage":
            return CellType.PERCENTAGE, number_value(number)[1]
        return number_value(number, number_format.least_digits)

    def _moment(self, serial: float) -> Moment | None:
        """The date or time with this serial number, or None if the calendar has no such day."""
        if not serial >= 0:  # which is true of NaN too
            return None
        try:
            since_day_0 = _days(serial)
            if since_day_0 < _DAY:
                return (datetime.min + since_day_0).time()
            return self._day_0(serial < _FALSE_LEAP_DAY) + since_day_0
        except OverflowError:
            return None

    def _day_0(self, before_false_leap_day: bool) -> datetime:
        if self.from_1904:
            return _DAY_0_OF_1904
        return _DAY_0_OF_1900 + _DAY if before_false_leap_day else _DAY_0_OF_1900

    def _iso_date(self, stored: str, number_format: NumberFormat) -> Value:
        """The value of a date in ISO 8601, which is stored for some times and durations too."""
        try:
            moment = moment_in(stored.strip())
        except (ValueError, OverflowError):
            return CellType.TEXT, stored
        if number_format.shows == "duration" and isinstance(moment, time):
            moment = datetime.combine(datetime.min, moment) - datetime.min
        elif number_format.shows == "duration" and isinstance(moment, datetime):
            moment -= self._day_0(moment < datetime(1900, 3, 1))
        elif isinstance(moment, datetime) and _DAY_0_OF_1900 <= moment < datetime(1900, 1, 1):
            moment = moment.time()  # day 0 stands for no date
        return moment_value(moment)


def _days(days: float) -> timedelta:
    """So many days, to the millisecond, which is all that a spreadsheet keeps."""
    whole, fraction = divmod(days, 1)
    return timedelta(days=whole, milliseconds=round(fraction * 86_400_000))
