"""A doubt about a market, and what is known of how the market was made."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, Protocol

from floormatch.errors import count
from floormatch.market import Market
from floormatch.messages import Message, Setting, Text, technical

Term = Literal["hospital", "region", "type", "column", "doctor"]
Kind = Literal[
    "seldom named",
    "never named",
    "always last",
    "always together",
    "figures in names",
    "several in one",
    "longer name",
    "doctor's name",
    "near twins",
    "one person twice",
    "no seats",
    "many seats",
    "unused column",
]

_MOST_OF_A_KIND = 8


@dataclass(frozen=True)
class Doubt:
    """Something that is allowed, but was hardly meant."""

    kind: Kind
    about: Term
    """What the `names` are."""
    names: tuple[str, ...]
    """Those concerned. Of two that may be one, the likelier slip comes first."""
    cause: str
    mend: Text
    settings: tuple[Setting, ...] = ()
    """The settings of an import that would carry out the mend, if any would."""


class _Worded(Protocol):
    """A doubt, or its record in an answer."""

    @property
    def kind(self) -> str: ...
    @property
    def cause(self) -> str: ...
    @property
    def mend(self) -> Text: ...


def told(doubts: Iterable[_Worded]) -> Iterator[Text]:
    """A warning for each of the first few doubts of a kind, and then one that counts the rest."""
    so_far: Counter[str] = Counter()
    for doubt in doubts:
        so_far[doubt.kind] += 1
        if so_far[doubt.kind] <= _MOST_OF_A_KIND:
            yield Message(doubt.cause, " ", doubt.mend)
    for kind, number in so_far.items():
        if number > _MOST_OF_A_KIND:
            yield (
                technical("The JSON's `doubts` has", "There are")
                + f" {number - _MOST_OF_A_KIND:,} more of the kind `{kind}`."
            )


@dataclass(frozen=True)
class Origins:
    """Where a market's names came from. A market file declares them all."""

    inferred: Mapping[Term, Collection[str]] = field(default_factory=dict)
    """The names that no table declared."""
    from_headers: bool = False
    """Whether the inferred hospitals were headers, and not the text of answers."""
    confirmed: Collection[str] = frozenset()
    """The names of which a user has said that they are meant."""

    def guessed(self, term: Term) -> set[str]:
        """The names that were inferred, and not confirmed."""
        return set(self.inferred.get(term, ())).difference(self.confirmed)


def noun(market: Market, term: str) -> str:
    """The market's own word for `doctor`, `hospital`, `region` or `type`."""
    return market.words[term][0] if term in market.words else term


def counted(market: Market, number: int, term: str) -> str:
    """So many doctors or hospitals, in the market's own word."""
    return count(number, *market.words.get(term, (term, "")))
