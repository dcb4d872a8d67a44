"""Read a table of preferences as its `Reading` says. Nothing is guessed here."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from operator import itemgetter

from floormatch.errors import listing, quote
from floormatch.files.tables.grid import Table
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.entries import Entries, entries_of
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import Reply, reply
from floormatch.importing.doubts.duplicates import Repeat, ask_of_duplicates
from floormatch.importing.reading.marks import Key, Mark, Marks
from floormatch.importing.recognising.reading import Reading, Side, layout_in_words
from floormatch.importing.tables.column import Column, joined_cells, span
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.tables.spaced import spaced_out
from floormatch.importing.tables.summaries import skip_summaries
from floormatch.importing.wording.cells import is_blank, own_name
from floormatch.messages import Message, Setting
from floormatch.study.doubts.misspellings import twins


@dataclass(slots=True)
class Response:
    """What one doctor or hospital sent."""

    name: str
    place: str
    row: int | None
    """Its index among the table's rows; None if it has a column instead."""
    entries: Entries
    later_rows: Sequence[int] = ()
    """The indices of its other rows, in a table with a row for each pair."""
    scores: Sequence[float] = ()
    """The score of each entry, if the request keeps scores."""
    by_period: Mapping[str, Entries] = field(default_factory=dict)
    """Its list for each period, if it has such. `entries` then ties the periods' nth choices."""


def table_of_lists(job: Job, raw: Table, side: Side) -> HeadedTable:
    """The table with its header found, and without its totals and notes."""
    known = [names for names in (side.targets, side.owners) if names is not None]
    if job.request.separator_of(side.table) is None:
        raw = spaced_out(raw, side.targets)
    table = HeadedTable(job, side.table, raw, known)
    skip_summaries(table, known)
    return table


def read_lists(table: HeadedTable, side: Side, reading: Reading) -> list[Response]:
    """The responses in a table that was recognised. Tells how it was read."""
    responses = _Lists(table, side, reading).read()
    told = f"{table.job.count(len(responses), side.owner)}; {_described(table.job, side, reading)}"
    table.job.understood.append(f"{table.name}: {told}.")
    return responses


def _described(job: Job, side: Side, reading: Reading) -> str:
    """The reading in words."""
    scale = reading.scale
    parts = [f"names in {listing(reading.names)}"] if reading.names else []
    if reading.layout == "choices":
        parts.append(f"choices in {span(reading.columns)}")
    else:
        layout = layout_in_words(reading.layout, job.noun(side.owner), job.noun(side.target))
        parts.append(f"{layout}, in {span(sorted(reading.columns, key=lambda c: c.index))}")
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


