"""A market with reserves is solved and audited as the larger one that its twin writes out."""

from contextlib import suppress
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from floormatch.errors import NotApplicableError
from floormatch.mechanisms.running.mechanism import LOSSES_TO_RESERVES
from floormatch.mechanisms.running.registry import NAMES, mechanism_named
from floormatch.preparation.reserves import in_parts
from floormatch.stability.audit import audit
from floormatch.stability.enumeration import stable_matchings
from floormatch.stability.wanted_moves import WantedMoves
from tests.markets import EXTRAS, UNLISTED, ruled_market, varied_documents, with_reserves
from tests.stability.checking import ALL
from tests.support import build, mechanism_for, named, numbered, solver
from tests.twins import manipulation, stability
from tests.twins.model import Model
from tests.twins.reserves import Larger

SMALL = {"most_doctors": 4, "most_hospitals": 3}
UNRANKED = ("serial-dictatorship", "min-rank", "greedy", "generous")


def takers(market):
    found = []
    for name in NAMES:
        with suppress(NotApplicableError):
            found.append((name, mechanism_for(name, market)))
    return found


@given(varied_documents(with_reserves))
def test_the_implied_lists_are_the_written_ones(document):
    ours, theirs = in_parts(build(document)), build(Larger(document).document)
    assert ours.capacities == theirs.capacities
    assert ours.fixed == theirs.fixed
    parts = range(len(ours.hospitals))
    for doctor in range(len(ours.doctors)):
        order = list(theirs.order(doctor))
        assert list(ours.order(doctor)) == order
        assert sorted(order, key=lambda part: ours.doctor_key(doctor, part)) == order
        for part in parts:
            assert ours.acceptable(doctor, part) == theirs.acceptable(doctor, part)
            assert ours.hospital_rank(part, doctor) == theirs.hospital_rank(part, doctor)


@settings(max_examples=settings().max_examples * 2)
@given(st.data())
def test_each_mechanism_gives_its_outcome_of_the_larger_market(data):
    extras = data.draw(st.sampled_from([(), ("ceilings",), EXTRAS, (*EXTRAS, "closing")]))
    document = data.draw(varied_documents(with_reserves, extras=extras, most_doctors=7))
    market = build(document)
    for name, mechanism in takers(market):
        if name in UNRANKED:
            assert not market.reserves
            continue
        ours = solver(name)(document)
        closed = []
        if ours and not mechanism.ignores_rules:
            closed = [market.hospitals[h] for h in mechanism.run(market).closed]
        if ours or not market.constraints.may_close:
            larger = Larger(document, closed)
            assert ours == larger.folded(solver(name)(larger.document)), name


@given(varied_documents(with_reserves, **SMALL), st.randoms())
def test_an_audit_seats_each_staff_and_judges_the_larger_market(document, rng):
    market, larger, feasible = build(document), Larger(document), Model(document).feasible
    for matching in rng.sample(feasible, min(3, len(feasible))):
        seated = larger.seated(matching)
        wanted = WantedMoves(market, numbered(market, matching))
        assert list(wanted.matching) == numbered(build(larger.document), seated)
        for notion in ("floor-respecting", "pairwise", "pareto"):
            verdict = audit(wanted, ALL[notion]).verdict
            assert verdict == stability.verdict(larger.model, seated, notion)


def test_a_floor_over_several_parts_lets_one_part_lose_a_doctor():
    reserves = {"local": {"reserve": 1}, "abroad": {"reserve": 1}}
    market = build(
        {
            "doctors": {"ada": ["hills", "city"], "ben": ["city", "hills"]},
            "hospitals": {
                "city": {"capacity": 2, "floor": 1, "types": reserves},
                "hills": {"capacity": 1, "floor": 1},
            },
            "types": {"local": ["ada"], "abroad": []},
        }
    )
    wanted = WantedMoves(market, numbered(market, {"ada": "city", "ben": "hills"}))
    assert audit(wanted, ALL["floor-respecting"]).verdict == "blocked"


@given(varied_documents(with_reserves, **SMALL), st.randoms())
def test_floors_over_parts_are_audited_as_the_regions_of_the_larger_market(document, rng):
    """Both sides are the fast audit, so that every feasible matching can be tried."""
    for spec in document["hospitals"].values():
        spec["floor"] = rng.randint(0, min(spec["capacity"], 2))
    market, larger = build(document), Larger(document)
    written_out, notion = build(larger.document), ALL["floor-respecting"]
    for matching in Model(document).feasible:
        ours = WantedMoves(market, numbered(market, matching))
        theirs = WantedMoves(written_out, numbered(written_out, larger.seated(matching)))
        assert audit(ours, notion).verdict == audit(theirs, notion).verdict


