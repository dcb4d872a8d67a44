"""The advice that goes with a solution, in sentences."""

from floormatch.answers.advice import Advice, FileOrder
from floormatch.answers.parts.audit import Missed
from floormatch.answers.solution import Solution
from floormatch.errors import count, listing
from floormatch.messages import Message, Setting, Text
from floormatch.show.sentences.phrases import RAISE_TIME_LIMIT, input_notes, priority_source
from floormatch.show.sentences.words import Words

_MOST_HOSPITALS = 3


def wanted_notes(words: Words, advice: Advice) -> list[str]:
    """The sentence that names the closed hospitals which enough doctors want, if there are any."""
    wanted = sorted(advice.closed_but_wanted, key=lambda one: -len(one.doctors))
    if not wanted:
        return []
    if len(wanted) == 1:
        (one,) = wanted
        return [
            f"{one.hospital} is cancelled, though {listing(one.doctors)} would prefer it: "
            f"enough for its floor of {one.floor:,}."
        ]
    named = listing([_with_demand(one) for one in wanted], _MOST_HOSPITALS)
    return [f"Cancelled, though each is preferred by enough {words.doctor.plural} to run: {named}."]


def _with_demand(one: Missed) -> str:
    return f"{one.hospital} ({len(one.doctors):,} for a floor of {one.floor:,})"


def notes_on_input(words: Words, answer: Solution, file_order: FileOrder | None) -> list[str]:
    """The `input_notes`, in which the one on the priority says so if the file's order decided."""
    notes = input_notes(words, answer)
    if file_order is None:
        return notes
    source = f"The priority {priority_source(answer)}"
    places = len(file_order.doctors)
    decided = f"{source}, which decided at least {count(places, 'place')}."
    return [decided if note == f"{source}." else note for note in notes]


def moving_up_notes(answer: Solution, verdict: str | None) -> list[Text]:
    """The sentence that points to the waiting lists, if kept places leave the result blocked.

    Where someone was passed over, the note on that has pointed to the waiting lists already.
    """
    only_kept = answer.kept is not None and answer.moved_up is None
    if verdict != "blocked" or not only_kept or answer.passed_over:
        return []
    offer = ", any free seats are offered down the waiting lists."
    return [Message("With ", Setting("move_up", True), offer)]


def how_to_complete(*, asked: bool) -> Text:
    """The sentence for advice that is not complete."""
    if asked:
        return "The time ran out before all the advice was tried. " + RAISE_TIME_LIMIT
    return Message("Some checks were left out. ", Setting("advice"), " gives them the time limit.")
