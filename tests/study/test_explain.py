"""Every reason in every letter is held to its twin, whatever the rules and the mechanism."""

import re
from collections import Counter
from dataclasses import replace
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st

import floormatch
from floormatch.show.letters.reasons import WORDINGS
from floormatch.show.sentences.glossary import sharing, unfilled
from floormatch.show.sentences.words import Words
from floormatch.study.explain.refusal import Cause
from tests.study.rounds import RULED, mechanisms_taking, rounds, strict
from tests.support import EXAMPLES, ROOT, answer, build, refusal, write
from tests.twins import keeping
from tests.twins.post_reasons import POST_CLAIMS
from tests.twins.reasons import CLAIMS, Round, check_letter


def check_all(round_, explained):
    """Hold each letter to the twins, and each hospital's account to the letters."""
    model, given_reasons = round_.model, Counter()
    for entry in explained.doctors:
        reasons = check_letter(round_, entry)
        given_reasons.update(zip((said.hospital for said in entry.preferred), reasons, strict=True))
        check_prose(round_, entry)
    for entry in explained.hospitals:
        assert [one.doctor for one in entry.staff] == model.staff(round_.matching, entry.hospital)
        check_ranked_below(round_, entry, explained.doctors)
    heard = {(e.hospital, why): n for e in explained.hospitals for why, n in e.turned_away.items()}
    assert heard == given_reasons


def check_ranked_below(round_, account, letters):
    """Those who are said, without more, to rank below all whom it admitted are below the fixed."""
    if "ranked below all whom it admitted." not in account.text:
        return
    rank = round_.model.order_of(account.hospital).index
    for entry in letters:
        if (account.hospital, "filled") in ((one.hospital, one.reason) for one in entry.preferred):
            assert all(rank(one.doctor) < rank(entry.doctor) for one in account.staff)


def check_prose(round_, entry):
    """The letter names no other doctor, nothing of files or code, and no cause that isn't one."""
    text, model, mechanism = entry.text, round_.model, round_.mechanism
    assert set(re.findall(r"\bd\d+", text)) == {entry.doctor}
    assert not re.search(r"file|None|any_of|place: most|stage|[`\"{}]| '|  |\.\.", text)
    for hospital, rank in re.findall(r"^- (h\d) .*\(you were (\d)", text, re.MULTILINE):
        assert model.order_of(hospital).index(entry.doctor) + 1 == int(rank)
    if "your turn" in text or "held back" in text:
        assert entry.stage == 2
    if mechanism is None:
        assert not re.search("lottery|priority|aims|as few", text)
    if "aims below" in text:
        assert "The aims, in order, were" in text
    if mechanism is None or round_.revised:
        return
    # A seat that no rule kept from her is never left unexplained.
    for said in entry.preferred:
        if said.reason in ("free-seat", "passed-over") and said.rank not in (None, entry.rank):
            sentences = sharing if said.shared_ceilings else unfilled
            assert sentences(Words(), bool(build(round_.written).reserves))[mechanism] in text
            crosses = not model.nested or ("reserves" in round_.written and model.rules)
            assert mechanism != "two-stage" or said.shared_ceilings or crosses


def everyone(model):
    return {"doctors": model.doctors, "hospitals": model.hospitals}


def test_each_reason_has_a_sentence_a_twin_and_a_line_in_the_manual():
    assert set(get_args(Cause)) == set(WORDINGS) == set(CLAIMS) | set(POST_CLAIMS)
    manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    assert [cause for cause in WORDINGS if f"`{cause}`" not in manual] == []


@given(rounds())
def test_under_every_mechanism_each_reason_is_true(drawn):
    document, model = drawn
    market = floormatch.from_dict(document)
    for mechanism in mechanisms_taking(document):
        solution = floormatch.solve(market, mechanism)
        round_ = Round(model, document, solution.assignment, mechanism, solution.stage)
        check_all(round_, floormatch.explain(market, mechanism, **everyone(model)))


@given(rounds(RULED), st.sampled_from(["two-stage", "two-stage", "serial-dictatorship"]))
def test_under_every_kind_of_rule_a_stored_result_is_explained_in_full(drawn, mechanism):
    document, model = drawn
    market = floormatch.from_dict(document)
    solution = floormatch.solve(market, mechanism)
    stored = floormatch.explain(market, matching=solution, **everyone(model))
    check_all(Round(model, document, solution.assignment, mechanism, solution.stage), stored)
    assert stored.doctors == floormatch.explain(market, mechanism, **everyone(model)).doctors


