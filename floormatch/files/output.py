"""Writing files: never half of one, and never over an input."""

import errno
import os
import re
import stat
import sys
from collections.abc import Collection, Iterable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import BinaryIO

from floormatch.errors import InputError
from floormatch.files.source import STANDARD_INPUT

_MOST_LINKS = 40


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
    if _descriptor_named(path) is not None and not os.path.exists(path):
        raise InputError(f"{path}: this descriptor isn't open. Name a file.")
    if any(_is_same_file(source, path) for source in inputs if source):
        raise InputError(f"{path}: this is an input, and would be overwritten. Name another file.")


def _is_same_file(source: str | Path, output: Path) -> bool:
    """Whether an input, which may be standard input, is the ordinary file at the output's path."""
    try:
        read = os.fstat(sys.stdin.fileno()) if source == STANDARD_INPUT else os.stat(source)
        return stat.S_ISREG(read.st_mode) and os.path.samestat(read, os.stat(output))
    except OSError:  # one of the two doesn't exist
        return False


def distinct(paths: Iterable[Path]) -> list[Path]:
    """Each file once, under the last name that it was given."""
    files: dict[str, Path] = {}
    for path in paths:
        real = os.path.realpath(path)
        other = files.pop(real, path)
        if other.suffix.lower() != path.suffix.lower():
            raise InputError(f"{path}: this is the same file as {other}. Name another.")
        files[real] = path
    return list(files.values())


def is_standard_output(path: Path) -> bool:
    """Whether the path is the file, pipe or terminal that standard output goes to."""
    return _is_open_as(path, 1)


def is_replaceable(path: Path) -> bool:
    """Whether the path is an ordinary file that exists, so that writing would replace it."""
    is_stream = _descriptor_named(path) is not None or any(_is_open_as(path, n) for n in (1, 2))
    return os.path.isfile(path) and not is_stream


def _is_open_as(path: Path, descriptor: int) -> bool:
    """Whether the descriptor is open on the file at this path."""
    try:
        return os.path.samestat(os.stat(path), os.fstat(descriptor))
    except (OSError, OverflowError):
        return False


def _descriptor_named(path: Path) -> int | None:
    """The N of /dev/fd/N or its kin, if the path is that or a link to it, as /dev/stdout is."""
    for _ in range(_MOST_LINKS):
        resolved = os.path.join(os.path.realpath(path.parent), path.name)
        if match := re.fullmatch(r"/(?:dev|proc/[0-9]+(?:/task/[0-9]+)?)/fd/([0-9]+)", resolved):
            return int(match[1])
        if not os.path.islink(path):
            break
        path = path.parent / os.readlink(path)
    return None


def _as_stream(path: Path) -> BinaryIO | None:
    """The path opened for adding to, if it can't be replaced; None for an ordinary file.

    That goes for a device, a pipe, and a file that the shell has opened.
    """
    named = _descriptor_named(path)
    for descriptor in (named, 1, 2):
        if descriptor is not None and _is_open_as(path, descriptor):
            return open(descriptor, "wb", buffering=0, closefd=False)
    if named is not None or (path.exists() and not path.is_file()):
        return open(path, "ab", buffering=0)
    return None


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write the whole file, or leave it as it was."""
    write_all({path: content})


def write_copy(original: Path, copy: Path) -> None:
    """Make a new file with the original's bytes and permissions, or else none."""
    try:
        _write_draft(copy, original.read_bytes(), original)
    except OSError as error:
        if not isinstance(error, FileExistsError):
            _restore(copy, None)
        raise unwritable(copy, error) from None


def write_all(contents: Mapping[Path, str | bytes]) -> None:
    """Write every file, or leave them all as they were.

    Each file is written in full as a draft beside it, and only then are the drafts renamed into
    place. Streams go last, since they can't be undone. `tidying` always runs, and removes the
    spare files. `undoing` puts the old files back, and is dropped once all has gone well.
    """
    drafts: dict[Path, Path] = {}
    streams: dict[Path, BinaryIO] = {}
    with ExitStack() as tidying, ExitStack() as undoing:
        try:
            for path, content in contents.items():
                if stream := _as_stream(path):
                    streams[path] = tidying.enter_context(stream)
                else:
                    drafts[path] = _spare_name(path, tidying)
                    _write_draft(drafts[path], _as_bytes(content), path)
            for number, (path, draft) in enumerate(drafts.items(), 1):
                is_last_write = number == len(contents)
                _put_in_place(draft, path, tidying, None if is_last_write else undoing)
            for path, stream in streams.items():
                unsent = memoryview(_as_bytes(contents[path]))
                while unsent:  # a pipe may take only a part
                    unsent = unsent[stream.write(unsent) :]
        except OSError as error:
            raise unwritable(path, error) from None
        undoing.pop_all()


def _put_in_place(draft: Path, path: Path, tidying: ExitStack, undoing: ExitStack | None) -> None:
    """Rename the draft over its file. `undoing` is given while a later write may still fail."""
    target = Path(os.path.realpath(path))
    old = None
    if undoing is not None and target.exists():
        old = _spare_name(path, tidying)
        _keep_copy(target, old)
    os.replace(draft, target)
    if undoing is not None:
        undoing.callback(_restore, target, old)


def _as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


def _spare_name(path: Path, tidying: ExitStack) -> Path:
    """An unused name beside the file. Whatever then has it is removed in tidying."""
    spare = Path(os.path.realpath(path)).with_name(f".floormatch-{os.urandom(6).hex()}.tmp")
    tidying.callback(_restore, spare, None)
    return spare


def _write_draft(draft: Path, data: bytes, target: Path) -> None:
    """Write a new file through to the disk, with the permissions of the one that it replaces."""
    with open(draft, "xb") as file:
        if target.exists():
            os.chmod(draft, stat.S_IMODE(target.stat().st_mode))
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _keep_copy(target: Path, copy: Path) -> None:
    """Keep the target's present content under a second name."""
    try:
        os.link(target, copy)
    except OSError:  # not every file system has links
        import shutil

        shutil.copy2(target, copy)


def _restore(path: Path, old: Path | None) -> None:
    """Put back the file that was there, or the lack of one."""
    with suppress(OSError):
        if old:
            os.replace(old, path)
        else:
            path.unlink()


def unwritable(path: Path, error: OSError) -> InputError:
    """The error to raise for a failed write, with its likeliest mend."""
    full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
    mend = "Make room" if full else "Close it if it is open"
    return InputError(f"{path}: can't be written ({error.strerror}). {mend}, or name another file.")
