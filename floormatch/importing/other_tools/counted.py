"""The formats of algmatch and matchingproblems: a line of counts, then a line for each doctor,
each hospital and perhaps each lecturer. Both tools pass over colons."""

import re
from dataclasses import dataclass
from typing import Any

from floormatch.errors import quote
from floormatch.files.source import Source
from floormatch.importing.dialogue.entries import names_in
from floormatch.importing.dialogue.job import Job
from floormatch.importing.other_tools.lines import (
    DIGITS,
    declare,
    hospital,
    numbered_lines,
    tied_list,
)
from floormatch.messages import Message, Setting

_WORDS = {"doctor": "student", "hospital": "project", "region": "lecturer"}
_SHAPES = {
    ("algmatch", 2): ("id list", "id capacity ranking"),
    ("algmatch", 3): ("id list", "id capacity lecturer", "id capacity ranking"),
    ("matchingproblems", 2): ("id: list", "id: floor: capacity: ranking"),
    ("matchingproblems", 3): (
        "id: list",
        "id: floor: capacity: lecturer",
        "id: floor: target: capacity: ranking",
    ),
}
"""The lines of each part, by the tool and the number of counts."""


@dataclass(frozen=True)
class _Line:
    """One line, cut into the fields of its shape."""

    place: str
    fields: dict[str, str]
    has_colons: bool

    def count(self, field: str) -> int:
        return int(self.fields.get(field, 0))


def _pattern(shape: str) -> re.Pattern[str]:
    """The regular expression for a shape, with a named group for each field."""
    parts = {"id": r"\w+", "lecturer": r"\w+", "list": "[^:]*", "ranking": "[^:]*"}
    fields = [f"(?P<{name}>{parts.get(name, DIGITS)})" for name in re.findall(r"\w+", shape)]
    return re.compile(r"\b\s*+:?\s*+".join(fields))


def _parts(job: Job, source: Source, peer: str) -> list[dict[str, _Line]]:
    """The lines by id, for the doctors, the hospitals and any lecturers in turn."""
    (place, first), *lines = list(numbered_lines(source)) or [(f"{source.name}:1", "")]
    if not re.fullmatch(rf"{DIGITS}(\s+{DIGITS}){{1,2}}", first):
        why = Message(
            "the first line must count the doctors and the hospitals. Check ", Setting("peer"), "."
        )
        raise job.stop(place, why)
    counts = list(map(int, first.split()))
    if len(lines) < sum(counts):
        raise job.stop(
            place, f"{sum(counts)} lines should follow, but {len(lines)} do. Mend the counts."
        )
    parts = []
    rest = iter(lines)
    for size, shape in zip(counts, _SHAPES[peer, len(counts)], strict=True):
        part: dict[str, _Line] = {}
        pattern = _pattern(shape)
        for _, (place, line) in zip(range(size), rest, strict=False):
            if not (match := pattern.fullmatch(line)):
                raise job.stop(
                    place,
                    Message(
                        f"this line should read `{shape}`. Check the counts and ",
                        Setting("peer"),
                        ".",
                    ),
                )
            declare(job, match["id"], place, part)
            part[match["id"]] = _Line(place, match.groupdict(), ":" in line)
        parts.append(_by_position(job, part) if peer == "matchingproblems" else part)
    if trailing := list(rest):
        place, line = trailing[0]
        if pattern.fullmatch(line):
            what = "hospital" if len(counts) == 2 else "lecturer"
            raise job.stop(
                place, f"this {what} is beyond the count in the first line. Mend the counts."
            )
        job.repair(
            "row skipped",
            place,
            f"this line and the {len(trailing) - 1} after it are trailing text",
        )
    return parts


def _by_position(job: Job, part: dict[str, _Line]) -> dict[str, _Line]:
    """The lines numbered by position, as matchingproblems does whatever ids they begin with."""
    numbers = [str(number) for number in range(1, len(part) + 1)]
    if list(part) == numbers or set(part) != set(numbers):
        return part
    place = next(
        line.place for line, n in zip(part.values(), numbers, strict=True) if line.fields["id"] != n
    )
    job.doubt(place, "the ids are out of order. As in matchingproblems, a line's place is its id.")
    return dict(zip(numbers, part.values(), strict=True))


