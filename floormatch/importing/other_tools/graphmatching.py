"""GraphMatching's text format: two partitions, and the lists of each."""

import re
from typing import Any

from floormatch.errors import quote, suggest
from floormatch.files.source import Source
from floormatch.importing.dialogue.entries import Entries
from floormatch.importing.dialogue.job import Job
from floormatch.importing.other_tools.lines import (
    DIGITS,
    declare,
    hospital,
    numbered_lines,
    tied_list,
)

_SECTIONS = ("PartitionA", "PartitionB", "PreferenceListsA", "PreferenceListsB")


def _statements(job: Job, source: Source) -> dict[str, list[tuple[str, str]]]:
    """GraphMatching's sections, each as its statements with their places."""
    sections: dict[str, list[tuple[str, str]]] = {}
    current, start, pending = None, "", ""
    for place, line in numbered_lines(source):
        for piece in filter(str.strip, re.split(r"(@\w+|;)", line.partition("#")[0])):
            if piece == "@End" and current and not pending:
                current = None
            elif (
                piece[1:] in _SECTIONS
                and piece[0] == "@"
                and not current
                and piece[1:] not in sections
            ):
                current = piece[1:]
                sections[current] = []
            elif piece[0] == "@" or not current:
                raise job.stop(
                    place,
                    f"{quote(piece.strip())} is out of place. "
                    f"The sections are @{', @'.join(_SECTIONS)}; "
                    "each ends with `;` and @End, and no other can be held.",
                )
            elif piece == ";":
                if pending:
                    sections[current].append((start, pending))
                pending = ""
            else:
                if not pending:
                    start = place
                pending += f" {piece}"
    if current or len(sections) < len(_SECTIONS):
        missing = (
            "@End" if current else "@" + next(name for name in _SECTIONS if name not in sections)
        )
        raise job.stop(source.name, f"{missing} is missing. Check that the file is whole.")
    return sections


def _partition(job: Job, statements: list[tuple[str, str]]) -> dict[str, tuple[int, int, str]]:
    """Each name's lower quota, upper quota and place."""
    quotas = rf"\(\s*(?:({DIGITS})\s*,\s*)?({DIGITS})\s*\)"
    members: dict[str, tuple[int, int, str]] = {}
    for place, text in statements:
        for name, lower, upper, stray in re.findall(rf"([^\s,()]+)(?:\s*{quotas})?|([()])", text):
            if stray:
                raise job.stop(
                    place,
                    "a quota is malformed. Write `name (floor, capacity)` or `name (capacity)`.",
                )
            declare(job, name, place, members)
            members[name] = int(lower or 0), int(upper or 1), place
    return members


def read_graphmatching(job: Job, source: Source) -> dict[str, Any]:
    """The doctors, who are partition A, and the hospitals, which are partition B."""
    sections = _statements(job, source)
    doctors, hospitals = (_partition(job, sections[name]) for name in _SECTIONS[:2])
    for name, (lower, upper, place) in doctors.items():
        if upper != 1:
            job.fault(
                place,
                f"{quote(name)} may hold {upper} posts, but a doctor holds one. Remove the quota.",
            )
        elif lower:
            job.fault(
                place,
                f"{quote(name)} must be placed, but only hospitals have floors. Remove the quota.",
            )
    lists: list[dict[str, Entries]] = [{}, {}]
    sides = (doctors, "hospital", hospitals), (hospitals, "doctor", doctors)
    for section, own, (owners, noun, others) in zip(_SECTIONS[2:], lists, sides, strict=True):
        for place, text in sections[section]:
            name, _, rest = (part.strip() for part in text.partition(":"))
            if name not in owners:
                job.fault(
                    place,
                    f"{quote(name)} isn't in this partition. "
                    f"{suggest(name, owners, 'Declare it.')}",
                )
            declare(job, name, place, own)
            own[name] = tied_list(job, rest, place, noun, others)
    return {
        "doctors": {name: lists[0].get(name, []) for name in doctors},
        "hospitals": {
            name: hospital(lower, upper) | {"ranking": lists[1].get(name, [])}
            for name, (lower, upper, _) in hospitals.items()
        },
    }
