"""The shape of a market file. `names.py` checks the names in its lists."""

import re
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, PlainValidator, ValidationError, WithJsonSchema

from floormatch.errors import SCREENFUL, listing, quote, suggest
from floormatch.files import limits
from floormatch.files.documents.document import Document
from floormatch.mechanisms.running.registry import NAMES as MECHANISMS
from floormatch.version import FORMAT

MEANINGS = ("last", "unacceptable")


def describe(value: object) -> str:
    """A value as a message names it: `a mapping`, `a list`, `nothing`, or its text in quotes."""
    kinds = {dict: "a mapping", list: "a list", type(None): "nothing"}
    return kinds.get(type(value)) or quote(value)


def _whole(value: object) -> int:
    if not isinstance(value, str) or not re.fullmatch(
        r"[+-]?[0-9]{1,100}(\.0{1,2})?", value.strip()
    ):
        raise ValueError(
            f"{describe(value)} is not a whole number. Write one in digits, such as 3."
        )
    return int(value.partition(".")[0])


def _head_count(value: object) -> int:
    if not 0 <= (number := _whole(value)) <= limits.NUMBER:
        raise ValueError(f"{number} is out of range. Give a number from 0 to {limits.NUMBER:,}.")
    return number


def _format(value: object) -> int:
    if _whole(value) != FORMAT:
        raise ValueError(f"this floormatch reads format {FORMAT}, not {value}. Upgrade floormatch.")
    return FORMAT


def _list(value: object) -> list[Any]:
    """The list itself, not a copy: there may be millions of entries, or aliases of one list."""
    if not isinstance(value, list):
        raise ValueError(f"{describe(value)} is not a list. Write the names in brackets: [a, b].")
    return value


def _priority(value: object) -> object:
    if value != "lottery" and not isinstance(value, list):
        raise ValueError(f"{describe(value)} is no priority. Write `lottery`, or list the doctors.")
    return value


def _yes_or_no(value: object) -> bool:
    meanings = {"true": True, "yes": True, "false": False, "no": False}
    if (word := str(value).casefold()) not in meanings:
        raise ValueError(f"{describe(value)} is not `true` or `false`. Write one.")
    return meanings[word]


def _text(value: object) -> str:
    if not isinstance(value, str | bool):
        raise ValueError(f"{describe(value)} is no text. Write one, in quotes if it has brackets.")
    text = value if isinstance(value, str) else str(value).lower()
    if not text.isascii() and any("\ud800" <= character <= "\udfff" for character in text):
        raise ValueError("this text holds half of a character. Save the file again as UTF-8.")
    return text


def _place(value: object) -> str:
    if value != "most":
        raise ValueError(f"{describe(value)} is not `most`. Write that, or remove the key.")
    return "most"


def _mechanism(value: object) -> str:
    choices = f"Choose from {', '.join(MECHANISMS)}."
    if not isinstance(value, str):
        raise ValueError(f"{describe(value)} stands where one mechanism's name belongs. {choices}")
    if value not in MECHANISMS:
        mend = f"{suggest(value, MECHANISMS, '')} {choices}".strip()
        raise ValueError(f"there is no mechanism {quote(value)}. {mend}")
    return value


def plural_of(word: str) -> str:
    """The regular English plural."""
    if re.search(r"[^aeiou]y$", word):
        return word[:-1] + "ies"
    return word + ("es" if word.endswith(("s", "x", "z", "ch", "sh")) else "s")


def _word(value: object) -> tuple[str, str]:
    forms = [value, plural_of(value)] if isinstance(value, str) else value
    if not (
        isinstance(forms, list)
        and len(forms) == 2
        and all(
            isinstance(f, str) and f.strip() and len(f) <= 60 and f.isprintable() for f in forms
        )
    ):
        raise ValueError(
            f"{describe(value)} won't do here. Write a short word, or two as in [child, children]."
        )
    return forms[0], forms[1]


def _unlisted(value: object) -> dict[str, Any]:
    sides = value if isinstance(value, dict) else {"doctors": value, "hospitals": value}
    for side, meaning in sides.items():
        if side not in ("doctors", "hospitals"):
            raise ValueError(f"{quote(side)} is no side. Write `doctors` or `hospitals`.")
        if meaning not in MEANINGS:
            mend = suggest(str(meaning), MEANINGS, "")
            raise ValueError(
                f"{describe(meaning)} is not `last` or `unacceptable`. {mend or 'Write one.'}"
            )
    return sides


