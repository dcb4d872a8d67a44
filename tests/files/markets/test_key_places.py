"""A key in the wrong place is told where it belongs."""

from copy import deepcopy

import pytest

from floormatch.errors import InputError
from floormatch.files.markets import schema
from tests.support import build

SOUND = {
    "doctors": {"ada": ["city"], "ben": ["city"]},
    "hospitals": {"city": {"capacity": 2, "types": {"maths": {"floor": 1}}}},
    "regions": {"north": {"hospitals": ["city"], "types": {"maths": {"floor": 1}}}},
    "any_of": [{"day": {"hospitals": ["city"], "floor": 1}}],
    "types": {"maths": ["ada"]},
    "fixed": {"ben": "city"},
    "words": {"doctor": "pupil"},
}
PLACES = {
    schema.MarketFile: ((), "at the top level"),
    schema.Hospital: (("hospitals", "city"), "in a hospital"),
    schema.Region: (("regions", "north"), "in a region"),
    schema.HospitalBounds: (("hospitals", "city", "types", "maths"), "one of a hospital's types"),
    schema.Bounds: (("regions", "north", "types", "maths"), "one of a region's types"),
    schema.Alternative: (("any_of", 0, "day"), "in an entry of `any_of`"),
    schema.Words: (("words",), "under `words`"),
}


def fault_with(path, key, value="1"):
    data = deepcopy(SOUND)
    node = data
    for step in path:
        node = node[step]
    node[key] = value
    with pytest.raises(InputError) as raised:
        build(data)
    return str(raised.value)


@pytest.mark.parametrize("wrong", PLACES, ids=lambda model: model.__name__)
def test_every_key_is_sent_home_from_every_other_place(wrong):
    for home, (_, home_in_words) in PLACES.items():
        for key in home.model_fields.keys() - wrong.model_fields.keys():
            if wrong is schema.Hospital and key in ("region", "regions"):
                continue
            where = fault_with(PLACES[wrong][0], key).partition(" belongs ")[2]
            assert home_in_words in where, key


@pytest.mark.parametrize(
    ("path", "key", "value", "expected"),
    [
        ((), "may_close", "true", "in a hospital (as `hospitals.NAME.may_close`), not here. Move"),
        ((), "May-Close", "true", "`may_close` belongs in a hospital"),
        ((), "region", "district", "Did you mean 'regions'? `region` itself belongs under `words`"),
        (("hospitals", "city"), "ceiling", "1", "one hospital takes is its `capacity`"),
        (("hospitals", "city"), "region", "north", "Name this one in `regions.NAME.hospitals`"),
        (("regions", "north"), "capacity", "1", "a region takes is its `ceiling`"),
        (("hospitals",), "may_close", "true", "meant as a key, it belongs in a hospital"),
        (("hospitals",), "words", {"doctor": "pupil"}, "meant as a key, it belongs at the top"),
        (("doctors",), "unlisted", "last", "meant as a key, it belongs at the top"),
        (("doctors",), "priority", ["ben", "ada"], "meant as a key, it belongs at the top"),
        (("fixed",), "seed", "3", "meant as a key, it belongs at the top"),
        ((), "details", {"city": {"room": "B12"}}, "`hospitals.NAME.details`"),
    ],
)
def test_the_mend(path, key, value, expected):
    assert expected in fault_with(path, key, value)


def test_a_name_may_still_be_a_key_of_the_format():
    market = build({"doctors": {"priority": ["seed"]}, "hospitals": {"seed": {"capacity": 1}}})
    assert (market.doctors, market.hospitals) == (("priority",), ("seed",))
