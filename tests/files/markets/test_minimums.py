"""Soft floors, reserves and shares in a market file."""

import re

import pytest
from hypothesis import given

from floormatch.errors import InputError
from floormatch.files.markets.edits import edited
from floormatch.files.markets.writer import market_data
from tests.markets import varied_documents, with_reserves, with_soft_floors
from tests.support import build

BASE = {"doctors": {"a": ["h"], "b": ["h"]}, "types": {"local": ["a"], "young": ["b"]}}


def with_hospital(**spec):
    return BASE | {"hospitals": {"h": {"capacity": 20} | spec}}


def test_a_share_is_rounded_down_for_a_ceiling_and_otherwise_up():
    types = {"local": {"floor": "1%", "ceiling": "19.9 %"}, "young": {"reserve": "15%"}}
    market = build(with_hospital(floor="12.5%", types=types))
    assert [(rule.floor, rule.ceiling) for rule in market.constraints.rules] == [(3, None), (1, 3)]
    assert [reserve.seats for reserve in market.reserves.written] == [3]


def test_a_share_follows_the_capacity_when_the_market_is_written_and_edited():
    data = market_data(build(with_hospital(floor="50%", types={"local": {"reserve": "15%"}})))
    data["hospitals"]["h"]["capacity"] = 40
    market = build(data)
    assert (market.constraints.rules[0].floor, market.reserves.written[0].seats) == (20, 6)
    with pytest.raises(InputError, match="is the share '50%'"):
        edited(data, ["hospitals.h.floor+=1"])


@given(varied_documents(lambda rng, d: with_soft_floors(rng, with_reserves(rng, d))))
def test_a_written_market_keeps_its_minimums_in_their_order(document):
    def minimums(market):
        rules = [rule for rule in market.constraints.rules if rule.floor]
        return (
            [(r.name, r.type and r.type.name, r.floor, r.soft) for r in rules],
            [(r.hospital, r.type.name, r.seats) for r in market.reserves.written],
            market.reserves.on_top,
        )

    assert minimums(build(market_data(build(document)))) == minimums(build(document))


def with_region(**spec):
    return with_hospital() | {"regions": {"r": {"hospitals": ["h"]} | spec}}


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (
            with_hospital(types={"local": {"reserve": 15}, "young": {"reserve": 6}}),
            "hospitals.h.types: the reserves come to 21 seats, and the capacity is 20",
        ),
        (
            with_hospital(types={"local": {"reserve": "51%"}, "young": {"reserve": "49%"}}),
            "21 seats, with each share rounded up",
        ),
        (with_hospital(floor=2, soft=True, may_close=True), "h.soft: a floor can't be soft at"),
        (
            with_hospital(may_close=True, types={"local": {"floor": 1, "soft": True}}),
            "local.soft: a floor can't be soft at",
        ),
        (with_hospital(soft=True), "h.soft: only a floor can be soft"),
        (with_region(ceiling=3, soft=True), "r.soft: only a floor can be soft"),
        (with_region(floor="10%"), "r.floor: '10%' is a share, which only a hospital's own"),
        (with_region(types={"local": {"reserve": 1}}), "`reserve` belongs under one of a hosp"),
        (with_hospital(reserve=2), "`reserve` belongs under one of a hospital's types"),
        (with_hospital(floor="120%"), "'120%' is no share"),
        (with_hospital(capacity="50%"), "'50%' is a share"),
        (with_hospital() | {"reserves": "ontop"}, "Did you mean 'on-top'?"),
        (
            with_hospital() | {"any_of": [{"r": {"hospitals": ["h"], "floor": 1, "soft": True}}]},
            "The floors of `any_of` can't be soft",
        ),
    ],
)
def test_bad_input_is_told_its_place_cause_and_mend(document, message):
    with pytest.raises(InputError, match=re.escape(message)):
        build(document)
