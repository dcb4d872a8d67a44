"""The figures that several commands give, as the twins work them out."""

from collections import Counter
from itertools import zip_longest

import pytest

import floormatch
from tests.twins import drafts, manipulation
from tests.twins.optimal import choice

IGNORE_RULES = ("da", "hospital-da")
EXIT_CODES = {"stable": 0, "blocked": 1, "infeasible": 1, "depends": 3, "none": 0, "found": 1}
AS_STABILITY = {"efficient": "stable", "dominated": "blocked"}


def ranks_of(model, matching):
    places = [(d, h) for d, own in matching.items() for h in model.by_post(d, own)]
    choices = [number for d, h in places if (number := choice(model.written_lists[d], h))]
    unassigned = sum(h is None for _, h in places)
    return {
        "by_choice": dict(Counter(map(str, choices))),
        "outside_list": len(places) - len(choices) - unassigned,
        "unassigned": unassigned,
        "mean": pytest.approx(sum(choices) / len(choices), abs=1e-4) if choices else None,
    }


def check_totals(model, matching, answer):
    """Hold an answer's `ranks`, and any `total_points`, to the matching."""
    assert answer["ranks"] == ranks_of(model, matching)
    if model.document.get("points"):
        points = drafts.figures(model, model.written_lists, matching)["points"]
        assert answer["total_points"] == points


def check_places(round_, matching, solution):
    """Hold each doctor's places and choice numbers, and each hospital's count, to the matching."""
    model = round_.model
    for d, own in matching.items():
        posts = model.best_first(d, own)
        numbers = [choice(model.written_lists[d], h) for h in posts]
        assert solution["assignment"][d] == next(iter(posts), None)
        assert solution["rank"][d] == next(iter(numbers), None)
        if "posts" in solution:
            assert (solution["posts"][d], solution["post_ranks"][d]) == (posts, numbers)
            assert solution.get("unfilled", {}).get(d, 0) == model.by_post(d, own).count(None)
    assert solution["hospitals"] == {
        h: {"capacity": seats, "count": model.heads(matching, [h], model.doctors)}
        for h, seats in model.capacity.items()
    }
    check_totals(model, matching, solution)


def bounds_named(document, named):
    """The hospitals of a rule that an answer names, and the mapping that has its figures."""
    if named["kind"] == "any_of":
        spec = document["any_of"][named["entry"] - 1][named["name"]]
    else:
        spec = document[f"{named['kind']}s"][named["name"]]
    bounds = spec["types"][named["type"]] if "type" in named else spec
    return spec.get("hospitals", [named["name"]]), bounds


def check_rules(round_, matching, solution):
    """Every floor and ceiling is listed, with its figure as written and its true count."""
    model, written = round_.model, round_.reading.written
    for key in ("floor", "ceiling"):
        listed = [one for one in solution[f"{key}s"] if one["kind"] not in ("most", "apart")]
        for one in listed:
            hospitals, bounds = bounds_named(written, one)
            count = model.heads(matching, hospitals, model.types.get(one.get("type"), matching))
            assert (one[key], one["count"]) == (bounds.get(key, 0), count)
            if key == "ceiling":
                assert (one["met"], one["binding"]) == (count <= one[key], count == one[key])
                continue
            is_waived = one["kind"] == "hospital" and one["name"] in model.closed(matching)
            assert one["met"] == (count >= one[key] or is_waived)
            if bounds.get("soft") and model.feasible:
                assert one["level"] == bounds_named(model.document, one)[1]["floor"]
        stated = (r for r in model.rules if (r.floor if key == "floor" else r.ceiling is not None))
        assert {(r.name, r.type) for r in stated} <= {(o["name"], o.get("type")) for o in listed}


def check_solution(round_, solution):
    """Hold a solution's verdict and figures to the market. Returns its matching, or None."""
    model, matching = round_.model, round_.matching_in(solution)
    assert solution.get("exit_code") in (None, 0 if solution["feasible"] else 1)
    assert solution.get("stability_defined", True) == round_.reading.stability_defined
    if matching is None:
        assert (solution["verdict"], model.feasible) == ("infeasible", [])
        return None
    assert solution["feasible"] == (matching in model.feasible)
    if solution["mechanism"] is not None:
        assert solution["feasible"] or solution["mechanism"] in IGNORE_RULES
        assert matching in model.matchings
    check_places(round_, matching, solution)
    check_rules(round_, matching, solution)
    return matching


def changes_between(model, old, new):
    """Each change as (doctor, from, to, direction), as levels of her list where hospitals are tied.

    The best hospital that she gives up is set against the best that she gets, and so on.
    """
    changes = []
    for d in model.doctors:
        lost = sorted(model.level(d, h) for h in old[d] if h not in new[d])
        gained = sorted(model.level(d, h) for h in new[d] if h not in old[d])
        for was, now in zip_longest(lost, gained, fillvalue=model.level(d, None)):
            changes.append(
                (d, was, now, "same" if was == now else "worse" if now > was else "better")
            )
    return changes


def check_changes(model, old, new, changes):
    """Hold an answer's `changes` to two matchings, for the doctors of this model."""
    own = [one for one in changes if one["doctor"] in model.doctors]
    told = [
        (d := one["doctor"], model.level(d, one["from"]), model.level(d, one["to"]), one["change"])
        for one in own
    ]
    assert sorted(told) == sorted(changes_between(model, old, new))
    for d in model.doctors:
        lost, gained = ({one[key] for one in own if one["doctor"] == d} for key in ("from", "to"))
        assert (set(old[d]) - lost | gained) - {None} == set(new[d])


def better_and_worse(model, old, new):
    """How many doctors have a post that is better and none that is worse, and the reverse."""
    ahead = [drafts.is_no_worse(model, d, new[d], old[d]) for d in model.doctors]
    behind = [drafts.is_no_worse(model, d, old[d], new[d]) for d in model.doctors]
    fates = Counter(zip(ahead, behind, strict=True))
    return fates[True, False], fates[False, True]


def check_audit(round_, matching, audit):
    """Hold the verdict to the twin's. A witness must be feasible, and send nobody down her list."""
    model, verdict = round_.model, AS_STABILITY.get(audit["verdict"], audit["verdict"])
    assert verdict == round_.reading.verdict(matching, audit["notion"])
    assert audit.get("exit_code") in (None, EXIT_CODES[verdict])
    assert bool(audit.get("breaches")) == (verdict == "infeasible")
    if witness := audit["witness"]:
        moves = witness.get("posts") or {d: [h] for d, h in witness["moves"].items()}
        moved = {d: tuple(h for h in model.hospitals if h in own) for d, own in moves.items()}
        assert matching | moved in model.feasible


def gains_by_a_lie(round_, d, **options):
    """Whether any false list gets the doctor a hospital that she prefers."""
    truthful = round_.reading.of_one_post

    def solve(reported):
        """The file keeps its ties and soft floors, which the twin's document has lost."""
        lie = {} if reported is truthful.document else {d: reported["doctors"][d]}
        document = round_.document | {"doctors": round_.document["doctors"] | lie}
        return floormatch.solve(floormatch.from_dict(document), **options).assignment

    return manipulation.doctors_can_gain(truthful, solve, [d])
