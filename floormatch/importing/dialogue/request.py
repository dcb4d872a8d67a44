"""What the user asks of an import."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from numbers import Integral
from typing import Any, NamedTuple

from floormatch.errors import InputError, quote, require_choice, suggest
from floormatch.files.markets.plurals import both_forms
from floormatch.files.tables.separators import separator_named
from floormatch.files.tables.spelling import folded
from floormatch.importing.dialogue.settings import (
    CHOICES,
    MOST_POSTS,
    REPEATABLE,
    ROLES,
    TABLES,
    TERMS,
)
from floormatch.messages import Message, Setting


class TableFile(NamedTuple):
    """Where a table is. `sheet` is the stated sheet of a workbook."""

    path: str
    sheet: str | None


@dataclass(frozen=True)
class Request:
    """The tables and settings of an import. Each field is a `Setting`'s name, and a flag."""

    peer: str | None = None
    """The other tool whose format `file` has."""
    file: str | None = None
    doctors: str | None = None
    hospitals: str | None = None
    rankings: str | None = None
    regions: str | None = None
    supervisors: str | None = None
    eligibility: str | None = None
    doctors_sheet: str | None = None
    hospitals_sheet: str | None = None
    rankings_sheet: str | None = None
    regions_sheet: str | None = None
    supervisors_sheet: str | None = None
    eligibility_sheet: str | None = None
    encoding: str | None = None
    separator: tuple[str, ...] = ()
    header_row: tuple[str, ...] = ()
    last_row: tuple[str, ...] = ()
    doctors_layout: str | None = None
    rankings_layout: str | None = None
    column: tuple[str, ...] = ()
    ignore_column: tuple[str, ...] = ()
    keep_column: tuple[str, ...] = ()
    doctors_values: str | None = None
    rankings_values: str | None = None
    scale: str | None = None
    zero: str | None = None
    unlisted_value: tuple[str, ...] = ()
    rename: tuple[str, ...] = ()
    duplicates: str | None = None
    priority: str | None = None
    priority_values: str | None = None
    dates: str | None = None
    empty_lists: str | None = None
    capacity: int | None = None
    floor: int | None = None
    may_close: bool = False
    soft_floors: bool = False
    posts: int | None = None
    points: str | None = None
    """A list such as `10,6,2`, or `scores`."""
    unlisted: str | None = None
    seed: int | None = None
    name: str | None = None
    words: tuple[str, ...] = ()
    mechanism: str | None = None

    def __post_init__(self) -> None:
        given = self.as_dict()
        for name, choices in CHOICES.items():
            if given[name] is not None:
                _require_one_of(Message(Setting(name), " called"), given[name], choices)
        for name, number in (("capacity", self.capacity), ("floor", self.floor)):
            if number and (type(number) is not int or number < 0):
                why = f" is {quote(number)}. Give a whole number, 0 or more."
                raise InputError(Message(Setting(name), why))
        _check_posts(self.posts)
        for _, row in _pairs("header_row", self.header_row, TABLES):
            if not re.fullmatch("[0-9]{1,8}", row):
                why = " takes a row's number, as in doctors=3, or 0 for none."
                raise InputError(Message(Setting("header_row"), why))
        for _, row in _pairs("last_row", map(_with_table, self.last_row), TABLES):
            if not re.fullmatch("[1-9][0-9]{0,7}", row):
                why = " takes a row's number, as in 40 or hospitals=12."
                raise InputError(Message(Setting("last_row"), why))
        for table in TABLES:
            self.separator_of(table)
        list(_pairs("column", self.column, ROLES))
        list(_pairs("rename", self.rename))
        _nouns(self.words)

    def as_dict(self) -> dict[str, Any]:
        """Each setting's value, by its name."""
        return asdict(self)

    def settings(self) -> list[Setting]:
        """The settings that are given, with one for each value of a repeatable setting."""
        given: list[Setting] = []
        for name, value in self.as_dict().items():
            if name in REPEATABLE:
                given += [Setting(name, one) for one in value]
            elif value is not None and value is not False:
                given.append(Setting(name, value))
        return given

    @cached_property
    def header_rows(self) -> dict[str, int]:
        """The stated row of each table's header, which is 0 where a table has none."""
        return {table: int(row) for table, row in _pairs("header_row", self.header_row)}

    @cached_property
    def last_rows(self) -> dict[str, int]:
        """The stated last row of data in each table."""
        stated = _pairs("last_row", map(_with_table, self.last_row))
        return {table: int(row) for table, row in stated}

    def separator_of(self, table: str) -> str | None:
        """The character that is stated to part the cells of this table, or else of all tables."""
        for_all = [text for text in self.separator if "=" not in text[1:]]
        by_table = dict(
            _pairs("separator", (t for t in self.separator if t not in for_all), TABLES)
        )
        given = by_table.get(table, for_all[-1] if for_all else None)
        return None if given is None else separator_named(given)

    @cached_property
    def columns(self) -> list[tuple[str, str]]:
        """The stated roles, each with the header or the letter of its column."""
        return list(_pairs("column", self.column))

    @cached_property
    def renames(self) -> dict[str, str]:
        """The name to read in place of each old one."""
        return dict(_pairs("rename", self.rename))

    @cached_property
    def _folded_renames(self) -> dict[str, str]:
        return {folded(old): new.strip() for old, new in self.renames.items()}

    def renamed(self, name: str) -> str:
        """The name to read in place of this one, which is itself unless it is renamed."""
        return self._folded_renames.get(folded(name), name)

    @cached_property
    def nouns(self) -> dict[str, tuple[str, str]]:
        """The stated singular and plural for a doctor, a hospital or a region."""
        return _nouns(self.words)

    @cached_property
    def files(self) -> dict[str, TableFile]:
        """The tables that are given, in the order of `TABLES`."""
        every = {
            "doctors": (self.doctors, self.doctors_sheet),
            "hospitals": (self.hospitals, self.hospitals_sheet),
            "rankings": (self.rankings, self.rankings_sheet),
            "regions": (self.regions, self.regions_sheet),
            "supervisors": (self.supervisors, self.supervisors_sheet),
            "eligibility": (self.eligibility, self.eligibility_sheet),
        }
        return {table: TableFile(path, sheet) for table, (path, sheet) in every.items() if path}

    def layout_of(self, table: str) -> str | None:
        """The layout that is stated for a table, if any."""
        return {"doctors": self.doctors_layout, "rankings": self.rankings_layout}.get(table)

    def values_of(self, table: str) -> str | None:
        """`ranks` or `scores`, if that is stated for a table's figures."""
        return {"doctors": self.doctors_values, "rankings": self.rankings_values}.get(table)

    def with_settings(self, settings: Iterable[Setting]) -> "Request":
        """The request with these settings too. A repeatable setting keeps its earlier values."""
        values = self.as_dict()
        for name, value in settings:
            if name not in REPEATABLE:
                values[name] = value
            elif value not in values[name]:
                values[name] = (*values[name], value)
        return Request(**values)


