"""`import_tables`, and data frames as tables."""

import os
from collections.abc import Sequence
from datetime import datetime, time
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any

from floormatch.errors import InputError
from floormatch.files.tables.grid import Table
from floormatch.files.tables.values import CellType, Value
from floormatch.library.market import Market
from floormatch.library.warning import warn
from floormatch.messages import Setting, as_argument

if TYPE_CHECKING:
    from floormatch.importing.dialogue.request import Request


def import_tables(
    doctors: Any,
    hospitals: Any = None,
    *,
    rankings: Any = None,
    regions: Any = None,
    supervisors: Any = None,
    eligibility: Any = None,
    **settings: Any,
) -> Market:
    """A market from tables, as `floormatch import` makes it. Each is a path or a data frame.

    The settings are the command's flags, spelt with `_`. An open question raises InputError,
    which names the settings that reply to it. A doubt is an InputWarning.
    """
    from floormatch.importing.dialogue.questions import OpenQuestionsError, likeliest_settings
    from floormatch.importing.dialogue.request import request_of
    from floormatch.importing.importer import Importer

    given = {
        "doctors": doctors,
        "hospitals": hospitals,
        "rankings": rankings,
        "regions": regions,
        "supervisors": supervisors,
        "eligibility": eligibility,
    }
    frames, paths = {}, {}
    for holds, table in given.items():
        if isinstance(table, str | os.PathLike):
            paths[holds] = os.fspath(table)
        elif table is not None:
            frames[holds] = _table_of(holds, table)
            paths[holds] = frames[holds].name
    request = request_of(settings | paths)
    try:
        imported = Importer(request, frames).attempt()
    except OpenQuestionsError as error:
        written = partial(_as_arguments, request)
        likeliest = written(likeliest_settings(error.questions))
        raise InputError(error.told(as_argument, written, likeliest)) from None
    for doubt in imported.job.doubts:
        warn(doubt)
    return Market(imported.market)


def _as_arguments(request: "Request", settings: Sequence[Setting]) -> str:
    """The arguments that add these settings to the request. A list has its earlier values too."""
    named = {setting.name for setting in settings}
    return ", ".join(
        as_argument(Setting(name, list(value) if isinstance(value, tuple) else value))
        for name, value in request.with_settings(settings).as_dict().items()
        if name in named
    )


def _table_of(holds: str, frame: Any) -> Table:
    """The table that the frame would give if saved as a CSV file: its labels are row 1."""
    if type(frame).__name__ == "Series":
        frame = frame.to_frame(frame.name or ("capacity" if holds == "hospitals" else ""))
    if not hasattr(frame, "itertuples"):
        what = type(frame).__name__
        raise InputError(f"{holds}: a {what} is no table. Give a path or a pandas data frame.")
    # pandas numbers the rows itself, and a filter or a sort leaves some of those numbers.
    index_is_data = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    has_labels = type(frame.columns).__name__ != "RangeIndex" or frame.columns.start != 0
    header = [*frame.index.names, *frame.columns] if index_is_data else [*frame.columns]
    rows = [header] if has_labels else []
    for label, *cells in frame.astype(object).where(frame.notna(), None).itertuples(name=None):
        labels = list(label) if frame.index.nlevels > 1 else [label]
        rows.append(labels + cells if index_is_data else cells)
    table = Table(f"<{holds}>")
    for number, row in enumerate(rows, 1):
        if row:
            table.put(number, dict(enumerate(map(_value, row))))
    return table


def _value(value: Any) -> Value:
    """The value as a cell. A number is marked as one, so that 87.125 can't pass for thousands."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    return CellType.NUMBER if is_number else CellType.TEXT, _text(value)


def _text(value: Any) -> str:
    """The value as a cell's text. A list becomes `a > b = c`, where an inner list is a tie."""
    if isinstance(value, str):
        return "" if value.startswith("Unnamed: ") else value  # pandas's label for no label
    if isinstance(value, list | tuple) or type(value).__name__ == "ndarray":
        return " > ".join(
            " = ".join(map(_text, v)) if isinstance(v, list | tuple) else _text(v) for v in value
        )
    if isinstance(value, datetime) and value.time() == time() and not value.tzinfo:
        return str(value.date())
    if isinstance(value, Real) and not isinstance(value, bool) and value % 1 == 0:
        return str(int(float(value)) if isinstance(value, float) else value)
    return "" if value is None else str(value)
