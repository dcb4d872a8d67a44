"""The agents whom a question names."""

from collections.abc import Iterable, Sequence
from unicodedata import normalize

from floormatch.errors import InputError, quote, suggest


def numbers_of(kind: str, wanted: Iterable[str], names: Sequence[str]) -> list[int]:
    """The numbers of the wanted doctors or hospitals, in file order."""
    number = {name: place for place, name in enumerate(names)}
    normal = [normalize("NFC", str(name)) for name in wanted]
    faults = [
        f"There is no {kind} {quote(name)}. {suggest(name, names, 'Check the market file.')}"
        for name in normal
        if name not in number
    ]
    if faults:
        raise InputError(*faults)
    return sorted({number[name] for name in normal})
