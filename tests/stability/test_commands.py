"""What the audits' commands say of markets with more than floors."""

from pathlib import Path
from unittest.mock import patch

import jsonschema
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import floormatch
from floormatch.answers.base.registry import schema_of
from floormatch.show.sentences.words import Words
from floormatch.show.views.checks import verdict_line
from floormatch.show.views.enumeration import count_line
from floormatch.stability.search.coalitions import find_coalition
from tests.markets import EXTRAS, ruled_models
from tests.study.rounds import ANY, INPUTS, capped
from tests.support import EXAMPLES, SHARED, answer, command, needs_shared, refusal, write
from tests.twins import stability as twin
from tests.twins import verdicts
from tests.twins.model import Model

pytestmark = pytest.mark.usefixtures("folder")
CASES = Path(__file__).parent / "cases"
TWO_POSTS = {"x": {"capacity": 1}, "y": {"capacity": 1}}


def checked(name, market, matching, *flags, exit_code=0):
    """The JSON, which must fit its schema, and the prose."""
    path = write("m.json", market) if isinstance(market, dict) else market
    arguments = name, path, write("given.json", matching), *flags
    result = answer(*arguments, exit_code=exit_code)
    jsonschema.validate(result, schema_of(name))
    return result, " ".join(command(*arguments).stdout.split())


@pytest.mark.parametrize(
    ("case", "notion", "stable"),
    [
        ("no-strongly-stable", "floor-respecting", {"h2 -", "- h1"}),
        ("no-strongly-stable", "strong", set()),
        ("room-for-a-floor", "floor-respecting", {"hills away away town city"}),
        ("room-for-a-floor", "strong", {"hills away away town city"}),
        ("no-stable-with-types", "floor-respecting", set()),
    ],
)
def test_the_stable_matchings_of_the_worked_cases(case, notion, stable):
    path = CASES / f"{case}.yaml"
    listed = answer("enumerate", path, "--notion", notion)
    places = (entry["assignment"].values() for entry in listed["matchings"])
    assert listed["complete"]
    assert {" ".join(h or "-" for h in one) for one in places} == stable
    verdict = answer("check-stability", path, "--notion", notion, exit_code=int(not stable))
    assert verdict["verdict"] == ("stable" if stable else "blocked")


@given(ANY | capped(), st.randoms(use_true_random=True))
def test_the_first_line_of_each_verdict_is_true_as_it_is_worded(model, rng):
    market, hard = floormatch.from_dict(model.document), twin.unblocked_by_pairs(model)
    for old in (*rng.sample(hard, min(3, len(hard))), rng.choice(model.matchings)):
        for notion in ("floor-respecting", "strong", "pairwise"):
            audit = floormatch.check_stability(market, old, notion=notion)
            verdicts.check_verdict(model, old, notion, verdict_line(Words(), audit), audit)
            if audit.verdict == "stable":
                assert (audit.could_take_free_seat or 0) == len(twin.claiming_free_seat(model, old))
        audit = floormatch.check_pareto(market, old)
        verdicts.check_verdict(model, old, "pareto", verdict_line(Words(), audit), audit)


@given(ruled_models(extras=(*EXTRAS, "closing"), most_doctors=3), st.sampled_from(twin.CONSENSUAL))
def test_the_count_of_stable_matchings_is_true_as_it_is_worded(model, notion):
    found = floormatch.enumerate_stable(floormatch.from_dict(model.document), notion=notion)
    stable = [dict(one.assignment) for one in found.matchings if one.verdict == "stable"]
    verdicts.check_count(model, notion, count_line(Words(), found), stable)


def test_a_list_that_was_cut_short_says_so_in_its_first_line():
    printed = command("enumerate", CASES / "no-strongly-stable.yaml", "--limit", 1).stdout
    assert printed.startswith("1 stable matching (floor-respecting), so far, with no hospital")