def request_of(settings: Mapping[str, Any]) -> Request:
    """The request with these settings, which a program gives by name. None stands for no value."""
    for name in settings:
        require_choice("setting called", name, (known.name for known in fields(Request)))
    return Request(
        **{name: _plain(name, value) for name, value in settings.items() if value is not None}
    )


def _plain(name: str, value: Any) -> Any:
    """The value in the type of its field.

    A repeatable setting takes one value, several, or a mapping that stands for `KEY=VALUE` pairs.
    """
    if name == "words" and isinstance(value, Mapping):
        return tuple(f"{term}={'/'.join(_several(forms))}" for term, forms in value.items())
    if name in REPEATABLE and isinstance(value, Mapping):
        return tuple(f"{key}={one}" for key, own in value.items() for one in _several(own))
    if name in REPEATABLE:
        return _several(value)
    if name == "unlisted" and isinstance(value, Mapping):
        return ",".join(f"{side}={meaning}" for side, meaning in value.items())
    if name == "points":
        return ",".join(_several(value))
    if name in ("capacity", "floor", "posts", "seed") and isinstance(value, Integral):
        return int(value)  # it may be one of numpy's
    return value


def _several(value: Any) -> tuple[str, ...]:
    """The values as text, where a single value counts as a list of one."""
    is_many = isinstance(value, Iterable) and not isinstance(value, str)
    return tuple(map(str, value if is_many else [value]))


def _check_posts(posts: object) -> None:
    if posts is not None and (type(posts) is not int or not 1 <= posts <= MOST_POSTS):
        why = f" is {quote(posts)}. Give a whole number from 1 to {MOST_POSTS:,}."
        raise InputError(Message(Setting("posts"), why))


def _with_table(text: str) -> str:
    """The setting as `TABLE=VALUE`. A bare value is for the doctors' table."""
    return text if "=" in text else f"doctors={text}"


def _nouns(texts: Iterable[str]) -> dict[str, tuple[str, str]]:
    """The singular and the plural by term, from texts such as `doctor=child/children,region=zone`.

    A single word may be in either number.
    """
    nouns = {}
    for item in (item.strip() for text in texts for item in text.split(",")):
        term, _, given = item.partition("=")
        term = term.strip().removesuffix("s")  # `doctors=pupils` is as plain as `doctor=pupil`
        forms = [form.strip() for form in given.split("/")]
        if len(forms) > 2 or not all(forms):
            mend = "Write doctor=pupil, or both forms as in doctor=child/children."
            raise InputError(Message(Setting("words"), f": {quote(item)} won't do. {mend}"))
        _require_one_of(Message(Setting("words"), " for"), term, TERMS)
        nouns[term] = both_forms(forms[0]) if len(forms) == 1 else (forms[0], forms[1])
    return nouns


def _pairs(
    name: str, texts: Iterable[str], keys: Collection[str] = ()
) -> Iterator[tuple[str, str]]:
    """The key and the value in each `KEY=VALUE` of a setting. Without `keys`, any key will do."""
    for text in texts:
        key, equals, value = text.partition("=")
        if not equals:
            mend = f"Begin it with one of {'=, '.join(keys)}=." if keys else "Write OLD=NEW."
            raise InputError(Message(Setting(name), f": {quote(text)} has no `=`. {mend}"))
        if keys:
            _require_one_of(Message(Setting(name), " for"), key, keys)
        yield key, value


def _require_one_of(what: Message, given: str, choices: Collection[str]) -> None:
    if given not in list(choices):
        mend = f"{suggest(str(given), choices, '')} Choose from {', '.join(choices)}.".strip()
        raise InputError(Message("There is no ", what, f" {quote(given)}. {mend}"))
