"""A witness, as a story."""

from floormatch.answers.parts.witness import Consent, Step, Witness
from floormatch.errors import listing
from floormatch.show.sentences.phrases import nth, place, rule_name
from floormatch.show.sentences.words import Words

_HOW = {"moves up": "moves up", "moves level": "moves, no worse off,"}


def gainers(witness: Witness) -> str:
    """The names of those who gain, as the subject of `can do better`."""
    doctors = [step.doctor for step in witness.steps if step.kind == "moves up"]
    indifferent = {consent.hospital for consent in witness.hospitals if consent.indifferent}
    hospitals = [name for name in witness.coalition.hospitals if name not in indifferent]
    if doctors and hospitals:
        return f"{listing(doctors)}, with {listing(hospitals)},"
    return listing(doctors or hospitals)


def _step(step: Step) -> str:
    old, new = place(step.from_, step.from_rank), place(step.to, step.to_rank)
    if step.kind == "fired":
        return f"{step.doctor} is fired from {old}."
    how = _HOW.get(step.kind, "is sent, without consent,")
    return f"{step.doctor} {how} from {old} to {new}."


def _consent(consent: Consent) -> str:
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
    return f"{consent.hospital} {verb}: it gains {hires} and loses {loses}."


def story(words: Words, witness: Witness) -> list[str]:
    """Sentences on who moves, why each hospital agrees, and what the witness rests on."""
    lines = [*map(_step, witness.steps), *map(_consent, witness.hospitals)]
    floors = [f"{rule_name(f)} has {f.after:,} (floor {f.floor:,})" for f in witness.floors]
    ceilings = [f"{rule_name(c)} has {c.after:,} (ceiling {c.ceiling:,})" for c in witness.ceilings]
    for rules, counts in (("floors", floors), ("ceilings", ceilings)):
        if counts:
            lines.append(f"The {rules} still hold: {listing(counts)}.")
    if not floors and not ceilings:
        lines.append("The floors still hold.")
    for needed in witness.comparisons:
        new, old = ", ".join(needed.new_staff), ", ".join(needed.old_staff)
        lines.append(f"It rests on whether {needed.hospital} prefers {{{new}}} to {{{old}}}.")
    if tied := [*witness.rests_on_ties.doctors, *witness.rests_on_ties.hospitals]:
        lines.append(
            f"It rests on a tie that was broken on loading, in the list of {listing(tied)}."
        )
    if unlisted := witness.rests_on_file_order:
        lines.append(
            f"It rests on the file order of {words.hospital.plural} "
            f"left out by {listing(unlisted)}."
        )
    if not witness.minimal:
        lines.append("The time ran out while shrinking this witness; part of it may be enough.")
    return lines
