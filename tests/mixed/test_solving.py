"""`solve`, its revisions, `validate`, and the files in which results are stored."""

from tests.mixed.answers import (
    IGNORE_RULES,
    check_changes,
    check_solution,
    gains_by_a_lie,
    ranks_of,
)
from tests.mixed.rounds import on_mixed_rounds
from tests.twins import drafts, free_seats, keeping
from tests.twins.amendments import with_settings
from tests.twins.conflicts import can_hold

FORMATS = ("json", "csv", "xlsx", "yaml")


def by_the_twin(round_):
    """The outcome of a mechanism that has a twin for every market that it takes; else None."""
    model = round_.model
    if round_.mechanism in drafts.NAMES:
        return drafts.optimum(round_.mechanism, model, model.written_lists)
    return drafts.serial_dictatorship(model) if round_.mechanism == "serial-dictatorship" else None


@on_mixed_rounds(1.2)
def test_solve_breaks_no_rule_and_its_figures_are_true(round_):
    if solution := round_.ask("solve"):
        matching = check_solution(round_, solution)
        assert by_the_twin(round_) in (None, matching)


@on_mixed_rounds(1, posts=0.35, audited=True)
def test_each_guarantee_that_solve_gives_holds(round_):
    move_up = round_.rng.random() < 0.25
    solution = round_.ask("solve", *["--move-up"] * move_up)
    if not (solution and (matching := round_.matching_in(solution))):
        return
    reading, liar = round_.reading, round_.rng.choice(round_.model.doctors)
    holds = {
        "floor_respecting_stable": lambda: reading.verdict(matching) == "stable",
        "pareto_efficient": lambda: reading.verdict(matching, "pareto") == "stable",
        "fair": lambda: not reading.envious(matching),
        "non_wasteful": lambda: not reading.claiming_free_seat(matching),
        "strategy_proof": lambda: not gains_by_a_lie(round_, liar, move_up=move_up),
    }
    given = [promise for promise, is_given in solution["guarantees"].items() if is_given]
    assert [promise for promise in given if not holds[promise]()] == []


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


@on_mixed_rounds(0.4, infeasible=1)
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
    """The matching with one hospital given to one doctor, or taken from her, or both."""
    rng, hospitals = round_.rng, round_.model.hospitals
    d = rng.choice(round_.model.doctors)
    own = set(matching[d]) ^ set(rng.sample(hospitals, rng.choice([1, 1, 2])))
    return matching | {d: tuple(h for h in hospitals if h in own)}


@on_mixed_rounds(0.5)
def test_validate_accepts_just_the_matchings_that_meet_the_rules(round_):
    model = round_.model
    if answer := round_.ask("validate"):
        assert (answer["feasible"], answer["exit_code"]) == (
            bool(model.feasible),
            not model.feasible,
        )
        if model.feasible and model.document.get("place") == "most":
            assert answer["most_placed"] == sum(map(len, model.feasible[0].values()))
    sound = round_.any_matching() or dict.fromkeys(model.doctors, ())
    for matching in (sound, spoilt(round_, sound)):
        if answer := round_.ask("validate", "--matching", round_.stored(matching)):
            is_feasible = matching in model.feasible
            assert (answer["feasible"], answer["exit_code"]) == (is_feasible, not is_feasible)
            assert bool(answer["breaches"]) != is_feasible


@on_mixed_rounds(0.6)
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


@on_mixed_rounds(0.5)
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


@on_mixed_rounds(0.3)
def test_a_stored_result_has_the_same_places_and_letters_in_each_format(round_):
    rng, published = round_.rng, round_.any_matching()
    options = ["--move-up"] * (rng.random() < 0.3)
    if published and rng.random() < 0.5:
        options += ["--keep", round_.stored(published)]
    files = ["result.json", f"result.{rng.choice(FORMATS[1:])}"]
    solution = round_.ask("solve", *options, "-o", files[0], "-o", files[1])
    if not (solution and (matching := round_.matching_in(solution))):
        return
    assert round_.ask("diff", round_.stored(matching, "places.json"), files[1])["changes"] == []
    from_json, from_other = (round_.ask("explain", "--all", "--matching", file) for file in files)
    assert from_json["given"]["places"] == "same"
    assert from_json == from_other
