"""The line on which a value stands in a document.

Reading keeps no line numbers, which would cost more than the values. Instead the text is parsed a
second time, and only when there is a fault to report.
"""

import json
import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import yaml
from yaml import MappingStartEvent, ScalarEvent

from floormatch.files import limits
from floormatch.files.documents.yaml_events import Path, events_in, line_of

_SURROGATE_PAIR = re.compile(r"\\u[dD][89abAB][0-9a-fA-F]{2}\\u[dD][c-fC-F][0-9a-fA-F]{2}")
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F][0-9a-fA-F]{2}")
_DEEPEST = 100 * limits.NESTING
"""Where the search gives up. JSON's nesting isn't limited while it is read."""


def lines_of(text: str, paths: Collection[Path]) -> dict[Path, int]:
    """The line of each path in YAML or JSON, or of the longest start of it that is written out."""
    wanted = {path[:end] for path in paths for end in range(len(path) + 1)}
    found = _first_lines(as_yaml_text(text), wanted)
    lines = {}
    for path in paths:
        longest_first = (path[:end] for end in range(len(path), -1, -1))
        lines[path] = next((found[start] for start in longest_first if start in found), 1)
    return lines


def as_yaml_text(text: str) -> str:
    """The text in a form that libyaml can read, with every line where it was.

    JSON is YAML already, except that it escapes a character beyond 16 bits as two surrogates.
    """
    if not text.lstrip().startswith("{"):
        return text
    joined = _SURROGATE_PAIR.sub(lambda match: json.loads(f'"{match[0]}"'), text)
    return _SURROGATE.sub("?", joined)


@dataclass(slots=True)
class _Parent:
    """An open list or mapping, in the search for lines."""

    path: Path | None
    """None if no wanted path leads through here."""
    is_mapping: bool
    children: int = 0
    """The children met so far, where a key and its value count as two."""
    latest_key: Any = None

    def path_of_next(self, event: Any) -> Path | None:
        """The path of the child that this event starts. A key has the same path as its value."""
        if self.path is None:
            return None
        if not self.is_mapping:
            self.latest_key = self.children
        elif self.children % 2 == 0:
            self.latest_key = event.value if isinstance(event, ScalarEvent) else None
        self.children += 1
        return (*self.path, self.latest_key)


def _first_lines(text: str, wanted: set[Path]) -> dict[Path, int]:
    """The line on which each wanted path first appears. A wanted path's starts are wanted too."""
    found: dict[Path, int] = {}
    stack: list[_Parent] = []
    try:
        for event in events_in(text):
            if isinstance(event, yaml.CollectionEndEvent):
                stack.pop()
            elif isinstance(event, yaml.NodeEvent):
                path = stack[-1].path_of_next(event) if stack else ()
                if path is not None and path in wanted:
                    found.setdefault(path, line_of(event))
                else:
                    path = None
                if isinstance(event, yaml.CollectionStartEvent):
                    stack.append(_Parent(path, isinstance(event, MappingStartEvent)))
                if len(found) == len(wanted) or len(stack) > _DEEPEST:
                    break
    except yaml.YAMLError:
        pass  # a rare JSON text is no YAML; the lines found so far still serve
    return found
