"""The breaches of a given matching in sentences, those of loads, slots and teams among them."""

from floormatch.answers.parts.all_breaches import (
    AnyBreach,
    ApartBreach,
    LoadBreach,
    RepeatBreach,
    SlotBreach,
    TeamBreach,
)
from floormatch.answers.parts.breaches import FixedBreach
from floormatch.errors import count, listing
from floormatch.show.sentences.words import Words
from floormatch.show.views.checks import breach_line


def any_breach_line(words: Words, breach: AnyBreach) -> str:
    """The sentence for one broken rule of any kind."""
    match breach:
        case LoadBreach():
            has = f"{breach.doctor} has {count(breach.count, 'post')}"
            if breach.count < breach.floor:
                return f"{has}, and must have at least {breach.floor:,}."
            return f"{has}, and may have at most {breach.ceiling:,}."
        case RepeatBreach():
            times = "twice" if breach.count == 2 else f"{breach.count:,} times"
            return f"{breach.doctor} is at {breach.hospital} {times}."
        case SlotBreach():
            return (
                f"{breach.doctor} has {listing(breach.hospitals)}, and may have at most "
                f"{count(breach.per_doctor, 'post')} in {breach.region}."
            )
        case TeamBreach():
            return (
                f"{listing(breach.doctors)} are to be together, and don't share "
                f"{listing(breach.hospitals)}."
            )
        case ApartBreach():
            return f"{listing(breach.doctors)} are to be apart, and share {breach.hospital}."
        case FixedBreach() if words.has_posts:
            return f"{breach.doctor} is fixed at {breach.hospital}, but isn't there."
    return breach_line(words, breach)
