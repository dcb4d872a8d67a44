"""The way in: the document in a file, whether the file is YAML or JSON."""

import json
from contextlib import suppress
from typing import Any

from floormatch.errors import InputError
from floormatch.files import limits
from floormatch.files.documents.document import Document
from floormatch.files.documents.locating import as_yaml_text
from floormatch.files.documents.yaml_events import TOO_DEEP, Builder, YamlError, repeated_key
from floormatch.files.documents.yaml_lines import read_quickly
from floormatch.files.source import Source
from floormatch.messages import technical

IMPORT_IT = technical(
    "Make a market file of it with `floormatch import`.", "Add it as the responses instead."
)
"""The mend for a table that was given in place of a market file."""


def read_document(source: Source) -> Document:
    """The document in a YAML or JSON file, with any repeated keys recorded as faults.

    The ending says which the file is. With any other ending, a text that starts with a brace is
    tried as JSON first.
    """
    if source.is_workbook:
        raise InputError(f"{source.name}: this is a workbook. " + IMPORT_IT)
    text = source.text()
    if source.ending == ".json":
        try:
            return _json_document(source.name, text)
        except json.JSONDecodeError as error:
            raise InputError(
                f"{source.name}:{error.lineno}: not valid JSON ({error.msg}, column "
                f"{error.colno}). Check the commas, quotes and brackets."
            ) from None
    if source.ending not in (".yaml", ".yml") and text.lstrip().startswith("{"):
        with suppress(json.JSONDecodeError):
            return _json_document(source.name, text)
    return _yaml_document(source.name, text)


def _yaml_document(name: str, text: str) -> Document:
    """The document in a YAML text, read the quick way if possible."""
    if (data := read_quickly(text)) is not None:
        return Document(name, data, text)
    builder = Builder()
    try:
        document = Document(name, builder.build(text), text)
    except YamlError as error:
        faults = [*builder.faults, error.args]
        raise InputError(*(f"{name}:{line}: {why}" for line, why in faults)) from None
    for line, why in builder.faults:
        document.fault(line, why)
    return document


def _json_document(name: str, text: str) -> Document:
    """The document in a JSON text, with numbers kept as text. Raises `json.JSONDecodeError`."""
    if text.count(",") > limits.ENTRIES:
        raise InputError(f"{name}: more than {limits.ENTRIES:,} entries. Shorten the lists.")
    repeated: list[str] = []

    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        made = dict(pairs)
        if len(made) < len(pairs):
            seen: set[str] = set()
            for key, _ in pairs:
                if key in seen:
                    repeated.append(key)
                seen.add(key)
        return made

    try:
        data = json.loads(
            text, object_pairs_hook=mapping, parse_int=str, parse_float=str, parse_constant=str
        )
    except RecursionError:
        raise InputError(f"{name}: {TOO_DEEP}") from None
    document = Document(name, data, text)
    if repeated:
        for line, why in _repeats_with_lines(text) or [(0, repeated_key(key)) for key in repeated]:
            document.fault(line, why)
    return document


def _repeats_with_lines(text: str) -> list[tuple[int, str]]:
    """The repeated keys of a JSON text as faults, by reading it as YAML, which tells the lines."""
    builder = Builder()
    with suppress(YamlError):
        builder.build(as_yaml_text(text))
    return builder.faults
