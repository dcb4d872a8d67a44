"""`compare`, `what-if`, `diff` and `report`."""

import json
from pathlib import Path

from tests.mixed.answers import (
    better_and_worse,
    check_audit,
    check_changes,
    check_solution,
    check_totals,
)
from tests.mixed.refusals import check_cause
from tests.mixed.rounds import on_mixed_rounds
from tests.twins.amendments import with_settings


def check_row(round_, row, baseline):
    """Hold one mechanism's measures to the twins' measures of its outcome."""
    reading, model = round_.reading, round_.model
    matching = round_.matching_in(round_.solved(row["mechanism"]))
    assert row["feasible"] == (matching in model.feasible)
    check_totals(model, matching, row)
    gains = row["better_as_written"], row["worse_as_written"]
    assert gains == better_and_worse(model, baseline, matching)
    if not reading.stability_defined:
        assert (row["stability"], row["justified_envy"]) == (None, None)
    elif row["feasible"]:
        assert row["stability"] == reading.verdict(matching)
        assert row["justified_envy"] == len(reading.envious(matching))
        assert row["could_take_free_seat"] == len(reading.claiming_free_seat(matching))


@on_mixed_rounds(0.12, audited=True)
def test_compare_measures_each_mechanisms_own_outcome(round_):
    if not (answer := round_.ask("compare")):
        return
    assert answer["exit_code"] == (not round_.model.feasible)
    if not round_.model.feasible:
        return
    baseline = round_.matching_in(round_.solved(answer.get("baseline", "two-stage")))
    for row in answer["mechanisms"]:
        if row["status"] == "ok":
            check_row(round_, row, baseline)
        else:
            check_cause(round_.reading, row["reason"].partition(". ")[0])


def check_scenario(round_, later, scenario):
    """Hold a scenario to the outcomes of the market and of the changed one, each solved afresh."""
    old, new = (one.matching_in(one.solved()) for one in (round_, later))
    assert scenario["feasible"] == (new in later.model.feasible)
    if new:
        check_totals(later.model, new, scenario)
    if not (old and new):
        assert scenario["changes"] == []
        return
    check_changes(later.model, old, new, scenario["changes"])
    assert (scenario["better"], scenario["worse"]) == better_and_worse(later.model, old, new)


@on_mixed_rounds(0.12)
def test_what_if_gives_the_outcome_of_the_edited_file(round_):
    later = round_.after_a_change()
    edits = {key: new for key, new in later.document.items() if new != round_.document.get(key)}
    settings = [f"--set={key}={json.dumps(value)}" for key, value in edits.items()]
    if not (settings and round_.ask("solve") and later.ask("solve")):
        return
    answer = round_.ask("what-if", *settings)
    assert answer["exit_code"] == (not answer["feasible"])
    check_scenario(round_, later, *answer["scenarios"])


@on_mixed_rounds(0.2)
def test_the_cost_of_a_rule_is_what_easing_it_in_the_file_gives(round_):
    if answer := round_.ask("what-if"):
        for scenario in round_.rng.sample(answer["scenarios"], min(2, len(answer["scenarios"]))):
            later = round_.changed(with_settings(round_.document, scenario["set"]))
            check_scenario(round_, later, scenario)


@on_mixed_rounds(0.2)
def test_diff_lists_each_place_that_differs(round_):
    old, new = round_.any_matching(), round_.any_matching()
    if old:
        answer = round_.ask("diff", round_.stored(old, "old.json"), round_.stored(new, "new.json"))
        assert answer["exit_code"] == (old != new)
        check_changes(round_.model, old, new, answer["changes"])


@on_mixed_rounds(0.1, audited=True)
def test_a_report_has_the_true_figures_and_the_twins_verdict(round_):
    given = round_.rng.random() < 0.5 and round_.any_matching()
    source = ["--matching", round_.stored(given)] if given else []
    report = round_.ask("report", "-o", "report.html", *source)
    if not (report and (matching := check_solution(round_, report))):
        return
    assert matching == (given or round_.matching_in(round_.solved()))
    page = Path("report.html").read_text(encoding="utf-8")
    assert all(d in page for d, own in matching.items() if own)
    if not round_.reading.stability_defined:
        check_cause(round_.reading, report["not_audited"])
        return
    check_audit(round_, matching, report["audit"])
    without_rules = round_.matching_in(round_.solved("da"))
    cost = report["cost"]["better_off"], report["cost"]["worse_off"]
    assert cost == better_and_worse(round_.model, without_rules, matching)
