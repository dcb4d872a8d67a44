"""Plain data as JSON or as tidy YAML, the same bytes every time."""

import json
import re
from typing import Any

_RETYPED = frozenset(("y", "n", "yes", "no", "on", "off", "true", "false", "null"))
"""Words that some YAML reader would not take as text."""
_BARE = re.compile(r"[^\W\d_][\w.-]*( [\w.-]+)*")
"""Words that start with a letter, and so need no quotation marks."""
_LONGEST_SIMPLE_KEY = 1000
"""YAML allows a key of 1,024 characters. A longer one must be announced by `?`."""


def as_json(data: dict[str, Any]) -> str:
    """JSON with a line for each top-level key, in pure ASCII, which no code page can alter."""
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in data.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def as_yaml(data: dict[str, Any]) -> str:
    """YAML with a line for each doctor, hospital, region and floor."""
    writer = _Writer()
    lines = [line for key, value in data.items() for line in writer.section(key, value)]
    return "\n".join(lines) + "\n"


class _Scalars(dict[str, str]):
    """Each text as YAML writes it, worked out once, since a name recurs in many lists."""

    def __missing__(self, text: str) -> str:
        self[text] = written = _scalar(text)
        return written


class _Writer:
    """Writes one document: its top two levels in YAML's block style, and the rest in flow style."""

    def __init__(self) -> None:
        self._scalars = _Scalars()

    def section(self, key: str, value: object) -> list[str]:
        """The lines for a top-level key: one for each entry of a mapping or a list of mappings."""
        if value and isinstance(value, dict):
            entries = [self._pair(name, item, indent="  ") for name, item in value.items()]
        elif value and isinstance(value, list) and isinstance(value[0], dict):
            entries = [f"- {self._flow(item)}" for item in value]
        else:
            return [self._pair(key, value, indent="")]
        return [f"{self._scalars[key]}:", *(f"  {entry}" for entry in entries)]

    def _pair(self, key: str, value: object, indent: str | None = None) -> str:
        """`key: value`, in a block at this indent, or within braces if there is no indent."""
        name = self._scalars[key]
        if len(name) > _LONGEST_SIMPLE_KEY:
            name = f"? {name} " if indent is None else f"? {name}\n{indent}"
        return f"{name}: {self._flow(value)}"

    def _flow(self, value: object) -> str:
        """The value on one line."""
        if isinstance(value, str):
            return self._scalars[value]
        if isinstance(value, list):
            return "[" + ", ".join(map(self._flow, value)) + "]"
        if isinstance(value, dict):
            return "{" + ", ".join(self._pair(key, item) for key, item in value.items()) + "}"
        return json.dumps(value)


def _scalar(text: str) -> str:
    """The text bare, where every YAML reader would take it as text, and otherwise in quotes."""
    if _BARE.fullmatch(text) and text.lower() not in _RETYPED:
        return text
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(c if c.isprintable() else _escape(ord(c)) for c in escaped) + '"'


def _escape(code: int) -> str:
    """YAML's escape for the character with this code point."""
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
