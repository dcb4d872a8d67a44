"""What a market file says of posts, teams and points, numbered and checked."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from floormatch.errors import count, listing, quote
from floormatch.files.documents.document import Document
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets import schema
from floormatch.files.markets.names import Roster
from floormatch.files.markets.rules import by_doctor
from floormatch.market import Constraints, DoctorType, Rule
from floormatch.market.constraints import Team
from floormatch.market.posts import Load, Points


class PostsReader:
    """Reads `posts`, `together`, `apart` and `points`, recording each fault."""

    def __init__(self, document: Document, doctors: Roster) -> None:
        self._document = document
        self._doctors = doctors
        self.loads = self._loads()
        """Each doctor's; None if the file has no `posts`."""
        self.points = self._points()
        self._team_of: dict[int, int] = {}
        """For each member of a team, the team's place in `together`."""
        self.teams = tuple(self._teams())
        self.apart = tuple(self._groups_apart())

    def load(self, doctor: int) -> Load:
        """The doctor's load, which is at most one post unless the file says otherwise."""
        return self.loads[doctor] if self.loads else Load()

    def check_fixed(self, fixed: Mapping[int, Sequence[int]]) -> None:
        """Record a fault for each doctor who is fixed at more hospitals than she has posts."""
        for doctor, hospitals in fixed.items():
            places, posts = len(hospitals), self.load(doctor).ceiling
            if places > posts:
                self._document.fault(
                    ("fixed", self._doctors.names[doctor]),
                    f"this doctor is fixed at {count(places, 'hospital')} and has "
                    f"{count(posts, 'post')}. Raise her `posts`, or remove one.",
                )

    def added_to(self, constraints: Constraints, hospitals: Sequence[str]) -> Constraints:
        """The constraints with the teams, and for each group `apart` a ceiling of 1 everywhere."""
        ceilings = (
            Rule(name, (hospital,), 0, "apart", ceiling=1, type=group)
            for group in self.apart
            for hospital, name in enumerate(hospitals)
        )
        return replace(constraints, rules=(*constraints.rules, *ceilings), teams=self.teams)

    def _loads(self) -> list[Load] | None:
        written = self._document.data.get("posts")
        if written is None:
            return None
        if not isinstance(written, dict):
            return [self._load(written, ("posts",))] * len(self._doctors.names)
        loads = [Load()] * len(self._doctors.names)
        for doctor, path, own in by_doctor(self._document, "posts", self._doctors):
            loads[doctor] = self._load(own, path)
        return loads

    def _load(self, written: Any, path: Path) -> Load:
        """The load that a number, or a `floor` and a `ceiling`, states."""
        bounds = written if isinstance(written, dict) else {"ceiling": written}
        try:
            if unknown := [key for key in bounds if key not in Load._fields]:
                raise ValueError(f"{quote(unknown[0])} is unknown. Write `floor` or `ceiling`.")
            floor = schema.head_count(bounds.get("floor", "0"))
            ceiling = schema.head_count(bounds["ceiling"]) if "ceiling" in bounds else max(1, floor)
            if floor > ceiling:
                raise ValueError(
                    f"the floor of {floor} is above the ceiling of {ceiling}. Lower it."
                )
        except ValueError as error:
            self._document.fault(path, str(error))
            return Load()
        return Load(floor, ceiling)

    def _points(self) -> Points | None:
        written = self._document.data.get("points")
        if written is None:
            return None
        if not isinstance(written, dict):
            return Points(self._falling(written, ("points",)))
        entries = by_doctor(self._document, "points", self._doctors)
        return Points(own={doctor: self._falling(own, path) for doctor, path, own in entries})

    def _falling(self, written: object, path: Path) -> tuple[int, ...]:
        """One list of points, in thousandths."""
        try:
            if not isinstance(written, list):
                what = schema.describe(written)
                raise ValueError(f"{what} is not a list. Write the points in brackets: [10, 6, 2].")
            points = tuple(map(schema.thousandths, written))
            for choice, (earlier, later) in enumerate(pairwise(points), 2):
                if later > earlier:
                    raise ValueError(
                        f"choice {choice} is worth more than the one before it, and points may not "
                        "rise. Put the highest first."
                    )
        except ValueError as error:
            self._document.fault(path, str(error))
            return ()
        return points

    def _groups(self, key: str) -> Iterator[tuple[int, tuple[int, ...]]]:
        """The place and the members of each group under the key, less those who have withdrawn."""
        written = self._document.data.get(key)
        for place, names in enumerate(written if isinstance(written, list) else ()):
            if not isinstance(names, list) or len(names) < 2:
                self._document.fault(
                    (key, place),
                    "a group is a list of two doctors or more. Write the groups in brackets of "
                    "their own: [[ada, ben], [cem, dia]].",
                )
            elif len(members := self._doctors.untied(names, (key, place))) > 1:
                yield place, members

    def _teams(self) -> Iterator[Team]:
        names = self._doctors.names
        for place, members in self._groups("together"):
            for doctor in members:
                if self._team_of.setdefault(doctor, place) != place:
                    self._document.fault(
                        ("together", place),
                        f"{quote(names[doctor])} is in two teams. Join them into one, or leave "
                        "her out of one.",
                    )
            first = members[0]
            if others := [d for d in members if self.load(d) != self.load(first)]:
                self._document.fault(
                    ("together", place),
                    f"{quote(names[first])} and {quote(names[others[0]])} have different `posts`, "
                    "and a team has the same hospitals. Give them the same.",
                )
            yield Team(tuple(DoctorType(names[d], frozenset([d])) for d in members))

    def _groups_apart(self) -> Iterator[DoctorType]:
        names = self._doctors.names
        for place, members in self._groups("apart"):
            first_of_team: dict[int, int] = {}
            for doctor in filter(self._team_of.__contains__, members):
                if (mate := first_of_team.setdefault(self._team_of[doctor], doctor)) != doctor:
                    self._document.fault(
                        ("apart", place),
                        f"{quote(names[mate])} and {quote(names[doctor])} are also `together`. "
                        "Remove one of the two wishes.",
                    )
            yield DoctorType(listing([names[doctor] for doctor in members]), frozenset(members))
