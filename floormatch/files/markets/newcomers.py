"""What to tell someone who has added a doctor and left her out of `priority`."""

import json
import re
from collections.abc import Sequence
from typing import Any

from floormatch.errors import InputError, listing, quote
from floormatch.files.markets.names import names_in
from floormatch.messages import Message, Setting

_MOST_NAMED = 5


def left_out_of_priority(names: Sequence[str]) -> str:
    """The cause and the mend for a `priority` that lacks these doctors."""
    each = "that name" if len(names) == 1 else "each name"
    return (
        f"it leaves out {_named(names)}. Add {each} to this list where it ranks; "
        "the end is the lowest priority."
    )


def require_newcomers_ranked(before: dict[str, Any], after: dict[str, Any], as_text: bool) -> None:
    """Raise an InputError, with the edit that mends it, if edits add a doctor but not her priority.

    `before` and `after` are the market's data. `as_text` says whether the edits were written as
    `PATH=VALUE`, and not as a program's mapping.
    """
    if not isinstance(after.get("priority"), list):
        return
    accounted_for = {*_taking_part(before), *names_in(after["priority"])}
    unranked = [name for name in _taking_part(after) if name not in accounted_for]
    if not unranked:
        return
    if as_text:
        edit = Message(Setting("set", f"priority+={_as_yaml(unranked)}"))
    else:
        edit = Message(
            f'"priority+": {json.dumps(unranked, ensure_ascii=False)} in ', Setting("set")
        )
    cause = f"`priority` lists every doctor, and leaves out {_named(unranked)}."
    raise InputError(Message(cause, " For the lowest priority, add ", edit, ", or set it whole."))


def _named(names: Sequence[str]) -> str:
    return listing([quote(name) for name in names], _MOST_NAMED)


def _taking_part(data: dict[str, Any]) -> list[str]:
    """The doctors who are not withdrawn, in data that may be faulty."""
    doctors = data.get("doctors")
    withdrawn = set(names_in(data.get("withdrawn")))
    everyone = names_in(list(doctors)) if isinstance(doctors, dict) else []
    return [name for name in everyone if name not in withdrawn]


def _as_yaml(names: Sequence[str]) -> str:
    """The names as the value of an edit: bare, if there is one and YAML can't misread it."""
    if len(names) == 1 and re.fullmatch(r"\w+", names[0]) and names[0].casefold() != "null":
        return names[0]
    return json.dumps(names, ensure_ascii=False)
