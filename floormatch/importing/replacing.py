"""The file that an import replaces: a copy beside it, and what the new market lacks.

Nothing in a market file tells whether it was edited after its import. So any file is kept that
would change, and an earlier copy is never overwritten.
"""

import os
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Any

from floormatch.errors import InputError
from floormatch.files.documents.document import document_of
from floormatch.files.documents.dump import as_json, as_yaml
from floormatch.files.documents.reader import read_document
from floormatch.files.output import is_replaceable, write_copy
from floormatch.files.source import Source, read_source
from floormatch.messages import Text

Keys = tuple[str, ...]
"""The way to a value in a market file, such as `("hospitals", "Kiln", "floor")`."""


@dataclass(frozen=True)
class OldFile:
    """A file that was replaced. Both lists of keys are empty if it held no market."""

    path: Path
    copy: Path
    lacking: Sequence[Keys]
    """Its keys that the new market lacks, the outermost first."""
    changed: Sequence[Keys]
    """Its keys that have another value in the new market, the outermost first."""


@contextmanager
def keeping_old_files(outputs: Sequence[Path], data: dict[str, Any]) -> Iterator[list[OldFile]]:
    """Copy aside each output that the market's data would change, for a block that writes them.

    If the block fails, the old files still stand, so the copies are removed again.
    """
    with ExitStack() as undoing:
        kept = []
        for path in filter(is_replaceable, outputs):
            old = read_source(path.absolute(), warn=_ignore)  # a bare `-` is standard input
            if _holds_only(old, data):
                continue
            copy = _name_for_copy(path, outputs)
            write_copy(path, copy)
            undoing.callback(copy.unlink, missing_ok=True)
            kept.append(OldFile(path, copy, *_differences(old, data)))
        yield kept
        undoing.pop_all()


def _ignore(warning: Text) -> None:
    """Drop a warning about the old file, whose bytes are kept whatever they hold."""


def _holds_only(old: Source, data: dict[str, Any]) -> bool:
    """Whether the file is empty, or is just what an import of this data writes."""
    return not old.data or any(old.data == dump(data).encode() for dump in (as_yaml, as_json))


def _name_for_copy(path: Path, outputs: Collection[Path]) -> Path:
    """The first free name of `market.old.yaml`, `market.old-2.yaml` and so on."""
    taken = {os.path.realpath(output) for output in outputs}
    marks = (".old" if number == 1 else f".old-{number}" for number in count(1))
    names = (path.with_name(path.stem + mark + path.suffix) for mark in marks)
    return next(
        name for name in names if not os.path.lexists(name) and os.path.realpath(name) not in taken
    )


def _differences(old: Source, data: dict[str, Any]) -> tuple[list[Keys], list[Keys]]:
    """The old file's keys that the data lacks, and those to which it gives another value."""
    lacking: list[Keys] = []
    changed: list[Keys] = []

    def compare(before: dict[str, Any], after: dict[str, Any], outer: Keys) -> None:
        for key, value in before.items():
            keys = (*outer, str(key))
            if key not in after:
                lacking.append(keys)
            elif isinstance(value, dict) and isinstance(after[key], dict):
                compare(value, after[key], keys)
            elif not _is_same(value, after[key]):
                changed.append(keys)

    with suppress(InputError):  # it isn't YAML or JSON
        before = read_document(old).data
        if isinstance(before, dict):
            compare(before, document_of("the imported market", data).data, ())
    return sorted(lacking, key=len), sorted(changed, key=len)


def _is_same(before: object, after: object) -> bool:
    """Whether two values agree. YAML's `true` and `yes` are read as text, and JSON's is not."""
    if isinstance(after, bool):
        return str(before).casefold() in (("true", "yes") if after else ("false", "no"))
    return before == after
