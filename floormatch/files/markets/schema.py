"""The shape of a market file, as pydantic models.

Every scalar arrives as text, so that `007` and `no` stay names. Each validator below makes the
value of its type, or raises a ValueError with the cause and the mend. `shape.py` applies the
models, and `names.py` checks the names in the lists.
"""

import re
from decimal import Decimal
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, PlainValidator, WithJsonSchema

from floormatch.errors import quote, suggest
from floormatch.files import limits
from floormatch.files.markets.plurals import both_forms
from floormatch.files.markets.shares import Share, is_meant_as_share, share_in
from floormatch.market.posts import POINT
from floormatch.mechanisms.running.registry import NAMES as MECHANISMS
from floormatch.version import FORMAT

MEANINGS = ("last", "unacceptable")
RESERVES = ("minimum", "on-top")
_LONGEST_WORD = 60
_POINTS = r"[0-9]{1,6}(\.[0-9]{1,3}0{0,20})?"


def describe(value: object) -> str:
    """A value as a message names it: `a mapping`, `a list`, `nothing`, or its text in quotes."""
    kinds = {dict: "a mapping", list: "a list", type(None): "nothing"}
    return kinds.get(type(value)) or quote(value)


def has_half_character(text: str) -> bool:
    """Whether the text holds a lone surrogate, which no file can be written with."""
    return not text.isascii() and any("\ud800" <= character <= "\udfff" for character in text)


def _whole(value: object) -> int:
    # A spreadsheet may write 3 as `3.0` or `3.00`, but `3.000` may be three thousand.
    digits = r"[+-]?[0-9]{1,100}(\.0{1,2})?"
    if not isinstance(value, str) or not re.fullmatch(digits, value.strip()):
        raise ValueError(
            f"{describe(value)} is not a whole number. Write one in digits, such as 3."
        )
    return int(value.partition(".")[0])


def head_count(value: object) -> int:
    """The number of doctors or posts that the value states. Raises ValueError with the mend."""
    if is_meant_as_share(value):
        raise ValueError(
            f"{describe(value)} is a share, which only a hospital's own floors, ceilings and "
            "reserves can be. Write a number."
        )
    if not 0 <= (number := _whole(value)) <= limits.NUMBER:
        raise ValueError(f"{number} is out of range. Give a number from 0 to {limits.NUMBER:,}.")
    return number


def _head_count_or_share(value: object) -> int | Share:
    if not is_meant_as_share(value):
        return head_count(value)
    if share := share_in(str(value)):
        return share
    raise ValueError(f"{describe(value)} is no share. Write one from 0% to 100%, such as 12.5%.")


def thousandths(value: object) -> int:
    """The points that the value states, in thousandths. Raises ValueError with the mend."""
    if not (isinstance(value, str) and re.fullmatch(_POINTS, value.strip())):
        raise ValueError(
            f"{describe(value)} won't do as points. "
            "Write a number from 0 to 999999, with at most three decimals."
        )
    return int(Decimal(value) * POINT)


def _per_doctor(value: object) -> int:
    if not (number := head_count(value)):
        raise ValueError("0 would shut the region to everyone. Write 1 or more, or `ceiling: 0`.")
    return number


def _groups(value: object) -> list[Any]:
    if not isinstance(value, list):
        raise ValueError(f"{describe(value)} is no list of groups. Write it like [[ada, ben]].")
    return value


def _reserves(value: object) -> str:
    if not isinstance(value, str) or value not in RESERVES:
        mend = suggest(str(value), RESERVES, "Write one. Seats are reserved with `reserve`.")
        raise ValueError(f"{describe(value)} is not `minimum` or `on-top`. {mend}")
    return value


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
    if has_half_character(text):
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


def _word(value: object) -> tuple[str, str]:
    """The singular and the plural, from both or from either."""
    if _is_short_word(value):
        return both_forms(str(value).strip())
    if isinstance(value, list) and len(value) == 2 and all(map(_is_short_word, value)):
        return value[0], value[1]
    raise ValueError(
        f"{describe(value)} won't do here. Write a short word, or two as in [child, children]."
    )


def _is_short_word(value: object) -> bool:
    if not isinstance(value, str):
        return False
    return bool(value.strip()) and len(value) <= _LONGEST_WORD and value.isprintable()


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

_NUMBER = {"type": "integer", "minimum": 0, "maximum": limits.NUMBER}
_PERCENTAGE = {"type": "string", "pattern": r"^[0-9]+(\.[0-9]+)? ?%$"}
_LOAD = {
    "type": "object",
    "properties": {"floor": _NUMBER, "ceiling": _NUMBER},
    "additionalProperties": False,
}
_WORTHS = {"type": "array", "items": {"type": "number", "minimum": 0}}


