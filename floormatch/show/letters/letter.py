"""A doctor's explanation as a letter that can be sent as it is."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from floormatch.answers.explanations import Explanations
from floormatch.answers.parts.accounts import DoctorAccount, ReservedSeat
from floormatch.answers.parts.refusals import Preferred
from floormatch.errors import count, listing
from floormatch.show.letters.method import what_decided
from floormatch.show.letters.reasons import Letter, cutoff_for, reason_for
from floormatch.show.letters.rules import in_category
from floormatch.show.sentences.phrases import nth
from floormatch.show.sentences.words import Words


def doctor_letter(words: Words, answer: Explanations, entry: DoctorAccount) -> list[str]:
    """The lines of a letter: the result, why each better choice was missed, and what decided."""
    letter = Letter(words, answer, entry)
    # She is told nothing of hospitals that she left out, or tied with the last of her own.
    last = _last_choice_held(entry)
    above = [missed for missed in entry.preferred if missed.rank and missed.rank != last]
    result = _result(letter)
    revision = ["The published result has been revised."] if letter.revised else []
    opening = " ".join([*revision, result, *_about_her_seats(letter)])
    lines = [f"Dear {words.full_name(entry.doctor)},", "", opening]
    lines += _reasons(letter, above)
    if closing := " ".join(what_decided(letter, above)):
        lines += ["", closing]
    return lines


def _last_choice_held(entry: DoctorAccount) -> int | None:
    """The choice number of the doctor's worst post; None if that is empty, or off her list."""
    if entry.most_posts is None:
        return entry.rank
    return entry.posts[-1].rank if entry.posts and len(entry.posts) == entry.most_posts else None


def _which(rank: int | None) -> str:
    return f"your {nth(rank)} choice" if rank else "which was not on your list"


def _result(letter: Letter) -> str:
    """The sentences that give the doctor's places, and any published ones that she has lost."""
    entry = letter.entry
    if entry.most_posts == 0:
        result = "You were not to be given a place in this round."
    elif letter.has_several or len(entry.published_posts) > 1:
        result = _places(letter)
    else:
        return _place(letter)
    held = {post.hospital for post in entry.posts}
    if lost := [hospital for hospital in entry.published_posts if hospital not in held]:
        result += f" You no longer have a place at {listing(lost, len(lost))}."
    return result


def _places(letter: Letter) -> str:
    """The sentences that give the places of a doctor who may have several, or who had several."""
    entry, most = letter.entry, letter.entry.most_posts or 0
    now = [f"{post.hospital} ({_which(post.rank)})" for post in entry.posts]
    if not now:
        return "We are sorry that you have not been given a place."
    placed = f"You have been placed at {listing(now, most)}."
    if len(now) == most:
        return f"{placed} That is as many places as you may have."
    return f"{placed} That is {len(now):,} of the {count(most, 'place')} that you may have."


def _about_her_seats(letter: Letter) -> Iterator[str]:
    """Sentences on how the doctor holds her places: in a reserve, by moving up, in a team."""
    entry = letter.entry
    for seat in [post.reserve for post in entry.posts] or [entry.reserve]:
        if seat:
            yield _reserved_seat(letter, seat)
    if entry.moved_up:
        yield f"You moved up {'' if letter.has_several else 'to it '}from a waiting list."
    if entry.team_size:
        yield f"You are in a team of {entry.team_size:,}, who are placed together or not at all."


def _reserved_seat(letter: Letter, seat: ReservedSeat) -> str:
    place = f"Your place at {seat.hospital}" if letter.has_several else "Your place"
    whose = f"{letter.words.doctor.plural}{in_category(seat.type)}"
    if seat.of_its_type:
        return f"{place} is one that was reserved for {whose}."
    return f"{place} was reserved for {whose}, and went to you as none of them took it."


def _place(letter: Letter) -> str:
    """The sentence that gives the doctor's place and, after a revision, how it has changed."""
    entry = letter.entry
    now, before = f"{entry.hospital}, {_which(entry.rank)}", entry.published_at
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
    return result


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
