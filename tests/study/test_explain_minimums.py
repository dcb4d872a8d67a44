"""Letters under soft floors, reserves and waiting lists are held to the same twins."""

import re
from random import Random

from hypothesis import example, given
from hypothesis import strategies as st

import floormatch
from tests.markets import with_reserves, with_soft_floors
from tests.minimums import bending_documents, bending_market
from tests.stability.checking import with_ties
from tests.study.rounds import mechanisms_taking, strict
from tests.study.test_explain import check_all, everyone
from tests.twins.reasons import Round, check_letter
from tests.twins.soft import bounds_of, hardened

BENDING = bending_documents(with_soft_floors, with_reserves)
SCHOOL = {
    "doctors": {name: ["city", "hills"] for name in ("ada", "ben", "cem", "dia")},
    "types": {"local": ["dia"]},
    "hospitals": {
        "city": {
            "capacity": 2,
            "ranking": ["ada", "ben", "cem", "dia"],
            "types": {"local": {"reserve": 1}},
        },
        "hills": {"capacity": 4},
    },
}


def letters(document, **options):
    answer = floormatch.explain(floormatch.from_dict(document), **options)
    return {entry.doctor: entry.text for entry in answer.doctors}


def check_levels(document, explained):
    """Each floor that a letter names has the figure that was written, whatever its level."""
    written = {spec["floor"] for spec in bounds_of(document) if spec.get("soft")}
    for entry in explained.doctors:
        named = [floor for said in entry.preferred for floor in (*said.floors, *said.kept_for)]
        for floor in (*named, *entry.held_for):
            assert floor.level is None or floor.level < floor.floor in written


@given(BENDING, st.integers(0, 2**32))
def test_under_every_mechanism_and_of_any_matching_each_reason_is_true(document, seed):
    rng = Random(seed)
    document = with_ties(rng, document) if rng.random() < 0.3 else document
    market, model = floormatch.from_dict(document), strict(hardened_with_ties(document))
    for mechanism in mechanisms_taking(document):
        solution = floormatch.solve(market, mechanism)
        explained = floormatch.explain(market, mechanism, **everyone(model))
        check_all(Round(model, document, solution.assignment, mechanism, solution.stage), explained)
        check_levels(document, explained)
    matching = rng.choice(model.feasible)
    explained = floormatch.explain(market, matching=matching, **everyone(model))
    check_all(Round(model, document, matching), explained)


def hardened_with_ties(document):
    """The document with its floors at their levels, and its lists as they were written."""
    hard = hardened(strict(document).document)
    for name, spec in hard["hospitals"].items():
        if "ranking" not in document["hospitals"][name]:
            spec.pop("ranking", None)
        else:
            spec["ranking"] = document["hospitals"][name]["ranking"]
    del hard["priority"]
    return hard | {key: document[key] for key in ("doctors", "priority") if key in document}


@given(BENDING, st.randoms(use_true_random=True))
@example(bending_market(Random(4194305), (with_soft_floors, with_reserves)), Random(0))
def test_after_the_waiting_lists_have_moved_each_reason_is_true(document, rng):
    market, model = floormatch.from_dict(document), strict(hardened(document))
    earlier = rng.choice(model.feasible)
    published = {d: h for d, h in earlier.items() if h is not None}
    takers = [name for name in mechanisms_taking(document) if name not in ("da", "hospital-da")]
    for mechanism, keep in ((rng.choice(takers), None), (rng.choice(takers), earlier)):
        solution = floormatch.solve(market, mechanism, keep=keep, move_up=True)
        explained = floormatch.explain(market, matching=solution, **everyone(model))
        assert explained.mechanism == mechanism
        if not (keep or solution.moved_up):
            assert (
                explained.doctors
                == floormatch.explain(market, mechanism, **everyone(model)).doctors
            )
            continue
        round_ = Round(model, document, solution.assignment, None, None, keep and published)
        for entry in explained.doctors:
            check_letter(round_, entry)
            assert entry.moved_up == (entry.doctor in solution.moved_up)
            assert not re.search("your turn|held back|aims|as few", entry.text)


def test_a_letter_names_the_reserve_and_the_cutoff_that_applied_to_its_reader():
    text = letters(SCHOOL)
    assert (
        "- city (your 1st choice) gave reserved places to doctors in the category local, and "
        "filled the others with doctors whom it ranks above you (you were 2nd; the last admitted "
        "to a place open to you was 1st)."
    ) in text["ben"]
    assert "Your place is one that was reserved for doctors in the category local." in text["dia"]
    assert "reserved" not in text["ada"]


def test_a_hospitals_account_has_its_reserves_and_its_waiting_list():
    (city,) = floormatch.explain(floormatch.from_dict(SCHOOL), hospitals=["city"]).hospitals
    assert "Reserved for local: 1 seat, taken by dia." in city.text
    assert "Waiting list, in its order: ben (its 2nd) and cem (its 3rd)." in city.text


def test_a_soft_floor_is_told_with_its_level_and_what_was_asked():
    document = {
        "doctors": {"ada": ["city", "hills"], "ben": ["city", "hills"]},
        "hospitals": {"city": {"capacity": 2}, "hills": {"capacity": 4, "floor": 3, "soft": True}},
    }
    told = "the minimum for hills (2 doctors, lowered from the 3 asked for)"
    assert told in letters(document)["ada"]
    (hills,) = floormatch.explain(floormatch.from_dict(document), hospitals=["hills"]).hospitals
    assert "with a soft floor of 3, of which 2 can be met" in hills.text
