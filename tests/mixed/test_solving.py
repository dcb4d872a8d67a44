"""`solve`, its revisions, `validate`, and the files in which results are stored."""

from floormatch.mechanisms.running.registry import NAMES, mechanism_named
from tests.mixed.answers import (
    IGNORE_RULES,
    check_changes,
    check_solution,
    gains_by_a_lie,
    ranks_of,
)
from tests.mixed.refusals import check_cause
from tests.mixed.rounds import on_mixed_rounds
from tests.support import build, solver
from tests.twins import drafts, free_seats, keeping
from tests.twins.amendments import with_settings
from tests.twins.breaches import kinds_broken
from tests.twins.conflicts import can_hold

FORMATS = ("csv", "xlsx", "yaml")
OF_PAIRS = ("unacceptable", "forbidden", "ineligible")


def by_the_twin(round_, mechanism):
    """The mechanism's outcome, where a twin gives it; else None.

    That of `two-stage` is the product's, on the market in which posts and levels are written out.
    """
    model = round_.model
    if mechanism in drafts.NAMES:
        return drafts.optimum(mechanism, model, model.written_lists)
    if mechanism == "serial-dictatorship":
        return drafts.serial_dictatorship(model)
    if mechanism == "two-stage" and model.feasible and not model.may_close:
        return model.folded(solver(mechanism)(model.of_posts()))
    return None


@on_mixed_rounds(0.8)
def test_solve_breaks_no_rule_and_its_figures_are_true(round_):
    for solution in filter(None, [round_.ask("solve"), *round_.solved_by_others(2)]):
        matching = check_solution(round_, solution)
        assert by_the_twin(round_, solution["mechanism"]) in (None, matching)


@on_mixed_rounds(1.2)
def test_each_mechanism_that_refuses_names_a_true_cause(round_):
    market = build(round_.document)
    for name in NAMES:
        if cause := mechanism_named(name).refusal(market):
            check_cause(round_.reading, cause)


def broken_promises(reading, matching, guarantees):
    """The guarantees that are given, and that this matching belies."""
    holds = {
        "floor_respecting_stable": lambda: reading.verdict(matching) == "stable",
        "pareto_efficient": lambda: reading.verdict(matching, "pareto") == "stable",
        "fair": lambda: not reading.envious(matching),
        "non_wasteful": lambda: not reading.claiming_free_seat(matching),
    }
    return [promise for promise in holds if guarantees[promise] and not holds[promise]()]


@on_mixed_rounds(0.8, posts=0.35, audited=True)
def test_each_guarantee_that_solve_gives_holds(round_):
    reading, move_up = round_.reading, round_.rng.random() < 0.25
    own = round_.ask("solve", *["--move-up"] * move_up)
    for solution in filter(None, [own, *round_.solved_by_others(3)]):
        if matching := round_.matching_in(solution):
            assert broken_promises(reading, matching, solution["guarantees"]) == []
    if own and own.get("guarantees", {}).get("strategy_proof"):
        liar = round_.rng.choice(round_.model.doctors)
        assert not gains_by_a_lie(round_, liar, move_up=move_up)


def demands_in(conflict):
    """Each rule that a conflict names, as `can_hold` takes it."""
    fixed = conflict.get("fixed_posts") or {d: [h] for d, h in conflict["fixed"].items()}
    return {
        *(("floor", one["name"], one.get("type")) for one in conflict["details"]),
        *(("ceiling", one["name"], one.get("type")) for one in conflict["ceiling_details"]),
        *(("fixed", d, h) for d, own in fixed.items() for h in own),
        *(("load", one["doctor"]) for one in conflict.get("loads", ())),
        *(("slot", one["region"]) for one in conflict.get("slots", ())),
        *(("team", *team) for team in conflict.get("teams", ())),
        *(("apart", *sorted(one["doctors"])) for one in conflict.get("apart", ())),
    }


@on_mixed_rounds(0.3, infeasible=1)
def test_the_rules_of_a_conflict_do_clash_and_each_mend_works(round_):
    solution = round_.ask("solve")
    if not solution or check_solution(round_, solution):
        return
    assert not can_hold(round_.model.document, demands_in(solution["conflict"]))
    for mend in solution["conflict"]["mends"]:
        mended = round_.changed(with_settings(round_.document, mend["set"]))
        assert mended.model.feasible
        matching = mended.matching_in(mended.solved(mend["mechanism"]))
        assert mend["ranks"] == ranks_of(mended.model, matching)


