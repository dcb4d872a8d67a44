"""`check-stability`, `check-pareto`, `enumerate` and `find-manipulation`."""

from copy import deepcopy

from tests.mixed.answers import EXIT_CODES, check_audit, gains_by_a_lie
from tests.mixed.rounds import on_mixed_rounds
from tests.twins import stability

NOTIONS = ("floor-respecting",) * 4 + ("strong", "strong", "pairwise", "pairwise", "no-firing")


@on_mixed_rounds(0.5, audited=True)
def test_each_verdict_is_the_twins(round_):
    rng = round_.rng
    question = rng.choice([["check-pareto"], ["check-stability", "--notion", rng.choice(NOTIONS)]])
    if audit := round_.ask(*question):
        if outcome := round_.matching_in(round_.solved()):
            check_audit(round_, outcome, audit)
        else:
            assert (audit["verdict"], round_.model.feasible) == ("infeasible", [])
    if matching := round_.any_matching():
        audit = round_.ask(question[0], round_.stored(matching), *question[1:])
        if audit:
            assert round_.reading.stability_defined
            check_audit(round_, matching, audit)


@on_mixed_rounds(0.4, audited=True)
def test_enumerate_lists_each_matching_that_is_not_blocked(round_):
    rng, model = round_.rng, round_.model
    if not (answer := round_.ask("enumerate", "--notion", rng.choice(NOTIONS), "--limit", 10_000)):
        return
    assert answer["exit_code"] == (not model.feasible)
    assert answer["complete"] == bool(model.feasible)
    listed = [round_.matching_in(one) for one in answer["matchings"]]
    assert all(listed.count(matching) == 1 for matching in listed)
    for matching, one in zip(listed[:4], answer["matchings"], strict=False):
        assert one["verdict"] == round_.reading.verdict(matching, answer["notion"]) != "blocked"
    others = [matching for matching in model.feasible if matching not in listed]
    for matching in rng.sample(others, min(12, len(others))):
        assert round_.reading.verdict(matching, answer["notion"]) == "blocked"


@on_mixed_rounds(0.3, posts=0.15)
def test_a_doctors_lie_is_found_just_where_one_pays(round_):
    if not (search := round_.ask("find-manipulation")):
        return
    assert search["exit_code"] == EXIT_CODES[search["verdict"]]
    if search["verdict"] == "infeasible":
        assert not round_.model.feasible
        return
    truthful = round_.solved()["assignment"]
    for lie in search["manipulations"]:
        d = lie["agent"]
        lists = round_.document["doctors"] | {d: lie["report"]}
        place = round_.changed(round_.document | {"doctors": lists}).solved()["assignment"][d]
        assert (lie["truthful"], lie["misreported"]) == (truthful[d], place)
        assert round_.model.prefers(d, place, truthful[d])
    d = round_.rng.choice(round_.model.doctors)
    if d not in (lie["agent"] for lie in search["manipulations"]):
        assert not gains_by_a_lie(round_, d)


@on_mixed_rounds(0.1, posts=0.1)
def test_a_hospitals_lie_gets_it_the_staff_that_is_reported(round_):
    h = round_.rng.choice(round_.model.hospitals)
    if not (search := round_.ask("find-manipulation", "--hospital", h)):
        return
    for lie in search["manipulations"]:
        document = deepcopy(round_.document)
        document["hospitals"][h] |= {"ranking": lie["report"], "capacity": lie["capacity"]}
        old, new = (one.solved()["assignment"] for one in (round_, round_.changed(document)))
        for places, staff in ((old, lie["truthful"]), (new, lie["misreported"])):
            assert {d for d in places if places[d] == h} == set(staff)
        liking = stability.hospitals_verdict(round_.reading.of_one_post, old, new, [h])
        assert liking == {"found": "blocked", "depends": "depends"}[lie["verdict"]]