_NAME = {"type": ["string", "number", "boolean"]}  # an editor's YAML reads `007` and `no` so
_NAMES = {"type": "array", "items": _NAME}
_TIERS = {"type": "array", "items": {"anyOf": [_NAME, _NAMES]}}
_MEANING = {"enum": list(MEANINGS)}
_SIDES = {
    "type": "object",
    "properties": {"doctors": _MEANING, "hospitals": _MEANING},
    "additionalProperties": False,
}

HeadCount = Annotated[
    int,
    PlainValidator(_head_count),
    WithJsonSchema({"type": "integer", "minimum": 0, "maximum": limits.NUMBER}),
]
Names = Annotated[Any, PlainValidator(_list), WithJsonSchema(_NAMES)]
Ranking = Annotated[Any, PlainValidator(_list), WithJsonSchema(_TIERS)]
Name = Annotated[Any, WithJsonSchema(_NAME)]
Text = Annotated[str, PlainValidator(_text), WithJsonSchema(_NAME)]
YesOrNo = Annotated[bool, PlainValidator(_yes_or_no), WithJsonSchema({"type": "boolean"})]
Place = Annotated[str, PlainValidator(_place), WithJsonSchema({"const": "most"})]
MechanismName = Annotated[
    str, PlainValidator(_mechanism), WithJsonSchema({"enum": list(MECHANISMS)})
]
Details = dict[str, Text | None]
Word = Annotated[
    tuple[str, str],
    PlainValidator(_word),
    WithJsonSchema({"anyOf": [_NAME, _NAMES | {"minItems": 2, "maxItems": 2}]}),
]
Format = Annotated[int, PlainValidator(_format), WithJsonSchema({"const": FORMAT})]
Seed = Annotated[int, PlainValidator(_whole), WithJsonSchema({"type": "integer"})]
Title = Annotated[str, Field(max_length=limits.NAME_LENGTH), WithJsonSchema(_NAME)]
Priority = Annotated[
    Any, PlainValidator(_priority), WithJsonSchema({"anyOf": [{"const": "lottery"}, _TIERS]})
]
Unlisted = Annotated[Any, PlainValidator(_unlisted), WithJsonSchema({"anyOf": [_MEANING, _SIDES]})]


class _Closed(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)


class Bounds(_Closed):
    floor: HeadCount | None = Field(None, description="The fewest doctors of this type.")
    ceiling: HeadCount | None = Field(None, description="The most doctors of this type.")


_RANKING = "Doctors, best first; an inner list is a tie."


class Hospital(_Closed):
    capacity: HeadCount = Field(description="The most doctors that it can take.")
    floor: HeadCount = Field(0, description="The fewest doctors that it must receive.")
    ranking: Ranking | None = Field(None, description=f"{_RANKING} By default all, by priority.")
    types: dict[str, Bounds] | None = None
    eligible: Names | None = Field(None, description="It takes only doctors of these types.")
    may_close: YesOrNo = Field(False, description="It has nobody, or at least its floor.")
    target: HeadCount | None = Field(None, description="Its share of a ceiling, for fda and jrmp.")
    details: Details | None = Field(None, description="Any text to carry into what people read.")


class Region(_Closed):
    hospitals: Names
    floor: HeadCount | None = Field(None, description="The fewest doctors at its hospitals in all.")
    ceiling: HeadCount | None = Field(None, description="The most doctors at its hospitals in all.")
    types: dict[str, Bounds] | None = None
    ranking: Ranking | None = Field(
        None, description=f"{_RANKING} It serves those of its hospitals that have none."
    )


class Alternative(_Closed):
    hospitals: Names
    floor: HeadCount = Field(description="The fewest doctors at its hospitals in all.")


class Words(_Closed):
    doctor: Word | None = None
    hospital: Word | None = None
    region: Word | None = None


