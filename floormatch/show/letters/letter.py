"""A doctor's explanation as a letter that can be sent as it is."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from floormatch.answers.explanations import Explanations
from floormatch.answers.parts.accounts import DoctorAccount, Preferred
from floormatch.answers.parts.rules import Ceiling, Floor
from floormatch.errors import count, listing
from floormatch.mechanisms.running.registry import NAMES
from floormatch.show.sentences.glossary import OPTIMAL
from floormatch.show.sentences.phrases import nth, priority_source
from floormatch.show.sentences.words import Words

_MOST_FLOORS = 3
_BY_TURN = ("filled-before-turn", "needed-for-floors", "ceiling")


def doctor_letter(words: Words, answer: Explanations, entry: DoctorAccount) -> list[str]:
    """The lines of a letter: the result, why each better choice was missed, and what decided."""
    greeting = f"Dear {words.full_name(entry.doctor)},"
    above = [one for one in entry.preferred if one.rank and one.rank != entry.rank]
    lines = [_result(entry), *_reasons(words, answer, entry, above)]
    closing = " ".join(_what_decided(words, answer, entry, above))
    if closing:
        lines += ["", closing]
    return [greeting, "", *lines]


def _result(entry: DoctorAccount) -> str:
    if entry.hospital is None:
        return "We are sorry that you have not been given a place."
    which = f"your {nth(entry.rank)} choice" if entry.rank else "which was not on your list"
    return f"You have been placed at {entry.hospital}, {which}."


def _reasons(
    words: Words, answer: Explanations, entry: DoctorAccount, above: Sequence[Preferred]
) -> Iterator[str]:
    """A sentence for each choice. Tied hospitals that have the same reason share one."""
    for rank, tied in groupby(above, key=lambda one: one.rank or 0):
        alike: dict[str, list[Preferred]] = {}
        for one in tied:
            alike.setdefault(_reason(words, answer, entry, one), []).append(one)
        for reason, own in alike.items():
            names, first = listing([one.hospital for one in own], len(own)), own[0]
            if len(own) > 1:
                yield f"- Each of {names} (your {nth(rank)} choice) {reason}."
            else:
                yield f"- {names} (your {nth(rank)} choice) {reason}{_standing(answer, first)}."


def _goes_down_lists(answer: Explanations) -> bool:
    """Whether ties and the priority are known to have decided, as they aren't of a given result."""
    return answer.mechanism in NAMES and answer.mechanism not in OPTIMAL


def _standing(answer: Explanations, one: Preferred) -> str:
    if not _goes_down_lists(answer):
        return ""
    if one.reason != "filled" or one.tied_with_last or one.decided_by == "lottery":
        return ""
    own, last = nth(one.her_rank or 0), nth(one.last_admitted_rank or 0)
    return f" (you were {own}; the last admitted was {last})"


def _reason(words: Words, answer: Explanations, entry: DoctorAccount, one: Preferred) -> str:
    """Why the doctor missed this hospital, in words that follow the hospital's name."""
    doctors = words.doctor.plural
    match one.reason:
        case "forbidden":
            return "was ruled out for you by the rules of this round"
        case "ineligible":
            types = " or ".join(one.eligible)
            return f"took only {types} {doctors}" if types else f"was open to no {doctors}"
        case "unacceptable":
            return f"did not list you among the {doctors} it can take"
        case "closed":
            return "did not open in this round"
        case "no-seats":
            return "had no places"
        case "fixed-seats":
            return "had all its places assigned in advance"
        case "filled" | "passed-over" if answer.mechanism in OPTIMAL:
            return f"gave its places to other {doctors}"
        case "filled" if one.decided_by != "ranking" and not _goes_down_lists(answer):
            return "was full, and admitted nobody whom it ranks below you"
        case "filled":
            return _filled(words, one)
        case "filled-before-turn":
            return "was already full when your turn came"
        case "free-seat":
            return "had a free place, which no minimum or maximum kept from you"
        case "passed-over":
            return f"took {words.doctor.a} {_behind(one)}, which no minimum or maximum required"
    clauses = [_at_maximum(words, ceiling) for ceiling in one.ceilings]
    if one.kept_for:
        clauses.append(_kept(words, one))
    if one.floors:
        clauses.append(_needed(words, one, entry.remaining_at_turn is not None))
    opening = "had a free place, but" if one.free_seat else "was full, and"
    return f"{opening} {', and '.join(clauses)}"


