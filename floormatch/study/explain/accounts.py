"""The refusals gathered for each doctor, and for each hospital.

Each of a doctor's posts wishes for the hospitals that she lacks and prefers to its own. She is told
one refusal for each hospital.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, takewhile
from typing import NamedTuple

from floormatch.market import Rule
from floormatch.market.tally import Tally
from floormatch.study.explain.moves import floors_broken_by
from floormatch.study.explain.reasons import Turn, Wish, refusal_of
from floormatch.study.explain.refusal import TOLD_LAST, UNSTOPPED, Cause, Refusal
from floormatch.study.explain.result import Result


class Refused(NamedTuple):
    """A refusal, and the post whose wish it answers."""

    post: int
    refusal: Refusal


@dataclass(frozen=True)
class Account:
    """Why a doctor of the market as written lacks each hospital that she prefers to one of hers."""

    doctor: int
    refusals: list[Refused]
    """For each such hospital, best first."""
    more_refusals: int
    """How many such hospitals were left out, none of which she lists."""


@dataclass(frozen=True)
class TurnedAway:
    """The doctors who prefer a hospital to their own."""

    counts: Counter[Cause]
    first: dict[Cause, Refusal]
    """For each cause, the refusal of the first doctor who is given it."""


def accounts(result: Result, doctors: Collection[int], most: int | None) -> Iterator[Account]:
    """The account of each of these doctors. `most` caps the unlisted hospitals and the floors."""
    heard: dict[int, dict[int, list[Refused]]] = {doctor: {} for doctor in doctors}
    more = dict.fromkeys(doctors, 0)
    for post, tally in _in_turn(result):
        if (doctor := result.owner(post)) not in heard or _has_no_say(result, post):
            continue
        shown, total = _wished_for(result, post, most)
        turn = _turn(result, post, tally, most) if shown else None
        for hospital in shown:
            refusal = refusal_of(Wish(result, post, hospital, turn))
            heard[doctor].setdefault(hospital, []).append(Refused(post, refusal))
        more[doctor] = max(more[doctor], total - len(shown))
    for doctor, by_hospital in heard.items():
        # Each post's wishes are the first so many of one order, so the hospitals are in it too.
        yield Account(doctor, [_told(result, one) for one in by_hospital.values()], more[doctor])


def turned_away(result: Result, hospital: int) -> TurnedAway:
    """How many doctors would rather be at the hospital, by the reason that each is given."""
    heard: dict[int, list[Refused]] = {}
    first: dict[Cause, Refusal] = {}
    for post, tally in _in_turn(result):
        if _has_no_say(result, post) or hospital in result.held_with(post):
            continue
        if not result.market.prefers(post, hospital, result.matching[post]):
            continue
        # Listing the short floors is slow and doesn't change the cause, so only the first has it.
        bare_turn = None if tally is None else Turn(tally, short=(), most_named=0)
        refusal = refusal_of(Wish(result, post, hospital, bare_turn))
        heard.setdefault(result.owner(post), []).append(Refused(post, refusal))
        if refusal.cause not in first:
            turn = _turn(result, post, tally, None)
            first[refusal.cause] = refusal_of(Wish(result, post, hospital, turn))
    counts = Counter(_told(result, own).refusal.cause for own in heard.values())
    return TurnedAway(counts, {cause: first[cause] for cause in counts})


def held_for(result: Result, post: int) -> list[Rule]:
    """If the post was held back for stage 2: the floors that would be short without it."""
    if not (result.holds_back and result.stage(post) == 2):
        return []
    return list(floors_broken_by(result.tally, [(result.matching[post], -1, post)]))


def _has_no_say(result: Result, post: int) -> bool:
    """Whether all the posts of this one's doctor are fixed, so that her list was never read."""
    fixed = result.market.fixed
    return post in fixed and all(one in fixed for one in result.posts_of(result.owner(post)))


def _told(result: Result, refusals: Sequence[Refused]) -> Refused:
    """The one refusal that a doctor is told, of those that her posts got from one hospital.

    Posts that had no turn come first, and then the turns. A later turn only finds less left.
    """
    if len(refusals) == 1:
        return refusals[0]
    free = [one for one in refusals if one.post not in result.market.fixed] or refusals
    without_turn = [one for one in free if one.post not in result.turns]
    return min(without_turn or free[:1], key=lambda one: _TELLING.get(one.refusal.cause, 0))


_TELLING: Mapping[Cause, int] = {
    **dict.fromkeys((*UNSTOPPED, "aim"), -2),
    "places-kept": -1,
    **{cause: place for place, cause in enumerate(TOLD_LAST, 1)},
}
"""Orders the causes. She is never told of a rule that another of her posts gets round."""


def _in_turn(result: Result) -> Iterator[tuple[int, Tally | None]]:
    """Each post, with the counts at its turn. Those that had no turn come first, with None.

    The turns share one tally, which moves on when the next post is asked for.
    """
    matching, turns = result.matching, result.turns
    yield from ((post, None) for post in range(len(matching)) if post not in turns)
    tally = Tally.of(result.market, [None if d in turns else h for d, h in enumerate(matching)])
    for post in turns:
        yield post, tally
        tally.change(matching[post], +1, post)


def _wished_for(result: Result, post: int, most: int | None) -> tuple[list[int], int]:
    """The first hospitals that the post prefers and its doctor lacks, and how many there are."""
    market, place = result.market, result.matching[post]
    listed, held = market.preferences[post], result.held_with(post)
    better = takewhile(lambda hospital: hospital != place, market.order(post))
    lacked = (hospital for hospital in better if hospital not in held)
    shown = list(islice(lacked, None if most is None else len(listed) + most))
    if not market.doctors_accept_unlisted or place in listed:
        return shown, len(shown)
    # She prefers every hospital before her own in the file, and the later ones that she lists.
    earlier = len(market.hospitals) if place is None else place
    total = earlier + sum(hospital >= earlier for hospital in listed)
    return shown, total - sum(market.prefers(post, hospital, place) for hospital in held)


def _turn(result: Result, post: int, tally: Tally | None, most: int | None) -> Turn | None:
    """The post's turn, if it had one. The floors that it went on to serve are named first."""
    if tally is None:
        return None
    short, place = tally.unmet(), result.matching[post]
    counting = () if place is None else tally.constraints.counting(place, post)
    served = [index for index in counting if index in short]
    for index in served:
        short.remove(index)
    return Turn(tally, served + short, most)
