"""A letter's last paragraph: how the places were decided, as far as that bears on its reader."""

from collections.abc import Iterator, Sequence

from floormatch.answers.explanations import HOLD_BACK
from floormatch.answers.parts.accounts import Post
from floormatch.answers.parts.refusals import Preferred
from floormatch.errors import count, listing
from floormatch.show.letters.reasons import Letter
from floormatch.show.letters.rules import unmet
from floormatch.show.sentences.glossary import LEAVES_OUT_FIXED, aims, sharing, unfilled
from floormatch.show.sentences.phrases import nth

_BY_TURN = (
    "filled-before-turn",
    "needed-for-floors",
    "ceiling",
    "kept-for-type",
    "apart",
    "out-of-reach",
)


def what_decided(letter: Letter, above: Sequence[Preferred]) -> Iterator[str]:
    """Sentences on the method. `above` are the choices that the doctor listed above her place."""
    yield from _fixed(letter)
    if _had_no_say(letter):
        return
    if letter.after_moving_up:
        yield from _after_moving_up(letter, above)
    elif letter.revised:
        yield from _of_a_revision(letter, above)
    elif letter.by_aims and above:
        yield from _by_aims(letter, "Places were given")
    elif letter.by_lists:
        yield from _by_lists(letter, above)


def _posts(letter: Letter) -> Sequence[Post]:
    """The doctor's places, whether she may have one or several."""
    entry = letter.entry
    if entry.most_posts is not None or entry.hospital is None:
        return entry.posts
    only = Post(
        hospital=entry.hospital,
        rank=entry.rank,
        stage=entry.stage,
        tied_with=entry.tied_with,
        held_for=entry.held_for,
    )
    return [only]


def _had_no_say(letter: Letter) -> bool:
    """Whether the doctor had no post but those that were fixed."""
    entry = letter.entry
    if letter.has_several:
        return sum(post.stage == 0 for post in entry.posts) == entry.most_posts
    return entry.fixed_at is not None or entry.most_posts == 0


def _fixed(letter: Letter) -> Iterator[str]:
    entry = letter.entry
    fixed = [post.hospital for post in _posts(letter) if post.stage == 0]
    if fixed:
        which = "This place was"
        if letter.has_several:
            names = listing(fixed, len(fixed))
            which = (
                f"Your place at {names} was" if len(fixed) == 1 else f"Your places at {names} were"
            )
        yield f"{which} assigned in advance, whatever your list said."
    if entry.fixed_at not in (None, *fixed):
        yield f"You had been assigned to {entry.fixed_at} in advance."


def _after_moving_up(letter: Letter, above: Sequence[Preferred]) -> Iterator[str]:
    """Sentences on the waiting lists. The mechanism's own steps no longer explain the places."""
    if not above:
        return
    yield "At the end, free places went to those who were waiting, as far as the rules allowed."
    if letter.by_lists and _priority_decided(above):
        yield _priority(letter)


def _priority_decided(above: Sequence[Preferred]) -> bool:
    return any(missed.decided_by not in (None, "ranking") for missed in above)


def _of_a_revision(letter: Letter, above: Sequence[Preferred]) -> Iterator[str]:
    entry = letter.entry
    moved = entry.published_at not in (None, entry.hospital)
    fewest = (
        f"as few {letter.words.doctor.plural} as the rules allow were moved from their published "
        "places"
    )
    if letter.answer.several_posts:
        moved = not {post.hospital for post in entry.posts}.issuperset(entry.published_posts)
        fewest = "as few published places as the rules allow were changed"
    if letter.answer.mechanism and (above or moved):
        yield f"In the revision, {fewest}, even where a better choice had become free."
    if any(missed.reason == "aim" for missed in above):
        yield from _by_aims(letter, "The other places were given")


def _by_aims(letter: Letter, opening: str) -> Iterator[str]:
    words = letter.words
    yield (
        f"{opening} so that {words.doctor.plural} as a whole got the best choices possible, and "
        f"not by how the {words.hospital.plural} rank them."
    )
    mechanism = str(letter.answer.mechanism)
    yield f"The aims, in order, were {aims(words, letter.answer.several_posts)[mechanism]}."
    if mechanism == "max-points":
        points = letter.entry.points
        yield f"Your own result is worth {points:,} {'point' if points == 1 else 'points'}."
    earlier = (
        "with earlier turns" if letter.answer.several_posts else "earlier in the priority order"
    )
    no_result = "With the published places settled, no result" if letter.revised else "No result"
    yield (
        f"{no_result} within the rules that gives you a higher choice does better by those aims. "
        f"Among equally good results, those {earlier} were favoured."
    )
    yield _priority(letter)


