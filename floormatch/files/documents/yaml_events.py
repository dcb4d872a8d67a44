"""YAML to plain lists, dictionaries and text, straight from libyaml's events.

PyYAML's ordinary loader is several times slower, and it would turn the names `no` and `007` into
a boolean and a number. Here every scalar stays text, except a mapping's empty or null value.
"""

from collections.abc import Iterator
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
"""YAML's spellings of no value, when they are not in quotation marks."""
_TAGS = {
    None,
    "!",
    *(f"tag:yaml.org,2002:{t}" for t in ("str", "int", "map", "seq", "null", "merge")),
}
"""The explicit tags that are allowed. None of them changes how a value is read."""
_NO_KEY = object()
"""In `Node.key`: the mapping's next scalar is a key."""
_MERGE = object()
"""In `Node.key`: the mapping's next value follows YAML's merge key, `<<`."""
TOO_DEEP = f"nested more than {limits.NESTING} deep. Check the brackets and indentation."


class YamlError(Exception):
    """A fault after which reading can't go on: its line, then its cause and mend."""


def events_in(text: str) -> Iterator[Any]:
    """The parser's events: a scalar, the start of a list, and so on. libyaml is used if present."""
    loader = yaml.CBaseLoader if yaml.__with_libyaml__ else yaml.BaseLoader
    return iter(loader(text).get_event, None)  # calls `get_event` until that gives None


def line_of(event: Any) -> int:
    """The line on which the event starts, from 1."""
    return int(event.start_mark.line) + 1


@dataclass(slots=True)
class Node:
    """A value, with the measures by which the limits on input are held.

    An alias shares its anchor's value, but counts as a copy. So a few lines that stand for billions
    of entries (the "billion laughs") are refused without being expanded.
    """

    value: Any
    anchor: str | None = None
    size: int = 0
    """The number of entries at all levels, with aliases expanded."""
    pairs: int = 0
    """How many of those entries belong to mappings."""
    height: int = 0
    """The levels of lists and mappings, the value's own included."""
    key: Any = _NO_KEY
    """Of a mapping: the key that awaits its value."""
    merges: list[dict[str, Any]] = field(default_factory=list)
    """Of a mapping: the mappings that `<<` brings in."""


class Builder:
    """Builds plain data from the events of one document, within the limits on input."""

    def __init__(self, runs: dict[str, Node] | None = None) -> None:
        """`runs` has the entries that `yaml_lines` has read already, by their placeholder keys.

        Each run is removed from that dictionary as it is put in its placeholder's stead.
        """
        self._runs = runs or {}
        self.faults: list[tuple[int, str]] = []
        """Repeated keys, with their lines: reading goes on past them."""
        self._stack = [Node([])]
        """The open lists and mappings, innermost last. The first only receives the document."""
        self._anchors: dict[str, Node] = {}
        self._entries = self._repeated_pairs = 0

    def build(self, text: str) -> Any:
        """The document's data, or None if it has none. Raises `YamlError`."""
        try:
            self._consume(events_in(text))
        except yaml.YAMLError as error:
            raise _syntax_error(error, text) from None
        return next(iter(self._stack[0].value), None)

    def _consume(self, events: Iterator[Any]) -> None:
        """Take every event. A bare name in a list is taken here, without a call, for speed."""
        names: dict[str, str] = {}
        interned = names.setdefault  # `interned(name, name)` is the first equal name that was seen
        append = None  # the `append` of the innermost open node, while that is a list
        for event in events:
            kind = type(event)
            if kind is ScalarEvent and append and event.anchor is None and event.tag is None:
                value = event.value  # nearly every event of a large market ends here
                append(interned(value, value))
                continue
            self._take(event, kind)
            top = self._stack[-1].value
            append = top.append if type(top) is list else None

    def _take(self, event: Any, kind: type) -> None:
        """Take any event but a bare name in a list."""
        stack = self._stack
        if getattr(event, "tag", None) not in _TAGS:
            raise YamlError(
                line_of(event),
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
            raise YamlError(line_of(event), "a second document starts here. Remove the `---` line.")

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
                line_of(alias),
                f"the alias {quote('*' + alias.anchor)} has no finished anchor before it. "
                "Define it first, or quote a name that starts with `*`.",
            )
        node = self._anchors[alias.anchor]
        self._check_depth(node.height, alias)
        self._add_node(node, node.size, alias)
        self._repeated_pairs += node.pairs
        if self._repeated_pairs > limits.REPEATED_KEYS:
            raise YamlError(
                line_of(alias),
                f"aliases repeat more than {limits.REPEATED_KEYS:,} keys. "
                "Repeat less, or write it once for a region.",
            )

    def _check_depth(self, height: int, event: Any) -> None:
        """Raise a `YamlError` if a value of this height would lie too deep here."""
        if len(self._stack) - 1 + height > limits.NESTING:
            raise YamlError(line_of(event), TOO_DEEP)

    def _add_node(self, node: Node, new_entries: int, event: Any) -> None:
        """Count a finished value against the limits, and put it into the innermost open node."""
        self._count(node, new_entries, event)
        self._add(node.value, event)

    def _count(self, node: Node, new_entries: int, event: Any) -> None:
        """Add the node's measures to its parent's, and its uncounted entries to the total."""
        parent = self._stack[-1]
        parent.size += node.size
        parent.pairs += node.pairs
        parent.height = max(parent.height, node.height)
        self._entries += new_entries
        if self._entries > limits.ENTRIES:
            raise YamlError(
                line_of(event),
                f"more than {limits.ENTRIES:,} entries once aliases are expanded. "
                "Shorten the lists; `unlisted: last` completes them.",
            )

    def _add(self, value: Any, event: Any, plain: bool = False) -> None:
        """Put a value into the innermost open node: as an entry, a key, or the last key's value.

        A `plain` scalar is one without quotation marks. Only such a one can be `<<` or null.
        """
        parent = self._stack[-1]
        if type(parent.value) is list:
            parent.value.append(value)
        elif parent.key is _NO_KEY:
            if type(value) is not str:
                raise YamlError(
                    line_of(event), "a key must be a name. Quote a name that has brackets."
                )
            parent.key = _MERGE if plain and value == "<<" else value
            if parent.key in parent.value:
                self.faults.append((line_of(event), repeated_key(value)))
        elif parent.key is _MERGE:
            parent.merges += _mappings_to_merge(value, event)
            parent.key = _NO_KEY
        elif run := self._runs.pop(parent.key, None):
            self._add_run(run, event)
            parent.key = _NO_KEY
        else:
            parent.value.setdefault(parent.key, None if plain and value in NULLS else value)
            parent.key = _NO_KEY

    def _add_run(self, run: Node, event: Any) -> None:
        """Put the entries for which a placeholder stands into the innermost open mapping."""
        self._check_depth(run.height, event)
        self._count(run, run.size, event)
        mapping = self._stack[-1].value
        repeated = mapping.keys() & run.value.keys()
        self.faults += [(line_of(event), repeated_key(key)) for key in repeated]
        mapping.update(run.value)


