"""Doubts about a market, as `validate` and `import` give them."""

from collections.abc import Iterable, Sequence

from floormatch.answers.base.record import Record
from floormatch.messages import Spelling, as_argument, spelt
from floormatch.study.doubts import doubt


class MendingSetting(Record):
    """A setting of `import`, by its name in the library."""

    name: str
    value: str


class Doubt(Record):
    """Something in a market that is allowed, but was hardly meant."""

    kind: doubt.Kind
    about: doubt.Term
    """What the `names` are."""
    names: Sequence[str]
    """Those concerned. Of two that may be one, the likelier slip comes first."""
    cause: str
    mend: str
    settings: Sequence[MendingSetting]
    """What to add to the import to carry out the mend, where settings can."""


def doubt_records(doubts: Iterable[doubt.Doubt], spelling: Spelling = as_argument) -> list[Doubt]:
    """The doubts as records. `spelling` is for the settings that their mends name."""
    return [
        Doubt(
            kind=one.kind,
            about=one.about,
            names=one.names,
            cause=one.cause,
            mend=spelt(one.mend, spelling),
            settings=tuple(
                MendingSetting(name=name, value=str(value)) for name, value in one.settings
            ),
        )
        for one in doubts
    ]
