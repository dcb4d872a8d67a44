"""The sheet with a row for each doctor, and a column for each time slot.

A `per_doctor` of 1 states a time slot, but also an activity that is offered twice, and the file
doesn't say which. Where some such regions are named like times, those are the slots. Otherwise the
slots are taken to be the largest that don't overlap, and any further ones that add a hospital.
"""

import re
from collections.abc import Mapping

from floormatch.answers.solution import Solution
from floormatch.show.sentences.words import Words
from floormatch.show.spreadsheets.rows import Rows, unused_title

_LIKE_A_TIME = re.compile(
    r"(?<![a-z])("
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|morning|afternoon|evening|[ap]m"
    r"|period|slot|block|round|session|shift|day|week|month|term|semester|quarter"
    r")(?![a-z])|\d:\d\d",
    re.IGNORECASE,
)


def timetable(words: Words, answer: Solution) -> Rows | None:
    """The timetable; None unless the market has `posts` and slots."""
    slots = _slots(answer)
    if answer.posts is None or not slots:
        return None
    columns = dict(slots)
    if rest := set(answer.hospitals).difference(*slots.values()):
        columns[unused_title("other", slots, words.hospital.plural)] = rest
    rows: Rows = [[str(words.doctor), *columns]]
    for doctor, own in answer.posts.items():
        cells = (", ".join(h for h in own if h in members) for members in columns.values())
        rows.append([doctor, *(cell or None for cell in cells)])
    return rows


def _slots(answer: Solution) -> Mapping[str, set[str]]:
    """The hospitals of each region that is taken for a time slot, in file order."""
    regions = {
        name: set(answer.regions[name]) for name, most in answer.per_doctor.items() if most == 1
    }
    times = {name: members for name, members in regions.items() if _LIKE_A_TIME.search(name)}
    if len(times) > 1:
        return times
    chosen: set[str] = set()
    covered: set[str] = set()
    largest_first = sorted(regions, key=lambda name: -len(regions[name]))
    for name in largest_first:
        if covered.isdisjoint(regions[name]):
            chosen.add(name)
            covered |= regions[name]
    for name in largest_first:
        if not regions[name] <= covered:
            chosen.add(name)
            covered |= regions[name]
    return {name: members for name, members in regions.items() if name in chosen}
