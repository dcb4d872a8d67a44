"""The mends for a conflict, each tried on the whole market."""

from collections.abc import Sequence
from dataclasses import replace

from floormatch import clock
from floormatch.answers.parts.figures import ranks_in
from floormatch.answers.parts.mends import Amended, LeftOut, Mend
from floormatch.answers.parts.names import hospital_names
from floormatch.answers.parts.rules import NamedRule, naming, shortfalls_of
from floormatch.errors import NotApplicableError, OutOfTimeError, listing
from floormatch.files.markets.edits import Edit
from floormatch.infeasibility.conflict import Conflict
from floormatch.market import Market
from floormatch.preparation.posts import in_posts
from floormatch.reach.reserve import only_numbers_matter
from floormatch.study.amendments import Amendment, amended, edits_for
from floormatch.study.kinds import Key
from floormatch.study.mends import LAST_RESORT, TooMuchWorkError, find_mend, kinds_of_mend, soften
from floormatch.study.own_rules import members_apart, members_of_teams, team_of
from floormatch.study.procedure import Procedure, entries_in

_MOST_ENTRIES_FOR_SEVERAL = 250_000
"""In a larger market each trial takes seconds, so the first mend that is found has to do."""


def mends_for(
    market: Market, conflict: Conflict, procedure: Procedure
) -> tuple[list[Mend], LeftOut | None]:
    """A mend of each kind that works, the least harmful first; and why any search was given up.

    The market's size decides what is tried. Since nobody asked for this, soft floors get only half
    of the time that is left, and the other kinds a quarter of the rest.
    """
    reasons: set[LeftOut] = set()

    def with_its_outcome(amendments: Sequence[Amendment]) -> Mend:
        mended = amended(market, amendments)
        try:
            return _tried(market, amendments, mended, procedure)
        except OutOfTimeError:
            if not in_posts(market).posts:
                raise
        # With posts a run can take far longer than the proof that the rules can be met.
        reasons.add("time")
        return _unsolved(market, amendments, mended, procedure)

    def search(kinds: Sequence[Key]) -> list[Mend]:
        try:
            if kinds == ["soft"]:
                return _by_soft_floors(market, procedure)
            if amendments := find_mend(market, conflict, kinds):
                return [with_its_outcome(amendments)]
        except NotApplicableError:
            pass  # the mechanism would refuse the mended market, so this is no mend
        except TooMuchWorkError:
            reasons.add("size")
        except OutOfTimeError:
            reasons.add("time")
        return []

    mends: list[Mend] = []
    with clock.limited_to(clock.remaining() / 2):
        can_bend = any(not floor.is_personal for floor in conflict.floors)
        by_soft_floors = search(["soft"]) if can_bend else []
    with clock.limited_to(clock.remaining() / 4):
        for kind in kinds_of_mend(conflict):
            if mends and entries_in(market) > _MOST_ENTRIES_FOR_SEVERAL:
                reasons.add("size")
                break
            mends += search([kind])
        if not (mends or reasons):
            mends += search(LAST_RESORT)
    mends = sorted([*mends, *by_soft_floors], key=_harm)
    if "time" in reasons:
        return mends, "time"
    return mends, "size" if reasons else None


def _harm(mend: Mend) -> tuple[int, int]:
    """How many doctors have no place, and how many are off their lists; 0 if it wasn't solved."""
    return (mend.ranks.unassigned, mend.ranks.outside_list) if mend.ranks else (0, 0)


def _by_soft_floors(market: Market, procedure: Procedure) -> list[Mend]:
    """The mend that makes floors soft, if that is enough.

    Floors that fall short can leave no doctor to spare. Where it matters who is who, that is a
    mechanism's slowest case, so a large market gets the levels alone.
    """
    found = soften(market)
    if found is None:
        return []
    amendments, softened = found
    if entries_in(market) > _MOST_ENTRIES_FOR_SEVERAL and not only_numbers_matter(in_posts(market)):
        procedure.mechanism.check_applies(softened)
        return [_unsolved(market, amendments, softened, procedure)]
    return [_tried(market, amendments, softened, procedure)]


def _tried(
    market: Market, amendments: Sequence[Amendment], mended: Market, procedure: Procedure
) -> Mend:
    """The mend, with the outcome of the mended market."""
    outcome = procedure.run(mended)
    return replace(
        _unsolved(market, amendments, mended, procedure),
        ranks=ranks_in(mended, outcome.matching),
        closed=hospital_names(market, outcome.closed),
    )


def _unsolved(
    market: Market, amendments: Sequence[Amendment], mended: Market, procedure: Procedure
) -> Mend:
    """The mend, with all that needs no run of the mechanism."""
    in_file_order = sorted(amendments, key=lambda one: (one.key, one.subject))
    return Mend(
        set=dict(Edit(*edit).written for edit in edits_for(market, in_file_order)),
        amended=[_named(market, one) for one in in_file_order],
        mechanism=procedure.mechanism.name,
        ranks=None,
        closed=(),
        shortfalls=shortfalls_of(mended),
    )


def _named(market: Market, amendment: Amendment) -> Amended:
    key = amendment.key
    old = amendment.old_figure(market)
    new = None if old is None else amendment.figure
    if key in ("floor", "ceiling", "soft"):
        rule = market.constraints.rules[amendment.subject]
        return Amended(key=key, name=rule.name, rule=NamedRule(**naming(rule)), from_=old, to=new)
    return Amended(key=key, name=_name_of_subject(market, amendment), from_=old, to=new)


def _name_of_subject(market: Market, amendment: Amendment) -> str:
    subject = amendment.subject
    match amendment.key:
        case "posts":
            return listing([market.doctors[doctor] for doctor in team_of(market, subject)])
        case "per_doctor":
            return market.regions[subject].name
        case "together":
            return listing(members_of_teams(market)[subject])
        case "apart":
            return listing(members_apart(market)[subject])
    return amendment.path(market)[1]
