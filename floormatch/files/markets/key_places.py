"""Where each key of a market file belongs. It is all derived from the models in `schema.py`."""

from collections.abc import Iterator
from functools import cache
from typing import get_args, get_origin

from pydantic import BaseModel

from floormatch.files.documents.yaml_events import Path
from floormatch.files.markets import schema

Pattern = tuple[str, ...]
"""A path in which `NAME` stands for any name of the user's, and `N` for any entry of a list."""

_ANY_NAME, _ANY_ENTRY = "NAME", "N"
_PLACES_IN_WORDS: dict[type[BaseModel], str] = {
    schema.MarketFile: "at the top level",
    schema.Hospital: "in a hospital",
    schema.Region: "in a region",
    schema.HospitalBounds: "under one of a hospital's types",
    schema.Bounds: "under one of a region's types",
    schema.Alternative: "in an entry of `any_of`",
}


@cache
def _models() -> dict[Pattern, type[BaseModel]]:
    """Each place that has keys of the format's own, with the model that lists those keys."""
    return dict(_models_within(schema.MarketFile, ()))


def _models_within(annotation: object, at: Pattern) -> Iterator[tuple[Pattern, type[BaseModel]]]:
    """The models that a type annotation holds at any depth, each after its place."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield at, annotation
        for key, field in annotation.model_fields.items():
            yield from _models_within(field.annotation, (*at, key))
        return
    if get_origin(annotation) is dict:
        at = (*at, _ANY_NAME)
    elif get_origin(annotation) is list:
        at = (*at, _ANY_ENTRY)
    for inner in get_args(annotation):
        yield from _models_within(inner, at)


def model_at(path: Path) -> type[BaseModel] | None:
    """The model of the mapping at this path; None where the keys are the user's own names."""
    for pattern, model in _models().items():
        if len(pattern) == len(path) and all(map(_fits, pattern, path)):
            return model
    return None


def _fits(wanted: str, given: str | int) -> bool:
    return wanted in (_ANY_NAME, _ANY_ENTRY, given)


def where_it_belongs(key: str) -> str | None:
    """The places that take this key, as the end of a sentence; None if the format has no such key.

    An example is "in a hospital (as `hospitals.NAME.may_close`)".
    """
    patterns = [pattern for pattern, model in _models().items() if key in model.model_fields]
    if not patterns:
        return None
    patterns.sort(key=len)
    *others, last = dict.fromkeys(map(_in_words, patterns))
    places = f"{', '.join(others)} or {last}" if others else last
    outermost = patterns[0]
    return f"{places} (as `{'.'.join(outermost)}.{key}`)" if outermost else places


def _in_words(pattern: Pattern) -> str:
    """The place as a person would say it, or by its path if there are no words for it."""
    return _PLACES_IN_WORDS.get(_models()[pattern]) or f"under `{'.'.join(pattern)}`"


def if_meant_as_key(name: str) -> str | None:
    """The advice for a faulty name that is also a key, and so may be a line indented wrongly."""
    where = where_it_belongs(name)
    return f"If `{name}` is meant as a key, it belongs {where}." if where else None
