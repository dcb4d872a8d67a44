"""A table as a grid with a menu above each column, and the settings that those menus stand for."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from floormatch.files.tables.grid import Row, index_of, letter
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.request import Request
from floormatch.importing.dialogue.settings import ROLES
from floormatch.importing.dialogue.uses import ColumnUse
from floormatch.messages import Setting
from floormatch.web.pages.controls import label_of, role_label
from floormatch.web.steps.attempt import Attempt

_MOST_ROWS = 30
_OWN_SETTINGS = {
    "priority": ("doctors",),
    "keep_column": ("doctors", "hospitals"),
}
"""What a column can be through a setting of its own, and in which tables."""
_IGNORED = "ignore_column"
_OF_SEVERAL_COLUMNS = ("choice", "type", "veto")
"""Roles that a further column joins. To state a role is to name all its columns."""
_JOINED_ONCE_STATED = ("doctor", "hospital", "keep_column", _IGNORED)
"""Roles that several columns can be given, as when a name is in two parts."""
_LETTERS = re.compile(r"(?:([a-z]+):)?([A-Z]{1,3})(?:[-:]([A-Z]{1,3}))?")


@dataclass(frozen=True)
class Column:
    """A column, with what it was read as, and what it was stated to be, if anything."""

    index: int
    header: str
    read_as: str
    stated: str = ""

    @property
    def letter(self) -> str:
        return letter(self.index)


class Grid:
    """The top of one table, and the roles of its columns."""

    def __init__(self, attempt: Attempt, request: Request, table: str) -> None:
        self.table = table
        self._request = request
        self._words = attempt.words
        raw = attempt.tables[table]
        use = next((use for use in attempt.uses if use.table == table), None)
        self.name = raw.name
        self.has_sheets = not raw.separator and not raw.name.endswith((".csv", ".tsv", ".txt"))
        self.row_count = len(raw.rows)
        self.rows: Sequence[Row] = raw.rows[:_MOST_ROWS]
        first_row = raw.rows[0].number if raw.rows else 0
        self.header_row = use.header_row if use else request.header_rows.get(table, first_row)
        uses = {index_of(column.letter): column for column in (use.columns if use else ())}
        self._headers = self._headers_beside(uses)
        stated = {index: role for one in request.settings() for index, role in self._roles_by(one)}
        self.columns = [
            Column(index, header, uses[index].role if index in uses else "", stated.get(index, ""))
            for index, header in enumerate(self._headers)
        ]

    @property
    def menu(self) -> dict[str, str]:
        """The label of each role that a column of this table can be given."""
        words = self._words
        roles = {role: role_label(role, words) for role in ROLES if self.table in ROLES[role]}
        own = [name for name, tables in _OWN_SETTINGS.items() if self.table in tables]
        return roles | {name: label_of(name, words) for name in (*own, _IGNORED)}

    def stated_row(self, name: str) -> str:
        """The number that is stated as this table's `header_row` or `last_row`, or nothing."""
        rows = self._request.header_rows if name == "header_row" else self._request.last_rows
        return str(rows.get(self.table, ""))

    def settings_with(self, chosen: dict[int, str]) -> list[Setting]:
        """The request's settings, with these columns in these roles. An empty role is unstated."""
        roles = self._roles_after(chosen)
        touched = {*chosen.values(), *(self.columns[index].stated for index in chosen)}
        kept = [
            setting
            for setting in self._request.settings()
            if touched.isdisjoint(role for _, role in self._roles_by(setting))
        ]
        restated = (
            self._setting(index, role) for index, role in roles.items() if role and role in touched
        )
        return [*kept, *restated]

    def _headers_beside(self, uses: dict[int, ColumnUse]) -> list[str]:
        """Each column's header: as the importer read it, or else as the header row has it."""
        top = next((row.cells for row in self.rows if row.number == self.header_row), [])
        headers = dict(enumerate(top)) | {index: use.header for index, use in uses.items()}
        widest_row = max((len(row.cells) for row in self.rows), default=0)
        width = max(widest_row, max(headers, default=-1) + 1)
        return [headers.get(index, "") for index in range(width)]

    def _roles_after(self, chosen: dict[int, str]) -> dict[int, str]:
        """Each column's stated role, once these are chosen. Most roles leave their old column."""
        roles = {column.index: column.stated for column in self.columns}
        for role in chosen.values():
            if role in _OF_SEVERAL_COLUMNS:
                roles |= {c.index: role for c in self.columns if c.read_as == role and not c.stated}
            elif role not in _JOINED_ONCE_STATED:
                roles |= {index: "" for index, own in roles.items() if own == role}
        return roles | chosen

    def _setting(self, index: int, role: str) -> Setting:
        reference = f"{self.table}:{letter(index)}"
        return (
            Setting("column", f"{role}={reference}") if role in ROLES else Setting(role, reference)
        )

    def _roles_by(self, setting: Setting) -> list[tuple[int, str]]:
        """The index and the role of each column of this table that the setting names."""
        tables: tuple[str, ...]
        if setting.name in (*_OWN_SETTINGS, _IGNORED):
            role, reference, tables = setting.name, str(setting.value), ("doctors", self.table)
        elif setting.name == "column":
            role, _, reference = str(setting.value).partition("=")
            tables = ROLES[role]
        else:
            return []
        if self.table not in tables:
            return []
        home = next((table for table in tables if table in self._request.files), "doctors")
        return [(index, role) for index in self._named(reference, home)]

    def _named(self, reference: str, home: str) -> Iterable[int]:
        """The columns that a header or letters name. Bare letters count in the `home` table."""
        wanted = folded(reference)
        if by_header := [i for i, header in enumerate(self._headers) if folded(header) == wanted]:
            return by_header
        match = _LETTERS.fullmatch(reference)
        if not match or (match[1] or home) != self.table:
            return ()
        return range(
            index_of(match[2]), min(len(self._headers), index_of(match[3] or match[2]) + 1)
        )
