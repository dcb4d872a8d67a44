"""What can go wrong, as exceptions, and the words that messages share."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from floormatch.messages import Message, Spelling, Text, as_argument, technical

SCREENFUL = 20
"""The most faults that one message lists."""

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


class InputError(ValueError):
    """Bad input or usage. Each line of the message gives a place, a cause and a mend."""

    def __init__(self, *faults: Text) -> None:
        super().__init__(*faults)
        self._faults = faults

    @property
    def message(self) -> Message:
        """The whole message, a fault to a line, for a caller that has something to add."""
        lines = list(self._faults[:SCREENFUL])
        if len(self._faults) > SCREENFUL:
            lines.append(
                "There are more faults; mend these " + technical("and run again.", "first.")
            )
        return Message.joined("\n", lines)

    def at(self, place: Text) -> "InputError":
        """An error with the same faults, each of them preceded by the place."""
        return InputError(*(Message(place, ": ", fault) for fault in self._faults))

    def spelt(self, spelling: Spelling) -> str:
        """The message, with the settings that it names in this spelling."""
        return self.message.spelt(spelling)

    def __str__(self) -> str:
        return self.spelt(as_argument)


class AmbiguousError(InputError):
    """Input that can be read in several ways. `readings` says what each setting's value gives."""

    def __init__(self, place: str, cause: str, mend: Text, readings: dict[str, str]) -> None:
        super().__init__(f"{place}: {cause} " + mend)
        self.place, self.cause, self.readings = place, cause, readings


class InputWarning(UserWarning):
    """The input was read, but something about it deserves a look."""


class OutOfTimeError(Exception):
    """The time limit ran out before the question was decided."""

    best_found: Any = None
    """From the library's `solve`: a `Solution` with the best matching that was found, if any."""


class InfeasibleError(Exception):
    """No matching meets the floors."""


class NotApplicableError(InputError):
    """A mechanism, or a notion of stability, isn't made for this market."""

    def __init__(self, cause: str, mend: Text) -> None:
        super().__init__(f"{cause} " + mend)
        self.cause = cause


def inert(text: str) -> str:
    """The text with its control characters spelt out, so that it can only be read."""
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def quote(text: object) -> str:
    """A user's text inside a message: on one line, and short."""
    whole = str(text)
    return repr(whole if len(whole) <= 60 else whole[:57] + "...")


def count(number: int, noun: str, plural: str = "") -> str:
    """The number with its noun: `1 seat`, `1,200 seats`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(items: Sequence[Any], most: int = 8) -> str:
    """`a, b and c`, cut short after `most` items."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def suggest(name: str, known: Iterable[str], otherwise: str) -> str:
    """The mend for an unknown name: its nearest match, or else `otherwise`."""
    import difflib

    folded = {other.casefold(): other for other in known}
    wanted = name[:200].casefold().strip()
    candidates: Iterable[str] = folded
    if len(folded) > 2000:
        # difflib is slow on a national list, so shared letter pairs choose its candidates.
        pairs = {wanted[i : i + 2] for i in range(len(wanted) - 1)}
        candidates = sorted(folded, key=lambda other: -sum(p in other for p in pairs))[:2000]
    nearest = difflib.get_close_matches(wanted, candidates, n=1, cutoff=0.5)
    return f"Did you mean {quote(folded[nearest[0]])}?" if nearest else otherwise


def require_choice(what: str, given: str, choices: Iterable[str]) -> None:
    """Raise an InputError that lists the choices, unless `given` is one of them."""
    names = list(choices)
    if given not in names:
        mend = f"{suggest(given, names, '')} Choose from {', '.join(names)}.".strip()
        raise InputError(f"There is no {what} {quote(given)}. {mend}")
