"""What the first line of each verdict asserts, read from its words and checked by enumeration.

A line that names no narrowing is held to the whole of its claim.
"""

import re

from tests.twins import optimal, stability


def rivals(model, old, line):
    """The feasible matchings that the line's claim ranges over."""
    found = model.feasible
    if re.search("among the open|opening", line):
        found = [new for new in found if set(model.closed(old)).isdisjoint(new.values())]
    if re.search("(is|being) cancelled", line):
        # A hospital closes when it gives up its own floors; one that has none merely stands empty.
        own = [rule for rule in model.rules if rule.own and rule.name not in model.closed(old)]
        found = [new for new in found if all(model.count(rule, new) >= rule.floor for rule in own)]
    if re.search("gain(s|ing) a seat under a full ceiling", line):
        found = [new for new in found if stability.shares_are_kept(model, old, new)]
    return found


def worst_against(model, old, line, notion):
    """The worst verdict against any rival, with no sharing of ceilings but what the line states."""
    if notion == "floor-respecting":
        notion = "strong"
    if notion == "pairwise":
        pairs = (new for new in rivals(model, old, line) if is_one_hire(old, new))
        return stability.worst(stability.verdict_against(model, old, n, "strong") for n in pairs)
    verdicts = (stability.verdict_against(model, old, n, notion) for n in rivals(model, old, line))
    return stability.worst(verdicts)


def is_one_hire(old, new):
    hired = [d for d in old if new[d] not in (None, old[d])]
    fired = [d for d in old if new[d] is None and old[d] is not None]
    return len(hired) == 1 and [old[d] for d in fired] in ([], [new[hired[0]]])


def check_verdict(model, old, notion, line, audit):
    """Hold the first line of `check-stability` or `check-pareto` to what it says."""
    word, _, claim = line.partition(": ")
    if word == "Infeasible":
        assert old not in model.feasible
        return
    assert old in model.feasible
    if word in ("Stable", "Efficient"):
        assert worst_against(model, old, line, notion) == "stable"
        return
    assert word in ("Blocked", "Dominated", "Depends")
    new = old | dict(audit.witness.moves)
    assert new in model.feasible
    expected = "depends" if word == "Depends" else "blocked"
    assert stability.verdict_against(model, old, new, notion) == expected
    named = set(re.findall(r"\b[dh]\d+\b", claim))
    assert named
    for d in named.intersection(model.doctors):
        assert model.prefers(d, new[d], old[d])
    for h in named.intersection(model.hospitals):
        assert not model.dominates(h, model.staff(old, h), model.staff(new, h))


def check_count(model, notion, line, listed):
    """Hold the first line of a complete `enumerate` to what it says."""
    stable = [m for m in model.feasible if worst_against(model, m, line, notion) == "stable"]
    assert line.startswith(f"{len(stable):,} stable matching")
    assert sorted(map(str, stable)) == sorted(map(str, listed))


def check_finding(model, old, line):
    """Hold the first line of a report's audit to what it says."""
    assert (line == "The result breaks the rules.") == (old not in model.feasible)
    if line.startswith("The result passes"):
        assert worst_against(model, old, line, "floor-respecting") == "stable"
    elif old in model.feasible:
        expected = "blocked" if line.startswith("The result can be challenged") else "depends"
        assert stability.verdict(model, old) == expected


def check_optimum(model, written, matching, mechanism):
    """Hold a report that leads with the optimum to it: no feasible matching does better."""
    scores = [optimal.score(mechanism, model, written, rival) for rival in model.feasible]
    assert matching in model.feasible
    assert optimal.score(mechanism, model, written, matching) == min(scores)