def _by_lists(letter: Letter, above: Sequence[Preferred]) -> Iterator[str]:
    hospitals = letter.words.hospital.plural
    if any(missed.reason == "closed" for missed in above):
        yield f"Which {hospitals} would open was settled first, to serve the lists best as a whole."
    yield from _all_held_back(letter, above)
    yield from _how_seats_went(letter, [missed for missed in above if not letter.at_turn(missed)])
    yield from _ties_and_unlisted(letter)
    if letter.by_choosing and letter.entry.team_size and above:
        yield "A team chose at the turn of whichever member came last in the priority order."
    if _priority_decided(above) or _turn_decided(letter, above):
        yield _priority(letter)


def _turn_decided(letter: Letter, above: Sequence[Preferred]) -> bool:
    had_turn = letter.by_choosing or any(post.stage == 2 for post in _posts(letter))
    return had_turn and any(missed.reason in _BY_TURN for missed in above)


def _all_held_back(letter: Letter, above: Sequence[Preferred]) -> Iterator[str]:
    """A sentence for each place that the doctor chose in stage 2, if that may have cost her."""
    if letter.answer.mechanism in HOLD_BACK:
        held = (post for post in _posts(letter) if post.stage == 2 and (above or post.rank is None))
        yield from dict.fromkeys(_held_back(letter, post) for post in held)


def _ties_and_unlisted(letter: Letter) -> Iterator[str]:
    """Sentences on the parts of the doctor's order that she didn't write."""
    entry, hospital = letter.entry, letter.words.hospital
    if entry.team_size:  # the order may have been another member's
        return
    posts = [post for post in _posts(letter) if post.stage != 0]
    unlisted = f"The {hospital.plural} that you did not list"
    for post in posts:
        if post.tied_with:
            others = count(post.tied_with, f"other {hospital}", f"other {hospital.plural}")
            yield f"You ranked {post.hospital} equal with {others}; a lottery set their order."
    if any(post.rank is None for post in posts):
        yield f"{unlisted} were tried next, in an order that was the same for everyone."
    elif any(missed.rank is None and missed.reason != "all-posts" for missed in entry.preferred):
        yield f"{unlisted} were tried too."


def _held_back(letter: Letter, post: Post) -> str:
    """The sentence on why a doctor chose a place in stage 2, with the floors that need her."""
    words = letter.words
    if letter.answer.cutoff:
        who = "For one of your places, you" if letter.has_several else "You"
        sentence = f"{who} were held back to choose after others, so that the rules could be met"
    else:
        sentence = f"Every {words.doctor} was needed to meet the rules, so all chose in turn"
    if post.held_for:
        there = f" at {post.hospital}" if letter.has_several else ""
        sentence += f": without you{there}, {unmet(words, post.held_for, 0, 'would')}"
    return f"{sentence}."


def _how_seats_went(letter: Letter, above: Sequence[Preferred]) -> Iterator[str]:
    """Sentences on how a full region's seats were shared, and on seats that no rule withheld."""
    mechanism, words = str(letter.answer.mechanism), letter.words
    ceilings = (one for missed in above for one in (*missed.ceilings, *missed.shared_ceilings))
    regions = [ceiling for ceiling in ceilings if ceiling.kind == "region" and ceiling.ceiling]
    sentences: list[str | None] = []
    if regions and (how_shared := sharing(words, letter.answer.has_reserves).get(mechanism)):
        sentences.append(how_shared)
        if any(region.fixed_seats for region in regions):
            sentences.append(LEAVES_OUT_FIXED)
    unstopped = (missed for missed in above if missed.reason in ("free-seat", "passed-over"))
    if not all(missed.shared_ceilings for missed in unstopped):
        sentences.append(unfilled(words, letter.answer.has_reserves).get(mechanism))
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
    sentence = f"{place}, which {source}{tie}{ending}"
    if not letter.answer.several_posts:
        return sentence
    return (
        f"{sentence} Turns for first places went in that order, for second in reverse, and so on."
    )
