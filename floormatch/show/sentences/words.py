"""The market's own words for its doctors, hospitals and regions."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from floormatch.errors import count
from floormatch.market import Market

_TAKES_A = re.compile(r"uni(?![dmn])|unid[ei]r|u[bcfklrstv][aeiou]|eu|ew|one\b|once")
_TAKES_AN = re.compile(r"[aeiouàáâäåæèéêëìíîïòóôöøùúûü]|hour|honou?r|honest|heir|8|1[18](?!\d)")


@dataclass(frozen=True)
class Noun:
    """A noun in both numbers. `f"{noun}"` is the singular."""

    singular: str
    plural: str

    def __str__(self) -> str:
        return self.singular

    def count(self, number: int) -> str:
        """The number with the noun: `1 teacher`, `2 teachers`."""
        return count(number, self.singular, self.plural)

    @property
    def a(self) -> str:
        """The singular with its article: `a teacher`, `an intern`."""
        return with_article(self.singular)

    @property
    def title(self) -> str:
        """The singular with a capital."""
        return capital(self.singular)

    @property
    def titles(self) -> str:
        """The plural with a capital."""
        return capital(self.plural)

    def of_type(self, name: str | None) -> "Noun":
        """The noun for doctors of a type, if one is named: `teacher of type maths`."""
        if name is None:
            return self
        return Noun(f"{self.singular} of type {name}", f"{self.plural} of type {name}")


@dataclass(frozen=True)
class Words:
    """The nouns in which a market is described, and the details that it gives."""

    doctor: Noun = Noun("doctor", "doctors")
    hospital: Noun = Noun("hospital", "hospitals")
    region: Noun = Noun("region", "regions")
    details: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By a doctor's name: text to carry into what people read."""
    hospital_details: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """The same by a hospital's name."""
    has_posts: bool = False
    """Whether the market has the key `posts`."""

    @property
    def counted(self) -> Noun:
        """What ranks and rules count: posts if the market has them, and otherwise doctors."""
        return Noun("post", "posts") if self.has_posts else self.doctor

    @classmethod
    def of(cls, market: Market) -> "Words":
        """The words that this market's file gives, and the defaults for the rest."""
        nouns = {key: Noun(*forms) for key, forms in market.words.items()}
        return cls(
            **nouns,
            details=market.details,
            hospital_details=market.hospital_details,
            has_posts=bool(market.loads or market.posts),
        )

    def full_name(self, doctor: str) -> str:
        """The `name` among the doctor's details, or else the market's own."""
        names = (t for key, t in self.details.get(doctor, {}).items() if key.casefold() == "name")
        return next(names, "").strip() or doctor


def capital(text: str) -> str:
    """The text with a first capital. A word with capitals of its own, such as `iGEM`, stays."""
    return text[:1].upper() + text[1:] if text.partition(" ")[0].islower() else text


def with_article(text: str) -> str:
    """The text after `a` or `an`, by the sound with which it probably starts."""
    if re.match(r"[A-Z]{1,3}\b|[A-Z][a-z][A-Z]|[A-Z]{2}[a-z]", text):  # read letter by letter
        vowel = text[0] in "AEFHILMNORSX"
    else:
        vowel = bool(_TAKES_AN.match(text.lower())) and not _TAKES_A.match(text.lower())
    return f"{'an' if vowel else 'a'} {text}"
