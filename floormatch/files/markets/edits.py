"""Changes to the data of a market file, each written `PATH=VALUE`."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

from floormatch.errors import InputError, quote, suggest
from floormatch.files import limits
from floormatch.files.documents.yaml_events import NULLS, Builder, YamlError
from floormatch.files.markets.newcomers import require_newcomers_ranked
from floormatch.files.markets.rules import mapping
from floormatch.files.markets.schema import Hospital, HospitalBounds, Region, describe, thousandths
from floormatch.files.markets.shares import is_meant_as_share
from floormatch.market.posts import in_points
from floormatch.messages import Message, Setting

_FIELDS = frozenset((*Hospital.model_fields, *Region.model_fields, *HospitalBounds.model_fields))
_FIGURES = ("capacity", "floor", "ceiling", "reserve", "per_doctor", "target", "seed")
_QUOTED = re.compile(r'"(?:[^"\\]|\\.)*"(?=\.|[+-]?=)')
"""A key in JSON's quotes, up to the dot or the operator that ends it."""
_SEGMENT = re.compile(r"[^.=]*?(?=\.|[+-]?=)")
"""A bare key, up to the same."""
_WHOLE_ENTRIES = {
    "hospitals": ("hospital", "{capacity: 2}"),
    "regions": ("region", "{hospitals: [a, b], floor: 2}"),
}
"""A new name here is more often a slip than meant, unless its whole entry is given."""


@dataclass(frozen=True)
class Edit:
    """One change: the value to put at a path."""

    path: tuple[str, ...]
    """An entry of `any_of` is numbered from 1."""
    value: Any
    """None removes the key."""

    @property
    def written(self) -> tuple[str, Any]:
        """The path as text that reads back the same, and the value with its figures as numbers."""
        return ".".join(map(_key_text, self.path)), _typed(self.path, self.value)


def _key_text(key: str) -> str:
    """The key as a path has it: in quotes, if it could be misread without them."""
    doubtful = re.search(r'^"|=|[+-]$', key) or _FIELDS.intersection(key.split(".")[1:])
    return json.dumps(key, ensure_ascii=False) if doubtful else key


def _typed(path: tuple[str, ...], value: Any) -> Any:
    """The value with the text of its figures and its switches made numbers and booleans."""
    if isinstance(value, dict):
        return {key: _typed((*path, key), item) for key, item in value.items()}
    if path[0] == "points" and isinstance(value, list):
        return [in_points(thousandths(one)) for one in value]
    if not isinstance(value, str) or _holds_text(path):
        return value
    if path[-1] in ("may_close", "soft"):
        return value.casefold() in ("true", "yes")
    is_number = _is_figure(path) and not is_meant_as_share(value)
    return int(value.partition(".")[0]) if is_number else value


def _is_figure(path: Sequence[str]) -> bool:
    """Whether a whole number belongs at the path."""
    return path[-1] in _FIGURES or path[0] == "posts"


def _holds_text(path: Sequence[str]) -> bool:
    """Whether the path's last key is the user's own, so that even a `floor` there is no figure."""
    in_hospital_details = path[0] == "hospitals" and "details" in path[2:3]
    return in_hospital_details or path[0] in ("fixed", "details")


WrittenEdit = str | tuple[str, Any]
"""`PATH=VALUE`, or a path and its value as plain data."""


def edited(
    data: dict[str, Any], written: Sequence[WrittenEdit]
) -> tuple[dict[str, Any], list[Edit]]:
    """A copy of the data with each edit made in turn, and the edits as they were understood.

    The copy shares whatever is left alone. It has yet to be checked as a market.
    """
    original = data
    edits = []
    for one in written:
        text = one if isinstance(one, str) else f"{one[0]}="
        given = () if isinstance(one, str) else (one[1],)
        try:
            data = _with_own_entries(data, text)
            edit = _read(normalize("NFC", text), data, *given)
            data = _with(_with_bounds(data, edit.path), edit.path, edit.value)
        except InputError as error:
            raise InputError(Message(Setting("set"), f" {quote(text)}: ", error.message)) from None
        edits.append(edit)
    require_newcomers_ranked(original, data, as_text=all(isinstance(one, str) for one in written))
    return data, edits


def _with_own_entries(data: dict[str, Any], text: str) -> dict[str, Any]:
    """The data with one `posts` or `points` for all written out by doctor, if the edit needs it."""
    key, dot, _ = text.strip().partition(".")
    if key not in ("posts", "points") or not dot or isinstance(data.get(key), dict | None):
        return data
    return data | {key: dict.fromkeys(mapping(data.get("doctors")), data[key])}