@given(rounds(), st.integers(0, 10**6))
def test_of_a_given_matching_only_what_is_true_is_said(drawn, pick):
    document, model = drawn
    market = floormatch.from_dict(document)
    matching = model.feasible[pick % len(model.feasible)]
    result = floormatch.explain(market, matching=matching, **everyone(model))
    assert (result.feasible, result.mechanism, result.cutoff) == (True, None, None)
    check_all(Round(model, document, matching), result)
    broken = model.matchings[pick % len(model.matchings)]
    assert floormatch.explain(market, matching=broken).feasible == (broken in model.feasible)


@given(rounds(), st.randoms(use_true_random=True))
def test_after_places_were_kept_each_reason_is_true(drawn, rng):
    document, model = drawn
    market = floormatch.from_dict(document)
    earlier = rng.choice(rng.choice([model.feasible, model.matchings]))
    published = {d: h for d, h in earlier.items() if h is not None}
    takers = [name for name in mechanisms_taking(document) if name not in ("da", "hospital-da")]
    for mechanism in ("two-stage", rng.choice(takers)):
        revised = floormatch.solve(market, mechanism, keep=earlier)
        result = floormatch.explain(market, matching=revised, **everyone(model))
        assert (result.mechanism, result.given.revised) == (mechanism, True)
        check_all(Round(model, document, revised.assignment, mechanism, None, published), result)
        fewest = keeping.least_harms(model, published)[0]
        assert (
            sum(entry.published_at not in (None, entry.hospital) for entry in result.doctors)
            == fewest
        )


@pytest.mark.parametrize("order", ["d0 d1 d2", "d0 d2 d1", "d2 d0 d1"])
@pytest.mark.parametrize("mechanism", ["two-stage", "min-rank", None])
@pytest.mark.parametrize("limit", ["capacity", "ceiling", "two rankings"])
def test_no_sentence_is_belied_by_a_fixed_doctor(order, mechanism, limit):
    document = {
        "doctors": {d: ["h0", "h1"] for d in ("d0", "d1", "d2")},
        "hospitals": {"h0": {"capacity": 2}, "h1": {"capacity": 2}},
        "priority": order.split(),
        "fixed": {"d2": "h0"},
        "unlisted": "last",
    }
    if limit != "capacity":
        document["hospitals"] |= {"h0": {"capacity": 3}, "h2": {"capacity": 1}}
        document["regions"] = {"r": {"hospitals": ["h0", "h2"], "ceiling": 2}}
    if limit == "two rankings":
        document["hospitals"]["h2"]["ranking"] = ["d1", "d0", "d2"]
    market, model = floormatch.from_dict(document), strict(document)
    solution = floormatch.solve(market, mechanism or "two-stage")
    source = {"mechanism": mechanism} if mechanism else {"matching": dict(solution.assignment)}
    round_ = Round(model, document, solution.assignment, mechanism, solution.stage)
    if mechanism is None:
        round_.stage = None
    check_all(round_, floormatch.explain(market, **source, **everyone(model)))


def test_a_mechanism_of_ones_own_is_explained_under_the_rules():
    market = floormatch.load(EXAMPLES / "small.yaml")
    result = floormatch.explain(market, lambda _: {"ada": "coast", "ben": "city", "cem": "city"})
    assert result.doctors[0].preferred[0].reason == "needed-for-floors"


@pytest.mark.parametrize("cause", sorted(set(CLAIMS) - {"needed-for-floors"}))
def test_the_twins_refuse_any_other_reason(cause):
    document = {
        "doctors": {"d0": ["h0", "h1"]},
        "hospitals": {"h0": {"capacity": 1}, "h1": {"capacity": 1, "floor": 1}},
    }
    matching = {"d0": "h1"}
    (entry,) = floormatch.explain(floormatch.from_dict(document), matching=matching).doctors
    round_ = Round(strict(document), document, matching)
    assert check_letter(round_, entry) == ["needed-for-floors"]
    wrong = replace(entry, preferred=[replace(entry.preferred[0], reason=cause)])
    with pytest.raises((AssertionError, KeyError)):
        check_letter(round_, wrong)


@pytest.mark.usefixtures("folder")
def test_in_bulk_a_long_unlisted_tail_is_counted_not_spelt_out():
    hospitals = {f"h{i}": {"capacity": 1, "floor": int(i == 29)} for i in range(30)}
    path = write("m.json", {"doctors": {"d": ["h3"]}, "hospitals": hospitals, "unlisted": "last"})
    sizes = [
        (len(entry["preferred"]), entry["more_preferred"])
        for flags in (["--all"], ["--doctor", "d"])
        for entry in answer("explain", path, *flags)["doctors"]
    ]
    assert sizes == [(11, 18), (29, 0)]


def test_what_cannot_be_explained_is_refused():
    small = EXAMPLES / "small.yaml"
    assert "Did you mean 'ada'" in refusal("explain", small, "--doctor", "adda")
    assert "--doctor" in refusal("explain", small)
    assert "Give one" in refusal("explain", small, "--all", "--mechanism", "da", "--matching", "-")