def _mappings_to_merge(value: Any, event: Any) -> list[dict[str, Any]]:
    """The mappings that follow `<<`, which may be one, or a list of them."""
    mappings = value if type(value) is list else [value]
    if not all(type(mapping) is dict for mapping in mappings):
        raise YamlError(line_of(event), "`<<` merges only mappings. Give it an alias of one.")
    return mappings


def _merged(own: dict[str, Any], merges: list[dict[str, Any]]) -> dict[str, Any]:
    """A mapping with its `<<` merges. Merged keys come first; own keys win, then earlier merges."""
    merged: dict[str, Any] = {}
    for mapping in merges:  # this settles the order of the keys
        merged.update(mapping)
    for mapping in reversed(merges[:-1]):  # and this lets the earlier values win
        merged.update(mapping)
    merged.update(own)
    return merged


def repeated_key(key: str) -> str:
    """The cause and the mend for a key that a mapping has twice."""
    return f"the key {quote(key)} appears twice. Join the two, or remove or rename one."


def _syntax_error(error: yaml.YAMLError, text: str) -> YamlError:
    """PyYAML's error as a line, a cause and a mend."""
    if isinstance(error, yaml.MarkedYAMLError) and (mark := error.problem_mark):
        if "nesting depth" in str(error.problem):  # libyaml's own limit, met while it looks ahead
            return YamlError(mark.line + 1, TOO_DEEP)
        cause, mend = error.problem, "Check the brackets, quotes, colons and indentation."
        if error.context and error.context_mark and error.context_mark.line != mark.line:
            cause = f"{cause}, {error.context} from line {error.context_mark.line + 1}"
        lines_so_far = text.split("\n", mark.line + 1)[: mark.line + 1]
        nearby = "".join(lines_so_far[max(0, mark.line - 1) :])
        if "\t" in nearby or "\xa0" in nearby:
            mend = "Use ordinary spaces, not tabs or no-break spaces."
        return YamlError(mark.line + 1, f"not valid YAML ({cause}). {mend}")
    # Only the reader's error has no mark. It gives the position of a forbidden character.
    line = text.encode()[: getattr(error, "position", 0)].count(b"\n") + 1
    return YamlError(
        line, 'YAML allows no control character here. Remove it, or write "\\x1b" in quotes.'
    )
