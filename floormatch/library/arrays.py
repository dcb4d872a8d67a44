"""numpy's and pandas' values as plain ones, without importing either."""

import math
from typing import Any

from floormatch.files.documents.yaml_events import Path

_COUNTS = ("capacity", "floor", "ceiling", "target", "seed")
_LISTS = ("priority", "withdrawn", "any_of")
_OF_MAPPINGS = ("hospitals", "regions", "details")


def is_foreign(value: object) -> bool:
    return type(value).__module__.partition(".")[0] in ("numpy", "pandas")


def in_market(value: Any, path: Path) -> Any:
    """The plain value that a market file would have at this path."""
    if isinstance(value, float):
        is_count = path and path[-1] in _COUNTS
        return _scalar(value) if is_count or _is_nan(value) else value
    if type(value) is dict and _is_entry(path):  # a table's row, whose gaps are no keys
        return {key: cell for key, cell in value.items() if not _is_nan(cell)}
    if not is_foreign(value):
        return value
    dimensions = getattr(value, "ndim", 0)
    if not dimensions:
        return _scalar(value)
    if dimensions == 2 and len(path) == 1:
        return _section(value, path)
    if dimensions == 1 and hasattr(value, "items"):  # a series
        if not path or (len(path) == 1 and path[0] not in _LISTS):
            return _Pairs(zip(map(_scalar, value.index), map(_scalar, value), strict=True))
        if _is_entry(path):
            return _filled(value.index, value)
    return _present(value.tolist()) if hasattr(value, "tolist") else value


def _is_nan(value: object) -> bool:
    return isinstance(value, float) and math.isnan(value)


def _is_entry(path: Path) -> bool:
    """Whether a mapping belongs at this path, as a hospital's entry does."""
    return len(path) == 2 and path[0] in _OF_MAPPINGS


def _section(table: Any, path: Path) -> "_Pairs":
    """A table as a section of a market: by its label, each row as a list or else as a mapping."""
    rows = _labelled(table)
    if _is_array(table) or path[0] not in _OF_MAPPINGS:
        return _Pairs((name, _present(row)) for name, row in rows)
    return _Pairs((name, _filled(table.columns, row)) for name, row in rows)


def in_matching(value: Any, path: Path) -> Any:
    """The plain value in a matching, which may also be a table such as `to_frame` gives."""
    if not path and {"doctor", "hospital"} <= set(getattr(value, "columns", ())):
        value = value.set_index("doctor")["hospital"]
        if value.index.has_duplicates:  # a row for each post
            posts: dict[Any, list[Any]] = {}
            for doctor, hospital in value.items():
                posts.setdefault(_scalar(doctor), []).extend(_present([hospital]))
            return posts
    return in_market(value, path)


class _Pairs(dict[Any, Any]):
    """A mapping that still shows a repeated label, so that it is refused and not lost."""

    def __init__(self, pairs: Any) -> None:
        self._pairs = list(pairs)
        super().__init__(self._pairs)

    def items(self) -> Any:
        return self._pairs


def _is_array(table: object) -> bool:
    return not hasattr(table, "columns")


def _labelled(table: Any) -> Any:
    """Each row with its label; an array's are numbered from 0."""
    if _is_array(table):
        return enumerate(table.tolist())
    return zip(map(_scalar, table.index), table.astype(object).to_numpy().tolist(), strict=True)


def _filled(keys: Any, cells: Any) -> _Pairs:
    pairs = zip(map(_scalar, keys), map(_scalar, cells), strict=True)
    return _Pairs(pair for pair in pairs if pair[1] is not None)


def _present(cells: Any) -> list[Any]:
    """The cells, without the gaps that pad a short list."""
    return [cell for cell in map(_scalar, cells) if cell is not None]


def _scalar(value: Any) -> Any:
    """The plain value, or None for a gap. A column with gaps holds 7 as 7.0, which is still 7."""
    if is_foreign(value) and not getattr(value, "ndim", 0):
        if type(value).__name__ in ("NAType", "NaTType"):
            return None
        value = value.item() if hasattr(value, "item") else value
    if isinstance(value, float):
        if math.isnan(value):
            return None
        return int(value) if value.is_integer() else value
    return value
