from unittest.mock import patch

from hypothesis import given, settings

import floormatch
from floormatch.mechanisms.running import registry
from floormatch.mechanisms.running.registry import CLASSIC
from tests.markets import EXTRAS, models, ruled_models
from tests.support import EXAMPLES, SHARED, answer, command, needs_shared, solver
from tests.twins import stability


@given(models(most_doctors=4))
def test_every_figure_agrees_with_the_twins(model):
    rows = floormatch.compare(floormatch.from_dict(model.document)).to_dict()["mechanisms"]
    assert sorted(row["mechanism"] for row in rows) == sorted([*CLASSIC, "min-rank"])
    ours = solver("two-stage")(model.document)
    for row in rows:
        if row["status"] != "ok":
            assert row["reason"].startswith(row["mechanism"])
            continue
        matching = solver(row["mechanism"])(model.document)
        assert row["feasible"] == (matching in model.feasible)
        assert row["stability"] == (
            stability.verdict(model, matching) if row["feasible"] else "infeasible"
        )
        assert row["justified_envy"] == len(stability.envious(model, matching))
        assert row["could_take_free_seat"] == len(stability.claiming_free_seat(model, matching))
        assert row["better"] == sum(model.prefers(d, matching[d], ours[d]) for d in model.doctors)
        assert row["worse"] == sum(model.prefers(d, ours[d], matching[d]) for d in model.doctors)
        firsts = sum(model.document["doctors"][d][:1] == [matching[d]] for d in model.doctors)
        assert row["ranks"]["by_choice"].get("1", 0) == firsts


@settings(max_examples=settings().max_examples // 3)
@given(ruled_models(most_doctors=4, extras=(*EXTRAS, "closing")))
def test_broken_rules_are_counted(model):
    market = floormatch.from_dict(model.document)
    for row in floormatch.compare(market, ["serial-dictatorship"]).mechanisms:
        solution = floormatch.solve(market, row.mechanism)
        matching = solution.assignment
        assert row.feasible == solution.feasible == (matching in model.feasible)
        ceilings = [rule for rule in model.rules if rule.ceiling is not None]
        over = sum(model.count(rule, matching) > rule.ceiling for rule in ceilings)
        assert row.ceilings_exceeded == sum(not c.met for c in solution.ceilings) == over


def test_a_move_within_a_tie_or_among_the_unlisted_is_no_change_as_written():
    hospitals = {"w": {"capacity": 1}, "x": {"capacity": 1}, "y": {"capacity": 1, "floor": 1}}
    for listed, level in (([], True), ([["w", "x", "y"]], True), (["w", "y"], False)):
        data = {"doctors": {"a": listed}, "hospitals": hospitals, "unlisted": "last", "seed": 1}
        da = floormatch.compare(floormatch.from_dict(data), "da").mechanisms[0]
        assert (da.better, da.better_as_written) == (1, 0 if level else 1)


@needs_shared
def test_the_price_on_real_data_follows_the_students_own_ranks():
    text = command("compare", SHARED / "data/wpi-2019/market.yaml", "--mechanism", "da").stdout
    assert "leaves 83 doctors worse off and 128 better off" in text


def test_the_table_says_where_two_stage_loses_and_where_it_wins():
    text = command("compare", EXAMPLES / "example-1.yaml").stdout
    assert "On justified envy, two-stage loses to acda, dqda, esda and plda." in text
    assert "On free seats left, two-stage beats acda, dqda, esda and plda." in text


def test_a_large_market_is_spared_min_rank_and_told_how_to_ask_for_it():
    path = EXAMPLES / "cadets.yaml"
    with patch.object(registry, "_MOST_DOCTORS_FOR_MIN_RANK", 9):
        usual = answer("compare", path)["mechanisms"][-1]
        asked = answer("compare", path, "--mechanism", "min-rank")["mechanisms"][-1]
    assert (usual["mechanism"], asked["mechanism"], asked["status"]) == (
        "min-rank",
        "min-rank",
        "ok",
    )
    assert "--mechanism min-rank" in usual["reason"]
