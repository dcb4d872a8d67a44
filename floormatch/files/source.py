"""The bytes of an input file, or of standard input."""

import os
import stat
import sys
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import BinaryIO

from floormatch.errors import InputError, suggest
from floormatch.files import limits
from floormatch.files.encoding import decode
from floormatch.messages import Warn

STANDARD_INPUT = "-"
_MEGABYTE, _GIGABYTE = 2**20, 2**30


@dataclass(frozen=True)
class Source:
    """An input's bytes, with the name by which messages call it."""

    name: str
    data: bytes
    encoding: str | None = None
    warn: Warn = field(kw_only=True)
    """Where the doubts about reading it go."""

    @property
    def ending(self) -> str:
        """The name's ending in lower case, such as `.csv`."""
        return PurePath(self.name).suffix.lower()

    @property
    def is_workbook(self) -> bool:
        """Whether it starts as a zip archive (.xlsx, .ods) or a compound file (.xls) does."""
        return self.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))

    def text(self) -> str:
        """The decoded text. Raises InputError if its code page can't be told."""
        return decode(self.data, self.name, self.encoding, self.warn)


def read_source(
    path: str | os.PathLike[str],
    encoding: str | None = None,
    most_bytes: int | None = None,
    *,
    warn: Warn,
) -> Source:
    """The bytes of the file, or of standard input for `-`. They are not yet decoded."""
    name = os.fspath(path)
    most = most_bytes or limits.FILE_BYTES
    try:
        if name == STANDARD_INPUT:
            name = "<stdin>"
            return Source(name, _read(sys.stdin.buffer, name, most), encoding, warn=warn)
        with open(name, "rb") as file:
            return Source(name, _read(file, name, most), encoding, warn=warn)
    except FileNotFoundError:
        folder = os.path.dirname(name) or "."
        near = os.listdir(folder) if os.path.isdir(folder) and os.access(folder, os.R_OK) else []
        mend = suggest(os.path.basename(name), near, "Check the path.")
        raise InputError(f"{name}: there is no such file. {mend}") from None
    except OSError as error:
        raise InputError(
            f"{name}: can't be read ({error.strerror}). Give a readable file."
        ) from None


def _read(file: BinaryIO, name: str, most: int) -> bytes:
    """All the bytes of an open file. Raises InputError if there are more than `most`."""
    size = f"{most // _GIGABYTE} GB" if most >= _GIGABYTE else f"{most // _MEGABYTE} MB"
    too_large = InputError(
        f"{name}: larger than the limit of {size}. Check that it is the right file."
    )
    try:
        status = os.fstat(file.fileno())
    except OSError:  # a stream in memory
        return file.read()
    if stat.S_ISREG(status.st_mode):
        if status.st_size > most:
            raise too_large
        return file.read()
    from tempfile import SpooledTemporaryFile

    # A pipe's size shows only at its end, so a long one waits on the disk and not in memory.
    with SpooledTemporaryFile(max_size=32 * _MEGABYTE) as spool:
        while chunk := file.read(_MEGABYTE):
            spool.write(chunk)
            if spool.tell() > most:
                raise too_large
        spool.seek(0)
        return spool.read()