def _with_bounds(data: dict[str, Any], path: Sequence[str]) -> dict[str, Any]:
    """The data with a doctor's number of `posts` as a `ceiling`, if the path goes below that."""
    if path[0] != "posts" or len(path) != 3:
        return data
    posts = mapping(data.get("posts"))
    own = posts.get(_own_key(posts, path[1]))
    return _with(data, path[:2], {"ceiling": own}) if isinstance(own, str) else data


def _read(text: str, data: dict[str, Any], *given: Any) -> Edit:
    """The edit that the text asks for. A value that is `given` replaces the text after `=`."""
    path: list[str] = []
    node: Any = data
    while not path or text.startswith("."):
        key, text = _next_key(text[1:] if path else text, node, _names_under(path, data))
        path.append(key)
        node = _child(node, path, is_last=not text.startswith("."))
        if len(path) > limits.NESTING:
            raise InputError("this path is too long. Check it against the market file.")
    operator, _, written = text.partition("=")
    value = given[0] if given else _value(written)
    if operator:
        value = _shifted(node, value, operator, path)
    elif value is None and node is None:
        raise InputError(f"there is no {quote(path[-1])} to remove. Check the path.")
    return Edit(tuple(path), value)


def _names_under(path: list[str], data: dict[str, Any]) -> Iterable[str]:
    """The names that may become keys here, beyond those that are."""
    if path in (["fixed"], ["forbidden"], ["details"], ["posts"], ["points"]):
        return mapping(data.get("doctors"))
    return mapping(data.get("types")) if path[2:] == ["types"] else ()


def _next_key(text: str, node: object, others: Iterable[str]) -> tuple[str, str]:
    """The first key of the path, and the rest. A name that the file has may hold dots."""
    if quoted := _QUOTED.match(text):
        try:
            return json.loads(quoted[0]), text[quoted.end() :]
        except ValueError:
            pass
    known = (normalize("NFC", name) for name in (*mapping(node), *others))
    fitting = [
        (name, text[len(name) :])
        for name in known
        if text.startswith(name) and re.match(r"\.|[+-]?=", text[len(name) :])
    ]
    if fitting:  # of `a` and `a.floor`, the path `a.floor` means a's floor
        return max(fitting, key=lambda pair: (_next_is_field(pair[1]), len(pair[0])))
    if "=" not in text:
        raise InputError("it has no `=`. Write it like `regions.rural.floor=3`.")
    segment = _SEGMENT.match(text)
    assert segment
    if not segment[0].strip():
        raise InputError("a part of the path is empty. Write it like `regions.rural.floor=3`.")
    return segment[0].strip(), text[segment.end() :]


def _next_is_field(rest: str) -> bool:
    """Whether the rest of a path begins with a key of a hospital or a region, as `.floor=` does."""
    match = re.match(r"\.(\w+)([+-]?=|(?<=types)\.|(?<=details)\.)", rest)
    return bool(match and match[1] in _FIELDS)


def _child(node: object, path: list[str], *, is_last: bool) -> Any:
    """The value under the path's last key in `node`, or None if it has none yet."""
    key = path[-1]
    if path[:-1] == ["any_of"]:
        options = node if isinstance(node, list) else []
        if key not in map(str, range(1, len(options) + 1)):
            raise InputError(f"`any_of` has no entry {quote(key)}. They are numbered from 1.")
        return options[int(key) - 1]
    if path[:-1] == ["unlisted"]:
        return node.get(key) if isinstance(node, dict) else node
    if path[:1] == ["posts"] and len(path) == 3 and not isinstance(node, dict):
        node = {"ceiling": node or "1"}
    if node is not None and not isinstance(node, dict):
        raise InputError(f"{quote(path[-2])} is {describe(node)}, and has no parts. Set it whole.")
    entries = mapping(node)
    if (own := _own_key(entries, key)) in entries:
        return entries[own]
    if len(path) == 2 and not is_last and path[0] in _WHOLE_ENTRIES:
        kind, example = _WHOLE_ENTRIES[path[0]]
        mend = suggest(key, entries, f"To add one, set `{path[0]}.NAME={example}`.")
        raise InputError(f"there is no {kind} {quote(key)}. {mend}")
    return None


def _own_key(entries: dict[str, Any], key: str) -> str:
    """The key as the file spells it, which may not be in Unicode NFC."""
    if key in entries:
        return key
    return next((own for own in entries if normalize("NFC", own) == key), key)


