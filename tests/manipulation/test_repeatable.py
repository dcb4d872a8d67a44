"""A mechanism of one's own that gives two outcomes for one market is bad input."""

import os
from random import Random

import pytest

import floormatch

MARKET = floormatch.from_dict(
    {
        "doctors": {name: ["x", "y", "z"] for name in ("ada", "ben", "cem")},
        "hospitals": {name: {"capacity": 1} for name in "xyz"},
    }
)


def dictatorship(market, order):
    places = {}
    for doctor in order:
        places[doctor] = next(h for h in market.preferences[doctor] if h not in places.values())
    return places


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("asked", [{}, {"reports": "simple"}, {"side": "hospitals"}])
def test_a_lottery_that_is_not_seeded_afresh_is_refused(seed, asked):
    rng = Random(seed)

    def coin(market):
        return dictatorship(market, market.doctors[:: rng.choice([1, -1])])

    with pytest.raises(floormatch.InputError, match="coin gave two different outcomes"):
        floormatch.find_manipulation(MARKET, coin, **asked)


def test_a_lottery_that_is_seeded_afresh_is_searched():
    def lottery(market):
        return dictatorship(market, Random(7).sample(market.doctors, 3))

    assert floormatch.find_manipulation(MARKET, lottery).verdict == "none"


def test_a_lie_that_pays_only_once_is_refused():
    prizes = ["x"]

    def forgetful(market):
        lies = market.preferences["ada"] != ("x", "y", "z")
        return {"ada": prizes.pop() if lies and prizes else "z"}

    with pytest.raises(floormatch.InputError, match="forgetful gave two different outcomes"):
        floormatch.find_manipulation(MARKET, forgetful, agents=["ada"])


def test_a_mechanism_that_differs_between_processes_is_refused():
    parent = os.getpid()

    def local(market):
        return {"ada": "z" if os.getpid() == parent else "x"}

    with pytest.raises(floormatch.InputError, match="local gave two different outcomes"):
        floormatch.find_manipulation(MARKET, local, jobs=2)
