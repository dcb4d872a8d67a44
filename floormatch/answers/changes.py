"""`diff`, and the changes that `what-if` and `solve --keep` list too."""

from collections.abc import Sequence

from floormatch.answers.base.answer import MarketAnswer, head
from floormatch.answers.base.record import Record
from floormatch.errors import InputError, listing, quote
from floormatch.files.results.placements import Placements
from floormatch.market import Market
from floormatch.messages import Warn
from floormatch.study.differences import Difference, Direction, Judge, differing


class Change(Record):
    """A doctor whose place differs."""

    doctor: str
    from_: str | None
    to: str | None
    change: Direction
    """By the list as written. `same` is a move within a tie, or between unlisted hospitals."""
    from_rank: int | None
    to_rank: int | None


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
    """A change for each doctor whose place differs between the two results."""
    judge = Judge(market)
    return [
        change_of(judge.difference(d, old.places, new.places, (old.rank(d), new.rank(d))))
        for d in differing(market, old.places, new.places)
    ]


def diff(market: Market, old: Placements, new: Placements, warn: Warn) -> Diff:
    """What differs between two results, either of which may be of the market as it once was."""
    for one in (old, new):
        note_strangers(market, one, warn)
    changes = changes_between(market, old, new)
    return Diff(**head(market), verdict="different" if changes else "same", changes=changes)


def note_strangers(market: Market, given: Placements, warn: Warn) -> None:
    """Say which names the market doesn't have, and refuse a result that is of another market."""
    doctors = {*market.doctors, *market.withdrawn}
    hospitals = {*market.hospitals, None}
    unknown: dict[str, Sequence[str | None]] = {
        "doctor": [name for name in given.places if name not in doctors],
        "hospital": [h for h in dict.fromkeys(given.places.values()) if h not in hospitals],
    }
    if given.places and len(unknown["doctor"]) == len(given.places):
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
