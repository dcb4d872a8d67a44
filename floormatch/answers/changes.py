"""`diff`, and the changes that `what-if` and `solve --keep` list too."""

from collections import Counter
from collections.abc import Iterable, Sequence

from floormatch.answers.base.answer import MarketAnswer, head
from floormatch.answers.parts.changes import Change
from floormatch.errors import InputError, listing, quote
from floormatch.files.results.placements import Placements
from floormatch.market import Market
from floormatch.messages import Warn
from floormatch.study.differences import Difference, Judge, differing, fate
from floormatch.study.kinds import Direction, Fate


class Diff(MarketAnswer):
    """What differs between two results."""

    verdict: str
    """`same` or `different`."""
    changes: Sequence[Change]


def change_of(one: Difference) -> Change:
    """The difference as an answer lists it."""
    return Change(
        doctor=one.doctor,
        from_=one.old,
        to=one.new,
        change=one.direction,
        from_rank=one.old_rank,
        to_rank=one.new_rank,
    )


def changes_between(market: Market, old: Placements, new: Placements) -> list[Change]:
    """A change for each place that differs between the two results."""
    judge = Judge(market)
    return [
        change_of(one)
        for d in differing(market, old.posts, new.posts)
        for one in judge.differences(d, old.posts, new.posts, (old.rank(d), new.rank(d)))
    ]


def fates(changes: Iterable[Change]) -> Counter[Fate]:
    """How many doctors fare in each way, each taken over all her changes."""
    directions: dict[str, list[Direction]] = {}
    for one in changes:
        directions.setdefault(one.doctor, []).append(one.change)
    return Counter(map(fate, directions.values()))


def diff(market: Market, old: Placements, new: Placements, warn: Warn) -> Diff:
    """What differs between two results, either of which may be of the market as it once was."""
    for one in (old, new):
        note_strangers(market, one, warn)
    changes = changes_between(market, old, new)
    return Diff(**head(market), verdict="different" if changes else "same", changes=changes)


def note_strangers(market: Market, given: Placements, warn: Warn) -> None:
    """Say which names the market doesn't have, and refuse a result that is of another market."""
    doctors = {*market.doctors, *market.withdrawn}
    hospitals = set(market.hospitals)
    named = dict.fromkeys(hospital for own in given.posts.values() for hospital in own)
    unknown: dict[str, Sequence[str]] = {
        "doctor": [name for name in given.posts if name not in doctors],
        "hospital": [name for name in named if name not in hospitals],
    }
    if given.posts and len(unknown["doctor"]) == len(given.posts):
        word = market.words.get("doctor", ("doctor",))[0]
        raise InputError(
            f"{given.source}: it names no {word} of this market. Check that it is the right file."
        )
    for side, names in unknown.items():
        if names:
            singular, plural = market.words.get(side, (side, f"{side}s"))
            word = singular if len(names) == 1 else plural
            shown = listing(list(map(quote, names)), 5)
            warn(f"{given.source} names the {word} {shown}, which the market doesn't have.")
