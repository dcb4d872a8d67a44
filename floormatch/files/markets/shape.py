"""A document checked against the schema, with each fault of shape put as a cause and a mend."""

from typing import Any

from pydantic import BaseModel, ValidationError

from floormatch.errors import SCREENFUL, listing, quote, suggest
from floormatch.files.documents.document import Document
from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets.key_places import if_meant_as_key, model_at, where_it_belongs
from floormatch.files.markets.schema import (
    Alternative,
    Bounds,
    Hospital,
    MarketFile,
    Region,
    describe,
)

_PROBABLY_MEANT: dict[tuple[type[BaseModel], str], str] = {
    (Hospital, "ceiling"): "The most that one hospital takes is its `capacity`.",
    (Hospital, "name"): "A hospital's longer name can go in its `details`.",
    (Hospital, "priority"): "A hospital's own order of the doctors is its `ranking`.",
    (Alternative, "soft"): "The floors of `any_of` can't be soft. Remove it.",
    (Bounds, "reserve"): "Give each hospital its own, or give the region a soft floor.",
    (Region, "capacity"): "The most that a region takes is its `ceiling`.",
    (Region, "priority"): "A region's own order of the doctors is its `ranking`.",
}
"""For a key in the wrong place: what says the same thing in the place where it was written."""

_REGION = "{hospitals: [coast, hills], floor: 2}"
_EXAMPLES_BY_SECTION_AND_DEPTH: dict[tuple[str | int, int], str] = {
    ("doctors", 1): "ada: [city, coast]",
    ("hospitals", 1): "city: {capacity: 2}",
    ("hospitals", 2): "{capacity: 2}",
    ("hospitals", 3): "maths: {floor: 1}",
    ("hospitals", 4): "{floor: 1, ceiling: 2}",
    ("regions", 2): _REGION,
    ("regions", 3): "maths: {floor: 1}",
    ("regions", 4): "{floor: 1, ceiling: 2}",
    ("any_of", 3): _REGION,
    ("types", 1): "maths: [ada, cem]",
    ("fixed", 1): "ada: city",
    ("forbidden", 1): "ada: [city]",
    ("words", 1): "doctor: teacher",
    ("details", 1): "ada: {email: ada@example.org}",
    ("details", 2): "{email: ada@example.org}",
}


def validated(document: Document) -> MarketFile | None:
    """The document as a model; otherwise None, with its faults recorded."""
    try:
        return MarketFile.model_validate(document.data)
    except ValidationError as error:
        for fault in error.errors(include_url=False)[: SCREENFUL + 1]:
            path = tuple(fault["loc"])
            place = path[:-1] if fault["type"] == "missing" else path
            text = _in_words(dict(fault))
            if advice := _advice_on_name(place):
                text += f" {advice}"
            document.fault(place, text)
        return None


def _advice_on_name(place: Path) -> str | None:
    """Where the path's last part belongs, if it stands among names and is a key of the format."""
    is_name = bool(place) and model_at(place[:-1]) is None
    return if_meant_as_key(str(place[-1])) if is_name else None


def _in_words(fault: dict[str, Any]) -> str:
    """One of pydantic's errors as a cause and a mend."""
    path, kind, value = fault["loc"], fault["type"], fault["input"]
    if kind == "value_error":
        return str(fault["ctx"]["error"])
    if kind == "missing":
        return f"`{path[-1]}` is missing. Add it."
    if kind == "extra_forbidden":
        model = model_at(path[:-1])
        assert model, "only a model forbids keys"
        return _unwanted_key(path[-1], model)
    if kind in ("dict_type", "model_type"):
        example = _example_mapping(path)
        return f"{describe(value)} stands where a mapping belongs. Write it like `{example}`."
    if path == ("any_of",):
        return "this must be a list of at least one entry, each begun by `-`. Mend it or remove it."
    return f"{describe(value)} won't do here. Write a short text."


def _unwanted_key(written: str, model: type[BaseModel]) -> str:
    """The cause and the mend for a key that the model lacks: it is misplaced, or else unknown."""
    keys = list(model.model_fields)
    key = written.casefold().replace("-", "_").replace(" ", "_")
    if model is Hospital and key in ("region", "regions"):
        return "a region lists its own hospitals. Name this one in `regions.NAME.hospitals`."
    where = where_it_belongs(key)
    # `region` is a key of `words`, but at the top level it is more often a slip for `regions`.
    for near in (key, key + "s", key.removesuffix("s")):
        if near in keys:
            guess = f"this key is unknown. Did you mean {quote(near)}?"
            return f"{guess} `{key}` itself belongs {where}." if where and near != key else guess
    if where:
        mend = _PROBABLY_MEANT.get((model, key), "Move it there.")
        return f"`{key}` belongs {where}, not here. {mend}"
    return "this key is unknown. " + suggest(written, keys, f"The keys are {listing(keys, 30)}.")


def _example_mapping(path: Path) -> str:
    """A mapping that would do at this path."""
    if path[0] == "hospitals" and path[2:] == ("details",):
        return "{room: B12}"
    named_region = "rural: {hospitals: [hills], floor: 2}"
    return _EXAMPLES_BY_SECTION_AND_DEPTH.get((path[0], len(path)), named_region)
