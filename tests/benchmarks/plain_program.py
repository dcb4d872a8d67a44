"""`min-rank` with posts as one plain integer program in HiGHS: plain_program.py MARKET RESULT.

It shares no code with floormatch. It fills the most posts, and then has the least sum of choice
numbers. Where every post can be filled, those are `min-rank`'s aims. Unlisted hospitals are
unacceptable, and every hospital accepts whoever lists it. The result is those two figures.
"""

import json
import sys
from collections import defaultdict
from pathlib import Path

import highspy


def choice_numbers(market, written):
    """By hospital. An entry of a list is a hospital, a tie of hospitals, or a region."""
    numbers = {}
    for number, entry in enumerate(written, 1):
        if isinstance(entry, str):
            is_hospital = entry in market["hospitals"]
            entry = [entry] if is_hospital else market["regions"][entry]["hospitals"]
        numbers |= dict.fromkeys(entry, number)
    return numbers


def solve(market):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    choices = {d: choice_numbers(market, listed) for d, listed in market["doctors"].items()}
    worth_of_a_post = sum(sum(own.values()) for own in choices.values())
    has = {
        d: {h: highs.addBinary(obj=number - worth_of_a_post) for h, number in own.items()}
        for d, own in choices.items()
    }
    require_rules(highs, market, has)
    require_wishes(highs, market, has)
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = highs.getSolution().col_value
    taken = [choices[d][h] for d in has for h, pair in has[d].items() if values[pair.index] > 0.5]
    return {"posts": len(taken), "sum_of_choices": sum(taken)}


def require_rules(highs, market, has):
    at = defaultdict(list)
    for own in has.values():
        for hospital, pair in own.items():
            at[hospital].append(pair)
    for hospital, spec in market["hospitals"].items():
        is_open = highs.addIntegral(lb=0 if spec.get("may_close") else 1, ub=1)
        highs.addConstr(highs.qsum(at[hospital]) <= spec["capacity"] * is_open)
        highs.addConstr(highs.qsum(at[hospital]) >= spec.get("floor", 0) * is_open)
    for region in market["regions"].values():
        if "ceiling" in region:
            inside = [pair for hospital in region["hospitals"] for pair in at[hospital]]
            highs.addConstr(highs.qsum(inside) <= region["ceiling"])


def require_wishes(highs, market, has):
    posts = market.get("posts", 1)
    slots = [region for region in market["regions"].values() if "per_doctor" in region]
    for doctor, own in has.items():
        highs.addConstr(
            highs.qsum(own.values()) <= (posts[doctor] if isinstance(posts, dict) else posts)
        )
        for slot in slots:
            inside = [own[hospital] for hospital in slot["hospitals"] if hospital in own]
            if len(inside) > slot["per_doctor"]:
                highs.addConstr(highs.qsum(inside) <= slot["per_doctor"])
    for first, *others in market.get("together", ()):  # who share a list
        for other in others:
            for hospital, pair in has[first].items():
                highs.addConstr(pair == has[other][hospital])


if __name__ == "__main__":
    market_path, result_path = map(Path, sys.argv[1:])
    result_path.write_text(json.dumps(solve(json.loads(market_path.read_text()))))