def spoilt(round_, matching):
    """The matching with one or two hospitals given to some of the doctors, or taken from them."""
    rng, model = round_.rng, round_.model
    toggled = set(rng.sample(model.hospitals, rng.choice([1, 1, 2])))
    return matching | {
        d: tuple(h for h in model.hospitals if h in toggled.symmetric_difference(matching[d]))
        for d in rng.sample(model.doctors, rng.randint(1, len(model.doctors)))
    }


@on_mixed_rounds(0.4, posts=0.7)
def test_validate_names_just_the_kinds_of_rule_that_a_matching_breaks(round_):
    model = round_.model
    round_.document.pop("mechanism", None)
    answer = round_.ask("validate")
    assert (answer["feasible"], answer["exit_code"]) == (bool(model.feasible), not model.feasible)
    if model.feasible and model.document.get("place") == "most":
        assert answer["most_placed"] == sum(map(len, model.feasible[0].values()))
    sound = round_.any_matching() or dict.fromkeys(model.doctors, ())
    for matching in (sound, spoilt(round_, sound), spoilt(round_, sound)):
        answer = round_.ask("validate", "--matching", round_.stored(matching))
        is_feasible = matching in model.feasible
        assert (answer["feasible"], answer["exit_code"]) == (is_feasible, not is_feasible)
        kinds = {one["breach"] for one in answer["breaches"]}
        assert {"pair" if kind in OF_PAIRS else kind for kind in kinds} == kinds_broken(
            model, matching
        )


@on_mixed_rounds(0.5)
def test_keep_moves_the_fewest_and_says_who(round_):
    if not (before := round_.any_matching()):
        return
    later = round_.after_a_change()
    solution = later.ask("solve", "--keep", round_.stored(before))
    if not (solution and (matching := check_solution(later, solution))):
        return
    model = later.model
    published = {d: before[d] for d in model.doctors}
    check_changes(model, published, matching, solution["changes"])
    assert solution["kept"] == sum(h in matching[d] for d, own in published.items() for h in own)
    assert set(solution["moved"]) == {d for d in matching if set(published[d]) - set(matching[d])}
    if later.mechanism not in IGNORE_RULES:
        harms = (keeping.harms_to_posts(model, published, rival)[:2] for rival in model.feasible)
        assert keeping.harms_to_posts(model, published, matching)[:2] == min(harms)


@on_mixed_rounds(0.3)
def test_after_moving_up_nobody_is_worse_off_and_no_wanted_seat_is_free(round_):
    model, published = round_.model, round_.any_matching()
    keeps = published and round_.rng.random() < 0.4
    solution = round_.ask(
        "solve", "--move-up", *["--keep", round_.stored(published)] if keeps else []
    )
    if not (solution and (matching := check_solution(round_, solution))):
        return
    if solution["feasible"]:
        assert list(free_seats.moves_of_posts(model, matching)) == []
    if not keeps:
        before = round_.matching_in(round_.solved())
        assert all(drafts.is_no_worse(model, d, matching[d], before[d]) for d in model.doctors)
        assert set(solution["moved_up"]) == {d for d in model.doctors if matching[d] != before[d]}


@on_mixed_rounds(0.2)
def test_a_stored_result_has_the_same_places_and_letters_in_each_format(round_):
    rng, published = round_.rng, round_.any_matching()
    options = ["--move-up"] * (rng.random() < 0.3)
    if published and rng.random() < 0.5:
        options += ["--keep", round_.stored(published)]
    files = ["result.json", f"result.{rng.choice(FORMATS)}"]
    solution = round_.ask("solve", *options, "-o", files[0], "-o", files[1])
    if not (solution and (matching := round_.matching_in(solution))):
        return
    assert round_.ask("diff", round_.stored(matching, "places.json"), files[1])["changes"] == []
    from_json, from_other = (round_.ask("explain", "--all", "--matching", file) for file in files)
    assert from_json["given"]["places"] == "same"
    assert from_json == from_other
