"""Plain data as JSON or as tidy YAML, the same bytes every time."""

import json
import re
from functools import lru_cache
from typing import Any

_RETYPED = frozenset(("y", "n", "yes", "no", "on", "off", "true", "false", "null"))
"""Words that some YAML reader would not take as text."""
_LONGEST_SIMPLE_KEY = 1000


def as_json(data: dict[str, Any]) -> str:
    """JSON with a line for each top-level key, in pure ASCII, which no code page can alter."""
    lines = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in data.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def as_yaml(data: dict[str, Any]) -> str:
    """YAML with a line for each doctor, hospital, region and floor."""
    lines = []
    for key, value in data.items():
        if value and isinstance(value, dict):
            lines += [f"{_text(key)}:", *(f"  {_pair(*item, '  ')}" for item in value.items())]
        elif value and isinstance(value, list) and isinstance(value[0], dict):
            lines += [f"{_text(key)}:", *(f"  - {_flow(item)}" for item in value)]
        else:
            lines.append(_pair(key, value, ""))
    return "\n".join(lines) + "\n"


def _pair(key: str, value: object, indent: str | None = None) -> str:
    """`key: value`, in a block at this indent, or within braces if there is no indent."""
    name = _text(key)
    if len(name) > _LONGEST_SIMPLE_KEY:
        name = f"? {name} " if indent is None else f"? {name}\n{indent}"
    return f"{name}: {_flow(value)}"


def _flow(value: object) -> str:
    """The value on one line, in YAML's flow style."""
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    if isinstance(value, dict):
        return f"{{{', '.join(_pair(*item) for item in value.items())}}}"
    return json.dumps(value)


@lru_cache(maxsize=1 << 16)
def _text(text: str) -> str:
    """The text bare, where every YAML reader would take it as text, and otherwise in quotes."""
    if re.fullmatch(r"[^\W\d_][\w.-]*( [\w.-]+)*", text) and text.lower() not in _RETYPED:
        return text
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(c if c.isprintable() else _escape(ord(c)) for c in escaped) + '"'


def _escape(code: int) -> str:
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
