"""Which columns are a matrix, with a column for each name of the other side."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from statistics import fmean

from floormatch.errors import listing, quote
from floormatch.importing.dialogue.questions import Question, Reply, reply
from floormatch.importing.recognising.layouts.odd_ones import (
    doubts_of_owner_columns,
    doubts_of_target_columns,
)
from floormatch.importing.recognising.layouts.survey import Survey
from floormatch.importing.recognising.reading import Evidence
from floormatch.importing.recognising.values.figures import is_ranking
from floormatch.importing.tables.column import Column, span
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import figure, is_blank, is_moment, value_of
from floormatch.importing.wording.liking import merit
from floormatch.importing.wording.matrix_headers import (
    hyphen_cuts,
    hyphenated_question,
)
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting, Text

Grid = dict[Column, str]
"""Each column, and the name for which it stands."""

_ITEM = re.compile(r"(.+)_[0-9]+")
_FACTS = headers.vocabulary(
    "total sum average mean count check age year class gender sex semester phone zip cohort group "
    "klasse jahrgang classe"
)


class MatrixColumns:
    """The search for a matrix's columns. Its questions and doubts go to `evidence`."""

    def __init__(self, survey: Survey, evidence: Evidence) -> None:
        self._table = survey.table
        self._side = survey.side
        self._stated = bool(survey.stated)
        self._chosen = set(survey.chosen)
        self._evidence = evidence

    def among(
        self, free: list[Column], known: Known | None, of_targets: bool = True
    ) -> tuple[str, Grid]:
        """The form's question, if there is one, and the columns of targets or of owners.

        `known` are the names for which the columns could stand, if another table lists them.
        """
        priority = self._table.named(self._table.job.request.priority or "", "doctors")
        free = [column for column in free if column not in priority]
        if not self._table.header_row:
            return "", self._by_position(free, known)
        grids = self._fitting_grids(free, known)
        if not grids:
            return "", {}
        if len(grids) > 1:
            self._ask_which(grids)
        question, grid = next(iter(grids.items()))
        if known is not None:
            return question, self._with_unknown(question, grid, free, known)
        if not of_targets:
            self._evidence.doubts += doubts_of_owner_columns(self._table, self._side, grid)
            return question, grid
        if not question:
            grid = self._without_odd(grid)
        doubts = doubts_of_target_columns(self._table, self._side, grid, bool(question))
        self._evidence.doubts += doubts
        return question, grid

    def _fitting_grids(self, free: list[Column], known: Known | None) -> dict[str, Grid]:
        """The groups of columns that could be the matrix, by the question that each answers."""
        grids: dict[str, Grid] = {}
        for column, question, name in self._parts(free, known):
            grids.setdefault(question, {})[column] = name
        if self._chosen and known is None and len(grids) > 1:
            grids = _joined_or_largest(grids)
        fitting = {q: grid for q, grid in grids.items() if self._holds_values(grid, known)}
        if not fitting and self._stated:
            fitting = grids
        if len(fitting) <= 1:
            return fitting
        if known is None:
            return {q: grid for q, grid in fitting.items() if q and len(grid) > 1} or fitting
        return _joined_or_largest(fitting)

    def _ask(self, place: str, cause: Text, *replies: Reply, is_likely: bool = False) -> None:
        self._evidence.questions.append(
            Question(place, cause, replies, self._side.table, is_likely)
        )

    def _ask_which(self, grids: dict[str, Grid]) -> None:
        """Ask which of several questions is the matrix."""
        table, everything = self._table, [column for grid in grids.values() for column in grid]
        replies = [
            reply(f"only {span(list(grid))}", *table.ignoring(set(everything) - set(grid)))
            for grid in list(grids.values())[:6]
        ]
        questions = listing([quote(question or "the plain columns") for question in grids], 4)
        cause = Message(
            f"{questions} each fill a matrix. Which? If none does, name the choices with ",
            Setting("column", "choice=HEADER"),
            ".",
        )
        self._ask(table.place(table.header_row), cause, *replies)

    def _parts(self, free: list[Column], known: Known | None) -> Iterator[tuple[Column, str, str]]:
        """Each column that may stand for a name, with the question and the name in its header."""
        return self._open_parts(free) if known is None else self._known_parts(free, known)

    def _known_parts(self, free: list[Column], known: Known) -> Iterator[tuple[Column, str, str]]:
        """The columns whose headers hold a known name."""
        exported = self._table.export.grid
        for column in free:
            if column.header in known and column.header.count(" - ") < 2:
                yield column, "", column.header
                continue
            cuts: Iterable[tuple[str, str]] = (
                [exported[column.index]] if column.index in exported else _cuts(column.header)
            )
            for question, name in cuts:
                if name in known:
                    yield column, question, name
                    break

    def _open_parts(self, free: list[Column]) -> Iterator[tuple[Column, str, str]]:
        """The columns that look like a matrix's, where no names are known."""
        exported, codes = self._table.export.grid, self._table.export.codes
        titles = [column.header for column in free if column.numeric]
        shared = max(_shared_wording(titles), hyphenated_question(titles), key=len)
        asked = Counter(column.header.partition("[")[0] for column in free)
        for column in free:
            header = column.header
            question = header.partition("[")[0]
            unshared = header.removeprefix(shared).removesuffix(shared)
            if column.index in exported:
                yield column, *exported[column.index]
            elif header != headers.subject(header) and asked[question] > 1:
                yield column, question.strip() or " ", headers.subject(header)
            elif unshared != header:
                yield column, shared, unshared
            elif exported:
                if column.numeric and (code := _ITEM.fullmatch(codes.get(column.index, ""))):
                    yield column, code[1], header  # a question whose options have their own labels
            elif self._is_plain_part(column, free):
                yield column, "", headers.subject(header)

    def _is_plain_part(self, column: Column, free: list[Column]) -> bool:
        """Whether the header is a name alone, above figures or words of liking."""
        is_stated = column in self._chosen
        if not column.header or (_is_fact(column) and not is_stated):
            return False
        return column.numeric or (is_stated and self._stated) or _in_words(column, free)

    def _holds_values(self, grid: Grid, known: Known | None) -> bool:
        """Whether the columns hold figures, or a few words that name nobody."""
        if known is None and (
            (len(grid) < 2 and self._side.targets is None)
            or all(map(headers.names_a_choice, grid.values()))
        ):
            return False
        if 2 * sum(column.numeric for column in grid) > len(grid):
            return known is not None or any(column.sample for column in grid)
        cells = [cell for column in grid for cell in column.sample]
        sides = (self._side.owners, self._side.targets)
        names_themselves = any(names and names.share(cells) > 0.5 for names in sides)
        values = set(map(value_of, cells))
        if known is None and not any(merit(value) is not None for value in values):
            return False
        return len(values) <= 12 and not names_themselves and not any(map(is_moment, values))

    def _by_position(self, free: list[Column], known: Known | None) -> Grid:
        """The grid of a table with no header, whose columns follow the other table's order."""
        figures = [column for column in free if column.numeric]
        if len(figures) < (1 if self._stated else 2):
            return {}
        start = max(
            (c.index + 1 for c in self._table.columns if c.index < figures[0].index), default=0
        )
        size = figures[-1].index + 1 - start
        names = [str(number) for number in range(1, size + 1)] if known is None else list(known)
        if size > len(names) or (size < len(names) and not self._stated):
            return {}
        self._evidence.doubts.append(
            f"with no header, {span(figures)} are taken for {listing(names, 3)}, in that order."
        )
        return {column: names[column.index - start] for column in figures}

    def _with_unknown(self, question: str, grid: Grid, free: list[Column], known: Known) -> Grid:
        """The grid, with the columns that belong by their look though no name is known for them.

        If those are more than half, this is no matrix of the known names.
        """
        values = {value_of(cell) for column in grid for cell in column.sample}
        inside = range(min(c.index for c in grid) + 1, max(c.index for c in grid))
        whole = {}
        for column in free:
            if column in grid:
                whole[column] = grid[column]
            elif question or column.index in self._table.export.grid:
                if (name := self._option_of(column, question)) is not None:
                    whole[column] = name
            elif _could_be_unknown(column, known) and (
                _holds_such(column, values) or (column.numeric and column.index in inside)
            ):
                whole[column] = headers.subject(column.header)
        return whole if self._stated or 2 * len(grid) >= len(whole) else {}

    def _option_of(self, column: Column, question: str) -> str | None:
        """The name for which the column stands, if it belongs to this question."""
        header = column.header
        if column.index in self._table.export.grid:
            own, name = self._table.export.grid[column.index]
            return name if own == question else None
        if "[" in header and header.partition("[")[0].strip() == question:
            return headers.subject(header)
        return next((name for own, name in _cuts(header) if own == question), None) or None

    def _without_odd(self, grid: Grid) -> Grid:
        """The grid without an end column that may be some other fact, which is asked about."""
        columns = list(grid)
        for odd in (columns[0], columns[-1]) if len(columns) > 2 else ():
            rest = [column for column in columns if column is not odd]
            if not self._table.stated("choice") and _stands_out(odd, rest):
                table = self._table
                self._ask(
                    table.place(table.header_row),
                    f"the figures of {odd} are unlike the others. Is it a {self._side.target}?",
                    reply("no", *table.ignoring([odd])),
                    reply("yes", *table.giving("choice", list(grid))),
                    is_likely=True,
                )
                columns = rest
        return {column: grid[column] for column in columns}


