"""An optimal mechanism by PyPI's `matchingproblems`: optima.py MECHANISM MARKET RESULT SECONDS.

The result is the choice numbers of those who are placed.
"""

import json
import sys
from pathlib import Path

FLAGS = {"min-rank": "-mincost", "greedy": "-gre", "generous": "-gen"}


def as_lecturers_file(market):
    """Each region is a lecturer. Without regions, one lecturer has every project."""
    number = {name: n for n, name in enumerate(market["hospitals"], 1)}
    regions = list(market.get("regions", {"": {"hospitals": list(number)}}).values())
    lecturer = {h: n for n, region in enumerate(regions, 1) for h in region["hospitals"]}
    size = len(market["doctors"])
    lines = [[size, len(number), len(regions)]]
    for n, listed in enumerate(market["doctors"].values(), 1):
        lines.append([f"{n}:", *map(number.get, listed)])
    for name, spec in market["hospitals"].items():
        lines.append([f"{number[name]}:", spec.get("floor", 0), spec["capacity"], lecturer[name]])
    for n, region in enumerate(regions, 1):
        lines.append([f"{n}:", region.get("floor", 0), *[region.get("ceiling", size)] * 2])
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def with_matchingproblems(mechanism, path, result, seconds):
    from matchingproblems.solver import Solver

    market, instance = json.loads(Path(path).read_text()), Path(result).with_suffix(".txt")
    instance.write_text(as_lecturers_file(market))
    closing = ["-pc"] * any(spec.get("may_close") for spec in market["hospitals"].values())
    solver = Solver(
        ["-f", str(instance), "-na", "3", "-maxsize", "1", FLAGS[mechanism], "2", *closing]
    )
    solver.solve(timeLimit=float(seconds))
    if solver.model.pulp_status == "Optimal":
        pairs = (pair for row in solver.model.pairs for pair in row)
        ranks = [pair.rank_student for pair in pairs if (pair.lp_var.varValue or 0) > 0.5]
        Path(result).write_text(json.dumps(ranks))


if __name__ == "__main__":
    with_matchingproblems(*sys.argv[1:])