def _filled(words: Words, one: Preferred) -> str:
    doctors = words.doctor.plural
    filled = "filled the places not assigned in advance" if one.fixed_seats else "filled its places"
    decider = {"lottery": "a lottery", "file": "the order of the file"}.get(
        one.decided_by or "", "the priority order"
    )
    if one.tied_with_last:
        return f"{filled}; it ranked you equal with the last admitted, and {decider} decided"
    if one.decided_by == "ranking":
        return f"{filled} with {doctors} whom it ranks above you"
    if one.decided_by == "lottery":
        return f"{filled}, and a lottery put the last admitted ahead of you"
    return f"{filled} with {doctors} who came before you"


def _behind(one: Preferred) -> str:
    if one.tied_with_last:
        return "whom it ranks equal with you"
    ranked = one.decided_by == "ranking"
    return "whom it ranks below you" if ranked else "who comes after you in the priority order"


def _at_maximum(words: Words, ceiling: Ceiling) -> str:
    who = "it" if ceiling.kind == "hospital" else f"the {words.region} {ceiling.name}"
    counted = words.doctor.of_type(ceiling.type)
    if not ceiling.ceiling:
        return f"{who} takes no {counted.plural}"
    return f"{who} had reached the maximum of {counted.count(ceiling.ceiling)}"


def _kept(words: Words, one: Preferred) -> str:
    kept = []
    for floor in one.kept_for:
        doctors = words.doctor.of_type(floor.type).count(floor.floor)
        kept.append(doctors if floor.kind == "hospital" else f"{doctors} in {floor.name}")
    return f"places were kept for {listing(kept)}"


def _needed(words: Words, one: Preferred, at_turn: bool) -> str:
    floors = [floor for floor in one.floors if floor.kind != "most"]
    if not floors and not one.more_floors:
        return f"had you gone there, fewer {words.doctor.plural} would have had a place"
    names = list(dict.fromkeys(_minimum_for(words, floor) for floor in floors[:_MOST_FLOORS]))
    if more := (one.more_floors or 0) + len(floors[_MOST_FLOORS:]):
        names.append(count(more, "other"))
    if not at_turn:
        return f"you were needed to meet the minimum for {listing(names)}"
    most = f" with as many {words.doctor.plural} placed" if len(floors) < len(one.floors) else ""
    if len(names) == 1:
        return f"had you taken it, the minimum for {names[0]} could not have been met{most}"
    return f"had you taken it, the minimums for {listing(names)} could not all have been met{most}"


def _minimum_for(words: Words, floor: Floor) -> str:
    if floor.type is None:
        return floor.name
    return f"{words.doctor.of_type(floor.type).plural} at {floor.name}"


def _what_decided(
    words: Words, answer: Explanations, entry: DoctorAccount, above: Sequence[Preferred]
) -> Iterator[str]:
    hospitals = words.hospital.plural
    if entry.fixed_at is not None:
        if entry.stage == 0:
            yield "This place was assigned in advance, whatever your list said."
        else:
            yield f"You had been assigned to {entry.fixed_at} in advance."
        return
    if answer.mechanism in OPTIMAL:
        if above:
            yield (
                f"Places were given so that {words.doctor.plural} as a whole got the best choices "
                f"possible, and not by how the {hospitals} rank them."
            )
        return
    if not _goes_down_lists(answer):
        return
    if entry.tied_with:
        others = count(entry.tied_with, f"other {words.hospital}", f"other {hospitals}")
        yield f"You ranked {entry.hospital} equal with {others}; a lottery set their order."
    if entry.hospital is not None and entry.rank is None:
        yield f"Among the {hospitals} that you did not list, their order in the file decided."
    by_priority = any(one.decided_by not in (None, "ranking") for one in above)
    by_turn = entry.stage == 2 and any(one.reason in _BY_TURN for one in above)
    if by_priority or by_turn:
        tie = ", with a lottery for your tie" if entry.priority_tied else ""
        yield (
            f"You were {nth(entry.priority)} of {answer.size.doctors:,} in the priority order, "
            f"which {priority_source(answer)}{tie}."
        )
