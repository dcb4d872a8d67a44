"""Whether the first row is a header. Each of its cells votes, by comparison with its column."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from floormatch.errors import quote
from floormatch.files.tables.grid import Row
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.job import Job
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.tables.header_row import ENOUGH_COLUMNS, is_label
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, is_email, is_moment, is_ordinal, number
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting

_ALSO_NAMES = headers.vocabulary("max min mark grade cap post")
"""Words of headers that are people's names too."""


class _Vote(Enum):
    """What a cell is. The first three speak for a header, each less than the one before."""

    ROLE = auto()
    """A word that headers use."""
    LABEL = auto()
    """Something unlike the cells below."""
    STRANGER = auto()
    """A number above known numbers, which isn't known itself."""
    NAME = auto()
    """Something like the cells below, which speaks for a row of data."""
    NUMBER = auto()
    """A number above numbers, which speaks a little for a row of data."""
    NONE = auto()


def has_header(job: Job, holds: str, place: str, rows: list[Row], known: Sequence[Known]) -> bool:
    """Whether the first of the rows is a header. Where the votes don't settle that, it is asked."""
    head = rows[0]
    body = [row for row in rows[1:200] if row.cells != head.cells]
    votes = _votes(head, body, known)
    if holds == "hospitals" and _begins_the_count(head, body):
        votes[0] = _Vote.NAME
    if (verdict := _verdict(votes)) is not None:
        return verdict
    figures = [value for cell in head.cells[1:] if (value := number(cell)) is not None]
    rising = figures == sorted(set(figures)) and len(figures) > 1
    if _Vote.NAME not in votes:  # so only figures speak against a header, and they may be names
        if not figures:
            return True
        if not _could_name_columns(holds, head, figures, known):
            return False
        if rising and _are_other_figures(figures, body):
            return True
        if rising and (job.request.layout_of(holds) or job.request.values_of(holds)):
            no_header = Setting("header_row", f"{holds}=0")
            job.doubt(
                place, Message("this row is read as the header. If not, give ", no_header, ".")
            )
            return True
    header = reply("it is the header", Setting("header_row", f"{holds}={head.number}"))
    data = reply("there is no header", Setting("header_row", f"{holds}=0"))
    replies = (header, data) if rising else (data, header)
    cause = f"{quote(', '.join(head.cells))} could be the header, or a row like the others."
    # Known names in no order are most likely a list. A header, which drops a row, is not proposed.
    job.ask(place, cause, *replies, shown_by=holds, is_likely=bool(known) and not rising)
    return rising


def _begins_the_count(head: Row, body: list[Row]) -> bool:
    """Whether the first cells count 1, 2, 3 and so on from this very row."""
    firsts = [row.cells[0] for row in (head, *body)]
    return len(firsts) > 2 and firsts == [str(count) for count in range(1, len(firsts) + 1)]


def _votes(head: Row, body: list[Row], known: Sequence[Known]) -> list[_Vote]:
    """The vote of each cell of the first row."""
    anywhere = {folded(cell) for row in body for cell in row.cells}
    votes = []
    for index, cell in enumerate(head.cells[:ENOUGH_COLUMNS]):
        column = [row.cells[index] for row in body if index < len(row.cells)]
        filled = [other for other in column if not is_blank(other)]
        holding = [names for names in known if names.share(filled) > 0.5 or not body]
        if index == 0 and not cell and filled:
            votes.append(_Vote.LABEL)  # the empty corner of a matrix
        else:
            votes.append(_Below(filled, anywhere, known, holding).vote(cell))
    return votes


def _verdict(votes: list[_Vote]) -> bool | None:
    """Whether the votes make the row a header; None if they leave that open."""
    tally = Counter(votes)
    names, labels = tally[_Vote.NAME], tally[_Vote.LABEL]
    if _Vote.ROLE in votes[:2] or tally[_Vote.ROLE] > names // 2:
        return True
    if not names and (labels or tally[_Vote.STRANGER] > tally[_Vote.NUMBER]):
        return True
    return False if names > labels else None


