"""A conflict may name loads, time slots, groups `apart` and teams, and needs each that it names."""

from itertools import combinations_with_replacement

from hypothesis import given, settings

from floormatch.infeasibility.conflict import find_conflict
from floormatch.preparation.posts import in_posts
from tests.optimal.markets import rounds
from tests.support import build
from tests.twins.conflicts import can_hold


def demands_in(market, conflict):
    """Each thing that the conflict names, as a tuple that begins with its kind."""
    posts = in_posts(market)

    def demand(rule):
        if rule.origin == "load":
            return "load", rule.name
        if rule.origin == "per_doctor":
            return "slot", rule.name
        if rule.origin == "apart":
            return "apart", *sorted({posts.doctors[post] for post in rule.type.doctors})
        return "floor" if rule.floor else "ceiling", rule.name, rule.type and rule.type.name

    return [
        *dict.fromkeys(map(demand, [*conflict.floors, *conflict.ceilings])),
        *(("fixed", posts.doctors[d], posts.hospitals[h]) for d, h in conflict.fixed.items()),
        *(("team", *(member.name for member in team.members)) for team in conflict.teams),
    ]


def check_conflict(document):
    market = build(document)
    conflict = find_conflict(market)
    demands = demands_in(market, conflict)
    assert not can_hold(document, demands)
    assert all(can_hold(document, set(demands) - {one}) for one in demands)
    # Missing seats are counted in another way, and a wish may bind more than its rules that clash.
    lacks_seats = conflict.lacking == "seats" and not any(r.is_personal for r in conflict.floors)
    if not (lacks_seats or any(rule.is_personal for rule in conflict.ceilings)):
        elastic = [one for one in demands if one[0] in ("floor", "fixed", "load")]

        def enough(size):
            every = combinations_with_replacement(elastic, size)
            return any(can_hold(document, demands, cuts) for cuts in every)

        assert enough(conflict.short_by)
        assert not enough(conflict.short_by - 1)
    return conflict


@settings(max_examples=settings().max_examples * 2)
@given(rounds(ties=False, feasible=False))
def test_the_conflict_is_minimal_and_its_shortage_exact(drawn):
    check_conflict(drawn[0])


TWO = {"doctors": {d: ["x", "y"] for d in "ab"}, "unlisted": "unacceptable"}


def test_a_load_clashes_with_a_time_slot():
    conflict = check_conflict(
        TWO
        | {
            "hospitals": {h: {"capacity": 2} for h in "xy"},
            "posts": {"a": {"floor": 2, "ceiling": 2}, "b": 2},
        }
        | {"regions": {"am": {"hospitals": ["x", "y"], "per_doctor": 1}}}
    )
    assert [(rule.origin, rule.name) for rule in conflict.floors] == [("load", "a")]
    assert [(rule.name, rule.type.name) for rule in conflict.ceilings] == [("am", "a")]
    assert (conflict.lacking, conflict.short_by) == ("room", 1)


def test_loads_can_lack_seats():
    loads = {"posts": {d: {"floor": 2, "ceiling": 2} for d in "ab"}}
    conflict = check_conflict(
        TWO | loads | {"hospitals": {"x": {"capacity": 2}, "y": {"capacity": 1}}}
    )
    assert (len(conflict.floors), conflict.lacking, conflict.short_by) == (2, "seats", 1)


def test_a_team_clashes_with_a_floor_that_only_one_of_it_could_fill():
    hospitals = {"x": {"capacity": 1, "floor": 1}, "y": {"capacity": 2}}
    conflict = check_conflict(TWO | {"hospitals": hospitals, "together": [["a", "b"]]})
    assert (len(conflict.teams), [rule.name for rule in conflict.floors]) == (1, ["x"])


def test_a_group_apart_is_named_where_it_matters():
    hospitals = {"x": {"capacity": 2, "floor": 2}, "y": {"capacity": 2}}
    conflict = check_conflict(TWO | {"hospitals": hospitals, "apart": [["a", "b"]]})
    assert [(rule.type.name, rule.name) for rule in conflict.ceilings] == [("a and b", "x")]
