"""The waiting lists' step, alone and after places are kept."""

from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.market import Outcome
from floormatch.mechanisms.running.keeping import keep, keep_and_move_up
from floormatch.mechanisms.running.moving_up import moved_up, waiting_lists
from floormatch.mechanisms.running.registry import mechanism_named
from tests.markets import EXTRAS, ruled_models, varied_documents, with_reserves
from tests.support import build, named, numbered, solver
from tests.twins import free_seats, stability
from tests.twins.model import Model
from tests.twins.reserves import Larger

TWO_STAGE = mechanism_named("two-stage")
more = settings(max_examples=settings().max_examples * 2)


def after_moving_up(model, matching):
    market = build(model.document)
    outcome = moved_up(market, Outcome(numbered(market, matching)))
    return named(market, outcome.matching), [market.doctors[d] for d in outcome.moved_up]


def published(market, matching):
    return {d: h for d, h in enumerate(numbered(market, matching)) if h is not None}


def nobody_can_move(model, matching):
    return not any(
        [*free_seats.single_moves(model, matching), *free_seats.openings(model, matching)]
    )


@more
@given(ruled_models(), st.randoms())
def test_the_first_hospital_takes_its_best_until_none_can(model, rng):
    for before in rng.sample(model.feasible, min(4, len(model.feasible))):
        expected = free_seats.after_single_moves(model, before)
        movers = [d for d in model.priority if expected[d] != before[d]]
        assert after_moving_up(model, before) == (expected, movers)


@more
@given(ruled_models(extras=(*EXTRAS, "closing", "closing")), st.randoms())
def test_nobody_loses_and_closed_hospitals_open_where_they_can(model, rng):
    for before in rng.sample(model.feasible, min(4, len(model.feasible))):
        after, movers = after_moving_up(model, before)
        assert after in model.feasible
        assert all(free_seats.prefers_as_written(model, d, after[d], before[d]) for d in movers)
        assert nobody_can_move(model, after)
        singly = free_seats.after_single_moves(model, before)
        assert after == singly or not nobody_can_move(model, singly)


@more
@given(ruled_models(extras=(*EXTRAS, "closing")), st.randoms())
def test_after_keeping_nobody_is_worse_off_than_by_keeping_alone(model, rng):
    market = build(model.document)
    places = published(market, rng.choice(model.matchings or model.feasible))
    kept = named(market, keep(market, TWO_STAGE, places).matching)
    after = named(market, keep_and_move_up(market, TWO_STAGE, places).matching)
    assert after in model.feasible
    assert nobody_can_move(model, after)
    for d in (market.doctors[doctor] for doctor in places):
        assert after[d] == kept[d] or free_seats.prefers_as_written(model, d, after[d], kept[d])


def with_reserves_and_no_rules(rng, document):
    for spec in document["hospitals"].values():
        spec.pop("floor", None)
    plain = {key: value for key, value in document.items() if key not in ("regions", "any_of")}
    return with_reserves(rng, plain) if rng.random() < 0.5 else plain


@more
@given(varied_documents(with_reserves_and_no_rules, unlisted=["unacceptable"], extras=()))
def test_after_a_withdrawal_from_a_stable_matching_the_result_is_stable(document):
    before = solver("two-stage")(document)
    gone = next((d for d, h in before.items() if h), None)
    if gone is None:
        return
    document = document | {"doctors": document["doctors"] | {gone: []}}
    market = build(document)
    outcome = keep_and_move_up(market, TWO_STAGE, published(market, before | {gone: None}))
    larger = Larger(document)
    assert not stability.envious(larger.model, larger.seated(named(market, outcome.matching)))
    assert not stability.claiming_free_seat(Model(document), named(market, outcome.matching))


WAITING = {
    "doctors": {"bo": ["robots", "chess"], "cy": ["robots", "chess"], "di": [["robots", "art"]]},
    "hospitals": {h: {"capacity": 1} for h in ("robots", "chess", "art")},
    "priority": ["di", "bo", "cy"],
    "unlisted": "unacceptable",
}


def test_one_without_a_place_waits_in_the_same_queue_and_a_tie_is_no_reason_to_move():
    before = {"bo": "chess", "cy": None, "di": "art"}
    for more_keys in ({}, {"place": "most"}):
        market = build(WAITING | more_keys)
        assert waiting_lists(market, numbered(market, before)) == [[0, 1], [1], []]
        outcome = keep_and_move_up(market, TWO_STAGE, published(market, before))
        assert named(market, outcome.matching) == {"bo": "robots", "cy": "chess", "di": "art"}
        assert outcome.moved_up == [0, 1]