def _for_all_or_by_doctor(for_all: object, for_one: object) -> dict[str, Any]:
    return {"anyOf": [for_all, {"type": "object", "additionalProperties": for_one}]}


HeadCount = Annotated[int, PlainValidator(head_count), WithJsonSchema(_NUMBER)]
HeadCountOrShare = Annotated[
    int | Share,
    PlainValidator(_head_count_or_share),
    WithJsonSchema({"anyOf": [_NUMBER, _PERCENTAGE]}),
]
PerDoctor = Annotated[int, PlainValidator(_per_doctor), WithJsonSchema(_NUMBER | {"minimum": 1})]
Groups = Annotated[
    Any,
    PlainValidator(_groups),
    WithJsonSchema({"type": "array", "items": _NAMES | {"minItems": 2}}),
]
# `posts.py` checks these two, since a fault in one must name its doctor.
Loads = Annotated[Any, WithJsonSchema(_for_all_or_by_doctor(_NUMBER, {"anyOf": [_NUMBER, _LOAD]}))]
Worths = Annotated[Any, WithJsonSchema(_for_all_or_by_doctor(_WORTHS, _WORTHS))]
ReserveOrder = Annotated[str, PlainValidator(_reserves), WithJsonSchema({"enum": list(RESERVES)})]
Names = Annotated[Any, PlainValidator(_list), WithJsonSchema(_NAMES)]
Ranking = Annotated[Any, PlainValidator(_list), WithJsonSchema(_TIERS)]
NameOrNames = Annotated[Any, WithJsonSchema({"anyOf": [_NAME, _NAMES]})]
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


_RANKING = "Doctors, best first; an inner list is a tie."
_SOFT = "The floor is met only as nearly as can be."


class Bounds(_Closed):
    floor: HeadCount | None = Field(None, description="The fewest doctors of this type.")
    soft: YesOrNo = Field(False, description=_SOFT)
    ceiling: HeadCount | None = Field(None, description="The most doctors of this type.")


class HospitalBounds(_Closed):
    floor: HeadCountOrShare | None = Field(None, description="The fewest doctors of this type.")
    soft: YesOrNo = Field(False, description=_SOFT)
    ceiling: HeadCountOrShare | None = Field(None, description="The most doctors of this type.")
    reserve: HeadCountOrShare | None = Field(
        None, description="The seats on which this type has first claim."
    )


class Hospital(_Closed):
    capacity: HeadCount = Field(description="The most doctors that it can take.")
    floor: HeadCountOrShare = Field(0, description="The fewest doctors that it must receive.")
    soft: YesOrNo = Field(False, description=_SOFT)
    ranking: Ranking | None = Field(None, description=f"{_RANKING} By default all, by priority.")
    types: dict[str, HospitalBounds] | None = None
    eligible: Names | None = Field(None, description="It takes only doctors of these types.")
    may_close: YesOrNo = Field(False, description="It has nobody, or at least its floor.")
    target: HeadCount | None = Field(None, description="Its share of a ceiling, for fda and jrmp.")
    details: Details | None = Field(None, description="Any text to carry into what people read.")


class Region(_Closed):
    hospitals: Names
    floor: HeadCount | None = Field(None, description="The fewest doctors at its hospitals in all.")
    soft: YesOrNo = Field(False, description=_SOFT)
    ceiling: HeadCount | None = Field(None, description="The most doctors at its hospitals in all.")
    types: dict[str, Bounds] | None = None
    per_doctor: PerDoctor | None = Field(None, description="The most posts of one doctor in it.")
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
    reserves: ReserveOrder = Field(
        "minimum", description="Whether reserves are a minimum guarantee, or come on top."
    )
    posts: Loads | None = Field(
        None, description="The most hospitals for each doctor. By default 1."
    )
    together: Groups | None = Field(None, description="Teams, who have the same hospitals or none.")
    apart: Groups | None = Field(None, description="Groups of whom no two share a hospital.")
    points: Worths | None = Field(None, description="The worth of each choice, for max-points.")
    fixed: dict[str, NameOrNames] | None = Field(
        None, description="Doctors seated before anything else."
    )
    forbidden: dict[str, Names | None] | None = Field(
        None, description="For a doctor, the hospitals that are ruled out."
    )
    withdrawn: Names | None = Field(None, description="Doctors read as if deleted from the file.")
    place: Place | None = Field(None, description="`most` places as many doctors as possible.")
    words: Words | None = Field(
        None, description="A word in either number, or a singular and a plural."
    )
    details: dict[str, Details | None] | None = Field(
        None, description="For a doctor, any text to carry into what people read."
    )


def json_schema() -> dict[str, Any]:
    """The JSON Schema of a market file, for editors."""
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **MarketFile.model_json_schema(),
    }
