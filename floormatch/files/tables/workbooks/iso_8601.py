"""Dates, times and durations in ISO 8601, as .ods files and strict .xlsx files store them."""

import re
from datetime import datetime, time, timedelta

from floormatch.files.tables.values import Moment

_DECIMAL = r"[0-9]{1,9}(?:\.[0-9]+)?"
_DURATION = re.compile(
    rf"(-)?P(?=.*[0-9])(?:({_DECIMAL})D)?"
    rf"(?:T(?:({_DECIMAL})H)?(?:({_DECIMAL})M)?(?:({_DECIMAL})S)?)?"
)


def _duration_in(text: str) -> timedelta | None:
    """The duration in a text such as `PT36H00M00S`, or None if the text is no duration."""
    match = _DURATION.fullmatch(text)
    if not match:
        return None
    minus, *parts = match.groups("")
    days, hours, minutes, seconds = (float(part or 0) for part in parts)
    length = timedelta(days=days, hours=hours, minutes=minutes, seconds=round(seconds, 3))
    return -length if minus else length


def moment_in(text: str) -> Moment:
    """The date, time or duration in a text. Raises `ValueError` if there is none.

    A time zone is dropped, since a cell has none.
    """
    if (duration := _duration_in(text)) is not None:
        return duration
    if re.match(r"T?[0-9]{2}:", text):
        return rounded(datetime.combine(datetime.min, time.fromisoformat(text))).time()
    return rounded(datetime.fromisoformat(text))


def rounded(moment: datetime) -> datetime:
    """The moment to the nearest millisecond, since 09:30 may be stored as 09:29:59.9999."""
    whole_second = moment.replace(microsecond=0, tzinfo=None)
    return whole_second + timedelta(milliseconds=round(moment.microsecond / 1000))