class MarketFile(_Closed):
    """A floormatch market."""

    format: Format = FORMAT
    name: Title | None = None
    doctors: dict[str, Ranking | None] = Field(
        description="Each doctor's hospitals, best first; an inner list is a tie."
    )
    hospitals: dict[str, Hospital]
    regions: dict[str, Region] | None = Field(None, description="They may nest or overlap.")
    any_of: list[dict[str, Alternative]] | None = Field(
        None, min_length=1, description="All the floors of at least one entry must be met too."
    )
    priority: Priority | None = Field(
        None,
        description="All the doctors, where an inner list is a tie, or `lottery`. "
        "By default the order of `doctors`.",
    )
    priority_from: Title | None = Field(None, description="What the priority was taken from.")
    mechanism: MechanismName | None = Field(
        None, description="The mechanism to run unless another is asked for. By default two-stage."
    )
    seed: Seed = Field(0, description="Drives every lottery.")
    unlisted: Unlisted | None = Field(None, description="What a partial list means for the rest.")
    types: dict[str, Names | None] | None = Field(None, description="The doctors of each type.")
    fixed: dict[str, Name] | None = Field(None, description="Doctors seated before anything else.")
    forbidden: dict[str, Names | None] | None = Field(
        None, description="For a doctor, the hospitals that are ruled out."
    )
    withdrawn: Names | None = Field(None, description="Doctors read as if deleted from the file.")
    place: Place | None = Field(None, description="`most` places as many doctors as possible.")
    words: Words | None = Field(None, description="A word, or a singular and a plural.")
    details: dict[str, Details | None] | None = Field(
        None, description="For a doctor, any text to carry into what people read."
    )


def json_schema() -> dict[str, Any]:
    """The JSON Schema of a market file, for editors."""
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **MarketFile.model_json_schema(),
    }


def validated(document: Document) -> MarketFile | None:
    """The document as a model; otherwise None, with its faults recorded."""
    try:
        return MarketFile.model_validate(document.data)
    except ValidationError as error:
        for fault in error.errors(include_url=False)[: SCREENFUL + 1]:
            path = tuple(fault["loc"])
            place = path[:-1] if fault["type"] == "missing" else path
            document.fault(place, _in_words(dict(fault)))
        return None


def _model_at(path: tuple[str | int, ...]) -> type[BaseModel]:
    """The model of which the path's last part should have been a key."""
    models: dict[tuple[str | int, int], type[BaseModel]] = {
        ("hospitals", 3): Hospital,
        ("regions", 3): Region,
        ("any_of", 4): Alternative,
        ("words", 2): Words,
    }
    return MarketFile if len(path) == 1 else models.get((path[0], len(path)), Bounds)


def _in_words(fault: dict[str, Any]) -> str:
    """One of pydantic's errors as a cause and a mend."""
    path, kind, value = fault["loc"], fault["type"], fault["input"]
    if kind == "value_error":
        return str(fault["ctx"]["error"])
    if kind == "missing":
        return f"`{path[-1]}` is missing. Add it."
    if kind == "extra_forbidden":
        keys = list(_model_at(path).model_fields)
        return "this key is unknown. " + suggest(
            path[-1], keys, f"The keys are {listing(keys, 20)}."
        )
    if kind in ("dict_type", "model_type"):
        examples = {
            ("doctors", 1): "ada: [city, coast]",
            ("hospitals", 1): "city: {capacity: 2}",
            ("hospitals", 2): "{capacity: 2}",
            ("regions", 2): "{hospitals: [coast, hills], floor: 2}",
            ("types", 1): "maths: [ada, cem]",
            ("fixed", 1): "ada: city",
            ("forbidden", 1): "ada: [city]",
            ("words", 1): "doctor: teacher",
            ("details", 1): "ada: {email: ada@example.org}",
            ("details", 2): "{email: ada@example.org}",
            **{(owner, 3): "maths: {floor: 1}" for owner in ("hospitals", "regions")},
            **{(owner, 4): "{floor: 1, ceiling: 2}" for owner in ("hospitals", "regions")},
            ("any_of", 3): "{hospitals: [coast, hills], floor: 2}",
        }
        example = examples.get((path[0], len(path)), "rural: {hospitals: [hills], floor: 2}")
        if path[0] == "hospitals" and path[2:] == ("details",):
            example = "{room: B12}"
        return f"{describe(value)} stands where a mapping belongs. Write it like `{example}`."
    if path == ("any_of",):
        return "this must be a list of at least one entry, each begun by `-`. Mend it or remove it."
    return f"{describe(value)} won't do here. Write a short text."
