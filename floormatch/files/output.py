"""Writing files: never half of one, and never over an input."""

import os
import stat
import sys
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from floormatch.errors import InputError
from floormatch.files.source import STANDARD_INPUT


def check_output(
    path: Path, endings: Collection[str], inputs: Iterable[str | Path | None] = ()
) -> None:
    """Refuse, before any work is done, a path that couldn't or shouldn't be written."""
    if endings and path.suffix.lower() not in endings:
        raise InputError(f"{path}: the ending names the format. Use one of {', '.join(endings)}.")
    if os.path.isdir(path):
        raise InputError(f"{path}: this is a folder. Name a file.")
    if not os.path.isdir(path.parent):
        raise InputError(f"{path}: there is no folder {path.parent}. Make it first.")
    for source in filter(None, inputs):
        with suppress(OSError):  # one of the two doesn't exist
            read = os.fstat(sys.stdin.fileno()) if source == STANDARD_INPUT else os.stat(source)
            if stat.S_ISREG(read.st_mode) and os.path.samestat(read, os.stat(path)):
                raise InputError(
                    f"{path}: this is an input, and would be overwritten. Name another file."
                )


def write_atomically(path: Path, content: str | bytes) -> None:
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # a device or a pipe can't be replaced
            path.write_bytes(data)
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".floormatch-{os.urandom(6).hex()}.tmp")
        try:
            with open(draft, "xb") as file:
                if target.exists():
                    os.chmod(draft, stat.S_IMODE(target.stat().st_mode))
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(path, error) from None


def unwritable(path: Path, error: OSError) -> InputError:
    return InputError(
        f"{path}: can't be written ({error.strerror}). "
        "Close it if it is open, or name another file."
    )
