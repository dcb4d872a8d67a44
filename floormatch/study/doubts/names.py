"""Names that look like slips: twins, names inside names, and doctors taken for hospitals."""

import re
from collections.abc import Iterator

from floormatch.errors import listing, quote
from floormatch.market import Market
from floormatch.study.doubts.doubt import Doubt, Origins, noun
from floormatch.study.doubts.mentions import Mentions
from floormatch.study.doubts.misspellings import plain, twins

Words = tuple[str, ...]

_FEW_NAMES = 100
"""Among more names than this, some are alike by chance, as Benton and Denton are."""
_RARE = 2
_LONGEST = 40
"""The words of a name that are searched for other names."""
_BETWEEN_NAMES = re.compile(r"[,;/|=>&+\n]| (?:and|or) ")
_LABEL = re.compile(r"[(\[*].*", re.S)
"""What follows the name in `Kiln (easy)` or `Kiln*`."""


def _words(name: str) -> Words:
    return tuple(re.findall(r"\w+[+#]*", plain(name))[:_LONGEST])


def doctors_as_hospitals(market: Market, origins: Origins) -> Iterator[Doubt]:
    """A doubt about the hospitals that bear a doctor's name. Both sides may use codes, as `1`."""
    doctors = {name.casefold() for name in market.doctors}
    doctors.update(own["name"].casefold() for own in market.details.values() if "name" in own)
    shared = tuple(
        name
        for name in market.hospitals
        if name.casefold() in doctors
        and re.search(r"[^\W\d_]{2}", name)
        and name not in origins.confirmed
    )
    if shared:
        doctor, hospital = noun(market, "doctor"), noun(market, "hospital")
        are = "is" if len(shared) == 1 else "are"
        cause = f"{listing(list(map(quote, shared)), 5)} {are} both {hospital} and {doctor}."
        yield Doubt("doctor's name", "hospital", shared, cause, "Check which side each is on.")


def hospitals_in_doctors_names(market: Market, origins: Origins) -> Iterator[Doubt]:
    """A doubt if most doctors' names hold an inferred hospital's, as when a row is cut wrongly."""
    guessed = {name for name in origins.guessed("hospital") if not name.isdecimal()}
    holding = [name for name in market.doctors if guessed.intersection(name.split()[1:])]
    if len(holding) > 1 and 2 * len(holding) > len(market.doctors):
        doctor, hospital = noun(market, "doctor"), noun(market, "hospital")
        cause = f"Most {doctor} names hold the name of a {hospital}, as {quote(holding[0])} does."
        yield Doubt("doctor's name", "doctor", tuple(holding), cause, "Check the names.")


def near_twins(names: Mentions, origins: Origins) -> Iterator[Doubt]:
    """A doubt for each two names that are one slip apart, and that nobody tells apart."""
    for pair in twins(names.of):
        common, rare = sorted(pair, key=names.count, reverse=True)
        by_chance = len(names.of) > _FEW_NAMES and names.count(rare) > _RARE
        confirmed = any(name in origins.confirmed for name in pair)
        if _words(rare) != _words(common) and (by_chance or names.meet(rare, common)):
            continue
        if not confirmed:
            both = f"{names.described(rare)} and {names.described(common)}"
            cause = f"{both} are nearly the same, but are not one {noun(names.market, names.term)}."
            mend = "If they should be, give them one spelling."
            yield Doubt("near twins", names.term, (rare, common), cause, mend)


def names_within_names(hospitals: Mentions, origins: Origins) -> Iterator[Doubt]:
    """Doubts about hospitals whose names hold other hospitals' names, and share no list with them.

    A declared `Art History` may well stand beside `Art`, so there it takes a label in brackets.
    """
    by_words = {_words(name): name for name in hospitals.of}
    by_words.pop((), None)
    guessed = set() if origins.from_headers else origins.guessed("hospital")
    hospital = noun(hospitals.market, "hospital")
    lists = []
    for name in hospitals.of:
        if name in origins.confirmed:
            continue
        parts = _listed_in(name, by_words)
        if parts and not any(hospitals.meet(name, part) for part in parts):
            lists.append(name)
            continue
        inner = _inner_name(name, by_words, anywhere=name in guessed)
        if inner and not hospitals.meet(name, inner):
            cause = (
                f"{hospitals.described(name)} holds the name {hospitals.described(inner)}, "
                f"but is another {hospital}, and no list has both."
            )
            mend = "If they are one, give them one name."
            yield Doubt("longer name", "hospital", (name, inner), cause, mend)
    if lists:
        is_one = "is one" if len(lists) == 1 else "are each one"
        cause = f"{listing(list(map(quote, lists)), 3)} {is_one} {hospital}, made of others' names."
        mend = "If several are meant, list each by itself."
        yield Doubt("several in one", "hospital", tuple(lists), cause, mend)


def _listed_in(name: str, by_words: dict[Words, str]) -> list[str]:
    """The hospitals that the name is a list of, as `Kiln, Loom` is; none if it is no such list."""
    parts = [words for part in _BETWEEN_NAMES.split(name) if (words := _words(part))]
    if len(parts) > 1 and all(words in by_words for words in parts):
        return [by_words[words] for words in parts]
    return []


def _inner_name(name: str, by_words: dict[Words, str], anywhere: bool) -> str | None:
    """The longest other name that stands before a label, or `anywhere`, in this one.

    A number or a letter more makes another hospital, as in `Yoga 2` or `Yoga (B)`.
    """
    words = _words(name)
    spans = [(0, len(_words(_LABEL.sub("", name))))]
    if anywhere:
        lengths = range(len(words) - 1, 0, -1)
        spans = [(at, at + length) for length in lengths for at in range(len(words) - length + 1)]
    for start, stop in spans:
        if words[start:stop] in by_words:
            rest = words[:start] + words[stop:]
            if any(len(word) > 2 and not word.isdigit() for word in rest):
                return by_words[words[start:stop]]
    return None
