"""A hospital's account: whom it took, and why it turned the others away."""

from collections.abc import Iterator

from floormatch.answers.parts.accounts import HospitalAccount
from floormatch.errors import count, listing
from floormatch.show.letters.reasons import WORDINGS
from floormatch.show.sentences.glossary import APART_FROM_FIXED
from floormatch.show.sentences.phrases import nth, rule_name
from floormatch.show.sentences.words import Words
from floormatch.study.explain.refusal import Cause


def hospital_lines(words: Words, entry: HospitalAccount) -> list[str]:
    """The lines of the hospital's account."""
    if entry.closed:
        lines = [f"{entry.hospital} is cancelled: it takes nobody, and its floors do not apply."]
    else:
        lines = list(_staff(words, entry))
    return [*lines, *_turned_away(words, entry), *_waiting(entry)]


def _staff(words: Words, entry: HospitalAccount) -> Iterator[str]:
    staff, seats = entry.staff, count(entry.capacity, "seat")
    floor = f", with a floor of {entry.floor:,}" if entry.floor else ""
    if entry.level is not None:
        floor = f", with a soft floor of {entry.floor:,}, of which {entry.level:,} can be met"
    yield f"{entry.hospital} has {words.doctor.count(len(staff))} for its {seats}{floor}."
    for label, fixed in (("Fixed in advance", True), ("Admitted", False)):
        came = [member for member in staff if (member.stage == 0) == fixed]
        if names := [f"{member.doctor} (its {nth(member.rank)})" for member in came]:
            yield f"{label}: {listing(names, len(names))}."
    yield from _reserves(entry)
    if entry.empty_seats:
        why = "" if entry.turned_away else f": no other {words.doctor} would rather be there"
        yield f"{count(entry.empty_seats, 'seat')} stayed empty{why}."


def _reserves(entry: HospitalAccount) -> Iterator[str]:
    for reserve in entry.reserves:
        names = [member.doctor for member in entry.staff if member.reserve == reserve.type]
        taken = listing(names, len(names)) if names else "nobody of that type"
        if left := reserve.seats - len(names):
            taken += f", which left {left:,} open to others"
        yield f"Reserved for {reserve.type}: {count(reserve.seats, 'seat')}, taken by {taken}."


def _waiting(entry: HospitalAccount) -> Iterator[str]:
    names = [f"{one.doctor} (its {nth(one.rank)})" for one in entry.waiting_list]
    if names:
        yield f"Waiting list, in its order: {listing(names, len(names))}."
    if names and entry.reserves:
        yield "A reserved seat that comes free is offered first to those of its type."


def _fixed_may_rank_lower(entry: HospitalAccount, cause: Cause) -> bool:
    """Whether the cause compares ranks, and a fixed doctor may be below those who are given it."""
    if cause == "filled":
        return entry.staff[-1].stage == 0
    return cause == "reserved" and any(member.stage == 0 for member in entry.staff)


def _turned_away(words: Words, entry: HospitalAccount) -> Iterator[str]:
    if entry.turned_away:
        yield f"The {words.doctor.plural} who would rather be there:"
    rules = {
        "needed-for-floors": entry.floors,
        "ceiling": list(map(rule_name, entry.ceilings)),
        "kept-for-type": list(map(rule_name, entry.kept_for)),
    }
    for cause, doctors in entry.turned_away.items():
        such_as = f", such as {listing(rules[cause])}" if rules.get(cause) else ""
        apart = f", {APART_FROM_FIXED}" if _fixed_may_rank_lower(entry, cause) else ""
        yield f"- {doctors:,} {WORDINGS[cause].to_hospital}{apart}{such_as}."
