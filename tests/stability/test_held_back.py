from hypothesis import given
from hypothesis import strategies as st

from floormatch.stability.held_back import held_back
from floormatch.stability.wanted_moves import WantedMoves
from tests.markets import models, ruled_models
from tests.stability.checking import some
from tests.support import build, numbered
from tests.twins import stability as twin


@given(models(), st.data())
def test_the_pairs_that_only_a_floor_holds_back(model, data):
    market = build(model.document)
    for old in some(data, twin.unblocked_by_pairs(model)):
        results = [new for _, _, new in twin.welcome_moves(model, old)]
        held = held_back(WantedMoves(market, numbered(market, old)), may_fire=True)
        assert held.pairs == len(results)
        assert bool(held.floors) == bool(results)
        if not model.any_of:
            broken = {
                n for n in model.floors for new in results if not model.meets_floors(new, {n})
            }
            assert {floor.name for floor in held.floors} == broken


@given(ruled_models(extras=("ceilings", "types", "bars", "fixed", "closing")), st.data())
def test_the_pairs_that_only_a_rule_holds_back(model, data):
    def named_rules(rules):
        return {(rule.name, rule.type and rule.type.name) for rule in rules if not rule.entry}

    market = build(model.document)
    for old in some(data, twin.unblocked_by_pairs(model), 3):
        pairs = list(twin.welcome_moves(model, old))
        held = held_back(WantedMoves(market, numbered(market, old)), may_fire=True)
        assert held.pairs == len(pairs)
        assert named_rules(held.floors) == {
            (rule.name, rule.type)
            for rule in model.rules
            for _, _, new in pairs
            if model.count(rule, new) < rule.floor <= model.count(rule, old)
        }
        assert named_rules(held.ceilings) == {
            (rule.name, rule.type)
            for rule in model.rules
            for _, h, new in pairs
            if rule.ceiling == model.count(rule, old) and h in rule.hospitals
            if sum((new[d] == h) - (old[d] == h) for d in rule.doctors) > 0
        }
