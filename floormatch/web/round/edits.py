"""The edits to a market file that the page's controls stand for."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any
from unicodedata import normalize

from floormatch.errors import InputError, quote, suggest
from floormatch.files.markets.edits import Edit
from floormatch.files.markets.names import name_fault, names_in
from floormatch.files.markets.rules import mapping
from floormatch.show.sentences.words import Noun
from floormatch.web.round.market_file import Edits, MarketFile

_Edit = tuple[str, Any]


def path(*keys: str) -> str:
    """The keys as the path of an edit. Add `+` or `-` to change a list."""
    if any("." in key or key != key.strip() for key in keys):
        return ".".join(json.dumps(key, ensure_ascii=False) for key in keys)
    return Edit(keys, None).written[0]


def value_at(data: Any, *keys: str) -> Any:
    """The value under these keys, however the file composes their accents; None if it has none."""
    for key in keys:
        entries = mapping(data)
        if key not in entries:
            entries = {normalize("NFC", own): value for own, value in entries.items()}
        data = entries.get(normalize("NFC", key))
    return data


def known(name: str, names: Sequence[str], noun: Noun) -> str:
    """The one of the names that was typed, in any case. Raises InputError if there is none."""
    name = normalize("NFC", name)
    if name in names:
        return name
    fitting = [own for own in names if own.casefold() == name.strip().casefold()]
    if len(fitting) == 1:
        return fitting[0]
    if not name.strip():
        raise InputError(f"Name {noun.a} first.")
    mend = suggest(name, names, "Check the spelling.")
    raise InputError(f"There is no {noun} {quote(name)} in this round. {mend}")


def new_name(name: str, taken: Sequence[str], noun: Noun) -> str:
    """The name for something new. Raises InputError if it is empty, unsound or taken."""
    name = normalize("NFC", name.strip())
    if not name:
        raise InputError(f"Give the new {noun} a name.")
    if fault := name_fault(name):
        raise InputError(f"The new {noun}: {fault}")
    if name.casefold() in map(str.casefold, taken):
        raise InputError(f"There is already {noun.a} {quote(name)}. Give another name.")
    return name


def whole_number(text: str, what: str) -> str:
    """The text of a whole number. Raises InputError, which names `what` it is, for any other."""
    if not re.fullmatch("[0-9]{1,10}", text.strip()):
        raise InputError(f"{what}: {quote(text)} is not a whole number. Write one, such as 3.")
    return text.strip()


def _names_at(file: MarketFile, *keys: str) -> list[str]:
    value = value_at(file.data, *keys)
    return [normalize("NFC", one) for one in names_in([value] if isinstance(value, str) else value)]


def _set_names(file: MarketFile, section: str, doctor: str, names: list[str]) -> Iterator[_Edit]:
    """The edit, if any, that gives the doctor these hospitals under `fixed` or `forbidden`."""
    if names != _names_at(file, section, doctor):
        value = names[0] if section == "fixed" and len(names) == 1 else names or None
        yield path(section, doctor), value


def pairs_under(file: MarketFile, section: str) -> list[tuple[str, str]]:
    """Each doctor and hospital under `fixed` or `forbidden`, but for the withdrawn."""
    doctors = (normalize("NFC", doctor) for doctor in mapping(file.data.get(section)))
    present = (doctor for doctor in doctors if doctor not in file.market.withdrawn)
    return [(doctor, place) for doctor in present for place in _names_at(file, section, doctor)]


def pairing(file: MarketFile, how: str, doctor: str, hospital: str) -> Edits:
    """The edits that `pin` or `forbid` a pair, or else free it of both."""
    fixed, forbidden = (
        [name for name in _names_at(file, section, doctor) if name != hospital]
        for section in ("fixed", "forbidden")
    )
    if how == "pin":
        has_room = len(fixed) < _most_posts(file, doctor)
        fixed = [*(fixed if has_room else fixed[1:]), hospital]
    elif how == "forbid":
        forbidden.append(hospital)
    return [
        *_set_names(file, "fixed", doctor, fixed),
        *_set_names(file, "forbidden", doctor, forbidden),
    ]


def _most_posts(file: MarketFile, doctor: str) -> int:
    market = file.market
    return market.loads[market.doctors.index(doctor)].ceiling if market.loads else 1


def withdrawal(doctor: str) -> Edits:
    """The edit that withdraws a doctor."""
    return [("withdrawn+", [doctor])]


def newcomer(file: MarketFile, doctor: str, choices: list[str], types: Sequence[str]) -> Edits:
    """The edits that add a doctor, last in the priority and in the rankings of her choices."""
    edits: list[_Edit] = [(path("doctors", doctor), choices)]
    if isinstance(file.data.get("priority"), list):
        edits.append(("priority+", [doctor]))
    edits += [(path("types", name) + "+", [doctor]) for name in types]
    rankers = [("hospitals", hospital) for hospital in choices]
    for region in mapping(file.data.get("regions")):
        if not set(choices).isdisjoint(_names_at(file, "regions", region, "hospitals")):
            rankers.append(("regions", region))
    for keys in rankers:
        if isinstance(value_at(file.data, *keys, "ranking"), list):
            edits.append((path(*keys, "ranking") + "+", [doctor]))
    return edits


def seats(hospital: str, number: str) -> Edits:
    """The edit that gives a hospital so many seats."""
    return [(path("hospitals", hospital, "capacity"), number)]


def cancellation(file: MarketFile, hospital: str) -> Edits:
    """The edits that leave a hospital with no seats, and with no rule of its own that needs any."""
    edits = list(seats(hospital, "0"))
    for key in ("floor", "soft", "may_close", "types", "target"):
        if value_at(file.data, "hospitals", hospital, key) is not None:
            edits.append((path("hospitals", hospital, key), None))
    for doctor, place in pairs_under(file, "fixed"):
        if place == hospital:
            edits += pairing(file, "free", doctor, hospital)
    return edits
