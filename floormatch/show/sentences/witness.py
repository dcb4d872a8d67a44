"""A witness, as a story."""

from collections.abc import Iterator

from floormatch.answers.parts.witness import Consent, FloorChange, Staffs, Step, Witness
from floormatch.errors import listing
from floormatch.show.sentences.phrases import nth, place, rule_name
from floormatch.show.sentences.words import Words

_HOW = {"moves up": "moves up", "moves level": "moves, no worse off,"}


def gainers(witness: Witness) -> str:
    """The names of those who gain, as the subject of `can do better`."""
    doctors = list(dict.fromkeys(step.doctor for step in witness.steps if step.kind == "moves up"))
    indifferent = {consent.hospital for consent in witness.hospitals if consent.indifferent}
    hospitals = [name for name in witness.coalition.hospitals if name not in indifferent]
    if doctors and hospitals:
        return f"{listing(doctors)}, with {listing(hospitals)},"
    return listing(doctors or hospitals)


def _step(step: Step) -> str:
    """The sentence on one doctor's move."""
    old, new = place(step.from_, step.from_rank), place(step.to, step.to_rank)
    if step.kind == "fired":
        return f"{step.doctor} loses the place at {old}."
    how = _HOW.get(step.kind, "is sent, without consent,")
    return f"{step.doctor} {how} from {old} to {new}."


def _consent(consent: Consent) -> str:
    """The sentence on why one hospital agrees."""
    hires, loses = (
        listing([f"{doctor} (its {nth(rank)})" for doctor, rank in ranks.items()])
        for ranks in (consent.hires, consent.loses)
    )
    if not loses:
        return f"{consent.hospital} agrees: it has room for {hires}."
    if consent.indifferent:
        verb = "is indifferent"
    else:
        verb = "agrees" if consent.dominates else "might agree"
    return f"{consent.hospital} {verb}{_seats(consent)}: it gains {hires} and loses {loses}."


def _seats(part: Consent | Staffs) -> str:
    """The words that narrow a hospital's view to one reserve or its open seats; else empty."""
    if part.reserve is not None:
        return f" for its seats reserved for {part.reserve}, where that type comes first"
    return " for its open seats" if part.open_seats else ""


def story(words: Words, witness: Witness) -> list[str]:
    """Sentences on who moves, why each hospital agrees, and what the witness rests on."""
    reseated = witness.reseated.items()
    return [
        *map(_step, witness.steps),
        *(f"{doctor} stays at {there}, in another of its seats." for doctor, there in reseated),
        *map(_consent, witness.hospitals),
        *_rules_hold(witness),
        *_rests_on(words, witness),
    ]


def _rules_hold(witness: Witness) -> Iterator[str]:
    """Sentences on the counts, after the moves, of the rules that they touch."""
    floors = [f"{rule_name(f)} has {f.after:,} ({_bound(f)})" for f in witness.floors]
    ceilings = [f"{rule_name(c)} has {c.after:,} (ceiling {c.ceiling:,})" for c in witness.ceilings]
    if floors:
        yield f"The floors still hold: {listing(floors)}."
    if ceilings:
        yield f"The ceilings still hold: {listing(ceilings)}."
    if not floors and not ceilings:
        yield "The floors still hold."


def _bound(floor: FloorChange) -> str:
    if floor.level is None:
        return f"floor {floor.floor:,}"
    return f"level {floor.level:,}, of a soft floor of {floor.floor:,}"


def _rests_on(words: Words, witness: Witness) -> Iterator[str]:
    """Sentences on what the witness assumes beyond the lists as written."""
    for needed in witness.comparisons:
        new, old = ", ".join(needed.new_staff), ", ".join(needed.old_staff)
        staffs = f"{{{new}}} to {{{old}}}{_seats(needed)}"
        yield f"It rests on whether {needed.hospital} prefers {staffs}."
    if tied := [*witness.rests_on_ties.doctors, *witness.rests_on_ties.hospitals]:
        yield f"It rests on a tie that was broken on loading, in the list of {listing(tied)}."
    if unlisted := witness.rests_on_file_order:
        hospitals = words.hospital.plural
        yield f"It rests on the file order of {hospitals} left out by {listing(unlisted)}."
    if not witness.minimal:
        yield "The time ran out while shrinking this witness; part of it may be enough."
