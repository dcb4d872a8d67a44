"""The base of every answer and of its parts."""

from collections.abc import Mapping, Sequence
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from functools import cache
from typing import Any, NoReturn, dataclass_transform


class ReadOnly(dict[Any, Any]):
    """A dictionary that can't be changed, and that still prints, compares and pickles as one."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("A result can't be changed. Use dict(...) or to_dict() for a copy.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return ReadOnly, (dict(self),)


class _NoItems(tuple[Any, ...]):
    def __reduce__(self) -> str:
        return "NO_ITEMS"


class _NoEntries(ReadOnly):
    def __reduce__(self) -> Any:
        return "NO_ENTRIES"


NO_ITEMS: Sequence[Any] = _NoItems()
NO_ENTRIES: Mapping[Any, Any] = _NoEntries()
"""Defaults for a list and a mapping that are in the JSON whenever they are given, even empty."""


@dataclass_transform(frozen_default=True, kw_only_default=True, field_specifiers=(field,))
class Record:
    """Each subclass is a frozen dataclass, whose fields are the keys of a JSON object.

    A field is left out of the JSON while it is its default; `from_` is written `from`. Lists become
    tuples, and dictionaries read-only. A field's docstring is its description in the schema.
    """

    __pydantic_config__: Any = {  # noqa: RUF012
        "use_attribute_docstrings": True,
        "alias_generator": lambda name: name.rstrip("_"),
    }

    def __init_subclass__(cls) -> None:
        # Methods that `dataclass` wrote for each class would slow every command's start.
        dataclass(init=False, kw_only=True, eq=False, repr=False, match_args=False)(cls)

    def __init__(self, **given: Any) -> None:
        cls: Any = type(self)
        defaults, names = _signature(cls)
        values = vars(self)  # written directly, since __setattr__ refuses
        values.update(defaults, **given)
        if values.keys() != names:
            raise TypeError(f"{cls.__name__}: missing or unknown {values.keys() ^ names}")
        for name, value in given.items():
            if type(value) is list:
                values[name] = tuple(value)
            elif type(value) is dict:
                values[name] = ReadOnly(value)
            elif isinstance(value, str):
                values[name] = str(value)  # a subclass, such as numpy's, becomes plain text

    def __setattr__(self, name: str, value: object) -> None:
        raise FrozenInstanceError(f"cannot assign to field {name!r}")

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError(f"cannot delete field {name!r}")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(frozenset(vars(self).items()))

    def __repr__(self) -> str:
        shown = (f"{name}={value!r}" for name, _, value in _given(self))
        return f"{type(self).__name__}({', '.join(shown)})"

    def to_dict(self) -> dict[str, Any]:
        """The JSON object, as a fresh copy."""
        return {key: _plain(value) for _, key, value in _given(self)}


@cache
def _layout(cls: Any) -> list[tuple[str, str, object]]:
    """Each field's name, key and default. A field stands where it was last declared."""
    declared = [name for base in cls.__mro__[::-1] for name in getattr(base, "__annotations__", ())]
    place = {name: number for number, name in enumerate(declared)}
    ordered = sorted(fields(cls), key=lambda one: place[one.name])
    return [(one.name, one.name.rstrip("_"), one.default) for one in ordered]


@cache
def _signature(cls: Any) -> tuple[dict[str, object], set[str]]:
    """The defaults, and all the names."""
    defaults = {name: default for name, _, default in _layout(cls) if default is not MISSING}
    return defaults, {name for name, _, _ in _layout(cls)}


def _given(record: Any) -> list[tuple[str, str, Any]]:
    """The name, key and value of each field that is not at its default."""
    values = vars(record)
    return [
        (name, key, values[name])
        for name, key, default in _layout(record.__class__)
        if default is MISSING or values[name] is not default
    ]


_SCALARS = frozenset((str, int, float, bool, type(None)))


def _plain(value: Any) -> Any:
    """A copy of the value in JSON's own types."""
    if type(value) in _SCALARS:
        return value
    if isinstance(value, Record):
        return value.to_dict()
    if isinstance(value, dict):
        if _SCALARS.issuperset(map(type, value.values())):
            return dict(value)
        return {key: _plain(item) for key, item in value.items()}
    return str(value) if isinstance(value, str) else [_plain(item) for item in value]