@given(varied_documents(with_reserves, **SMALL))
def test_the_stable_matchings_are_those_that_are_stable_once_seated(document):
    market, larger = build(document), Larger(document)
    found = [named(market, m) for m, _ in stable_matchings(market, ALL["floor-respecting"])]
    feasible = Model(document).feasible
    stable = [m for m in feasible if stability.verdict(larger.model, larger.seated(m)) != "blocked"]
    assert sorted(found, key=str) == sorted(stable, key=str)


@pytest.mark.parametrize("seed", range(12))
def test_an_audit_of_implied_tails_agrees_with_one_of_written_lists(seed):
    rng = Random(seed)
    document = with_reserves(rng, ruled_market(rng, False, UNLISTED[0], ("ceilings",), 30, 12))
    document["doctors"] = {d: listed[:1] for d, listed in document["doctors"].items()}
    for spec in [*document["hospitals"].values(), *document["regions"].values()]:
        spec.pop("floor", None)
    market, larger = build(document), Larger(document)
    written_out = build(larger.document)
    for name in ("two-stage", "adaptive-da"):
        matching = solver(name)(document)
        ours = WantedMoves(market, numbered(market, matching))
        theirs = WantedMoves(written_out, numbered(written_out, larger.seated(matching)))
        for notion in ("floor-respecting", "strong", "pareto"):
            assert audit(ours, ALL[notion]).verdict == audit(theirs, ALL[notion]).verdict
        for doctor in range(len(market.doctors)):
            assert set(ours.envy(doctor)) == set(theirs.envy(doctor))


@given(st.data())
def test_each_mechanism_keeps_its_promises(data):
    extras = data.draw(st.sampled_from([(), ("ceilings",), EXTRAS]))
    document = data.draw(varied_documents(with_reserves, [False], extras=extras, **SMALL))
    market, model, larger = build(document), Model(document), Larger(document)
    name, mechanism = data.draw(st.sampled_from(takers(market)))
    matching = solver(name)(document)
    if matching not in model.feasible:
        return
    seated = larger.seated(matching)
    holds = {
        "floor_respecting_stable": lambda: stability.verdict(larger.model, seated) == "stable",
        "pareto_efficient": lambda: stability.verdict(larger.model, seated, "pareto") == "stable",
        "fair": lambda: not stability.envious(model, matching),
        "non_wasteful": lambda: not stability.claiming_free_seat(model, matching),
        "strategy_proof": lambda: (
            not any(manipulation.doctors_can_gain(model, solver(name), [d]) for d in model.doctors)
        ),
    }
    assert [promise for promise in mechanism.guarantees(market) if not holds[promise]()] == []


SCHOOL = {
    "doctors": {d: ["north"] for d in ("ann", "bo", "cy", "di")},
    "hospitals": {"north": {"capacity": 2, "types": {"local": {"reserve": 1}}}},
    "types": {"local": ["ann", "di"]},
}


@pytest.mark.parametrize(("way", "admitted"), [("minimum", "ann bo"), ("on-top", "ann di")])
def test_one_who_would_get_in_anyway_uses_up_a_reserve_unless_it_is_on_top(way, admitted):
    matching = solver("two-stage")(SCHOOL | {"reserves": way})
    assert [d for d, h in matching.items() if h] == admitted.split()


def test_each_mechanism_that_takes_reserves_states_what_they_cost():
    taking = [one for one in map(mechanism_named, NAMES) if "reserves" in one.takes]
    assert taking
    assert [m.name for m in taking if not m.losses.items() >= LOSSES_TO_RESERVES.items()] == []


@pytest.mark.parametrize("name", UNRANKED)
def test_a_mechanism_that_reads_no_ranking_points_to_soft_floors(name):
    with pytest.raises(NotApplicableError, match=f"^{name} .*`reserve`.*`soft: true`"):
        mechanism_named(name).check_applies(build(SCHOOL))


def test_under_a_ceiling_even_a_minimum_guarantee_can_be_blocked_once_staffs_are_seated_anew():
    """y wins the one place through b's reserve. Seated anew she is in a's, where x outranks her."""
    document = {
        "doctors": {"w": [], "x": ["h"], "y": ["h"]},
        "hospitals": {"h": {"capacity": 2, "types": {"a": {"reserve": 1}, "b": {"reserve": 1}}}},
        "regions": {"r": {"hospitals": ["h"], "ceiling": 1}},
        "types": {"a": ["w", "x", "y"], "b": ["y"]},
        "unlisted": "unacceptable",
    }
    market, matching, larger = build(document), solver("two-stage")(document), Larger(document)
    assert matching == {"w": None, "x": None, "y": "h"}
    assert stability.verdict(larger.model, larger.seated(matching)) == "blocked"
    assert mechanism_named("two-stage").guarantees(market) == ()
