"""A YAML or JSON document as plain data, and the faults found in it, each with its line."""

import re
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any

from floormatch.errors import SCREENFUL, InputError, quote
from floormatch.files import limits
from floormatch.files.documents.locating import lines_of
from floormatch.files.documents.yaml_events import TOO_DEEP, Path, repeated_key
from floormatch.messages import Message, Text


class Document:
    """Plain data (lists, dictionaries and text), and the faults that have been found in it.

    Faults are gathered, so that a person can mend several at once. Their lines are looked up in
    `text` only when there is a fault to report.
    """

    def __init__(self, name: str, data: Any = None, text: str | None = None) -> None:
        self.name = name
        self.data = data
        self._text = text
        self._faults: list[tuple[Path | int, Text]] = []

    def fault(self, place: Path | int, cause_and_mend: Text) -> None:
        """Record a fault at a path or a line. Raises them all once they fill a screen."""
        self._faults.append((place, cause_and_mend))
        if len(self._faults) > SCREENFUL:
            self.raise_faults()

    @property
    def fault_count(self) -> int:
        """The number of faults that have been recorded."""
        return len(self._faults)

    def raise_faults(self) -> None:
        """Raise an `InputError` with the recorded faults in the order of their lines, if any."""
        if not self._faults:
            return
        paths = [place for place, _ in self._faults if isinstance(place, tuple)]
        lines = lines_of(self._text, paths) if self._text and paths else {}
        located = []
        for place, text in self._faults:
            if isinstance(place, int):
                line, label = place, ""
            else:
                line, label = lines.get(place, 0), _label(place)
            where = f"{self.name}:{line}" if line else self.name
            parts = [part for part in (where, label, text) if part]
            located.append((line, Message.joined(": ", parts)))
        located.sort(key=lambda fault: fault[0])
        distinct = dict.fromkeys(message for _, message in located)  # a set that keeps its order
        raise InputError(*distinct)


def _label(path: Path) -> str:
    """The path's keys as a fault shows them: `hospitals.city.floor`."""
    keys = [key for key in path if isinstance(key, str)]
    return ".".join(key if re.fullmatch(r"[\w -]{1,60}", key) else quote(key) for key in keys)


def document_of(
    name: str, data: object, adapt: Callable[[Any, Path], Any] | None = None
) -> Document:
    """A program's own dictionaries as a document: as in JSON, the number 7 is the name `7`.

    `adapt` is first given each value with its path, and makes a plain one of another library's.
    """
    document = Document(name)
    # Memoised by id, so that what is shared stays shared. Holding the original keeps its id in use.
    converted: dict[int, tuple[object, Any]] = {}

    def plain(value: object, path: Path) -> Any:
        if adapt:
            value = adapt(value, path)
        if isinstance(value, str | Real) and not isinstance(value, bool):
            return str(value)
        if not isinstance(value, Mapping | Sequence) or isinstance(value, bytes):
            return value  # for whoever reads the document to accept, or to report
        if len(path) >= limits.NESTING:
            raise InputError(f"{name}: {TOO_DEEP}")
        if id(value) not in converted:
            if isinstance(value, Mapping):
                converted[id(value)] = value, plain_mapping(value, path)
            else:
                converted[id(value)] = value, plain_list(value, path)
        return converted[id(value)][1]

    def plain_mapping(mapping: Mapping[object, object], path: Path) -> dict[str, Any]:
        made: dict[str, Any] = {}
        for key, item in mapping.items():
            if str(key) in made:
                document.fault(path, repeated_key(str(key)))
            made[str(key)] = plain(item, (*path, str(key)))
        return made

    def plain_list(items: Sequence[object], path: Path) -> list[Any]:
        # An index serves only to find a line, and this data has none, so 0 stands for each.
        return [item if type(item) is str else plain(item, (*path, 0)) for item in items]

    document.data = plain(data, ())
    return document
