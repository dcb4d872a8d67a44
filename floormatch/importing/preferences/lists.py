"""Read a table of preferences as its `Reading` says. Nothing is guessed here."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from floormatch.errors import listing, quote
from floormatch.files.tables.spelling import folded
from floormatch.importing.cells import is_blank, own_name
from floormatch.importing.job import Entries, Job, entries_of
from floormatch.importing.known import twins
from floormatch.importing.preferences.layouts import LAYOUTS
from floormatch.importing.preferences.marks import Key, Mark, Marks
from floormatch.importing.preferences.owners import ask_of_duplicates
from floormatch.importing.preferences.reading import Reading, Side
from floormatch.importing.preferences.series import span
from floormatch.importing.questions import Reply, reply
from floormatch.importing.sheet import Column, Sheet


@dataclass(slots=True)
class Response:
    """What one doctor or hospital sent."""

    name: str
    place: str
    row: int | None
    """Its index among the table's rows; None if it has a column instead."""
    entries: Entries


def described(job: Job, side: Side, reading: Reading) -> str:
    """The reading in words."""
    scale, where = reading.scale, span(sorted(reading.columns, key=lambda column: column.index))
    parts = [f"names in {listing(reading.names)}"] * bool(reading.names)
    if reading.layout == "choices":
        parts.append(f"choices in {span(reading.columns)}")
    else:
        nouns = {"owner": job.noun(side.owner), "target": job.noun(side.target)}
        parts.append(f"{LAYOUTS[reading.layout].format(**nouns)}, in {where}")
    if reading.tied:
        parts.append("ticks, all equally good")
    elif scale.words:
        parts.append(f"the best first: {listing([quote(word) for word in scale.words])}")
    elif reading.has_figures:
        better = "higher" if scale.direction == "scores" else "lower"
        parts.append(f"{scale.direction}, {better} is better")
    elif reading.layout == "pairs":
        parts.append("earlier rows are better")
    if scale.unlisted:
        parts.append(f"not listed: {listing([quote(value) for value in sorted(scale.unlisted)])}")
    return "; ".join(parts)