def _are_other_figures(figures: list[float], body: list[Row]) -> bool:
    """Whether at least half of the figures in the body are not among these."""
    others = {number(cell) for row in body for cell in row.cells[1:]} - {None}
    return 2 * len(others.difference(figures)) >= len(others)


def _could_name_columns(
    holds: str, head: Row, figures: list[float], known: Sequence[Known]
) -> bool:
    """Whether the figures in the first row could be the names of a matrix's columns."""
    if holds not in ("doctors", "rankings", "eligibility") or len(set(figures)) < len(figures):
        return False
    filled = [index for index, cell in enumerate(head.cells) if cell]
    if filled[-1] - filled[0] >= len(filled):
        return False  # a header has no gaps
    if not known:
        return len(figures) > 1 and not any(value % 1 for value in figures)
    cells = [cell for cell in head.cells[1:] if number(cell) is not None]
    counts_up = len(figures) > 1 and all(b == a + 1 for a, b in pairwise(figures))
    return counts_up or any(names.share(cells) > 0.5 for names in known)


@dataclass(frozen=True)
class _Below:
    """What lies below one cell of the first row."""

    filled: list[str]
    """The cells of its column that hold anything."""
    anywhere: set[str]
    """The cells of every column, folded."""
    known: Sequence[Known]
    holding: list[Known]
    """The known sides whose names fill the column."""

    def vote(self, cell: str) -> _Vote:
        """What the cell above is, by comparison."""
        if is_blank(cell):
            return _Vote.NONE
        of_numbers = self._mostly(lambda other: number(other) is not None)
        if number(cell) is None:
            if of_numbers:
                return _Vote.ROLE if is_label(cell) else _Vote.LABEL
            return self._vote_of_text(cell)
        if not of_numbers:
            return _Vote.LABEL if self.filled else _Vote.NONE
        return _Vote.STRANGER if self.holding and not self._is_known(cell) else _Vote.NUMBER

    def _vote_of_text(self, cell: str) -> _Vote:
        """The vote of text above text."""
        if cell in self.filled:
            return _Vote.NAME
        for test in (is_moment, is_email):
            if self._mostly(test):
                return _Vote.NAME if test(cell) else _Vote.ROLE
        if is_label(cell) and headers.role(cell) in ("doctor", "name", "hospital", "region"):
            return _Vote.NAME if self._is_known(cell) else _Vote.ROLE
        if self._is_known(cell) or self._is_a_list(cell) or self._recurs(cell):
            return _Vote.NAME
        if is_label(cell) and headers.words(cell)[0] not in _ALSO_NAMES:
            numbered_alike = self._mostly(lambda other: headers.stem(other) == headers.stem(cell))
            return _Vote.NONE if numbered_alike else _Vote.ROLE
        if self.holding and not any(names.resembles(cell) for names in self.holding):
            return _Vote.LABEL
        return _Vote.NONE

    def _mostly(self, test: Callable[[str], bool]) -> bool:
        return 2 * sum(map(test, self.filled)) > len(self.filled)

    def _is_known(self, cell: str) -> bool:
        return any(cell in names for names in self.holding)

    def _is_a_list(self, cell: str) -> bool:
        """Whether the cell lists several names, of the sort that the column holds."""
        for names in self.known:
            if names.separator([cell]) and (names in self.holding or names.separator(self.filled)):
                return True
        pieces = _pieces(cell)
        return len(pieces) > 1 and pieces <= {p for other in self.filled for p in _pieces(other)}

    def _recurs(self, cell: str) -> bool:
        """Whether the cell comes again as a value, in any column."""
        if not self.filled or folded(cell) not in self.anywhere:
            return False
        return not is_label(cell) or self._mostly(is_ordinal)


def _pieces(cell: str) -> set[str]:
    return {piece.strip() for piece in re.split(r"[;,|>]", cell[:2000])} - {""}