def read_counted(job: Job, source: Source) -> dict[str, Any]:
    """The doctors, hospitals and regions in a file of algmatch or matchingproblems."""
    peer = str(job.request.peer)
    students, projects, *lecturers = _parts(job, source, peer)
    doctors = {
        name: tied_list(job, line.fields["list"], line.place, "hospital", projects)
        for name, line in students.items()
    }
    specs = {
        n: hospital(line.count("floor"), line.count("capacity")) for n, line in projects.items()
    }
    rankers = lecturers[0] if lecturers else projects
    regions = {}
    if lecturers:
        regions = _lecturers(job, projects, rankers)
        job.proposed_words = {term: (word, f"{word}s") for term, word in _WORDS.items()}
    # matchingproblems has one-sided files too. In algmatch, an empty ranking takes nobody.
    if peer == "algmatch" or any(line.fields["ranking"].strip() for line in rankers.values()):
        for name, line in rankers.items():
            spec = regions.get(f"lecturer {name}", {}) if lecturers else specs[name]
            spec["ranking"] = tied_list(job, line.fields["ranking"], line.place, "doctor", doctors)
        if peer == "algmatch" and not lecturers:
            _refuse_marriage(job, doctors, projects, specs)
    return {"doctors": doctors, "hospitals": specs, "regions": regions}


def _lecturers(job: Job, projects: dict[str, _Line], lecturers: dict[str, _Line]) -> dict[str, Any]:
    """A region for each lecturer who offers a project."""
    offered: dict[str, list[str]] = {name: [] for name in lecturers}
    for name, line in projects.items():
        if (lecturer := line.fields["lecturer"]) in offered:
            offered[lecturer].append(name)
        else:
            job.fault(line.place, f"there is no lecturer {quote(lecturer)}. Declare it.")
    regions = {}
    for name, line in lecturers.items():
        floor = {"floor": line.count("floor")} if line.count("floor") else {}
        if offered[name]:
            regions[f"lecturer {name}"] = {
                "hospitals": offered[name],
                **floor,
                "ceiling": line.count("capacity"),
            }
        elif floor:
            job.fault(line.place, "this lecturer has a floor but no project. Mend either.")
        else:
            job.repair("row skipped", line.place, "this lecturer offers no project")
    if any("target" in line.fields for line in lecturers.values()):
        job.understood.append("The lecturers' targets are not used.")
    if (
        len(lecturers) > 1
        and any(len(own) > 1 for own in offered.values())
        and all(
            sorted(line.fields["ranking"].split()) == sorted(offered[n])
            for n, line in lecturers.items()
        )
    ):
        why = "each lecturer's list is just the lecturer's own projects, but is read as students."
        job.doubt(next(iter(lecturers.values())).place, why)
    return regions


def _refuse_marriage(
    job: Job, doctors: dict[str, Any], lines: dict[str, _Line], specs: dict[str, Any]
) -> None:
    """Record a fault for a marriage file, in which each first choice would pass for a capacity."""
    suitors: dict[str, set[str]] = {name: set() for name in lines}
    for doctor, entries in doctors.items():
        for name in names_in(entries):
            suitors[name].add(doctor)
    for name, line in lines.items():
        first, ranked = line.fields["capacity"], names_in(specs[name]["ranking"])
        if (
            line.has_colons
            or first in ranked
            or {first, *ranked} not in (suitors[name], doctors.keys())
        ):
            return
    if any(spec["ranking"] for spec in specs.values()):
        job.fault(
            next(iter(lines.values())).place,
            "this looks like a marriage file: each capacity is the one doctor whom its ranking "
            "lacks. Put a capacity after each id, or if these are capacities, a colon.",
        )
