"""One letter covers all of a doctor's posts, and each reason in it is held to a twin."""

import json
import re
from collections import Counter
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import floormatch
from tests.study.rounds import mechanisms_taking, rounds_with_posts
from tests.twins.post_reasons import PostsRound, check_posts_letter

CAMP = {
    "doctors": {"ada": ["kiln", "loom", "lake"], "ben": ["kiln", "lake", "loom"]},
    "hospitals": {name: {"capacity": 2} for name in ("kiln", "loom", "lake")},
    "unlisted": "unacceptable",
    "posts": 2,
}


def explain_and_check(model, matching, /, **source):
    market = floormatch.from_dict(model.document)
    explained = floormatch.explain(
        market, doctors=model.doctors, hospitals=model.hospitals, **source
    )
    check_all(PostsRound(model, model.document, matching, explained.mechanism), explained)


def check_all(round_, explained):
    """Hold each letter to the twins, and each hospital's account to the letters."""
    matching, told = round_.matching, Counter()
    for entry in explained.doctors:
        reasons = check_posts_letter(round_, entry)
        told.update(zip((said.hospital for said in entry.preferred), reasons, strict=True))
        assert set(re.findall(r"\bd\d+", json.dumps(entry.to_dict()))) == {entry.doctor}
        assert not re.search(r"None|per_doctor|[`{}]|  |\.\.", entry.text)
        assert all(hospital in entry.text for hospital in matching[entry.doctor])
    heard = {(e.hospital, why): n for e in explained.hospitals for why, n in e.turned_away.items()}
    assert heard == told
    for entry in explained.hospitals:
        waiting = [one.doctor for one in entry.waiting_list]
        assert len(set(waiting)) == len(waiting)
        assert not any(entry.hospital in matching[doctor] for doctor in waiting)


@given(rounds_with_posts())
def test_under_every_mechanism_each_reason_is_true(model):
    market = floormatch.from_dict(model.document)
    for mechanism in set(mechanisms_taking(model.document)) - {"da", "hospital-da"}:
        posts = floormatch.solve(market, mechanism).posts
        matching = {d: tuple(h for h in model.hospitals if h in own) for d, own in posts.items()}
        explain_and_check(model, matching, mechanism=mechanism)


@given(rounds_with_posts(), st.integers(0, 2**32))
def test_of_a_given_matching_only_what_is_true_is_said(model, seed):
    matching = Random(seed).choice(model.feasible)
    explain_and_check(model, matching, matching={d: list(own) for d, own in matching.items()})


def letter_to(doctor, document, matching):
    answer = floormatch.explain(floormatch.from_dict(document), matching=matching, doctors=[doctor])
    return answer.doctors[0].text


def test_a_clash_names_her_own_place_and_the_slot():
    morning = {"regions": {"morning": {"hospitals": ["kiln", "loom"], "per_doctor": 1}}}
    text = letter_to("ada", CAMP | morning, {"ada": ["kiln", "lake"], "ben": ["kiln", "lake"]})
    assert text.splitlines()[2:] == [
        "You have been placed at kiln (your 1st choice) and lake (your 3rd choice). That is as "
        "many places as you may have.",
        "- loom (your 2nd choice) clashes with your place at kiln, as you may have only 1 in "
        "morning.",
    ]


def test_whoever_is_kept_apart_is_not_named():
    apart = CAMP | {"apart": [["ada", "ben"]]}
    text = letter_to("ben", apart, {"ada": ["kiln"], "ben": ["lake", "loom"]})
    assert "had a free place, but it had someone from whom you were to be kept apart." in text
    assert "ada" not in text


def test_a_revision_that_takes_one_post_away_is_known_for_what_it_is():
    published = {"ada": ["kiln", "loom"], "ben": ["kiln", "lake"]}
    market = floormatch.from_dict(CAMP | {"forbidden": {"ada": ["kiln", "lake"]}})
    revised = floormatch.solve(market, keep=published)
    explained = floormatch.explain(market, matching=revised, doctors=["ada"])
    assert explained.given.places == "same"
    assert "You no longer have a place at kiln." in explained.doctors[0].text
    assert "as few published places as the rules allow" in explained.doctors[0].text


