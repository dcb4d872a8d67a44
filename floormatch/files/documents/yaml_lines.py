"""A quicker way through the lines that make up nearly all of a large file: `name: [a, b]`.

libyaml makes three objects for every name. Here such lines are split as text, and libyaml reads
the rest, with one placeholder in the stead of each run of them. It alone decides the structure: a
placeholder that doesn't come back as a key shows that its lines were something else, such as part
of a long text. Then, or at any fault, the file is read again the general way.
"""

import os
import re
from typing import Any

from floormatch.files import limits
from floormatch.files.documents.yaml_events import NULLS, Builder, Node, YamlError

_PLAIN = re.compile(r"\w[\w.@+/'()-]*(?: [\w.@+/'()-]+)*")
"""A name without quotation marks, in characters that mean nothing to YAML."""
_QUOTED = re.compile(r'"[^"\\]*"')
"""A name in quotation marks, with no escape."""
_LONGEST = 200
"""The most characters in a name: well within the 1,024 bytes that libyaml allows a key."""
_LINE = re.compile(r"^( *+)([^:\n]++): (?=[\[{])(.*)\n?", re.MULTILINE)
"""An indent, a key, and a value that opens with a bracket. `*+` and `++` never backtrack."""
_SCALAR = re.compile(r"[^,\]}]*")


class _UnusualError(Exception):
    """This line is left to libyaml."""


class _Names(dict[str, str]):
    """The name that each piece of text spells. Each is checked once, and then interned."""

    def __missing__(self, text: str) -> str:
        if len(text) > _LONGEST:
            raise _UnusualError
        if text.isalnum() or _PLAIN.fullmatch(text):
            name = text
        elif _QUOTED.fullmatch(text) and text.isprintable():
            name = text[1:-1]
        else:
            raise _UnusualError
        self[text] = name
        return name


class _Splitter:
    """A recursive-descent parser for lists and mappings in their plainest one-line form.

    Each method takes the line's text and a position, and returns a value and the position after it.
    Anything but the plainest form raises `_UnusualError`.
    """

    def __init__(self) -> None:
        self.name = _Names().__getitem__
        """The name that a piece of text spells. A name that is known costs no call in Python."""
        self.size = self.pairs = self.height = 0
        """As in a `Node`, for the values read since they were last set to 0."""

    def value(self, text: str, at: int, depth: int) -> tuple[Any, int]:
        """The list or mapping whose opening bracket is at `at`."""
        if depth > self.height:
            if depth > limits.NESTING:
                raise _UnusualError
            self.height = depth
        if text[at] == "{":
            return self._mapping(text, at + 1, depth)
        end = text.find("]", at)
        if end < 0:
            raise _UnusualError
        if "[" in (inside := text[at + 1 : end]):
            return self._nested_list(text, at + 1, depth)
        names = list(map(self.name, inside.split(", "))) if inside else []
        self.size += len(names)
        return names, end + 1

    def _item(self, text: str, at: int, depth: int, null: bool) -> tuple[Any, int]:
        """An entry of a list or a mapping's value. Only with `null` is the word `null` no value."""
        self.size += 1
        if text.startswith(("[", "{"), at):
            return self.value(text, at, depth + 1)
        scalar = _SCALAR.match(text, at)
        assert scalar
        name = self.name(scalar[0])
        is_null = null and scalar[0] in NULLS
        return (None if is_null else name), scalar.end()

    def _nested_list(self, text: str, at: int, depth: int) -> tuple[Any, int]:
        """A list that holds other lists, from just after its opening bracket."""
        items = []
        while True:
            item, at = self._item(text, at, depth, null=False)
            items.append(item)
            if not text.startswith(", ", at):
                return items, _past("]", text, at)
            at += 2

    def _mapping(self, text: str, at: int, depth: int) -> tuple[Any, int]:
        """A mapping, from just after its opening brace."""
        items: dict[str, Any] = {}
        while True:
            colon = text.find(": ", at)
            if colon < 0 or (key := self.name(text[at:colon])) in items:
                raise _UnusualError
            items[key], at = self._item(text, colon + 2, depth, null=True)
            self.pairs += 1
            if not text.startswith(", ", at):
                return items, _past("}", text, at)
            at += 2


def _past(bracket: str, text: str, at: int) -> int:
    """The position after the closing bracket that must stand at `at`."""
    if not text.startswith(bracket, at):
        raise _UnusualError
    return at + 1


def _set_aside(text: str) -> tuple[str, dict[str, Node]]:
    """The text with a placeholder for each run of plain lines, and the runs by placeholder.

    A run is neighbouring lines with one indent and no repeated key.
    """
    splitter = _Splitter()
    mark = os.urandom(12).hex()  # so that no file can hold a placeholder of its own
    pieces: list[str] = []
    runs: dict[str, Node] = {}
    run = Node({})
    run_indent = None
    done = 0  # how much of the text is in `pieces` or in a run
    for line in _LINE.finditer(text):
        indent, key, rest = line.groups()
        splitter.size = splitter.pairs = splitter.height = 0
        try:
            key = splitter.name(key)
            value, end = splitter.value(rest, 0, 1)
        except _UnusualError:
            continue
        if end < len(rest) and rest[end:].strip(" ") not in ("", "\r"):
            continue  # something follows the closing bracket, perhaps a comment
        if line.start() != done or indent != run_indent or key in run.value:
            # Inside brackets these lines would mean something else. There the placeholder's own
            # `[` ends its name, so that it doesn't come back as a key.
            placeholder = f"x{mark}[{len(runs)}]"
            pieces += text[done : line.start()], f"{indent}{placeholder}: []\n"
            run = runs[placeholder] = Node({})
        run.value[key] = value
        run_indent = indent
        done = line.end()
        run.size += splitter.size
        run.pairs += splitter.pairs
        if splitter.height > run.height:
            run.height = splitter.height
    return "".join([*pieces, text[done:]]), runs


def read_quickly(text: str) -> Any:
    """The data that a `Builder` would make of the text, or None if this way fails."""
    outline, runs = _set_aside(text)
    if not runs:
        return None
    builder = Builder(runs)
    try:
        data = builder.build(outline)
    except YamlError:
        return None
    if runs or builder.faults:  # the builder removes each run whose placeholder was a key
        return None
    return data
