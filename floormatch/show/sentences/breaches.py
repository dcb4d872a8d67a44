"""The breaches of a given matching in sentences, those of loads, slots and teams among them."""

from floormatch.answers.parts.breaches import (
    AnyBreach,
    ApartBreach,
    BarBreach,
    Breach,
    CapacityBreach,
    CeilingBreach,
    FixedBreach,
    FloorBreach,
    LoadBreach,
    PairBreach,
    RepeatBreach,
    SlotBreach,
    TeamBreach,
)
from floormatch.errors import count, listing
from floormatch.show.sentences.words import Words


def any_breach_line(words: Words, breach: AnyBreach) -> str:
    """The sentence for one broken rule of any kind."""
    match breach:
        case LoadBreach():
            has = f"{breach.doctor} has {count(breach.count, 'post')}"
            if breach.count < breach.floor:
                return f"{has}, and must have at least {breach.floor:,}."
            return f"{has}, and may have at most {breach.ceiling:,}."
        case RepeatBreach():
            times = "twice" if breach.count == 2 else f"{breach.count:,} times"
            return f"{breach.doctor} is at {breach.hospital} {times}."
        case SlotBreach():
            return (
                f"{breach.doctor} has {listing(breach.hospitals)}, and may have at most "
                f"{count(breach.per_doctor, 'post')} in {breach.region}."
            )
        case TeamBreach():
            return (
                f"{listing(breach.doctors)} are to be together, and don't share "
                f"{listing(breach.hospitals)}."
            )
        case ApartBreach():
            return f"{listing(breach.doctors)} are to be apart, and share {breach.hospital}."
        case FixedBreach() if words.has_posts:
            return f"{breach.doctor} is fixed at {breach.hospital}, but isn't there."
    return _of_counts_and_pairs(words, breach)


def _of_counts_and_pairs(words: Words, breach: Breach) -> str:
    """The sentence for a breach that a market without posts or teams can have."""
    match breach:
        case FloorBreach() | CeilingBreach():
            return _miscounted(words, breach)
        case CapacityBreach():
            present = words.doctor.count(breach.count)
            return f"{breach.hospital} has {present}, above its capacity of {breach.capacity:,}."
        case FixedBreach():
            placed = "has no place" if breach.placed is None else f"is at {breach.placed}"
            return f"{breach.doctor} is fixed at {breach.hospital}, but {placed}."
    return f"{breach.doctor} is at {breach.hospital}, {_why_not_a_pair(breach)}."


def _miscounted(words: Words, breach: FloorBreach | CeilingBreach) -> str:
    present = words.counted.of_type(breach.type).count(breach.count)
    if isinstance(breach, CeilingBreach):
        return f"{breach.name} has {present}, above its ceiling of {breach.ceiling:,}."
    if breach.kind == "most":
        return f"It places {present}, and `place: most` asks for {breach.floor:,}."
    if breach.level is not None and breach.level < breach.floor:
        reach = f"{breach.level:,} of its soft floor of {breach.floor:,}"
        return f"{breach.name} has {present}, though {reach} can be met."
    entry = f" (any_of {breach.entry})" if breach.entry else ""
    return f"{breach.name}{entry} has {present}, below its floor of {breach.floor:,}."


def _why_not_a_pair(breach: PairBreach | BarBreach) -> str:
    if isinstance(breach, PairBreach):
        if breach.unlisted_by == "doctor":
            return "and doesn't list it"
        return f"which doesn't list {breach.doctor}"
    if breach.breach == "forbidden":
        return "and that pair is forbidden"
    return "and has no type that is eligible there"
