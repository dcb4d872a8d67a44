"""What would let the rules be met, and how the market would then come out."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from floormatch import clock
from floormatch.answers.base.record import Record
from floormatch.answers.parts.figures import Ranks, ranks_in
from floormatch.answers.parts.names import hospital_names
from floormatch.answers.parts.rules import NamedRule, naming
from floormatch.errors import NotApplicableError, OutOfTimeError
from floormatch.market import Market
from floormatch.study.amendments import Amendment, Key, amended
from floormatch.study.procedure import Procedure, entries_in

if TYPE_CHECKING:
    from floormatch.infeasibility.conflict import Conflict

LeftOut = Literal["size", "time"]

_MOST_ENTRIES_FOR_SEVERAL = 250_000
"""In a larger market each trial takes seconds, so the first mend that is found has to do."""


class Amended(Record):
    """One key of the market file that a mend changes."""

    key: Key
    name: str
    """The rule's, the hospital's or the fixed doctor's; for `unlisted`, the side."""
    rule: NamedRule | None = None
    """The rule in full, for a floor or a ceiling."""
    from_: int | None = None
    to: int | None = None


class Mend(Record):
    """Changes to the market file under which the rules were met, and the result that came of it."""

    set: Mapping[str, Any]
    """Each path with its new value, as `what-if` takes them."""
    amended: Sequence[Amended]
    mechanism: str
    ranks: Ranks
    closed: Sequence[str]


def mends_for(
    market: Market, conflict: "Conflict", procedure: Procedure
) -> tuple[list[Mend], LeftOut | None]:
    """A mend of each kind that works, the least harmful first; and why any search was given up.

    The market's size decides what is tried. Since nobody asked for this, it gets only a quarter of
    the time that is left.
    """
    from floormatch.study.mends import LAST_RESORT, TooMuchWorkError, find_mend, kinds_of_mend

    mends: list[Mend] = []
    reasons: set[LeftOut] = set()

    def search(kinds: Sequence[Key]) -> None:
        try:
            if amendments := find_mend(market, conflict, kinds):
                mends.append(_tried(market, amendments, procedure))
        except NotApplicableError:
            pass  # the mechanism would refuse the mended market, so this is no mend
        except TooMuchWorkError:
            reasons.add("size")
        except OutOfTimeError:
            reasons.add("time")

    with clock.limited_to(clock.remaining() / 4):
        for kind in kinds_of_mend(conflict):
            if mends and entries_in(market) > _MOST_ENTRIES_FOR_SEVERAL:
                reasons.add("size")
                break
            search([kind])
        if not (mends or reasons):
            search(LAST_RESORT)
    mends.sort(key=lambda mend: (mend.ranks.unassigned, mend.ranks.outside_list))
    if "time" in reasons:
        return mends, "time"
    return mends, "size" if reasons else None


def _tried(market: Market, amendments: Sequence[Amendment], procedure: Procedure) -> Mend:
    """The mend, with the outcome of the mended market."""
    from floormatch.files.markets.edits import Edit

    mended = amended(market, amendments)
    outcome = procedure.run(mended)
    in_file_order = sorted(amendments, key=lambda one: (one.key, one.subject))
    return Mend(
        set=dict(Edit(one.path(market), one.value).written for one in in_file_order),
        amended=[_named(market, one) for one in in_file_order],
        mechanism=procedure.mechanism.name,
        ranks=ranks_in(mended, outcome.matching),
        closed=hospital_names(market, outcome.closed),
    )


def _named(market: Market, amendment: Amendment) -> Amended:
    key = amendment.key
    old = amendment.old_figure(market)
    new = None if old is None else amendment.figure
    if key in ("floor", "ceiling"):
        rule = market.constraints.rules[amendment.subject]
        return Amended(key=key, name=rule.name, rule=NamedRule(**naming(rule)), from_=old, to=new)
    _, name, *_ = amendment.path(market)
    return Amended(key=key, name=name, from_=old, to=new)
