"""The mends for a conflict in sentences, each with the result that came of trying it."""

from collections.abc import Sequence

from floormatch.answers.parts.conflict import Conflict
from floormatch.answers.parts.mends import Amended, Mend
from floormatch.errors import listing
from floormatch.messages import Message, Setting, Text, technical
from floormatch.show.sentences.phrases import RAISE_TIME_LIMIT, levels, rule_name
from floormatch.show.sentences.words import Words, capital

_MOST_NAMES = 6


def mend_notes(words: Words, conflict: Conflict, *, in_full: bool) -> list[Text]:
    """An item for each mend that is worth following, and then what else came of the search."""
    useful = [mend for mend in conflict.mends if mend.ranks and not only_empties(mend)]
    notes: list[Text] = []
    if useful:
        subject = "This" if len(useful) == 1 else "Each of these"
        notes.append(f"{subject} was tried under {useful[0].mechanism}, and lets the rules be met:")
        notes += ["- " + _order_and_outcome(words, mend, in_full) for mend in useful]
    notes += [_order_and_outcome(words, one, in_full) for one in conflict.mends if not one.ranks]
    notes += [why_no_use(words, mend, in_full) for mend in conflict.mends if only_empties(mend)]
    other = "other " if conflict.mends else ""
    if conflict.mends_left_out == "time":
        notes.append(f"The time ran out in looking for {other}mends. " + RAISE_TIME_LIMIT)
    elif conflict.mends_left_out == "size":
        notes.append(
            f"The search for {other}mends is too long here."
            + technical(" what-if tries any change.")
        )
    return notes


def only_empties(mend: Mend) -> bool:
    """Whether the mend meets the rules by closing hospitals until nobody is placed."""
    closes = any(one.key == "may_close" for one in mend.amended)
    return bool(closes and mend.ranks and not (mend.ranks.by_choice or mend.ranks.outside_list))


def why_no_use(words: Words, mend: Mend, in_full: bool) -> Text:
    """The sentence on a mend that `only_empties`."""
    action = _action(words, mend, in_full)
    return Message("It is no use to ", action, f": no {words.doctor} would have a place.")


def _order_and_outcome(words: Words, mend: Mend, in_full: bool) -> Text:
    return Message(order_for(words, mend, in_full), ". ", outcome_of(words, mend))


def order_for(words: Words, mend: Mend, in_full: bool) -> Text:
    """What to do, without a full stop. For soft floors it has the levels that they reach."""
    if mend.amended[0].key == "soft":
        reached = levels(mend.shortfalls, len(mend.shortfalls) if in_full else _MOST_NAMES)
        return Message("Go ahead with ", Setting("soft_floors", True), f", short at {reached}")
    opening, *rest = _action(words, mend, in_full).parts
    assert isinstance(opening, str)  # every action begins with its verb
    return Message(capital(opening), *rest)


def outcome_of(words: Words, mend: Mend) -> str:
    """The sentence that says what comes of the mend."""
    return f"Then {_result(words, mend)}." if mend.ranks else "The other rules can then be met."


def _action(words: Words, mend: Mend, in_full: bool) -> Message:
    """What to do, as an order: `lower the floor of rural from 3 to 2`."""
    most = len(mend.amended) if in_full else _MOST_NAMES
    keys = dict.fromkeys(one.key for one in mend.amended)
    actions = (
        _action_on_one_key(words, [one for one in mend.amended if one.key == key], most)
        for key in keys
    )
    return Message.joined(", and ", actions)


def _action_on_one_key(words: Words, changes: Sequence[Amended], most: int) -> Text:
    key = changes[0].key
    names = [one.name for one in changes]
    if key == "may_close":
        return f"allow {listing(names, most)} to be cancelled" + technical(" (`may_close: true`)")
    if key == "fixed":
        return f"take {listing(names, most)} out of `fixed`"
    if key == "unlisted":
        return _accept_the_unlisted(words, names)
    if key in ("together", "apart"):
        return f"take {'; '.join(names[:most])}{_and_more(names, most)} out of `{key}`"
    figures = [
        f"of {rule_name(one.rule) if one.rule else one.name} from {one.from_:,} to {one.to:,}"
        for one in changes
    ]
    verb = "lower" if key in ("floor", "posts") else "raise"
    what = {"posts": "floor on the `posts`", "per_doctor": "`per_doctor`"}.get(key, key)
    return f"{verb} the {what} {listing(figures, most)}"


def _and_more(names: Sequence[str], shown: int) -> str:
    return f"; and {len(names) - shown:,} more" if len(names) > shown else ""


def _accept_the_unlisted(words: Words, sides: Sequence[str]) -> Text:
    doctors, hospitals = words.doctor.plural, words.hospital.plural
    ways = {
        "doctors": f"{doctors} go to {hospitals} that they didn't list",
        "hospitals": f"{hospitals} take {doctors} whom they didn't rank",
    }
    where = " on their side" if len(sides) == 1 else ""
    return f"let {listing([ways[side] for side in sides])}" + technical(
        f" (`unlisted: last`{where})"
    )


def _result(words: Words, mend: Mend) -> str:
    """How the mended market comes out: `3 doctors get a first choice and 1 has no place`."""
    ranks = mend.ranks
    assert ranks
    first = ranks.by_choice.get("1", 0)
    later = sum(ranks.by_choice.values()) - first
    fates = [
        (first, "gets a first choice", "get a first choice"),
        (later, "gets a later choice", "get a later choice"),
        (ranks.outside_list, "is placed off the list", "are placed off their lists"),
        (ranks.unassigned, "has no place", "have no place"),
    ]
    if words.has_posts:
        fates = [
            (first, "is a first choice", "are first choices"),
            (later, "is a later choice", "are later choices"),
            (ranks.outside_list, "is off the list", "are off the lists"),
            (ranks.unassigned, "is unfilled", "are unfilled"),
        ]
    clauses: list[str] = []
    for number, singular, plural in fates:
        if number:
            who = f"{number:,}" if clauses else words.counted.count(number)
            clauses.append(f"{who} {singular if number == 1 else plural}")
    result = listing(clauses) or f"there is no {words.doctor} to place"
    if mend.closed:
        closed = len(mend.closed)
        which = listing(mend.closed) if closed <= _MOST_NAMES else words.hospital.count(closed)
        result += f"; {which} {'is' if closed == 1 else 'are'} cancelled"
    if mend.shortfalls and mend.amended[0].key != "soft":
        result += f"; soft floors fall short at {levels(mend.shortfalls)}"
    return result
