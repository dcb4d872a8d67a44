"""The CSV of a simulation, which grows a replication at a time and can be taken up again."""

import csv
import io
import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path

from floormatch.errors import InputError
from floormatch.files.output import unwritable
from floormatch.files.source import read_source
from floormatch.study.simulate import COLUMNS, KEY, MEASURES, Row

Key = tuple[str, ...]


def key_of(row: Row) -> Key:
    return tuple(row[column] for column in KEY)


def as_csv(
    columns: Sequence[str], rows: Iterable[Mapping[str, object]], header: bool = True
) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, lineterminator="\n")
    if header:
        writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def append_runs(path: Path, rows: list[Row]) -> None:
    try:
        with open(path, "a", encoding="utf-8", newline="") as file:
            file.write(as_csv(COLUMNS, rows, header=False))
    except OSError as error:
        raise unwritable(path, error) from None


def read_runs(path: Path, planned: Collection[Key]) -> dict[Key, Row]:
    """The finished runs. A last line without its end was cut off, and its run is done again."""
    header, *lines = re.split(r"\r\n?|\n", read_source(path).text())
    if (header or lines) and header != ",".join(COLUMNS):
        raise InputError(
            f"{path}:1: these are not the columns that `simulate` writes. Name another file."
        )
    runs = {}
    for number, line in enumerate(lines[:-1], 2):
        if not line.strip(" ,"):
            continue
        cells = line.split(",")
        row = dict(zip(COLUMNS, cells, strict=False))
        if len(cells) != len(COLUMNS) or not all(_is_measure(row[name]) for name in MEASURES):
            raise InputError(
                f"{path}:{number}: this row is damaged. Delete it, and its run is done again."
            )
        if key_of(row) not in planned:
            raise InputError(
                f"{path}:{number}: this run is not among those asked for, and would be lost. "
                "Resume with the same settings and seed, or with more of them."
            )
        if row["status"] != "unknown":  # it may fare better with this time limit
            runs[key_of(row)] = row
    return runs


def _is_measure(cell: str) -> bool:
    try:
        return not cell or math.isfinite(float(cell))
    except ValueError:
        return False
