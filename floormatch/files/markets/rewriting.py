"""A market file with new data, in which whatever is unchanged stays as it was written."""

import re
from contextlib import suppress
from typing import Any

from floormatch.errors import InputError
from floormatch.files.documents.dump import as_yaml
from floormatch.files.documents.reader import read_document
from floormatch.files.markets.edits import Edit
from floormatch.files.source import Source

_COMMENT = re.compile(r"(?:^|\s)(#[^\r\n]*)")


def rewritten(text: str, old: dict[str, Any], new: dict[str, Any]) -> str:
    """The YAML of the sound market `new`, made from the `text` of `old`.

    Only the lines of changed keys, doctors, hospitals and regions are written anew. The result is
    read back, and if the layout defeats that, as aliases may, the whole file is written anew.
    """
    old, new = _typed(old), _typed(new)
    with suppress(InputError, ValueError):
        lines = text.replace("\r\n", "\n").splitlines(keepends=True)
        spliced = "".join(_spliced(lines, old, new, section=None))
        read_back = read_document(Source("market.yaml", spliced.encode(), warn=lambda _: None))
        if not read_back.fault_count and _typed(read_back.data) == new:
            return spliced.replace("\n", "\r\n") if "\r\n" in text else spliced
    return as_yaml(new)


def loses_comments(old_text: str, new_text: str) -> bool:
    """Whether the old text has anything like a comment that the new one lacks."""
    return "#" in old_text and any(one not in new_text for one in _COMMENT.findall(old_text))


def _typed(data: object) -> dict[str, Any]:
    """The data with its figures as numbers, so that they are written without quotation marks."""
    if not isinstance(data, dict):
        raise ValueError("this is no market")
    typed = {key: Edit((key,), value).written[1] for key, value in data.items()}
    for key in ("format", "posts"):
        if isinstance(typed.get(key), str) and typed[key].isdecimal():
            typed[key] = int(typed[key])
    return typed


def _spliced(
    lines: list[str], old: dict[str, Any], new: dict[str, Any], section: str | None
) -> list[str]:
    """The lines of a block mapping, with its changed entries replaced and its new ones appended.

    `section` is the top-level key above it, if any. Raises ValueError for any other layout.
    """
    if lines and not lines[-1].endswith("\n"):
        lines = [*lines[:-1], lines[-1] + "\n"]
    indent, starts = _entry_starts(lines)
    result = lines[: starts[0]]
    for key, start, stop in zip(old, starts, [*starts[1:], len(lines)], strict=True):
        entry, remarks = _without_trailing_remarks(lines[start:stop])
        if key in new and new[key] == old[key]:
            result += entry
        elif key in new:
            result += _changed_entry(entry, key, old[key], new[key], section, indent)
        result += remarks
    result, remarks = _without_trailing_remarks(result)
    for key in (key for key in new if key not in old):
        result += _dumped(key, new[key], section, indent)
    return result + remarks


def _changed_entry(
    entry: list[str], key: str, old: Any, new: Any, section: str | None, indent: str
) -> list[str]:
    """The lines of an entry whose value differs. Of a section, only the changed parts are new."""
    if section is None and new and isinstance(old, dict) and isinstance(new, dict):
        with suppress(ValueError):
            return [entry[0], *_spliced(entry[1:], old, new, key)]
    return _dumped(key, new, section, indent)


def _dumped(key: str, value: object, section: str | None, indent: str) -> list[str]:
    """The lines of one entry, written anew at this indent."""
    if section is None:
        lines = as_yaml({key: value}).splitlines(keepends=True)
    else:
        _, *indented = as_yaml({section: {key: value}}).splitlines(keepends=True)
        lines = [line.removeprefix("  ") for line in indented]
    return [indent + line for line in lines]


def _entry_starts(lines: list[str]) -> tuple[str, list[int]]:
    """The indent of a block mapping, and the index of each line that begins one of its entries."""
    content = [index for index, line in enumerate(lines) if not _is_remark(line)]
    if not content:
        raise ValueError("this is no block mapping")
    first = lines[content[0]]
    indent = first[: len(first) - len(first.lstrip(" "))]
    begins_entry = re.compile(rf"{indent}(?![ \]}}]|-\s)")
    starts = [index for index in content if begins_entry.match(lines[index])]
    if not starts:
        raise ValueError("this is no block mapping")
    return indent, starts


def _without_trailing_remarks(lines: list[str]) -> tuple[list[str], list[str]]:
    """The lines up to the last that holds data, and the comments and blank lines after it."""
    end = len(lines)
    while end and _is_remark(lines[end - 1]):
        end -= 1
    return lines[:end], lines[end:]


def _is_remark(line: str) -> bool:
    stripped = line.strip()
    return stripped in ("", "---") or stripped.startswith("#")
