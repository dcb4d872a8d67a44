"""What a header or a cell says of time: `Period 2`, `Monday morning`, `9:00-10:30`."""

import re
from typing import NamedTuple

from floormatch.files.tables.spelling import folded
from floormatch.importing.wording import headers

_UNIT = "period|block|session|slot|term|semester|trimester|quarter|week|day|rotation|shift"
_NTH = "[0-9]{1,2}(?:st|nd|rd|th)|first|second|third|fourth|fifth|sixth|seventh|eighth"
_DAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
_MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]
_SHORT = {name: name[:3] for name in (*_DAYS, *_MONTHS, "tues", "weds", "thur", "thurs", "sept")}
_CLOCK = "[0-9]{1,2}:[0-9]{2}"
_PERIOD = re.compile(
    rf"""\b(?:
        (?:{_UNIT}) \s* \#? (?: [0-9]{{1,2}} | (?<=\s)[a-h] )
        | (?:{_NTH}) \s+ (?:{_UNIT})
        | {"|".join([*_SHORT, *_SHORT.values()])}
        | morning | afternoon | evening | spring | summer | autumn | fall | winter
        | (?-i: AM | PM | May ) | (?<!\bi\s) [ap]m
        | {_CLOCK} (?: \s*[-–]\s* {_CLOCK} )?
    )\b""",
    re.IGNORECASE | re.VERBOSE,
)
_CHOICE = r"(?:choice|pref[a-z]*|option|wish|pick|rank)"
_NUMBERED_CHOICE = re.compile(
    rf"\b(?:{_NTH})\s*{_CHOICE}|\b{_CHOICE}\s*#?[0-9]{{1,2}}\b", re.IGNORECASE
)
_HOURS = re.compile(r"([0-9]{1,2})(?:[:.]([0-9]{2}))? ?(?:-|–|to) ?([0-9]{1,2})(?:[:.]([0-9]{2}))?")


class PeriodChoice(NamedTuple):
    """What a header such as `Monday 2nd choice` says."""

    period: str
    """Empty if no word of the header is known to name a time."""
    number: int | None
    rest: str
    """The header without the choice and its number."""


def period_in(text: str) -> str:
    """The words of the text that name a time, as `Mon AM` in `Max (Mon AM)`; empty if none does."""
    return " ".join(_PERIOD.findall(_spaced(text)))


def beside_period(text: str) -> str:
    """The text without the words that name a time."""
    return _PERIOD.sub(" ", _spaced(text))


def period_key(name: str) -> tuple[str, ...]:
    """The same value for `Mon` and `Monday`, or for `2nd period` and `Period 2`."""
    numbered = re.sub(rf"\b({_NTH})\b", lambda nth: str(headers.ordinal(nth[0])), folded(name))
    return tuple(sorted(_SHORT.get(word, word) for word in headers.words(numbered)))


def period_choice(header: str) -> PeriodChoice:
    """The period and the number of the choice that a header names."""
    text = _spaced(header)
    numbered = _NUMBERED_CHOICE.search(text)
    rest = " ".join(re.sub(r"[][()]", " ", _NUMBERED_CHOICE.sub(" ", text, 1)).split())
    number = headers.ordinal(numbered[0]) if numbered else None
    return PeriodChoice(period_in(rest), number, rest.strip(" -–:,.?"))


def overlap(first: str, second: str) -> bool:
    """Whether both are hours of one day that share some time, as `Mon 9-11` and `Mon 10-12` do."""
    (day, start, end), (other_day, other_start, other_end) = _hours(first), _hours(second)
    return day == other_day and max(start, other_start) < min(end, other_end)


def _hours(name: str) -> tuple[tuple[str, ...], int, int]:
    """The day, and the first and the last minute. Both are 0 if the name has no range of hours."""
    match = _HOURS.search(name)
    if not match:
        return (), 0, 0
    hour, minute, last_hour, last_minute = (int(part or 0) for part in match.groups())
    return period_key(name.replace(match[0], " ")), 60 * hour + minute, 60 * last_hour + last_minute


def _spaced(text: str) -> str:
    """The text with `Period1Choice2` and `mon_am` taken apart."""
    return re.sub(r"_|(?<=[a-z0-9])(?=[A-Z][a-z])", " ", text[:600])
