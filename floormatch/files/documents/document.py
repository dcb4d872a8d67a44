"""A YAML or JSON document as plain data, and the faults found in it, each with its line."""

import json
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from numbers import Real
from typing import Any

from floormatch.errors import SCREENFUL, InputError, quote
from floormatch.files import limits
from floormatch.files.documents.yaml_events import (
    TOO_DEEP,
    Builder,
    Path,
    YamlError,
    lines_of,
    repeated_key,
)
from floormatch.files.documents.yaml_lines import read_quickly
from floormatch.files.source import Source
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
        return len(self._faults)

    def raise_faults(self) -> None:
        """Raise an `InputError` with the recorded faults in the order of their lines, if any."""
        if not self._faults:
            return
        paths = [place for place, _ in self._faults if isinstance(place, tuple)]
        lines = lines_of(_as_yaml(self._text), paths) if self._text and paths else {}
        located = []
        for place, text in self._faults:
            if isinstance(place, int):
                line, label = place, ""
            else:
                line, label = lines.get(place, 0), _label(place)
            where = f"{self.name}:{line}" if line else self.name
            located.append((line, Message.joined(": ", filter(None, (where, label, text)))))
        located.sort(key=lambda fault: fault[0])
        raise InputError(*dict.fromkeys(message for _, message in located))


def _label(path: Path) -> str:
    """The path's keys as a fault shows them: `hospitals.city.floor`."""
    keys = [key for key in path if isinstance(key, str)]
    return ".".join(key if re.fullmatch(r"[\w -]{1,60}", key) else quote(key) for key in keys)


def _as_yaml(text: str) -> str:
    """The text as YAML. JSON is that already, but for its escapes of characters beyond 16 bits."""
    if not text.lstrip().startswith("{"):
        return text
    pair = r"\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}"
    joined = re.sub(pair, lambda match: json.loads(f'"{match[0]}"'), text)
    return re.sub(r"\\u[dD][89a-fA-F][0-9a-fA-F]{2}", "?", joined)


def read_document(source: Source) -> Document:
    """The document in a YAML or JSON file. Repeated keys are recorded in it as faults."""
    if source.is_workbook:
        raise InputError(
            f"{source.name}: this is a workbook. Make a market file of it with `floormatch import`."
        )
    text = source.text()
    document = Document(source.name, text=text)
    if source.ending == ".json" or (
        source.ending not in (".yaml", ".yml") and text.lstrip()[:1] == "{"
    ):
        try:
            _read_json(document, text)
            return document
        except json.JSONDecodeError as error:
            if source.ending == ".json":
                raise InputError(
                    f"{source.name}:{error.lineno}: not valid JSON ({error.msg}, column "
                    f"{error.colno}). Check the commas, quotes and brackets."
                ) from None
    if read := read_quickly(text):
        (document.data,) = read
        return document
    builder = Builder()
    try:
        document.data = builder.build(text)
    except YamlError as error:
        builder.faults.append(error.args)
        raise InputError(*(f"{source.name}:{n}: {why}" for n, why in builder.faults)) from None
    for line, why in builder.faults:
        document.fault(line, why)
    return document


def _read_json(document: Document, text: str) -> None:
    """Set the document's data from JSON, with numbers kept as text, and record repeated keys."""
    repeated: list[str] = []

    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        made = dict(pairs)
        if len(made) < len(pairs):
            unseen = dict.fromkeys(made, True)
            repeated.extend(key for key, _ in pairs if not unseen.pop(key, False))
        return made

    if text.count(",") > limits.ENTRIES:
        raise InputError(
            f"{document.name}: more than {limits.ENTRIES:,} entries. Shorten the lists."
        )
    try:
        document.data = json.loads(
            text, object_pairs_hook=mapping, parse_int=str, parse_float=str, parse_constant=str
        )
    except RecursionError:
        raise InputError(f"{document.name}: {TOO_DEEP}") from None
    if repeated:
        builder = Builder()
        with suppress(YamlError):
            builder.build(_as_yaml(text))
        for line, why in builder.faults or [(0, repeated_key(key)) for key in repeated]:
            document.fault(line, why)


def document_of(
    name: str, data: object, adapt: Callable[[Any, Path], Any] | None = None
) -> Document:
    """A program's own dictionaries as a document: as in JSON, the number 7 is the name `7`.

    `adapt` is first given each value, and makes a plain one of another library's.
    """
    document = Document(name)
    # By id, so that what is shared stays shared. Holding the original keeps its id from reuse.
    converted: dict[int, tuple[object, Any]] = {}

    def plain(value: object, path: Path) -> Any:
        value = adapt(value, path) if adapt else value
        if isinstance(value, str | Real) and not isinstance(value, bool):
            return str(value)
        if not isinstance(value, Mapping | Sequence) or isinstance(value, bytes):
            return value
        if len(path) >= limits.NESTING:
            raise InputError(f"{name}: {TOO_DEEP}")
        if id(value) not in converted:
            made: Any
            if isinstance(value, Mapping):
                made = {}
                for key, item in value.items():
                    if str(key) in made:
                        document.fault(path, repeated_key(str(key)))
                    made[str(key)] = plain(item, (*path, str(key)))
            else:
                made = [item if type(item) is str else plain(item, (*path, 0)) for item in value]
            converted[id(value)] = value, made
        return converted[id(value)][1]

    document.data = plain(data, ())
    return document
