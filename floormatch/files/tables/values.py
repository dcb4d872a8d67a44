"""The types of cell, and the one way in which each is written as text, whatever the file."""

from datetime import date, datetime, time, timedelta
from enum import IntEnum


class CellType(IntEnum):
    """What a workbook says that a cell holds. In a text file, every cell is `TEXT`."""

    TEXT = 0
    NUMBER = 1
    """Written with a decimal point, and with no separator for thousands: `87.125`."""
    DATE = 2
    """`2027-03-01`, or with a time of day, `2027-03-01 09:30:00`."""
    TIME = 3
    """`09:30:00`."""
    DURATION = 4
    """`36:00`, or `36:00:30`. One that is less than a day is written as a time is."""
    BOOLEAN = 5
    """`True` or `False`."""
    ERROR = 6
    """What a failed formula shows, such as `#N/A`."""
    UNCOMPUTED = 7
    """A formula that was never computed, or may not have been. Its text is only a stand-in."""
    PERCENTAGE = 8
    """A number that is shown in per cent. Its text is what is stored: `0.15` for 15%."""


Value = tuple[CellType, str]
"""A cell's type and its text."""

Moment = datetime | date | time | timedelta


def number_value(number: float, least_digits: int = 0) -> Value:
    """The value of a number. A whole one has no point, and is padded with zeros, as in `007`."""
    if number % 1 == 0:
        return CellType.NUMBER, str(int(number)).zfill(least_digits)
    return CellType.NUMBER, str(number)


def moment_value(moment: Moment) -> Value:
    """The value of a date, a time or a duration. A date's time is left out if it is midnight."""
    if isinstance(moment, timedelta):
        return CellType.DURATION, _duration_text(moment)
    if isinstance(moment, time):
        return CellType.TIME, str(moment)
    if isinstance(moment, datetime) and moment.time() == time():
        return CellType.DATE, str(moment.date())
    return CellType.DATE, str(moment)


def _duration_text(duration: timedelta) -> str:
    """The duration in hours and minutes, and in seconds if it has any."""
    clock = (datetime.min + abs(duration) % timedelta(days=1)).time()
    if duration.days == 0:
        return str(clock)
    sign = "-" if duration.days < 0 else ""
    hours = abs(duration) // timedelta(hours=1)
    _, minutes, seconds = str(clock).split(":")
    if seconds == "00":
        return f"{sign}{hours}:{minutes}"
    return f"{sign}{hours}:{minutes}:{seconds}"


def seconds_in(text: str) -> float:
    """The seconds that the text of a `TIME` or a `DURATION` cell stands for."""
    parts = map(float, text.removeprefix("-").split(":"))
    seconds = sum(part * unit for part, unit in zip(parts, (3600, 60, 1), strict=False))
    return -seconds if text.startswith("-") else seconds
