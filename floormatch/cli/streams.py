"""The standard streams, made so that none of their failures can read as an answer.

Left alone, Typer and rich exit with 1 at a closed pipe, and Python with 1 or 120 at a full disk.
"""

import io
import os
import sys
from typing import Any, TextIO

_NARROWEST, _WIDEST = 20, 10_000


class OutputLost(BaseException):
    """Standard output can't be written. It is no Exception, so that no library catches it."""

    def __init__(self, error: OSError) -> None:
        self.error = error


class _Outlet(io.RawIOBase):
    """Passes bytes on until that fails, and from then on drops them."""

    def __init__(self, stream: io.TextIOWrapper, essential: bool) -> None:
        self._stream = stream  # kept, since it closes the raw stream when it is collected
        self._raw: Any = getattr(stream.buffer, "raw", stream.buffer)  # `python -u` has no buffer
        self._essential = essential
        self._failed = False

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return int(self._raw.fileno())

    def isatty(self) -> bool:
        return bool(self._raw.isatty())

    def write(self, data: Any) -> int:
        try:
            while not self._failed:
                if (sent := self._raw.write(data)) is not None:
                    return int(sent)
                import select  # a parent process left the pipe non-blocking, and it is full

                select.select([], [self], [])
        except OSError as error:
            self._failed = True
            if self._essential:
                raise OutputLost(error) from None
        return len(data)


def prepare_streams() -> None:
    """From here on a failure of standard output raises OutputLost, and a message may be lost."""
    if sys.stdin is None:
        sys.stdin = _stand_in(os.O_WRONLY, "r")
    sys.stdout = _guarded(sys.stdout or _stand_in(os.O_RDONLY, "w"), essential=True)
    sys.stderr = _guarded(sys.stderr or _stand_in(os.O_WRONLY, "w"), essential=False)
    for name in ("COLUMNS", "LINES", "TERMINAL_WIDTH"):  # at a width of 0, rich prints nothing
        size = os.environ.pop(name, "")
        if size.isascii() and size.isdigit() and len(size) < 20 and int(size):
            os.environ[name] = str(min(max(int(size), _NARROWEST), _WIDEST))


def _stand_in(access: int, mode: str) -> Any:
    """A stand-in for a closed stream, whose number the next file to be opened would otherwise take.

    Opened the wrong way round, it fails as the closed one would.
    """
    descriptor = os.open(os.devnull, access)
    os.set_inheritable(descriptor, True)
    return open(descriptor, mode, encoding="utf-8", closefd=False)


def _guarded(stream: TextIO, *, essential: bool) -> TextIO:
    """The stream behind an outlet. If an `essential` one fails, the program stops."""
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.flush()
    return io.TextIOWrapper(
        io.BufferedWriter(_Outlet(stream, essential)),
        stream.encoding,
        "backslashreplace",
        line_buffering=stream.line_buffering or stream.write_through or not essential,
    )
