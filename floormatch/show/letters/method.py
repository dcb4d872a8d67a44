"""A letter's last paragraph: how the places were decided, as far as that bears on its reader."""

from collections.abc import Iterator, Sequence

from floormatch.answers.explanations import HOLD_BACK
from floormatch.answers.parts.accounts import Preferred
from floormatch.errors import count
from floormatch.show.letters.reasons import Letter
from floormatch.show.letters.rules import unmet
from floormatch.show.sentences.glossary import aims, sharing, unfilled
from floormatch.show.sentences.phrases import nth

_BY_TURN = ("filled-before-turn", "needed-for-floors", "ceiling", "kept-for-type")


def what_decided(letter: Letter, above: Sequence[Preferred]) -> Iterator[str]:
    """Sentences on the method. `above` are the choices that the doctor listed above her place."""
    entry = letter.entry
    if entry.fixed_at is not None:
        if entry.stage == 0:
            yield "This place was assigned in advance, whatever your list said."
        else:
            yield f"You had been assigned to {entry.fixed_at} in advance."
    elif letter.answer.mechanism and letter.answer.given and letter.answer.given.move_up:
        if above:
            yield "At the end, free seats went to those who waited, as far as the rules allowed."
    elif letter.revised:
        yield from _of_a_revision(letter, above)
    elif letter.by_aims and above:
        yield from _by_aims(letter, "Places were given")
    elif letter.by_lists:
        yield from _by_lists(letter, above)


def _of_a_revision(letter: Letter, above: Sequence[Preferred]) -> Iterator[str]:
    entry = letter.entry
    moved = entry.published_at not in (None, entry.hospital)
    if letter.answer.mechanism and (above or moved):
        yield (
            f"In the revision, as few {letter.words.doctor.plural} as the rules allow were moved "
            "from their published places, even where a better choice had become free."
        )
    if any(missed.reason == "aim" for missed in above):
        yield from _by_aims(letter, "The other places were given")


def _by_aims(letter: Letter, opening: str) -> Iterator[str]:
    words = letter.words
    yield (
        f"{opening} so that {words.doctor.plural} as a whole got the best choices possible, and "
        f"not by how the {words.hospital.plural} rank them."
    )
    yield f"The aims, in order, were {aims(words)[str(letter.answer.mechanism)]}."
    yield (
        "No result within the rules that gives you a higher choice does better by those aims. "
        "Among equally good results, those earlier in the priority order were favoured."
    )
    yield _priority(letter)


def _by_lists(letter: Letter, above: Sequence[Preferred]) -> Iterator[str]:
    entry, hospitals = letter.entry, letter.words.hospital.plural
    is_off_list = entry.rank is None
    held_back = letter.answer.mechanism in HOLD_BACK and entry.stage == 2
    if any(missed.reason == "closed" for missed in above):
        yield f"Which {hospitals} would open was settled first, to serve the lists best as a whole."
    if held_back and (above or is_off_list):
        yield _held_back(letter)
    yield from _how_seats_went(letter, above)
    yield from _ties_and_unlisted(letter)
    by_priority = any(missed.decided_by not in (None, "ranking") for missed in above)
    by_turn = entry.stage == 2 and any(missed.reason in _BY_TURN for missed in above)
    if by_priority or by_turn:
        yield _priority(letter)


def _ties_and_unlisted(letter: Letter) -> Iterator[str]:
    """Sentences on the parts of the doctor's order that she didn't write."""
    entry, hospital = letter.entry, letter.words.hospital
    unlisted = f"The {hospital.plural} that you did not list"
    if entry.tied_with:
        others = count(entry.tied_with, f"other {hospital}", f"other {hospital.plural}")
        yield f"You ranked {entry.hospital} equal with {others}; a lottery set their order."
    if entry.hospital is not None and entry.rank is None:
        yield f"{unlisted} were tried next, in an order that was the same for everyone."
    elif entry.hospital is None and any(missed.rank is None for missed in entry.preferred):
        yield f"{unlisted} were tried too."


def _held_back(letter: Letter) -> str:
    """The sentence on why a doctor chose in stage 2, with the floors that need her."""
    words, floors = letter.words, letter.entry.held_for
    if letter.answer.cutoff:
        sentence = "You were held back to choose after others, so that the rules could be met"
    else:
        sentence = f"Every {words.doctor} was needed to meet the rules, so all chose in turn"
    if floors:
        sentence += f": without you, {unmet(words, floors, 0, 'would')}"
    return f"{sentence}."


def _how_seats_went(letter: Letter, above: Sequence[Preferred]) -> Iterator[str]:
    """Sentences on how a full region's seats were shared, and on seats that no rule withheld."""
    if letter.entry.remaining_at_turn is not None:
        return
    mechanism, words = str(letter.answer.mechanism), letter.words
    ceilings = (one for missed in above for one in (*missed.ceilings, *missed.shared_ceilings))
    sentences = []
    if any(ceiling.kind != "hospital" and ceiling.ceiling for ceiling in ceilings):
        sentences.append(sharing(words).get(mechanism))
    unstopped = (missed for missed in above if missed.reason in ("free-seat", "passed-over"))
    if not all(missed.shared_ceilings for missed in unstopped):
        sentences.append(unfilled(words).get(mechanism))
    yield from filter(None, dict.fromkeys(sentences))


def _priority(letter: Letter) -> str:
    """The sentence on the doctor's place in the priority order, and where that came from."""
    entry, priority = letter.entry, letter.answer.priority
    place = (
        f"You were {nth(entry.priority)} of {letter.answer.size.doctors:,} in the priority order"
    )
    as_listed = f"the order in which the {letter.words.doctor.plural} were listed"
    if priority.source == "lottery":
        source = "was drawn by lottery"
    elif priority.from_:
        # `import` writes these words where it only moved the empty lists to the end.
        source = f"is based on {priority.from_.replace('the order of the file', as_listed)}"
    elif priority.source == "list":
        source = "was set for this round"
    else:
        source = f"is {as_listed}"
    tie = ", with a lottery for your tie" if entry.priority_tied else ""
    ending = "" if not tie and source.endswith((".", "?", "!")) else "."
    return f"{place}, which {source}{tie}{ending}"