class Lists:
    def __init__(self, sheet: Sheet, side: Side, reading: Reading) -> None:
        self._sheet, self._job, self._side, self._reading = sheet, sheet.job, side, reading
        self._targets, self._marks = reading.targets, Marks(sheet, side, reading)

    def read(self) -> list[Response]:
        responses = self._without_duplicates(list(getattr(self, f"_{self._reading.layout}")()))
        return [response for response in responses if response.name]

    def _owner(self, cell: str, place: str, otherwise: Reply | None = None) -> str:
        if not cell:
            why = f"the {self._side.owner}'s name is missing. Add it, or delete the entry."
            self._job.fault(place, why)
            return ""
        if self._side.owners is None:
            return own_name(self._job, cell, place)
        return self._side.owners.resolve(cell, place, otherwise) or ""

    def _of_row(self, index: int, marks: list[Mark]) -> Response:
        names = self._reading.names
        place = self._sheet.at(index, next(iter(names), None))
        cell = " ".join(filter(None, (column.cells[index] for column in names)))
        if not cell and not marks:
            self._job.repair("row skipped", self._sheet.at(index, None), "no name, and no choice")
            return Response("", place, index, [])
        name = self._owner(cell, place) if names else f"row {self._sheet.rows[index]}"
        return self._response(name, place, index, marks)

    def _of_column(self, column: Column, marks: list[Mark]) -> Response:
        place = self._sheet.place(self._sheet.header_row, column)
        cell, ignore = self._reading.subjects.get(column, column.header), None
        cell = cell if self._sheet.header_row else str(column)
        if self._side.owners and cell not in self._side.owners:
            ignore = reply("pass over the column", *self._sheet.ignoring([column]))
        name = self._owner(cell, place, ignore)
        return self._response(name, place, None, marks)

    def _response(self, name: str, place: str, row: int | None, marks: list[Mark]) -> Response:
        marks.sort(key=itemgetter(0))
        tiers, seen = [], set()
        for _, tied in groupby(marks, key=lambda mark: self._reading.tied or mark[0]):
            tier = []
            for _, target, index, column in tied:
                if target in seen:
                    detail = f"{quote(target)} is kept where it came first"
                    self._job.repair("repeated choice", self._sheet.at(index, column), detail)
                else:
                    seen.add(target)
                    tier.append(target)
            tiers.append(tier)
        response = Response(name, place, row, entries_of(tiers))
        if name and marks:
            self._job.first_lists.setdefault(self._side.table, (name, response.entries))
        return response

    def _choices(self) -> Iterator[Response]:
        columns, flawed = self._reading.columns, Counter[str]()
        for index, cells in enumerate(zip(*(column.cells for column in columns), strict=True)):
            filled = [(rank, cell) for rank, cell in enumerate(cells) if cell]
            marks = [
                m
                for rank, cell in filled
                for m in self._marks.tie(cell, rank, index, columns[rank])
            ]
            response = self._of_row(index, marks)
            if filled and filled[-1][0] >= len(filled) and not self._reading.tied:
                self._job.repair("blank choice", response.place, "the later choices move up")
                flawed["gaps"] += 1
            flawed["repeats"] += len({mark[1] for mark in marks}) < len(marks)
            yield response
        for flaw, lists in flawed.items():
            if lists > max(4, len(self._sheet.rows) / 3):
                mend = f"Check that {span(columns)} are one series of choices."
                self._job.doubt(self._sheet.name, f"{lists:,} lists have {flaw}. {mend}")

    def _list(self) -> Iterator[Response]:
        column = self._reading.columns[0]
        for index, cell in enumerate(column.cells):
            tiers = enumerate(self._marks.tiers(cell))
            marks = [
                m
                for rank, tier in tiers
                for p in tier
                for m in self._marks.tie(p, rank, index, column)
            ]
            yield self._of_row(index, marks)

    def _columns(self) -> Iterator[Response]:
        for column in self._reading.columns:
            cells = enumerate(column.cells)
            marks = [m for i, cell in cells if cell for m in self._marks.tie(cell, i, i, column)]
            yield self._of_column(column, marks)

    def _matrix(self) -> Iterator[Response]:
        sheet, named = self._sheet, {}
        for column, subject in self._reading.subjects.items():
            ignore = None
            if subject not in self._targets:
                ignore = reply("pass over the column", *sheet.ignoring([column]))
            if name := self._targets.resolve(
                subject, sheet.place(sheet.header_row, column), ignore
            ):
                named[column] = name
        self._require_distinct([(n, sheet.place(sheet.header_row, c)) for c, n in named.items()])
        for index in range(len(sheet.rows)):
            marks = [
                (key, name, index, column)
                for column, name in named.items()
                if (key := self._marks.key(column.cells[index], index, column))
            ]
            yield self._of_row(index, marks)

    def _transposed(self) -> Iterator[Response]:
        naming, named = self._reading.names[0], {}
        for index, cell in enumerate(naming.cells):
            if (
                not any(column.cells[index] for column in self._reading.columns)
                and cell not in self._targets
            ):
                self._job.repair("row skipped", self._sheet.at(index, None), "it holds no figure")
            elif not cell:
                why = f"the {self._side.target}'s name is missing. Add it, or delete the row."
                self._job.fault(self._sheet.at(index, naming), why)
            elif name := self._marks.named(cell, index, naming):
                named[index] = name
        self._require_distinct([(name, self._sheet.at(i, naming)) for i, name in named.items()])
        for column in self._reading.columns:
            marks = [
                (key, name, index, column)
                for index, name in named.items()
                if (key := self._marks.key(column.cells[index], index, column))
            ]
            yield self._of_column(column, marks)

    def _require_distinct(self, named: list[tuple[str, str]]) -> None:
        first: dict[str, str] = {}
        for name, place in named:
            if first.setdefault(name, place) != place:
                self._job.fault(place, f"{quote(name)} is also at {first[name]}. Keep one.")

    def _pairs(self) -> Iterator[Response]:
        reading, column = self._reading, self._reading.columns[0]
        owners: dict[tuple[str, ...], tuple[int, list[Mark]]] = {}
        for index, cell in enumerate(column.cells):
            own = tuple(folded(names.cells[index]) for names in reading.names)
            _, marks = owners.setdefault(own if any(own) else ("", str(index)), (index, []))
            key: Key | None = (index, 0)
            if figures := reading.figure:
                key = self._marks.key(figures.cells[index], index, figures)
                if is_blank(figures.cells[index]) or not cell:
                    why = "the pair has no rank or score" if cell else "it names nobody"
                    self._job.repair("row skipped", self._sheet.at(index, None), why)
            if key and (name := self._marks.named(cell, index, column)):
                marks.append((key, name, index, column))
        responses = [self._of_row(index, marks) for index, marks in owners.values()]
        lone = {response.name for response in responses if len(response.entries) == 1}
        for pair in twins(response.name for response in responses) if lone else ():
            if lone.intersection(pair) and self._side.owners is None:
                why = f"{listing(list(map(quote, pair)))} are nearly the same, but read as two."
                self._job.doubt(self._sheet.name, why)
        return iter(responses)

    def _without_duplicates(self, responses: list[Response]) -> list[Response]:
        kept: dict[str, Response] = {}
        repeats = []
        for response in responses:
            earlier = kept.setdefault(folded(response.name), response)
            if earlier is response or not response.name:
                continue
            repeats.append((response.name, response.place, earlier.place))
            first = self._job.request.duplicates == "first"
            dropped, stays = (response, earlier) if first else (earlier, response)
            kept[folded(response.name)] = stays
            detail = f"{quote(dropped.name)} is kept from {stays.place}"
            self._job.repair("row skipped", dropped.place, detail)
        if repeats:
            ask_of_duplicates(self._sheet, self._side, self._reading.names, repeats, len(responses))
        return list(kept.values())
