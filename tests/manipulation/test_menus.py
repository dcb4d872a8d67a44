"""The search by menus reaches every outcome that some order reaches, whether or not it pays."""

from itertools import permutations
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch import clock
from floormatch.errors import InfeasibleError
from floormatch.manipulation.doctors import Doctors
from floormatch.manipulation.menus import cover_by_menus, idle_at_the_top
from floormatch.manipulation.search import find_manipulations
from floormatch.market import Outcome
from floormatch.market.watched import WatchedList, open_entries
from floormatch.mechanisms.running.registry import NAMES, mechanism_named
from tests.manipulation.markets import markets_for
from tests.support import build, mechanism_for

BY_MENUS = [name for name in NAMES if name != "hospital-da" and not mechanism_named(name).optimises]


def outcome(mechanism, market, doctor, listed):
    reported = market.with_preferences({doctor: listed})
    if isinstance(listed, WatchedList):
        _ = reported.partners
        listed.forget()
    try:
        return tuple(mechanism.run(reported).matching)
    except InfeasibleError:
        return None


def reached_by_menus(mechanism, market, doctor, names, wanted):
    """The outcomes of the search's runs; None if the list isn't read only to choose from."""
    reached = set()

    def run(watched):
        reached.add(outcome(mechanism, market, doctor, watched))

    first = WatchedList(names)
    run(first)
    if not first.only_chosen_from:
        return None
    assert sum(trial.settled for trial in cover_by_menus(first, set(wanted), run)) == pytest.approx(
        1
    )
    return reached


@pytest.mark.parametrize("name", BY_MENUS)
@settings(max_examples=settings.default.max_examples // 3)
@given(data=st.data())
def test_the_runs_reach_what_every_order_reaches(name, data):
    market = build(data.draw(markets_for(name, most_doctors=7)).document)
    mechanism = mechanism_for(name, market)
    for doctor in market.entrants:
        names = list(market.order(doctor))
        reached = reached_by_menus(mechanism, market, doctor, names, wanted=names)
        backwards = reached_by_menus(mechanism, market, doctor, names[::-1], wanted=names)
        assert backwards == reached
        if reached is None:
            continue
        every = {outcome(mechanism, market, doctor, order) for order in permutations(names)}
        assert reached == every
        for hospital in names:
            pruned = reached_by_menus(mechanism, market, doctor, names, wanted=[hospital])
            assert any(m[doctor] == hospital for m in pruned) == any(
                m[doctor] == hospital for m in every
            )


@pytest.mark.parametrize("name", BY_MENUS)
@settings(max_examples=settings.default.max_examples // 10)
@given(data=st.data(), seed=st.integers())
def test_watching_changes_no_outcome_and_an_idle_hospital_changes_none(name, data, seed):
    market = build(data.draw(markets_for(name, most_doctors=14, most_hospitals=6)).document)
    mechanism, rng = mechanism_for(name, market), Random(seed)
    for doctor in market.entrants:
        names = list(market.order(doctor))
        rng.shuffle(names)
        watched, plain = WatchedList(names), outcome(mechanism, market, doctor, names)
        assert outcome(mechanism, market, doctor, watched) == plain
        for idle in idle_at_the_top(watched):
            moved = [idle, *(h for h in names if h != idle)]
            assert outcome(mechanism, market, doctor, moved) == plain


def search(market, run, agents):
    with clock.limited_to(600):
        return find_manipulations(Doctors(market, run), agents, 1)


def test_a_stage_2_doctor_needs_a_run_for_each_member_of_her_set():
    hospitals = {f"h{i}": {"capacity": 1, "floor": int(i % 3 == 2)} for i in range(12)}
    names = list(hospitals)
    market = build({"doctors": dict.fromkeys("abcd", names), "hospitals": hospitals})
    mechanism, runs = mechanism_for("two-stage", market), []

    def run(watched):
        runs.append(outcome(mechanism, market, 0, watched)[0])

    first = WatchedList(range(12))
    run(first)
    list(cover_by_menus(first, set(range(12)), run))
    assert runs == [2, 5, 8, 11]
    # Her first run shows that the two better hospitals are closed, so the search needs no more.
    result = search(market, mechanism.run, [0])
    assert (result.verdict, result.reports_tried) == ("none", 2)


def password(secret):
    """A mechanism for one doctor, who gets hospital 0 only after choosing the `secret` ones."""

    def run(market):
        chosen = []
        for hospital in open_entries(market.preferences[0], lambda h: h != 5):
            if chosen == secret or hospital == 4:
                return Outcome([hospital])
            chosen.append(hospital)
        raise AssertionError("hospital 4 is always open")

    return run


def one_doctor():
    hospitals = {f"h{i}": {"capacity": 1} for i in range(6)}
    order = ["h0", "h4", "h1", "h2", "h3", "h5"]
    return build({"doctors": {"a": order}, "hospitals": hospitals})


def test_a_lie_that_lies_several_choices_deep_is_found():
    result = search(one_doctor(), password([3, 1, 2]), [0])
    assert list(result.found[0,].reports[0][:4]) == [3, 1, 2, 0]


def test_a_mechanism_that_rereads_only_some_orders_gets_no_verdict():
    def fickle(market):
        result = password([3, 1, 2])(market)
        listed = market.preferences[0]
        if isinstance(listed, WatchedList) and listed.entries[0] != 0:
            list(listed)
        return result

    with pytest.raises(AssertionError, match="promises"):
        search(one_doctor(), fickle, [0])


def test_a_supplied_mechanism_is_not_trusted_to_leave_her_where_she_chose():
    def moves_her_afterwards(market):
        chosen = next(open_entries(market.preferences[0], lambda h: h != 0))
        return Outcome([0 if chosen == 3 else chosen])

    with clock.limited_to(600):
        liars = Doctors(one_doctor(), moves_her_afterwards, supplied=True)
        assert find_manipulations(liars, [0], 1).verdict == "found"