class _Lists:
    """The reader of one table. Each layout gives marks, and an owner's marks become a list."""

    def __init__(self, table: HeadedTable, side: Side, reading: Reading) -> None:
        self._table, self._job, self._side, self._reading = table, table.job, side, reading
        self._targets, self._marks = reading.targets, Marks(table, side, reading)
        self._flawed: Counter[str] = Counter()
        """How many lists have `gaps`, and how many have `repeats`."""

    def read(self) -> list[Response]:
        """Each owner's response, once."""
        readers = {
            "choices": self._read_choices,
            "periods": self._read_periods,
            "list": self._read_list,
            "columns": self._read_columns,
            "matrix": self._read_matrix,
            "transposed": self._read_transposed,
            "pairs": self._read_pairs,
        }
        responses = self._without_duplicates(list(readers[self._reading.layout]()))
        self._doubt_common_flaws(len(responses))
        return [response for response in responses if response.name]

    def _doubt_common_flaws(self, lists: int) -> None:
        """Doubt the reading if a flaw is too common to be people's slips."""
        columns = self._reading.columns
        are = "are one series of choices" if len(columns) > 1 else "holds each list in its order"
        for flaw, flawed in self._flawed.items():
            if flawed > max(4, lists / 3):
                mend = f"Check that {span(columns)} {are}."
                self._job.doubt(self._table.name, f"{flawed:,} lists have {flaw}. {mend}")

    def _owner(self, cell: str, place: str, otherwise: Reply | None = None) -> str:
        """The owner that a cell names; empty after a fault or a question."""
        if not cell:
            why = f"the {self._side.owner}'s name is missing. Add it, or delete the entry."
            ending = Message(" If the table ends above, give ", Setting("last_row"), ".")
            self._job.fault(place, why + ending)
            return ""
        if self._side.owners is None:
            return own_name(self._job, cell, place)
        return self._side.owners.resolve(cell, place, otherwise) or ""

    def _of_row(self, index: int, marks: list[Mark]) -> Response:
        names = self._reading.names
        place = self._table.at(index, next(iter(names), None))
        cell = joined_cells(names, index)
        if not cell and not marks:
            self._job.repair("row skipped", self._table.at(index, None), "no name, and no choice")
            return Response("", place, index, [])
        name = self._owner(cell, place) if names else f"row {self._table.rows[index]}"
        return self._response(name, place, index, marks)

    def _of_column(self, column: Column, marks: list[Mark]) -> Response:
        place = self._table.place(self._table.header_row, column)
        own = column.header if self._table.header_row else str(column)
        cell = self._reading.subjects.get(column, own)
        ignore = None
        if self._side.owners and cell not in self._side.owners:
            ignore = reply("pass over the column", *self._table.ignoring([column]))
        name = self._owner(cell, place, ignore)
        return self._response(name, place, None, marks)

    def _response(self, name: str, place: str, row: int | None, marks: list[Mark]) -> Response:
        """The response with these marks in order. Equal keys tie, and repeats are dropped."""
        marks.sort(key=itemgetter(0))
        tiers, seen = [], set()
        ties = [marks] if self._reading.tied else (tie for _, tie in groupby(marks, itemgetter(0)))
        for tied in ties:
            tier = []
            for _, target, index, column in tied:
                if target in seen:
                    detail = f"{quote(target)} is kept where it came first"
                    self._job.repair("repeated choice", self._table.at(index, column), detail)
                else:
                    seen.add(target)
                    tier.append(target)
            tiers.append(tier)
        self._flawed["repeats"] += bool(name) and len(seen) < len(marks)
        response = Response(name, place, row, entries_of(tiers))
        if self._job.request.points == "scores" and self._reading.scale.direction == "scores":
            best = {target: key for key, target, _, _ in reversed(marks)}
            response.scores = [-best[tier[0]][0] for tier in tiers if tier]
        if name and marks:
            self._job.first_lists.setdefault(self._side.table, (name, response.entries))
        return response

    def _read_choices(self) -> Iterator[Response]:
        columns = self._reading.columns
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
                self._flawed["gaps"] += 1
            yield response

    def _read_periods(self) -> Iterator[Response]:
        for index in range(len(self._table.rows)):
            by_period = {}
            best: dict[str, Mark] = {}
            for period, columns in self._reading.periods.items():
                marks = [
                    mark
                    for rank, column in enumerate(columns)
                    for mark in self._marks.tie(column.cells[index], rank, index, column)
                ]
                by_period[period] = self._response("", "", index, marks).entries
                for mark in marks:
                    best[mark[1]] = min(best.get(mark[1], mark), mark, key=itemgetter(0))
            yield replace(self._of_row(index, list(best.values())), by_period=by_period)

    def _read_list(self) -> Iterator[Response]:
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

    def _read_columns(self) -> Iterator[Response]:
        for column in self._reading.columns:
            cells = enumerate(column.cells)
            marks = [m for i, cell in cells if cell for m in self._marks.tie(cell, i, i, column)]
            yield self._of_column(column, marks)

    def _read_matrix(self) -> Iterator[Response]:
        table = self._table
        named = {}
        for column, subject in self._reading.subjects.items():
            ignore = None
            if subject not in self._targets:
                ignore = reply("pass over the column", *table.ignoring([column]))
            if name := self._targets.resolve(
                subject, table.place(table.header_row, column), ignore
            ):
                named[column] = name
        self._require_distinct([(n, table.place(table.header_row, c)) for c, n in named.items()])
        for index in range(len(table.rows)):
            marks = [
                (key, name, index, column)
                for column, name in named.items()
                if (key := self._marks.key(column.cells[index], index, column))
            ]
            yield self._of_row(index, marks)

    def _read_transposed(self) -> Iterator[Response]:
        naming = (self._reading.names or self._reading.columns)[0]
        named = {}
        for index, cell in enumerate(self._reading.targets_of_rows):
            if (
                not any(column.cells[index] for column in self._reading.columns)
                and cell not in self._targets
            ):
                self._job.repair("row skipped", self._table.at(index, None), "it holds no figure")
            elif not cell:
                why = f"the {self._side.target}'s name is missing. Add it, or delete the row."
                self._job.fault(self._table.at(index, naming), why)
            elif name := self._marks.named(cell, index, naming):
                named[index] = name
        self._require_distinct([(name, self._table.at(i, naming)) for i, name in named.items()])
        for column in self._reading.columns:
            marks = [
                (key, name, index, column)
                for index, name in named.items()
                if (key := self._marks.key(column.cells[index], index, column))
            ]
            yield self._of_column(column, marks)

    def _require_distinct(self, named: list[tuple[str, str]]) -> None:
        """Record a fault for each name, given with its place, that comes again."""
        first: dict[str, str] = {}
        for name, place in named:
            if first.setdefault(name, place) != place:
                self._job.fault(place, f"{quote(name)} is also at {first[name]}. Keep one.")

    def _read_pairs(self) -> Iterator[Response]:
        reading, column = self._reading, self._reading.columns[0]
        owners: dict[tuple[str, ...], tuple[list[int], list[Mark]]] = {}
        for index, cell in enumerate(column.cells):
            own = tuple(folded(names.cells[index]) for names in reading.names)
            rows, marks = owners.setdefault(own if any(own) else ("", str(index)), ([], []))
            rows.append(index)
            key: Key | None = (index, 0)
            if figures := reading.figure:
                key = self._marks.key(figures.cells[index], index, figures)
                if is_blank(figures.cells[index]) or not cell:
                    why = "the pair has no rank or score" if cell else "it names nobody"
                    self._job.repair("row skipped", self._table.at(index, None), why)
            if key and (name := self._marks.named(cell, index, column)):
                marks.append((key, name, index, column))
        responses = [
            replace(self._of_row(rows[0], marks), later_rows=rows[1:])
            for rows, marks in owners.values()
        ]
        if self._side.owners is None:
            self._doubt_twins(responses)
        yield from responses

    def _doubt_twins(self, responses: list[Response]) -> None:
        """Doubt an owner with a single pair whose name is one slip away from another's."""
        lone = {response.name for response in responses if len(response.entries) == 1}
        if not lone:
            return
        for pair in twins(response.name for response in responses):
            if lone.intersection(pair):
                why = f"{listing(list(map(quote, pair)))} are nearly the same, but read as two."
                self._job.doubt(self._table.name, why)

    def _without_duplicates(self, responses: list[Response]) -> list[Response]:
        """One response for each name: the last, unless the request keeps the first, or all."""
        which = self._job.request.duplicates
        if which == "all" and self._side.owners is None:
            return self._numbered(responses)
        kept: dict[str, Response] = {}
        repeats = []
        for response in responses:
            earlier = kept.setdefault(folded(response.name), response)
            if earlier is response or not response.name:
                continue
            rows = tuple(row for row in (earlier.row, response.row) if row is not None)
            dropped, stays = (response, earlier) if which == "first" else (earlier, response)
            loses_list = bool(dropped.entries) and not stays.entries
            repeats.append(Repeat(response.name, response.place, earlier.place, rows, loses_list))
            kept[folded(response.name)] = stays
            detail = f"{quote(dropped.name)} is kept from {stays.place}"
            self._job.repair("row skipped", dropped.place, detail)
        if repeats:
            ask_of_duplicates(self._table, self._side, self._reading.names, repeats, len(responses))
        return list(kept.values())

    def _numbered(self, responses: list[Response]) -> list[Response]:
        """Every response. A name that comes again becomes `Jo (2)`, and so on."""
        taken = {folded(response.name) for response in responses}
        times: Counter[str] = Counter()
        for response in responses:
            name, key = response.name, folded(response.name)
            times[key] += 1
            if name and times[key] > 1:
                while folded(f"{name} ({times[key]})") in taken:
                    times[key] += 1
                response.name = f"{name} ({times[key]})"
                detail = f"{quote(name)} is {quote(response.name)}"
                self._job.repair("namesake", response.place, detail)
        return responses
