"""Who stays together and who is kept apart. A column names other doctors, or labels groups."""

from collections import Counter
from collections.abc import Iterator, Sequence

from floormatch.errors import count, listing, quote
from floormatch.files.tables.spelling import folded, whole_id
from floormatch.importing.dialogue.questions import reply
from floormatch.importing.reading.lists import Response
from floormatch.importing.reading.posts import rows_of
from floormatch.importing.recognising.values.values import unlisted_values
from floormatch.importing.tables.column import Column
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording import headers
from floormatch.importing.wording.cells import is_blank, parts_of, value_of, yes_or_no
from floormatch.importing.wording.names import Known
from floormatch.messages import Setting

_HEADERS = {
    "together": ("together", "together with", "keep together", "keep together with"),
    "apart": ("apart", "apart from", "keep apart", "keep apart from"),
}
_OF_LABELS = headers.vocabulary("team group couple pair family household code")
_NOBODY = ("no", "nobody", "no one", "anyone")

_Groups = list[list[str]]


class Company:
    """The reader of `together` and `apart` in the doctors' table."""

    def __init__(self, table: HeadedTable, responses: Sequence[Response], doctors: Known) -> None:
        self._table, self._job = table, table.job
        self._responses, self._doctors = responses, doctors
        self._unlisted = unlisted_values(table.job, "doctors")

    def teams(self) -> _Groups:
        """The teams. Wishes form chains, so one who names a member joins the whole team."""
        columns = self._columns("together")
        wishes = [group for column in columns for group in self._groups(column)]
        teams = _joined(wishes, list(self._doctors))
        if columns:
            told = f"{self._table.name}: together in {listing(columns)}; {_sizes(teams, 'team')}."
            largest = max(teams, key=len, default=[])
            if len(largest) > max(map(len, wishes), default=0):
                told += f" The largest is a chain of wishes: {listing(largest, 8)}."
            self._job.understood.append(told)
        return teams

    def apart(self) -> _Groups:
        """The groups of whom no two share a hospital. A doctor and each whom she names are one."""
        columns = self._columns("apart")
        found = (group for column in columns for group in self._groups(column))
        groups = list({frozenset(group): group for group in found}.values())
        if columns:
            told = f"apart in {listing(columns)}; {_sizes(groups, 'group')}"
            self._job.understood.append(f"{self._table.name}: {told}.")
        return groups

    def _columns(self, role: str) -> list[Column]:
        """The role's columns, now in use. One of yes and no doesn't say with whom."""
        has_rows = all(response.row is not None for response in self._responses)
        columns = self._table.stated(role) or [
            column
            for column in self._table.free()
            if has_rows
            and " ".join(headers.stem(column.header)) in _HEADERS[role]
            and not all(is_blank(cell) or yes_or_no(cell) is not None for cell in column.sample)
        ]
        self._table.use(role, *columns)
        return columns

    def _groups(self, column: Column) -> _Groups:
        """A pair for each doctor whom a cell names, or else the doctors who share each label."""
        rows = [
            row for row in rows_of(self._table, self._responses, column) if self._says_any(row[1])
        ]
        if self._names_doctors(column, [cell for _, cell, _ in rows]):
            return [
                [doctor, other]
                for doctor, cell, place in rows
                for other in self._named(cell, place)
                if other != doctor
            ]
        members: dict[str, dict[str, None]] = {}
        for doctor, cell, _ in rows:
            for label in parts_of(cell):
                members.setdefault(folded(whole_id(label)), {})[doctor] = None
        if alone := [quote(label) for label, own in members.items() if len(own) == 1]:
            cause = f"it is read as labels of groups, and nobody shares {listing(alone, 5)}."
            self._job.doubt(f"{self._table.name}, {column}", f"{cause} Check the spelling.")
        return [list(own) for own in members.values() if len(own) > 1]

    def _says_any(self, cell: str) -> bool:
        """Whether the cell is neither blank, nor a word for nobody, nor a value to pass over."""
        if cell in self._doctors:
            return True
        if value_of(cell) in self._unlisted:
            self._job.found.add(self._unlisted[value_of(cell)])
            return False
        return not is_blank(cell) and folded(cell) not in _NOBODY

    def _names_doctors(self, column: Column, cells: list[str]) -> bool:
        """Whether the cells name doctors. Under `Team`, a number is a label and no doctor's id."""
        if headers.asks_for_company(column.header):
            return True
        if column.numeric and _OF_LABELS.intersection(headers.words(column.header)):
            return False
        named = sum(any(part in self._doctors for part in self._parts(cell)) for cell in cells)
        return 2 * named >= len(cells)

    def _parts(self, cell: str) -> list[str]:
        """The names in a cell, which may be parted by marks or by `and`."""
        parts = [cell]
        for separator in (";", "\n", "|", ",", "/", "&", " and "):
            parts = [
                piece
                for part in parts
                for piece in (
                    [part]
                    if self._doctors.has_as_written(part)
                    else self._doctors.split(part, separator)
                )
            ]
        return parts

    def _named(self, cell: str, place: str) -> Iterator[str]:
        for part in filter(self._says_any, self._parts(cell)):
            otherwise = reply("pass over this wish", Setting("unlisted_value", part))
            if name := self._doctors.resolve(part, place, otherwise):
                yield name


def _joined(groups: _Groups, doctors: list[str]) -> _Groups:
    """The connected components of the groups (by union-find), each in the doctors' order."""
    parent = {doctor: doctor for group in groups for doctor in group}

    def root(doctor: str) -> str:
        while parent[doctor] != doctor:
            parent[doctor] = parent[parent[doctor]]
            doctor = parent[doctor]
        return doctor

    for first, *others in groups:
        for other in others:
            parent[root(other)] = root(first)
    components: dict[str, list[str]] = {}
    for doctor in filter(parent.__contains__, doctors):
        components.setdefault(root(doctor), []).append(doctor)
    return list(components.values())


def _sizes(groups: _Groups, noun: str) -> str:
    """How many groups there are of each size, as in `3 teams of 2 and 1 team of 5`."""
    sizes = sorted(Counter(map(len, groups)).items())
    return listing([f"{count(n, noun)} of {size:,}" for size, n in sizes], 12) or f"no {noun}"