def test_a_doctor_who_could_take_a_free_seat_in_a_full_region_is_counted():
    result = answer("check-stability", INPUTS / "free-seat.yaml")
    assert (result["verdict"], result["could_take_free_seat"]) == ("stable", 1)
    assert result["shared_ceilings"] == [{"name": "R", "kind": "region"}]
    first, *rest = command("check-stability", INPUTS / "free-seat.yaml").stdout.splitlines()
    assert first.endswith("so long as no hospital gains a seat under a full ceiling.")
    assert "1 doctor could move up to a free seat with every rule still met" in " ".join(rest)
    assert "it turned down the one ranked lowest" in " ".join(rest)


def test_efficiency_is_claimed_only_among_the_open_hospitals():
    path = INPUTS / "closed-but-wanted.yaml"
    printed = command("check-pareto", path).stdout
    assert printed.startswith("Efficient: among the open hospitals, no feasible matching")
    assert "drama is cancelled, though 2 doctors would prefer it" in printed


def test_each_of_the_34_matchings_with_types_is_blocked():
    document = yaml.safe_load((CASES / "no-stable-with-types.yaml").read_text())
    market, feasible = floormatch.from_dict(document), Model(document).feasible
    assert [floormatch.check_stability(market, m).verdict for m in feasible] == ["blocked"] * 34


def test_a_full_ceiling_holds_a_pair_back_except_under_strong():
    path, matching = CASES / "no-strongly-stable.yaml", {"d2": "h1"}
    result, text = checked("check-stability", path, matching)
    assert result["held_back_by_floors"] == {"pairs": 2, "floors": [], "ceilings": ["r"]}
    assert "2 pairs would block but for a ceiling: r." in text
    result, text = checked("check-stability", path, matching, "--notion", "strong", exit_code=1)
    assert result["witness"]["moves"] == {"d2": "h2"}
    assert "The ceilings still hold: r has 1 (ceiling 1)." in text


@pytest.mark.parametrize("name", ["check-stability", "enumerate"])
@pytest.mark.parametrize(
    ("case", "notion", "cause"),
    [
        ("no-strongly-stable", "no-consent", "ceilings"),
        ("no-stable-with-types", "no-firing", "types"),
    ],
)
def test_the_notions_that_reassign_refuse_by_name(name, case, notion, cause):
    message = refusal(name, CASES / f"{case}.yaml", "--notion", notion)
    assert notion in message
    assert cause in message


def test_each_kind_of_breach_is_named():
    market = {
        "doctors": {d: ["x", "y", "z"] for d in "abcde"},
        "types": {"maths": ["a"], "art": ["e"]},
        "hospitals": {
            "x": {"capacity": 2, "types": {"maths": {"ceiling": 0}}},
            "y": {"capacity": 1, "eligible": ["maths"]},
            "z": {"capacity": 3, "types": {"art": {"floor": 1}}},
        },
        "regions": {"r": {"hospitals": ["x", "y"], "ceiling": 2}},
        "forbidden": {"b": ["x"]},
        "fixed": {"d": "z"},
        "place": "most",
    }
    result, text = checked("check-pareto", market, {"a": "x", "b": "x", "c": "y"}, exit_code=1)
    kinds = "floor floor ceiling ceiling forbidden ineligible fixed"
    assert [breach["breach"] for breach in result["breaches"]] == kinds.split()
    assert text == (
        "Infeasible: this matching has 7 breaches. z has 0 doctors of type art, below its "
        "floor of 1. "
        "It places 3 doctors, and `place: most` asks for 5. "
        "x has 1 doctor of type maths, above its ceiling of 0. "
        "r has 3 doctors, above its ceiling of 2. "
        "b is at x, and that pair is forbidden. c is at y, and has no type that is eligible there. "
        "d is fixed at z, but has no place."
    )