def _is_fact(column: Column) -> bool:
    """Whether the header names a fact about the row, or a figure that sums it up."""
    parts = headers.words(column.header)
    if column.role and parts[0] in ("max", "min", "mark"):  # which may be a person's name
        return len(parts) > 1 and all(map(headers.is_measure, headers.telling(parts[1:])))
    if column.role:
        return column.role not in ("hospital", "region", "doctor") or len(parts) > 1
    return (len(parts) == 1 and parts[0] in _FACTS) or headers.person(column.header) == "id"


def _cuts(header: str) -> Iterator[tuple[str, str]]:
    """The ways to read a header as a question and a name, as in `Rank: Kiln` or `Kiln rank`."""
    if header != headers.subject(header):
        yield header.partition("[")[0].strip(), headers.subject(header)
        return
    yield from hyphen_cuts(header)
    header = header.rstrip("?")
    for cut in list(re.finditer(r" [-–] |: |_|\? | ", header[-300:]))[-12:]:
        before = header[: len(header) - len(cut.string) + cut.start()]
        after = cut.string[cut.end() :]
        if not after.isdigit() or not (
            headers.names_a_choice(header) or headers.role(before) == "doctor"
        ):
            yield before, after
        if not before.isdigit():
            yield after, before


def _shared_wording(texts: list[str]) -> str:
    """The words about preferences that most headers begin or end with, as in `Rank - Kiln`."""
    ends = Counter(
        end[0]
        for text in texts
        for pattern in (r"^.*?(?: - |: |_)|^\w+ (?=\D)", r"(?: \([^(]*\)|[ _]\w+?)$")
        if (end := re.search(pattern, text[:600]))
        and re.search(r"(?i)rank|\brat(e|ing)|pref|score|order|best", end[0])
    )
    for wording, times in ends.most_common(1):
        if times > 2 or (times > 1 and 2 * times > len(texts)):
            return wording
    return ""


