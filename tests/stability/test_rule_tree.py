from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from floormatch.stability.rule_tree import Limits
from floormatch.stability.wanted_moves import WantedMoves
from tests.markets import ruled_models
from tests.stability.checking import (
    ALL,
    ALL_EXTRAS,
    some,
)
from tests.support import build, numbered
from tests.twins import stability as twin


def counts_by_node(tree, wanted, matching):
    """For each node, the doctors of the matching whose cells are at it or below it."""
    counts = Counter()
    for doctor, hospital in enumerate(matching):
        node = tree.root if hospital is None else tree.node_of[wanted.cell(doctor, hospital)]
        while node != tree.root:
            counts[node] += 1
            node = tree.parent[node]
    return counts


@given(ruled_models(extras=ALL_EXTRAS), st.data())
def test_every_tree_has_an_arc_for_each_count_that_a_rival_changes(model, data):
    market = build(model.document)
    (old,) = some(data, model.feasible, 1)
    wanted = WantedMoves(market, numbered(market, old))
    rivals = some(data, twin.rivals(model, old), 20)
    keeping_shares = [new for new in rivals if twin.shares_are_kept(model, old, new)]
    for name, changes in (("strong", rivals), ("floor-respecting", keeping_shares)):
        limits = Limits(wanted, ALL[name])
        for tree in (limits.hospitals_tree()[0], *limits.binding_trees()):
            arcs = set(tree.arcs())
            before = counts_by_node(tree, wanted, wanted.matching)
            for new in changes:
                after = counts_by_node(tree, wanted, numbered(market, new))
                assert {(node, tree.parent[node]) for node in after - before} <= arcs
                assert {(tree.parent[node], node) for node in before - after} <= arcs


@given(ruled_models(extras=("ceilings", "types")), st.data())
def test_the_hospitals_tree_has_every_hospital_and_all_rules_that_nest(model, data):
    market = build(model.document)
    (old,) = some(data, model.feasible, 1)
    limits = Limits(WantedMoves(market, numbered(market, old)), ALL["strong"])
    tree, holds_all_rules = limits.hospitals_tree()
    assert not set(tree.left_out) & set(limits.hospitals)
    assert holds_all_rules or not model.nested
