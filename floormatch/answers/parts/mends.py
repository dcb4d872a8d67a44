"""What would let the rules be met, and how the market would then come out."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from floormatch.answers.base.record import Record
from floormatch.answers.parts.figures import Ranks
from floormatch.answers.parts.rules import NamedRule, Shortfall
from floormatch.study.kinds import Key

LeftOut = Literal["size", "time"]


class Amended(Record):
    """One key of the market file that a mend changes."""

    key: Key
    name: str
    """The rule's, the hospital's or the fixed doctor's; for `unlisted`, the side; for a team or
    a group, its members' names."""
    rule: NamedRule | None = None
    """The rule in full, for `floor`, `ceiling` and `soft`."""
    from_: int | None = None
    to: int | None = None


class Mend(Record):
    """Changes to the market file under which the rules were met, and the result that came of it."""

    set: Mapping[str, Any]
    """Each path with its new value, as `what-if` takes them."""
    amended: Sequence[Amended]
    mechanism: str
    ranks: Ranks | None
    """Null for a mend that was proved to do and not solved: soft floors in a large market, or any
    mend with `posts` whose run the time cut short."""
    closed: Sequence[str]
    shortfalls: Sequence[Shortfall] = ()
    """The soft floors that then fall short, with their levels."""