def _value(text: str) -> Any:
    """The data that the text stands for in YAML; None for `null`."""
    if not text.strip():
        raise InputError("the value is empty. Give one, or `null` to remove the key.")
    builder = Builder()
    try:
        value = builder.build(text.encode(errors="replace").decode())
    except YamlError as error:
        raise InputError(error.args[1]) from None
    if builder.faults:
        raise InputError(builder.faults[0][1])
    if value is None:
        raise InputError("YAML reads this value as a comment. Put it in quotes.")
    return None if text.strip() in NULLS else value


def _shifted(old: Any, by: Any, operator: str, path: Sequence[str]) -> Any:
    """The figure, or the list of names, after `+=` or `-=`."""
    if list(path) in (["together"], ["apart"]):
        return _shifted_groups(old if isinstance(old, list) else [], by, operator)
    if path[0] == "posts" and len(path) < 3 and not isinstance(old, dict):
        return _shifted_figure(old or "1", by, operator, "posts")
    if path[-1] in _FIGURES and not isinstance(old, list):
        return _shifted_figure(old, by, operator, path[-1])
    return _shifted_list(old, by, operator, path)


def _shifted_list(old: Any, by: Any, operator: str, path: Sequence[str]) -> list[Any]:
    """The list of names after `+=` or `-=`."""
    if list(path) == ["priority"] and not isinstance(old, list):
        order = "is drawn by lottery" if old else "is the order of `doctors`"
        raise InputError(
            f"this market's priority {order}, which takes in every doctor. "
            "Leave this out, or set a whole list with `=`."
        )
    # A missing list is an empty one, except that a missing ranking ranks everyone.
    is_list = isinstance(old, list) or (old is None and path[-1] != "ranking")
    if by is None or not is_list:
        raise InputError(f"`{operator}=` changes a figure or a list. Set this with `=`.")
    items = by if isinstance(by, list) else [by]
    return [*(old or ()), *items] if operator == "+" else _without(old or [], items)


def _shifted_groups(groups: list[Any], by: Any, operator: str) -> list[Any] | None:
    """The groups with one more, or one fewer; or with several, given as a list of groups."""
    if not isinstance(by, list) or not by:
        raise InputError(f"{describe(by)} is no group. Write it in brackets: [ada, ben].")
    given = by if all(isinstance(one, list) for one in by) else [by]
    if operator == "+":
        return [*groups, *given]

    def members(group: Any) -> set[str]:
        return {normalize("NFC", str(name)) for name in group or ()}

    present, unwanted = list(map(members, groups)), list(map(members, given))
    if any(group not in present for group in unwanted):
        raise InputError("there is no such group. Name all its members, as the file does.")
    return [group for group in groups if members(group) not in unwanted] or None


def _shifted_figure(old: Any, by: Any, operator: str, key: str) -> Any:
    """The text of the figure after `+=` or `-=`. A faulty figure stays, for the reader to fault."""
    if not (isinstance(by, str) and re.fullmatch(r"[0-9]{1,18}", by)):
        raise InputError(f"{describe(by)} is not a whole number. Write one, such as 2.")
    if is_meant_as_share(old):
        raise InputError(f"this {key} is the share {quote(old)}. Set another with `=`.")
    if old is None and key not in ("floor", "reserve", "seed"):  # only these are 0 by default
        raise InputError(f"there is no {key} to change. Set one with `=`.")
    figure = re.fullmatch(r"\s*([+-]?[0-9]{1,100})(\.0+)?\s*", str(old or 0))
    return str(int(figure[1]) + int(operator + by)) if figure else old


def _without(entries: list[Any], names: list[Any]) -> list[Any]:
    """The list without these names, each of which must be on it, perhaps in a tie."""

    def spelt(name: object) -> object:
        return normalize("NFC", name) if isinstance(name, str) else name

    ties = [entry if isinstance(entry, list) else [entry] for entry in entries]
    present = [spelt(name) for tie in ties for name in tie]
    if absent := [name for name in names if name not in present]:
        raise InputError(f"{describe(absent[0])} is not on that list. Check the name.")
    left = ([name for name in tie if spelt(name) not in names] for tie in ties)
    return [tie if len(tie) > 1 else tie[0] for tie in left if tie]


def _with(node: Any, path: Sequence[str], value: Any) -> Any:
    """A copy of the node with the value at the path, or with the path removed for None."""
    if not path:
        return value
    if isinstance(node, list):
        index = int(path[0]) - 1
        entry = _with(node[index], path[1:], value)
        kept = [] if entry is None else [entry]
        return [*node[:index], *kept, *node[index + 1 :]] or None
    if isinstance(node, str):  # one `unlisted` for both sides
        node = {"doctors": node, "hospitals": node}
    changed = dict(node or {})
    key = _own_key(changed, path[0])
    changed[key] = _with(changed.get(key), path[1:], value)
    if changed[key] is None:
        del changed[key]
    return changed
