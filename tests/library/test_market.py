"""A market's rules, as a program reads them."""

import pytest

import floormatch

MARKET = floormatch.from_dict(
    {
        "doctors": {name: ["city", "coast", "hills"] for name in ("ada", "ben", "cem")},
        "types": {"maths": ["cem", "ada"]},
        "hospitals": {
            "city": {"capacity": 3, "types": {"maths": {"floor": 1, "ceiling": 2}}},
            "coast": {"capacity": 1},
            "hills": {"capacity": 4, "floor": 3, "may_close": True},
        },
        "regions": {"rural": {"hospitals": ["coast", "hills"], "ceiling": 4}},
        "any_of": [{"day": {"hospitals": ["city", "coast"], "floor": 2}}],
        "fixed": {"ben": "city"},
    }
)


def test_floors_and_ceilings():
    assert [(r.name, r.kind, r.entry, r.hospitals, r.type, r.floor) for r in MARKET.floors] == [
        ("city", "hospital", None, ("city",), "maths", 1),
        ("hills", "hospital", None, ("hills",), None, 3),
        ("day", "any_of", 1, ("city", "coast"), None, 2),
    ]
    assert [(r.name, r.kind, r.hospitals, r.type, r.ceiling) for r in MARKET.ceilings] == [
        ("city", "hospital", ("city",), "maths", 2),
        ("rural", "region", ("coast", "hills"), None, 4),
    ]


def test_the_rest():
    assert MARKET.regions == {"rural": ("coast", "hills")}
    assert MARKET.types == {"maths": ("ada", "cem")}
    assert (MARKET.may_close, MARKET.fixed) == (("hills",), {"ben": "city"})


def test_none_can_be_changed():
    for mapping in (MARKET.regions, MARKET.types, MARKET.fixed):
        with pytest.raises(TypeError):
            mapping["new"] = ()
    with pytest.raises(AttributeError):
        MARKET.floors[0].floor = 0
    with pytest.raises(AttributeError):
        MARKET.floors = ()


def test_a_mechanism_of_ones_own_sees_them_as_written():
    seen = []

    def all_to_the_city(market):
        seen.append((market.floors, market.ceilings))
        return dict.fromkeys(market.doctors, "city")

    floormatch.solve(MARKET, all_to_the_city)
    assert set(seen) == {(MARKET.floors, MARKET.ceilings)}
