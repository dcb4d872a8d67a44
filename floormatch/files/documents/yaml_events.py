"""YAML to plain lists, dictionaries and text, straight from libyaml's events.

PyYAML's ordinary loader is several times slower, and it would turn the names `no` and `007` into
a boolean and a number. Here every scalar stays text, except a mapping's empty or null value.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

import yaml
from yaml import (
    AliasEvent,
    DocumentStartEvent,
    MappingEndEvent,
    MappingStartEvent,
    ScalarEvent,
    SequenceEndEvent,
    SequenceStartEvent,
)

from floormatch.errors import quote
from floormatch.files import limits

Path = tuple[str | int, ...]
"""The keys, and the indexes into lists, that lead from the top of a document to a value."""

NULLS = frozenset(("", "~", "null", "Null", "NULL"))
_TAGS = {
    None,
    "!",
    *(f"tag:yaml.org,2002:{t}" for t in ("str", "int", "map", "seq", "null", "merge")),
}
_NO_KEY, _MERGE = object(), object()
TOO_DEEP = f"nested more than {limits.NESTING} deep. Check the brackets and indentation."


class YamlError(Exception):
    """A fault after which reading can't go on: its line, then its cause and mend."""


def _events(text: str) -> Iterator[Any]:
    loader = yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader
    return iter(loader(text).get_event, None)


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


@dataclass(slots=True)
class Node:
    """A value, with the measures by which the limits on input are held."""

    value: Any
    anchor: str | None = None
    size: int = 0
    """The entries under it, with aliases expanded."""
    pairs: int = 0
    """Those of them that are entries of mappings."""
    height: int = 0
    """How many levels of lists and mappings it has, its own included."""
    key: Any = _NO_KEY
    """Of a mapping: the key that awaits its value."""
    merges: list[dict[str, Any]] = field(default_factory=list)


class Builder:
    """Builds plain data from the events of one document, within the limits on input."""

    def __init__(self, runs: dict[str, Node] | None = None) -> None:
        """`runs` has the entries for which a key stands, if any does. Each is taken when met."""
        self._runs = runs or {}
        self.faults: list[tuple[int, str]] = []
        """Repeated keys, with their lines: reading goes on past them."""
        self._stack = [Node([])]
        self._anchors: dict[str, Node] = {}
        self._entries = self._repeated_pairs = 0

    def build(self, text: str) -> Any:
        """The document's data, or None if it has none. Raises `YamlError`."""
        try:
            self._consume(_events(text))
        except yaml.YAMLError as error:
            raise _syntax_error(error, text) from None
        return next(iter(self._stack[0].value), None)

    def _consume(self, events: Iterator[Any]) -> None:
        names: dict[str, str] = {}
        shared = names.setdefault  # equal names become one object
        append = None  # that of the innermost open node, while it is a list
        for event in events:
            kind = type(event)
            if kind is ScalarEvent and append and event.anchor is None and event.tag is None:
                value = event.value  # nearly every event of a large market ends here
                append(shared(value, value))
                continue
            self._other(event, kind)
            top = self._stack[-1].value
            append = top.append if type(top) is list else None

    def _other(self, event: Any, kind: type) -> None:
        """Take any event but a bare name in a list."""
        stack = self._stack
        if getattr(event, "tag", None) not in _TAGS:
            raise YamlError(
                _line(event),
                f"the tag {quote(event.tag)} has no meaning here. "
                "Quote a name that starts with `!`.",
            )
        if kind is ScalarEvent:
            if event.anchor:
                self._anchors[event.anchor] = Node(event.value)
            self._add(event.value, event, plain=event.implicit[0])
        elif kind is SequenceStartEvent or kind is MappingStartEvent:
            self._check_depth(1, event)
            stack.append(Node([] if kind is SequenceStartEvent else {}, event.anchor))
        elif kind is SequenceEndEvent or kind is MappingEndEvent:
            self._close(event)
        elif kind is AliasEvent:
            self._repeat(event)
        elif kind is DocumentStartEvent and stack[0].value:
            raise YamlError(_line(event), "a second document starts here. Remove the `---` line.")

    def _close(self, event: Any) -> None:
        """Finish the innermost open list or mapping, and add it to its parent."""
        node = self._stack.pop()
        if node.merges:
            node.value = _merged(node.value, node.merges)
        node.size += len(node.value)
        if type(event) is MappingEndEvent:
            node.pairs += len(node.value)
        node.height += 1
        if node.anchor:
            self._anchors[node.anchor] = node
        self._add_node(node, len(node.value), event)

    def _repeat(self, alias: Any) -> None:
        """Add the value that an alias names: the same object, counted as if it were a copy."""
        if alias.anchor not in self._anchors:
            raise YamlError(
                _line(alias),
                f"the alias {quote('*' + alias.anchor)} has no finished anchor before it. "
                "Define it first, or quote a name that starts with `*`.",
            )
        node = self._anchors[alias.anchor]
        self._check_depth(node.height, alias)
        self._add_node(node, node.size, alias)
        self._repeated_pairs += node.pairs
        if self._repeated_pairs > limits.REPEATED_KEYS:
            raise YamlError(
                _line(alias),
                f"aliases repeat more than {limits.REPEATED_KEYS:,} keys. "
                "Repeat less, or write it once for a region.",
            )

    def _check_depth(self, height: int, event: Any) -> None:
        if len(self._stack) - 1 + height > limits.NESTING:
            raise YamlError(_line(event), TOO_DEEP)

    def _add_node(self, node: Node, new_entries: int, event: Any) -> None:
        self._count(node, new_entries, event)
        self._add(node.value, event)

    def _count(self, node: Node, new_entries: int, event: Any) -> None:
        parent = self._stack[-1]
        parent.size += node.size
        parent.pairs += node.pairs
        parent.height = max(parent.height, node.height)
        self._entries += new_entries
        if self._entries > limits.ENTRIES:
            raise YamlError(
                _line(event),
                f"more than {limits.ENTRIES:,} entries once aliases are expanded. "
                "Shorten the lists; `unlisted: last` completes them.",
            )

    def _add(self, value: Any, event: Any, plain: bool = False) -> None:
        """Put a value into the innermost open node: as an entry, a key, or the last key's value."""
        parent = self._stack[-1]
        if type(parent.value) is list:
            parent.value.append(value)
        elif parent.key is _NO_KEY:
            if type(value) is not str:
                raise YamlError(
                    _line(event), "a key must be a name. Quote a name that has brackets."
                )
            parent.key = _MERGE if plain and value == "<<" else value
            if parent.key in parent.value:
                self.faults.append((_line(event), repeated_key(value)))
        elif parent.key is _MERGE:
            merges = value if type(value) is list else [value]
            if not all(type(merged) is dict for merged in merges):
                raise YamlError(_line(event), "`<<` merges only mappings. Give it an alias of one.")
            parent.merges += merges
            parent.key = _NO_KEY
        elif run := self._runs.pop(parent.key, None):
            self._check_depth(run.height, event)
            self._count(run, run.size, event)
            repeated = parent.value.keys() & run.value.keys()
            self.faults += [(_line(event), repeated_key(key)) for key in repeated]
            parent.value.update(run.value)
            parent.key = _NO_KEY
        else:
            parent.value.setdefault(parent.key, None if plain and value in NULLS else value)
            parent.key = _NO_KEY


