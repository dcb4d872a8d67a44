"""When a form was sent, as its tool wrote it."""

import re
from collections.abc import Sequence
from datetime import datetime, timedelta

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ZONES = {"cet": 1, "cest": 2, "bst": 1, "eet": 2, "eest": 3, "est": -5, "edt": -4, "cst": -6}
_ZONES |= {"cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_MOMENT = re.compile(
    r"(?:[a-z]+day,? )?(?:(\d{1,4})[-/. ] ?(\d{1,2}|[a-z]{3,9})|([a-z]{3,9}) (\d{1,2}))"
    r"[-/., ] ?(\d{1,4})"
    r"(?:[t, ]+(\d{1,2})[:.](\d\d)(?:[:.](\d\d(?:[.,]\d{1,9})?))? ?(?:([ap])\.? ?m\.?)?"
    r" ?([a-z]{1,5})? ?(?:([+-])(\d{1,2}):?(\d\d)?)?)?"
)


def moment(cell: str, day_first: bool) -> float | None:
    """Seconds since the year 1; None if the cell is no date when read that way round."""
    match = _MOMENT.fullmatch(" ".join(cell.casefold().split()))
    if not match or not (date := _date(match.groups()[:5], day_first)):
        return None
    year, month, day = date
    hour, minute, second, half, zone, sign, zone_hours, zone_minutes = match.groups()[5:]
    hours = int(hour or 0)
    if half:
        hours = hours % 12 + (12 if half == "p" else 0)
    try:
        local = datetime(year + 2000 if year < 100 else year, month, day, hours, int(minute or 0))
    except ValueError:
        return None
    ahead = timedelta(hours=int(zone_hours or _ZONES.get(zone, 0)), minutes=int(zone_minutes or 0))
    since = local - datetime.min + (ahead if sign == "-" else -ahead)
    return since.total_seconds() + float((second or "0").replace(",", "."))


def _date(groups: Sequence[str], day_first: bool) -> tuple[int, int, int] | None:
    """The year, month and day in `2027-03-01`, `1/3/27`, `1 Mar 2027` or `March 1, 2027`."""
    first, second, leading_month, day_after_month, last = groups
    if leading_month or second.isalpha():
        month = (leading_month or second)[:3]
        if month not in _MONTHS:
            return None
        return int(last), _MONTHS.index(month) + 1, int(day_after_month or first)
    if len(first) == 4:
        return int(first), int(second), int(last)
    if day_first:
        return int(last), int(second), int(first)
    return int(last), int(first), int(second)
