"""The audits judge posts and the parts of hospitals, and speak of doctors and whole hospitals."""

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st

import floormatch
from floormatch.answers.base.registry import schema_of
from floormatch.show.sentences.words import Words
from floormatch.show.views.checks import details
from tests.markets import with_reserves, with_soft_floors
from tests.minimums import bending_documents
from tests.stability.checking import a_third
from tests.study.rounds import rounds_with_posts
from tests.study.test_explain_minimums import SCHOOL
from tests.study.test_explain_posts import CAMP
from tests.support import command, refusal, write
from tests.twins import stability as twin
from tests.twins.model import Model
from tests.twins.reserves import Larger
from tests.twins.soft import hardened

pytestmark = pytest.mark.usefixtures("folder")


def check_whole(model, audit):
    """The witness has no step within a hospital, and its figures are those that were written."""
    for step in audit.witness.steps:
        listed = model.document["doctors"][step.doctor]
        assert step.from_ != step.to
        for place, rank in ((step.from_, step.from_rank), (step.to, step.to_rank)):
            assert rank == (listed.index(place) + 1 if place in listed else None)
    for consent in audit.witness.hospitals:
        ranking = model.document["hospitals"][consent.hospital].get("ranking", [])
        for d, rank in (consent.hires | consent.loses).items():
            assert rank == ranking.index(d) + 1 if d in ranking else rank > len(ranking)
    for names in (audit.witness.coalition.doctors, audit.witness.coalition.hospitals):
        assert len(set(names)) == len(names) > 0
    jsonschema.validate(audit.to_dict(), schema_of("check-stability"))


@a_third
@given(bending_documents(with_soft_floors, with_reserves), st.randoms(use_true_random=True))
def test_a_witness_speaks_of_whole_hospitals_and_holds_to_the_levels(document, rng):
    market, model = floormatch.from_dict(document), Model(hardened(document))
    old = rng.choice(model.feasible)
    for audit in (floormatch.check_stability(market, old), floormatch.check_pareto(market, old)):
        said = " ".join(map(str, details(Words(), audit)))
        short = [floor for floor in floormatch.solve(market).floors if floor.short_by]
        assert ("held to its level" in said) == any(floor.level < floor.floor for floor in short)
        if audit.witness:
            check_whole(model, audit)
            assert old | dict(audit.witness.moves) in model.feasible
            assert all(old[d] == h for d, h in audit.witness.reseated.items())


@given(bending_documents(with_reserves, most_doctors=3, most_hospitals=2))
def test_enumerate_lists_the_matchings_that_are_stable_once_seated(document):
    model = Model(document)
    listed = floormatch.enumerate_stable(floormatch.from_dict(document), limit=999).matchings
    if not model.may_close:
        larger = Larger(document)
        verdicts = [(m, twin.verdict(larger.model, larger.seated(m))) for m in model.feasible]
        unblocked = [(m, verdict) for m, verdict in verdicts if verdict != "blocked"]
        found = [(dict(one.assignment), one.verdict) for one in listed]
        assert sorted(map(str, found)) == sorted(map(str, unblocked))


def by_post(model, matching):
    """The matching of `of_posts`, with each doctor's fixed hospitals first and then her best."""
    places = dict.fromkeys(model.of_posts()["doctors"])
    for d, own in matching.items():
        in_order = [*model.fixed_at.get(d, []), *model.lists[d]]
        places |= {f"{d}#{i}": h for i, h in enumerate(sorted(own, key=in_order.index))}
    return places


@a_third
@given(rounds_with_posts(("apart",), most_doctors=3), st.randoms(use_true_random=True))
def test_the_checks_and_enumerate_judge_the_market_of_posts(model, rng):
    market, of_posts = floormatch.from_dict(model.document), Model(model.of_posts())
    listed = floormatch.enumerate_stable(market, limit=999).matchings
    found = {str({d: sorted(own) for d, own in one.posts.items()}): one.verdict for one in listed}
    assert len(found) == len(listed)
    stable = [m for m in model.feasible if str({d: sorted(m[d]) for d in m}) in found]
    for old in (*stable[:2], *rng.sample(model.feasible, min(3, len(model.feasible)))):
        given_ = {d: sorted(own) for d, own in old.items()}
        audit = floormatch.check_stability(market, given_)
        assert audit.verdict == found.get(str(given_), "blocked")
        if len(of_posts.doctors) <= 5:
            assert audit.verdict == twin.verdict(of_posts, by_post(model, old))
        if audit.witness:
            check_whole(model, audit)
            new = {d: tuple(sorted(own)) for d, own in audit.witness.posts.items()}
            assert old | new in model.feasible


def test_a_witness_says_which_reserve_agrees():
    matching = write("given.json", {"ada": "city", "ben": "city", "cem": "hills", "dia": "hills"})
    said = " ".join(command("check-stability", write("m.json", SCHOOL), matching).stdout.split())
    assert "dia moves up from hills (2nd choice) to city (1st choice)." in said
    assert (
        "city agrees for its seats reserved for local, where that type comes first: it gains dia "
        "(its 4th) and loses ben (its 2nd)."
    ) in said


@pytest.mark.parametrize(("document", "named"), [(SCHOOL, "`reserve`"), (CAMP, "`posts`")])
def test_ties_are_not_kept_beside_reserves_or_posts(document, named):
    assert named in refusal("check-pareto", write("m.json", document), "--ties", "keep")


@pytest.mark.parametrize("name", ["check-stability", "check-pareto", "enumerate"])
@pytest.mark.parametrize(
    ("more", "named"),
    [
        ({"together": [["ada", "ben"]]}, "`together`"),
        ({"regions": {"am": {"hospitals": ["kiln", "loom"], "per_doctor": 1}}}, "`per_doctor`"),
        ({"posts": {"ada": {"floor": 1, "ceiling": 2}}}, "floor on a doctor's posts"),
    ],
)
def test_posts_that_are_tied_together_are_refused_by_name(name, more, named):
    message = " ".join(refusal(name, write("m.json", CAMP | more)).split())
    assert named in message
    assert "give --matching to `validate`" in message


@pytest.mark.parametrize("name", ["check-stability", "check-pareto", "enumerate"])
def test_each_says_that_posts_are_judged_alone(name):
    assert "Each post is judged alone" in command(name, write("m.json", CAMP)).stdout
