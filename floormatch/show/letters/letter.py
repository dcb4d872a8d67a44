"""A doctor's explanation as a letter that can be sent as it is."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from floormatch.answers.explanations import Explanations
from floormatch.answers.parts.accounts import DoctorAccount, Preferred
from floormatch.errors import listing
from floormatch.show.letters.method import what_decided
from floormatch.show.letters.reasons import Letter, cutoff_for, reason_for
from floormatch.show.sentences.phrases import nth
from floormatch.show.sentences.words import Words


def doctor_letter(words: Words, answer: Explanations, entry: DoctorAccount) -> list[str]:
    """The lines of a letter: the result, why each better choice was missed, and what decided."""
    letter = Letter(words, answer, entry)
    # She is told nothing of hospitals that she left out, or tied with her own.
    above = [missed for missed in entry.preferred if missed.rank and missed.rank != entry.rank]
    lines = [f"Dear {words.full_name(entry.doctor)},", "", _result(letter)]
    lines += _reasons(letter, above)
    if closing := " ".join(what_decided(letter, above)):
        lines += ["", closing]
    return lines


def _result(letter: Letter) -> str:
    """The sentences that give the doctor's place and, after a revision, how it has changed."""
    entry = letter.entry
    which = f"your {nth(entry.rank)} choice" if entry.rank else "which was not on your list"
    now, before = f"{entry.hospital}, {which}", entry.published_at
    if before is None and entry.hospital is None:
        result = "We are sorry that you have not been given a place."
    elif before is None:
        result = f"You have been placed at {now}."
    elif entry.hospital is None:
        result = f"We are sorry that you no longer have a place at {before}, nor any other."
    elif entry.hospital == before:
        result = f"You keep your place at {now}."
    else:
        result = f"Your place has changed from {before} to {now}."
    return f"The published result has been revised. {result}" if letter.revised else result


def _reasons(letter: Letter, above: Sequence[Preferred]) -> Iterator[str]:
    """A sentence for each choice. Tied hospitals that have the same reason share one."""
    for rank, tied in groupby(above, key=lambda missed: missed.rank or 0):
        alike: dict[str, list[Preferred]] = {}
        for missed in tied:
            alike.setdefault(reason_for(letter, missed), []).append(missed)
        for reason, own in alike.items():
            names = listing([missed.hospital for missed in own], len(own))
            if len(own) > 1:
                yield f"- Each of {names} (your {nth(rank)} choice) {reason}."
            else:
                yield f"- {names} (your {nth(rank)} choice) {reason}{cutoff_for(letter, own[0])}."