def _stands_out(odd: Column, rest: list[Column]) -> bool:
    """Whether a column's figures are above the others, sum them up, or spoil their rankings."""
    cells = zip(*(column.cells[:200] for column in (odd, *rest)), strict=True)
    rows = [[figure(cell) for cell in row] for row in cells]
    own = [row[0] for row in rows if row[0]]
    others = [list(filter(None, row[1:])) for row in rows]
    if not own or not any(others):
        return False
    if len(own) == len(rows) > 1:
        if min(own) > max(chain.from_iterable(others)) + 1:
            return True
        if len(rest) > 2 and len(set(own)) > 1 and _sums_up(own, others):
            return True
    with_it = sum(is_ranking(list(filter(None, row)), strictly=True) for row in rows)
    return all(is_ranking(values, strictly=True) for values in others) and 2 * with_it < len(rows)


def _sums_up(own: list[float], rows: list[list[float]]) -> bool:
    """Whether the figures are the rows' sums, or their means, to one decimal."""
    sums = [sum(row) for row in rows]
    means = [fmean(row or [0]) for row in rows]
    return any(
        all(abs(mine - due) < 0.051 for mine, due in zip(own, summary, strict=True))
        for summary in (sums, means)
    )


def _joined_or_largest(grids: dict[str, Grid]) -> dict[str, Grid]:
    """One grid, if these share no name, as the pages of a form would; else the larger ones."""
    joined = {column: name for grid in grids.values() for column, name in grid.items()}
    if len(set(joined.values())) == len(joined):
        return {"; ".join(grids): joined}
    largest = max(map(len, grids.values()))
    return {question: grid for question, grid in grids.items() if 2 * len(grid) > largest}


def _in_words(column: Column, free: list[Column]) -> bool:
    """Whether the column holds a few words of liking, and a neighbour holds such words too."""
    if headers.is_remark(column.header):
        return False
    own = set(map(value_of, column.sample))
    liking = [v for v in own if merit(v) is not None and v != value_of(column.header)]
    at = free.index(column)
    neighbours = [other for other in free[max(at - 2, 0) : at + 3] if other is not column]
    beside = {value_of(cell) for other in neighbours for cell in other.sample}
    return len(own) <= 8 and 2 * len(liking) >= len(own) and any(map(merit, beside))


def _could_be_unknown(column: Column, known: Known) -> bool:
    """Whether the header could be a name that the other table lacks."""
    if not column.header or _is_fact(column):
        return False
    return not any(name in known for _, name in _cuts(column.header))


def _holds_such(column: Column, values: set[str]) -> bool:
    """Whether each cell is one of these values, or a figure at most one above the highest."""
    highest = max((found for value in values if (found := figure(value)) is not None), default=0)
    cells = [cell for cell in column.sample if not is_blank(cell)]
    return bool(cells) and all(
        value_of(cell) in values or 0 < (figure(cell) or 0) <= highest + 1 for cell in cells
    )
