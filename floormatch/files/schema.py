"""The shape of a market file. `names.py` checks the names in its lists."""

import re
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field, PlainValidator, ValidationError, WithJsonSchema

from floormatch.errors import SCREENFUL, listing, quote, suggest
from floormatch.files import limits
from floormatch.files.document import Document
from floormatch.version import FORMAT

MEANINGS = ("last", "unacceptable")


def describe(value: object) -> str:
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
Ranking = Annotated[
    Any,
    PlainValidator(_list),
    WithJsonSchema({"type": "array", "items": {"anyOf": [_NAME, _NAMES]}}),
]
Format = Annotated[int, PlainValidator(_format), WithJsonSchema({"const": FORMAT})]
Seed = Annotated[int, PlainValidator(_whole), WithJsonSchema({"type": "integer"})]
Title = Annotated[str, Field(max_length=limits.NAME_LENGTH), WithJsonSchema(_NAME)]
Priority = Annotated[
    Any, PlainValidator(_priority), WithJsonSchema({"anyOf": [{"const": "lottery"}, _NAMES]})
]
Unlisted = Annotated[Any, PlainValidator(_unlisted), WithJsonSchema({"anyOf": [_MEANING, _SIDES]})]


class _Closed(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)


class Hospital(_Closed):
    capacity: HeadCount = Field(description="The most doctors that it can take.")
    floor: HeadCount = Field(0, description="The fewest doctors that it must receive.")
    ranking: Ranking | None = Field(
        None,
        description="Doctors, best first; an inner list is a tie. By default all, by priority.",
    )


class Region(_Closed):
    hospitals: Names
    floor: HeadCount = Field(
        description="The fewest doctors that its hospitals must receive in all."
    )


class MarketFile(_Closed):
    """A floormatch market."""

    format: Format = FORMAT
    name: Title | None = None
    doctors: dict[str, Ranking | None] = Field(
        description="Each doctor's hospitals, best first; an inner list is a tie."
    )
    hospitals: dict[str, Hospital]
    regions: dict[str, Region] | None = Field(None, description="They may nest or overlap.")
    any_of: list[dict[str, Region]] | None = Field(
        None, min_length=1, description="All the floors of at least one entry must be met too."
    )
    priority: Priority | None = Field(
        None, description="All the doctors, or `lottery`. By default the order of `doctors`."
    )
    seed: Seed = Field(0, description="Drives every lottery.")
    unlisted: Unlisted | None = Field(None, description="What a partial list means for the rest.")


def json_schema() -> dict[str, Any]:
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


def _in_words(fault: dict[str, Any]) -> str:
    path, kind, value = fault["loc"], fault["type"], fault["input"]
    if kind == "value_error":
        return str(fault["ctx"]["error"])
    if kind == "missing":
        return f"`{path[-1]}` is missing. Add it."
    if kind == "extra_forbidden":
        model = MarketFile if len(path) == 1 else Hospital if path[0] == "hospitals" else Region
        keys = list(model.model_fields)
        return "this key is unknown. " + suggest(
            path[-1], keys, f"The keys are {listing(keys, 9)}."
        )
    if kind in ("dict_type", "model_type"):
        examples = {
            ("doctors", 1): "ada: [city, coast]",
            ("hospitals", 1): "city: {capacity: 2}",
            ("hospitals", 2): "{capacity: 2}",
            ("regions", 2): "{hospitals: [coast, hills], floor: 2}",
            ("any_of", 3): "{hospitals: [coast, hills], floor: 2}",
        }
        example = examples.get((path[0], len(path)), "rural: {hospitals: [hills], floor: 2}")
        return f"{describe(value)} stands where a mapping belongs. Write it like `{example}`."
    if path == ("any_of",):
        return "this must be a list of at least one entry, each begun by `-`. Mend it or remove it."
    return f"{describe(value)} won't do here. Write a short text."
