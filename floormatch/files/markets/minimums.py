"""What a market file says of soft floors, reserves and shares, beyond the shape of each key."""

from collections.abc import Iterator
from unicodedata import normalize

from floormatch.errors import count
from floormatch.files.documents.document import Document
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets import schema
from floormatch.files.markets.shares import Share, seats_of
from floormatch.market import DoctorType
from floormatch.market.reserves import ReservedSeats, Reserves
from floormatch.messages import technical

_Bounded = schema.Hospital | schema.Region | schema.HospitalBounds | schema.Bounds


def check_minimums(document: Document, spec: schema.MarketFile) -> None:
    """Record a fault for each `soft` that can't apply, and for reserves that don't fit."""
    for name, hospital in spec.hospitals.items():
        if hospital.soft or hospital.types:
            path = ("hospitals", name)
            _check_soft(document, path, hospital, may_close=hospital.may_close)
            _check_reserves(document, path, hospital)
    for name, region in (spec.regions or {}).items():
        _check_soft(document, ("regions", name), region, may_close=False)


def _check_soft(
    document: Document, path: Path, owner: schema.Hospital | schema.Region, *, may_close: bool
) -> None:
    bounded: list[tuple[Path, _Bounded]] = [(path, owner)]
    bounded += [((*path, "types", name), bounds) for name, bounds in (owner.types or {}).items()]
    for place, bounds in bounded:
        if not bounds.soft:
            continue
        if "floor" not in bounds.model_fields_set or bounds.floor is None:
            document.fault(
                (*place, "soft"), "only a floor can be soft, and here is none. Add a `floor`."
            )
        elif may_close and bounds.floor not in (0, Share("0")):
            document.fault(
                (*place, "soft"),
                "a floor can't be soft at a hospital that "
                + technical("`may_close`", "may be cancelled")
                + ": one runs short-handed, and the other not at all. Remove one of the two.",
            )


def _check_reserves(document: Document, path: Path, hospital: schema.Hospital) -> None:
    figures = [bounds.reserve for bounds in (hospital.types or {}).values() if bounds.reserve]
    seats = sum(seats_of(figure, hospital.capacity, "reserve") for figure in figures)
    if seats > hospital.capacity:
        has_shares = any(isinstance(figure, Share) for figure in figures)
        rounding = ", with each share rounded up" if has_shares else ""
        document.fault(
            (*path, "types"),
            f"the reserves come to {count(seats, 'seat')}{rounding}, and the capacity is "
            f"{hospital.capacity:,}. Lower a `reserve`, or raise the capacity.",
        )


def reserves_of(spec: schema.MarketFile, types: tuple[DoctorType, ...]) -> Reserves:
    """The reserves of a file that has no fault, in the order in which they are written."""
    named = {one.name: one for one in types}
    written = tuple(
        ReservedSeats(
            number,
            named[normalize("NFC", name)],
            seats_of(bounds.reserve, hospital.capacity, "reserve"),
        )
        for number, hospital in enumerate(spec.hospitals.values())
        for name, bounds in (hospital.types or {}).items()
        if bounds.reserve is not None
    )
    return Reserves(written, on_top=spec.reserves == "on-top")


def shares_of(spec: schema.MarketFile) -> Iterator[tuple[tuple[int, str | None, str], str]]:
    """The items of `Market.shares`."""
    for number, hospital in enumerate(spec.hospitals.values()):
        if isinstance(hospital.floor, Share):
            yield (number, None, "floor"), str(hospital.floor)
        for name, bounds in (hospital.types or {}).items():
            figures = {"floor": bounds.floor, "ceiling": bounds.ceiling, "reserve": bounds.reserve}
            for key, figure in figures.items():
                if isinstance(figure, Share):
                    yield (number, normalize("NFC", name), key), str(figure)
