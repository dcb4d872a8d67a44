"""The CSV of a simulation, which grows a replication at a time and can be taken up again."""

import csv
import io
import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path

from floormatch.errors import InputError
from floormatch.files.output import unwritable, write_atomically
from floormatch.files.source import read_source
from floormatch.messages import Warn

Row = dict[str, str]
Key = tuple[str, ...]


def as_csv(
    columns: Sequence[str], rows: Iterable[Mapping[str, object]], header: bool = True
) -> str:
    """The text of a CSV file with these columns of the rows."""
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    if header:
        writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


class RunsFile:
    """A simulation's CSV: the columns that name a run, then `status`, then the measures."""

    def __init__(
        self,
        path: Path,
        key: Sequence[str],
        measures: Sequence[str],
        optional: Row,
        unused: Collection[str],
    ) -> None:
        """An `optional` column has that text where a file lacks it. The `unused` aren't written."""
        self.path, self._key, self._measures, self._optional = path, key, measures, optional
        self._columns = self._without(unused)

    def _without(self, absent: Collection[str]) -> list[str]:
        return [name for name in (*self._key, "status", *self._measures) if name not in absent]

    def key_of(self, row: Row) -> Key:
        """The cells that name the row's run."""
        return tuple(row[column] for column in self._key)

    def text(self, rows: Iterable[Row]) -> str:
        """The text of a file with these rows."""
        return as_csv(self._columns, rows)

    def write(self, rows: Iterable[Row]) -> None:
        """Replace the file with one of these rows."""
        write_atomically(self.path, self.text(rows))

    def append(self, rows: Iterable[Row]) -> None:
        """Add these rows to the end of the file."""
        try:
            with open(self.path, "a", encoding="utf-8", newline="") as file:
                file.write(as_csv(self._columns, rows, header=False))
        except OSError as error:
            raise unwritable(self.path, error) from None

    def read(self, planned: Collection[Key], warn: Warn) -> dict[Key, Row]:
        """The finished runs. A last line without its end was cut off, and is run again."""
        path = self.path
        header, *lines = re.split(r"\r\n?|\n", read_source(path, warn=warn).text())
        columns = self._without(self._optional.keys() - header.split(","))
        if (header or lines) and header != ",".join(columns):
            raise InputError(
                f"{path}:1: these are not the columns that `simulate` writes. Name another file."
            )
        runs = {}
        for number, line in enumerate(lines[:-1], 2):
            if not line.strip(" ,"):
                continue
            cells = line.split(",")
            row = self._optional | dict(zip(columns, cells, strict=False))
            if len(cells) != len(columns) or not all(_is_measure(row[m]) for m in self._measures):
                raise InputError(
                    f"{path}:{number}: this row is damaged. Delete it, and its run is done again."
                )
            if self.key_of(row) not in planned:
                raise InputError(
                    f"{path}:{number}: this run is not among those asked for, and would be lost. "
                    "Resume with the same settings and seed, or with more of them."
                )
            if row["status"] != "unknown":  # it may fare better with this time limit
                runs[self.key_of(row)] = row
        return runs


def _is_measure(cell: str) -> bool:
    """Whether the cell is blank or a finite number."""
    try:
        return not cell or math.isfinite(float(cell))
    except ValueError:
        return False
