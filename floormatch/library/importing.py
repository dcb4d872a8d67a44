"""`import_tables`."""

import os
from datetime import datetime, time
from numbers import Real
from typing import Any

from floormatch.errors import InputError
from floormatch.files.tables.grid import Table
from floormatch.library.market import Market
from floormatch.library.warning import warn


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
    from floormatch.importing.market import import_market
    from floormatch.importing.questions import OpenQuestionsError
    from floormatch.importing.request import request_of
    from floormatch.importing.tables import Tables

    given = {"doctors": doctors, "hospitals": hospitals, "rankings": rankings, "regions": regions}
    given |= {"supervisors": supervisors, "eligibility": eligibility}
    frames, paths = {}, {}
    for kind, table in given.items():
        if isinstance(table, str | os.PathLike):
            paths[kind] = os.fspath(table)
        elif table is not None:
            frames[kind] = _table_of(kind, table)
            paths[kind] = frames[kind].name
    request = request_of(settings | paths)
    try:
        imported = import_market(request, Tables(frames))
    except OpenQuestionsError as error:
        keywords = request.with_flags(error.likeliest).keywords(apart_from=request)
        raise InputError(error.told(keywords)) from None
    for doubt in imported.job.doubts:
        warn(doubt)
    return Market(imported.market)


def _table_of(kind: str, frame: Any) -> Table:
    """As the frame would be saved to a CSV file: its labels are row 1."""
    if type(frame).__name__ == "Series":
        frame = frame.to_frame(frame.name or {"hospitals": "capacity"}.get(kind, ""))
    if not hasattr(frame, "itertuples"):
        what = type(frame).__name__
        raise InputError(f"{kind}: a {what} is no table. Give a path or a pandas data frame.")
    # pandas numbers the rows itself, and a filter or a sort leaves some of those numbers.
    indexed = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    unlabelled = type(frame.columns).__name__ == "RangeIndex" and not frame.columns.start
    table = Table(f"<{kind}>")
    if not unlabelled:
        table.add(1, list(map(_text, [*frame.index.names] * indexed + [*frame.columns])))
    cells = frame.astype(object).where(frame.notna(), None).itertuples(name=None)
    for number, (label, *row) in enumerate(cells, 2 - unlabelled):
        labels = list(label) if frame.index.nlevels > 1 else [label]
        table.add(number, list(map(_text, labels * indexed + row)))
    return table


def _text(value: Any) -> str:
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