def test_beside_a_reserve_da_gives_nobody_a_hospital_twice():
    kiln = {"capacity": 3, "types": {"new": {"reserve": 1}}}
    reserved = {"types": {"new": ["ada"]}, "hospitals": CAMP["hospitals"] | {"kiln": kiln}}
    solution = floormatch.solve(floormatch.from_dict(CAMP | reserved), "da")
    assert solution.posts == {"ada": ["kiln", "loom"], "ben": ["kiln", "lake"]}
    assert not solution.guarantees.floor_respecting_stable


def test_under_max_points_a_letter_gives_the_aims_and_her_own_points():
    one_kiln = {"hospitals": CAMP["hospitals"] | {"kiln": {"capacity": 1}}}
    market = floormatch.from_dict(CAMP | one_kiln | {"points": {"ada": [5, 4, 3], "ben": [9, 1]}})
    text = floormatch.explain(market, "max-points", doctors=["ada"]).doctors[0].text
    assert (
        "- kiln (your 1st choice) gave its places to other doctors, in line with the aims" in text
    )
    assert "as many doctors as possible one place, then as many as possible two" in text
    assert "the most points in all" in text
    assert "Your own result is worth 7 points." in text


def revised_letter_to(doctor, document, published):
    market = floormatch.from_dict(document)
    revised = floormatch.solve(market, keep=published)
    return floormatch.explain(market, matching=revised, doctors=[doctor]).doctors[0]


@pytest.mark.parametrize("mechanism", ["two-stage", "min-rank"])
def test_a_published_post_is_known_as_kept_after_she_has_gained_a_better_one(mechanism):
    entry = revised_letter_to("ada", CAMP | {"mechanism": mechanism}, {"ada": ["lake"]})
    assert [post.hospital for post in entry.posts] == ["kiln", "lake"]
    assert "- loom (your 2nd choice) has a free place, but the places already" in entry.text


def test_a_ceiling_that_her_own_published_place_fills_is_not_given_as_the_reason():
    shore = {"regions": {"shore": {"hospitals": ["kiln", "lake"], "ceiling": 1}}}
    entry = revised_letter_to("ada", CAMP | shore, {"ada": ["loom", "lake"]})
    assert [(said.reason, said.in_place_of) for said in entry.preferred] == [
        ("places-kept", "lake")
    ]


@pytest.mark.parametrize(("posts", "lost"), [(1, "lake"), (0, "kiln and lake")])
def test_a_doctor_whose_posts_have_fallen_is_told_which_places_she_has_lost(posts, lost):
    fewer = CAMP | {"posts": {"ada": posts, "ben": 2}}
    entry = revised_letter_to("ada", fewer, {"ada": ["lake", "kiln"]})
    assert f"You no longer have a place at {lost}." in entry.text
    assert (entry.published_at, entry.published_posts) == ("kiln", ("kiln", "lake"))


def test_in_a_revision_the_aims_are_claimed_only_beside_the_published_places():
    document = {
        "doctors": {"ada": ["kiln", "loom"], "ben": ["kiln", "loom"], "cem": ["kiln", "lake"]},
        "hospitals": {name: {"capacity": 1} for name in ("kiln", "loom", "lake")},
        "unlisted": "unacceptable",
        "mechanism": "min-rank",
    }
    entry = revised_letter_to("cem", document, {"ada": "loom"})
    assert "With the published places settled, no result within the rules" in entry.text


def test_a_second_post_that_comes_after_a_first_is_not_put_down_to_the_lottery():
    document = {
        "doctors": {"ada": ["kiln", "loom"], "ben": ["loom"]},
        "hospitals": {"kiln": {"capacity": 1}, "loom": {"capacity": 1}},
        "unlisted": "unacceptable",
        "posts": {"ada": 2},
        "priority": "lottery",
    }
    entries = (
        floormatch.explain(floormatch.from_dict(document | {"seed": seed})).doctors[0]
        for seed in range(20)
    )
    entry = next(entry for entry in entries if entry.priority == 1)
    assert (
        "- loom (your 2nd choice) filled its places with doctors who came before you" in entry.text
    )
    assert "Turns for first places went in that order" in entry.text
