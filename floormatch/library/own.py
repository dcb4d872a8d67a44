"""A mechanism of one's own: any function from a `Market` to each doctor's hospital."""

import reprlib
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from floormatch import clock
from floormatch import market as model
from floormatch.errors import InputError, quote
from floormatch.files.documents.document import document_of
from floormatch.files.results.reader import placements_of
from floormatch.library.arrays import in_matching
from floormatch.library.market import Market
from floormatch.library.warning import warn
from floormatch.mechanisms.running import registry
from floormatch.mechanisms.running.mechanism import Mechanism, SuppliedMechanism

Function = Callable[[Market], Mapping[str, str | None]]
NameOrFunction = str | Function
"""A mechanism as a program gives it."""


def mechanism_of(given: NameOrFunction) -> Mechanism:
    """The mechanism of this name, or one that runs this function."""
    return mechanisms_of([given])[0]


def mechanisms_of(given: NameOrFunction | Iterable[NameOrFunction]) -> list[Mechanism]:
    """Each mechanism once. A function gets its own name, with a number if that is taken."""
    found: dict[str, Mechanism] = {}
    several = [given] if isinstance(given, str) or callable(given) else given
    for one in several:
        if isinstance(one, str):
            found[one] = registry.mechanism_named(one)
            continue
        if not callable(one):
            raise TypeError("A mechanism is a name, or a function from a Market to a mapping.")
        function: Any = one.func if isinstance(one, partial) else one
        name = base = getattr(function, "__name__", type(function).__name__)
        number = 1
        while name in (*registry.NAMES, *found):
            number += 1
            name = f"{base}-{number}"
        found[name] = SuppliedMechanism(name, algorithm=partial(_outcome, one, name))
    return list(found.values())


def _outcome(function: Function, name: str, market: model.Market) -> model.Outcome:
    """The function's outcome, which must be a matching. It may break rules, as `da` does."""
    clock.check()
    source = f"the outcome of {name}"
    places: object = function(Market(market))
    document = document_of(source, places, in_matching)
    if not isinstance(document.data, dict):
        raise InputError(
            f"{name} returned {reprlib.repr(places)}. Return a mapping from doctors to hospitals."
        )
    matching = placements_of(document, market, "known", warn).numbered(market)
    doctors, hospitals = market.doctors, market.hospitals
    faults = [
        f"{quote(hospitals[h])} gets {count:,}, above its capacity of {market.capacities[h]:,}."
        for h, count in enumerate(market.head_counts(matching))
        if count > market.capacities[h]
    ]
    faults += [
        f"{quote(doctors[d])} and {quote(hospitals[h])} are not an acceptable pair."
        for d, h in enumerate(matching)
        if h is not None and not market.acceptable(d, h)
    ]
    faults += [
        f"{quote(doctors[d])} is fixed at {quote(hospitals[h])}, and isn't placed there."
        for d, h in market.fixed.items()
        if matching[d] != h
    ]
    if faults:
        raise InputError(*(f"{source}: {fault}" for fault in faults))
    return model.Outcome(matching)
