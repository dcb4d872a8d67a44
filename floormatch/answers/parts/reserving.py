"""What reserves would do in place of floors on types, where those hold their own types back."""

from collections.abc import Mapping, Sequence
from typing import Any

from floormatch.answers.base.record import Record
from floormatch.answers.parts.gains import Result, Trial, at_risk, trial_of
from floormatch.answers.parts.names import doctor_names
from floormatch.answers.parts.rules import Shortfall, naming
from floormatch.market import Market, Matching, Rule
from floormatch.market.as_written import AsWritten
from floormatch.market.shares import share_of
from floormatch.mechanisms.running.mechanism import Property
from floormatch.study.floors_as_reserves import floors_that_could_be_reserves, with_reserves_for
from floormatch.study.procedure import Procedure


class AsReserves(Record):
    """The hospitals' floors on types, tried as reserves."""

    set: Mapping[str, Any]
    """Each path with its new value, as `what-if` takes them."""
    hospitals: Sequence[str]
    held_back: Sequence[str]
    """The doctors of those types who would then do better."""
    unmet: Sequence[Shortfall]
    """The floors that the outcome would no longer meet, each with its count as its `level`."""
    gives_up: Sequence[Property]
    tried: Trial


def floors_to_try(result: Result) -> list[Rule]:
    """The floors to try as reserves; none if all the doctors of their types have a first choice."""
    market, mechanism = result.market, result.mechanism
    if mechanism is None or mechanism.ignores_rules or "reserves" not in mechanism.takes:
        return []
    if market.loads:  # who is held back is told by doctors, each with one place
        return []
    floors = floors_that_could_be_reserves(market)
    could_do_better = any(
        market.choice(doctor, result.matching[doctor]) != 1 for doctor in _counted_by(floors)
    )
    return floors if could_do_better else []


def as_reserves(result: Result, floors: Sequence[Rule]) -> AsReserves | None:
    """The outcome with these floors as reserves; None unless a doctor of their types gains."""
    from floormatch.study.alternatives import really_lost

    market, mechanism = result.market, result.mechanism
    changed = with_reserves_for(market, floors)
    if mechanism is None or mechanism.refusal(changed):
        return None
    matching = Procedure(mechanism, move_up=result.move_up).run(changed).matching
    prefers = AsWritten.of(market).prefers
    held_back = [d for d in _counted_by(floors) if prefers(d, matching[d], result.matching[d])]
    if not held_back:
        return None
    return AsReserves(
        set=dict(edit for floor in floors for edit in _edits(market, floor)),
        hospitals=list(dict.fromkeys(floor.name for floor in floors)),
        held_back=doctor_names(market, held_back),
        unmet=_unmet(market, floors, matching),
        gives_up=really_lost(changed, matching, at_risk(result, changed, mechanism)),
        tried=trial_of(changed, matching, result),
    )


def _counted_by(floors: Sequence[Rule]) -> list[int]:
    """The doctors of the floors' types, in file order."""
    types = {floor.type for floor in floors if floor.type}
    return sorted({doctor for one in types for doctor in one.doctors})


def _edits(market: Market, floor: Rule) -> list[tuple[str, Any]]:
    """The paths and values that turn the floor into a reserve, in the market file."""
    from floormatch.files.markets.edits import Edit

    assert floor.type
    values: dict[str, object] = {"reserve": share_of(market, floor, "floor") or floor.floor}
    values["floor"] = None
    if floor.soft:
        values["soft"] = None
    path = "hospitals", floor.name, "types", floor.type.name
    return [Edit((*path, key), value).written for key, value in values.items()]


def _unmet(market: Market, floors: Sequence[Rule], matching: Matching) -> list[Shortfall]:
    """Those of the floors that the matching misses. A hospital that closes misses none."""
    staffs = market.staffs(matching)
    unmet = []
    for floor in floors:
        staff = staffs[floor.hospitals[0]]
        count = sum(map(floor.counts, staff))
        if count < floor.floor and (staff or not market.constraints.may_waive(floor)):
            unmet.append(Shortfall(**naming(floor), floor=floor.floor, level=count))
    return unmet
