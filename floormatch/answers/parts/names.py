"""From names to the market's numbers, and back."""

from collections.abc import Iterable, Sequence
from typing import Literal
from unicodedata import normalize

from floormatch.errors import InputError, quote, suggest
from floormatch.market import Market, Matching
from floormatch.messages import technical
from floormatch.preparation.posts import by_doctor


def numbers_of(
    market: Market, side: Literal["doctor", "hospital"], wanted: Iterable[str]
) -> list[int]:
    """The numbers of the wanted doctors or hospitals, in file order."""
    names = market.doctors if side == "doctor" else market.hospitals
    number = {name: place for place, name in enumerate(names)}
    normal = [normalize("NFC", str(name)) for name in wanted]
    word = market.words.get(side, (side,))[0]
    faults = [
        f"{quote(name)} has withdrawn, and has no place."
        + technical(" See `withdrawn` in the market file.")
        if side == "doctor" and name in market.withdrawn
        else f"There is no {word} {quote(name)}. {suggest(name, names, 'Check the market file.')}"
        for name in normal
        if name not in number
    ]
    if faults:
        raise InputError(*faults)
    return sorted({number[name] for name in normal})


def place_name(market: Market, hospital: int | None) -> str | None:
    return None if hospital is None else market.hospitals[hospital]


def doctor_names(market: Market, doctors: Iterable[int]) -> Sequence[str]:
    return tuple(map(market.doctors.__getitem__, doctors))


def hospital_names(market: Market, hospitals: Iterable[int]) -> Sequence[str]:
    return tuple(map(market.hospitals.__getitem__, hospitals))


def assignment_of(market: Market, matching: Matching) -> dict[str, str | None]:
    """Each doctor's hospital by name, in file order; None for the unassigned.

    Of several posts it is her best.
    """
    if market.loads:
        return {d: own[0] if own else None for d, own in posts_of(market, matching).items()}
    names: dict[int | None, str] = dict(enumerate(market.hospitals))
    return dict(zip(market.doctors, map(names.get, matching), strict=True))


def posts_of(market: Market, matching: Matching) -> dict[str, Sequence[str]]:
    """Each doctor's hospitals by name, best first, with the doctors in file order."""
    held = zip(market.doctors, by_doctor(market, matching), strict=True)
    return {doctor: hospital_names(market, own) for doctor, own in held}