def _merged(own: dict[str, Any], merges: list[dict[str, Any]]) -> dict[str, Any]:
    """A mapping with its `<<` merges. Merged keys come first; own keys win, then earlier merges."""
    merged: dict[str, Any] = {}
    for part in (*merges, *merges[-2::-1], own):
        merged.update(part)
    return merged


def repeated_key(key: str) -> str:
    return f"the key {quote(key)} appears twice. Remove or rename one."


def _syntax_error(error: yaml.YAMLError, text: str) -> YamlError:
    """PyYAML's error as a line, a cause and a mend."""
    if isinstance(error, yaml.MarkedYAMLError) and (mark := error.problem_mark):
        if "nesting depth" in str(error.problem):  # libyaml's own limit, met while it looks ahead
            return YamlError(mark.line + 1, TOO_DEEP)
        cause, mend = error.problem, "Check the brackets, quotes, colons and indentation."
        if error.context and error.context_mark and error.context_mark.line != mark.line:
            cause = f"{cause}, {error.context} from line {error.context_mark.line + 1}"
        nearby = "".join(text.split("\n", mark.line + 1)[max(0, mark.line - 1) : mark.line + 1])
        if "\t" in nearby or "\xa0" in nearby:
            mend = "Use ordinary spaces, not tabs or no-break spaces."
        return YamlError(mark.line + 1, f"not valid YAML ({cause}). {mend}")
    line = text.encode()[: getattr(error, "position", 0)].count(b"\n") + 1
    return YamlError(
        line, 'YAML allows no control character here. Remove it, or write "\\x1b" in quotes.'
    )


def lines_of(text: str, paths: Collection[Path]) -> dict[Path, int]:
    """The line of each path, or of as much of it as is written out. It takes a second pass."""
    wanted = {path[:end] for path in paths for end in range(len(path) + 1)}
    found = _first_lines(text, wanted)
    lines = {}
    for path in paths:
        longest_first = (path[:end] for end in range(len(path), -1, -1))
        lines[path] = next((found[start] for start in longest_first if start in found), 1)
    return lines


@dataclass(slots=True)
class _Parent:
    """An open list or mapping, in the search for lines."""

    path: Path | None
    """None if nothing under it is wanted."""
    is_mapping: bool
    children: int = 0
    """How many have been met, where a key and its value count as two."""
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
        for event in _events(text):
            if isinstance(event, yaml.CollectionEndEvent):
                stack.pop()
            elif isinstance(event, yaml.NodeEvent):
                path = stack[-1].path_of_next(event) if stack else ()
                if path is not None and path in wanted:
                    found.setdefault(path, _line(event))
                else:
                    path = None
                if isinstance(event, yaml.CollectionStartEvent):
                    stack.append(_Parent(path, isinstance(event, MappingStartEvent)))
                if len(found) == len(wanted) or len(stack) > 100 * limits.NESTING:
                    break
    except yaml.YAMLError:
        pass  # a rare JSON text is no YAML; the lines found so far still serve
    return found