def test_empty_hospitals_are_taken_as_closed_and_named_if_missed():
    path = CASES / "closing.yaml"
    result, text = checked(
        "check-stability", path, {"d1": "h1", "d2": "h1", "d3": "h2", "d4": "h2"}
    )
    assert (result["closed"], result["closed_but_wanted"]) == (["h3"], [])
    assert "Taken as cancelled, being empty: h3." in text
    result, text = checked(
        "check-stability", path, {"d1": "h2", "d2": "h2", "d3": "h3", "d4": "h3"}
    )
    assert result["verdict"] == "stable"
    assert result["closed_but_wanted"] == [
        {"hospital": "h1", "floor": 2, "doctors": ["d1", "d2", "d3"]}
    ]
    assert "h1 is cancelled, though 3 doctors would prefer it" in text
    assert all("closed" in entry for entry in answer("enumerate", path)["matchings"])


def test_a_swap_that_leaves_one_doctor_indifferent():
    path, matching = EXAMPLES / "ties.yaml", {"ada": "city", "ben": "coast"}
    assert checked("check-pareto", path, matching)[0]["rests_on"] == ["ties"]
    result, _ = checked("check-pareto", path, matching, "--ties", "keep", exit_code=1)
    assert [step["kind"] for step in result["witness"]["steps"]] == ["moves level", "moves up"]
    market = floormatch.load(path)
    assert floormatch.check_pareto(market, matching, ties="keep").to_dict() == result
    with pytest.raises(floormatch.InputError, match="break, keep"):
        floormatch.check_pareto(market, matching, ties="kept")


@pytest.mark.parametrize(("priority", "exit_code"), [({}, 1), ({"priority": ["a", "b"]}, 0)])
def test_unlisted_hospitals_are_equal_and_only_a_written_priority_counts(priority, exit_code):
    market = {"doctors": {"a": [], "b": ["x"]}, "hospitals": TWO_POSTS, "unlisted": "last"}
    result, text = checked("check-pareto", market | priority, {"a": "x", "b": "y"})
    assert result["rests_on"] == ["unlisted hospitals", *["unranked doctors"] * exit_code]
    assert "rests on unlisted hospitals following in file order" in text
    checked("check-pareto", "m.json", {"a": "x", "b": "y"}, "--ties", "keep", exit_code=exit_code)


def test_a_witness_says_when_it_rests_on_file_order():
    market = {"doctors": {"a": []}, "hospitals": TWO_POSTS, "unlisted": "last"}
    result, text = checked("check-stability", market, {"a": "y"}, exit_code=1)
    assert result["witness"]["rests_on_file_order"] == ["a"]
    assert "It rests on the file order of hospitals left out by a." in text


def test_a_witness_says_when_it_rests_on_a_tie_in_the_priority():
    market = {"doctors": {"a": ["x"], "b": ["x"]}, "hospitals": {"x": {"capacity": 1}}}
    tied = floormatch.from_dict(market | {"priority": [["a", "b"]]})
    strict = floormatch.from_dict(market | {"priority": list(tied.priority)})
    for one, hospitals in ((tied, ("x",)), (strict, ())):
        witness = floormatch.check_stability(one, {tied.priority[-1]: "x"}).witness
        assert witness.rests_on_ties.hospitals == hospitals


@needs_shared
def test_the_real_market_is_dominated_on_its_lists_as_written():
    path = SHARED / "data/wpi-2019/market.yaml"
    result = answer("check-pareto", path, "--ties", "keep", exit_code=1)
    assert (result["verdict"], result["witness"]["minimal"]) == ("dominated", True)


def test_unknown_says_when_no_block_is_sure():
    def only_sure_ones(wanted, options, notion, certainty):
        if certainty == "perhaps":
            raise floormatch.OutOfTimeError
        return find_coalition(wanted, options, notion, certainty)

    path = EXAMPLES / "incomparable-staffs.yaml"
    matching = {"d1": "h1", "d2": "h1", "d3": "h2", "d4": "h3", "d5": "h3"}
    with patch("floormatch.stability.audit.find_coalition", only_sure_ones):
        result, text = checked("check-stability", path, matching, exit_code=3)
    assert (result["verdict"], result["none_sure"]) == ("unknown", True)
    assert text.startswith("Unknown: no change is sure")
    assert (
        "none_sure"
        not in checked("check-stability", path, matching, "--time-limit", 0, exit_code=3)[0]
    )
