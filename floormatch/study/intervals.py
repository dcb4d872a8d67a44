"""The summary of a simulation: each measure's mean and 95% confidence interval."""

import math
from collections.abc import Sequence
from functools import cache
from statistics import NormalDist, fmean, stdev
from typing import Any

from floormatch.study.settings import SETTINGS
from floormatch.study.simulate import MEASURES, Row, unused_in

_YES_OR_NO = ("feasible", "departs_from_feasible_da")
SUMMARY_COLUMNS = (*SETTINGS, "mechanism", "measure", "runs", "mean", "low", "high")


@cache
def student_t(freedom: int) -> float:
    """The t with P(|T| < t) = 0.95, by bisection on the finite series for whole freedoms."""

    def probability(angle: float) -> float:
        odd = freedom % 2
        term, total = math.cos(angle) if odd else 1.0, 0.0
        for power in range(odd, freedom - 1, 2):
            total += term
            term *= (power + 1) / (power + 2) * math.cos(angle) ** 2
        return (angle + math.sin(angle) * total) * 2 / math.pi if odd else math.sin(angle) * total

    low, high = 0.0, math.pi / 2
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if probability(middle) < 0.95 else (low, middle)
    return math.sqrt(freedom) * math.tan(low)


def interval(values: Sequence[float], yes_or_no: bool) -> tuple[float, float] | None:
    """Wilson's interval for a proportion of runs, and Student's for a mean."""
    size, mean = len(values), fmean(values)
    if yes_or_no:
        weight = NormalDist().inv_cdf(0.975) ** 2 / size
        centre = (mean + weight / 2) / (1 + weight)
        half = math.sqrt(weight * mean * (1 - mean) + weight**2 / 4) / (1 + weight)
        return max(0.0, centre - half), min(1.0, centre + half)
    if size < 2:
        return None
    half = student_t(size - 1) * stdev(values) / math.sqrt(size)
    return mean - half, mean + half


def summarise(rows: Sequence[Row]) -> list[dict[str, Any]]:
    """A line for each cell of the grid, mechanism and measure, with its mean and interval."""
    cells: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        cells.setdefault(tuple(row[key] for key in (*SETTINGS, "mechanism")), []).append(row)
    unused = unused_in(rows)
    summary = []
    for (*texts, mechanism), runs in cells.items():
        settings = [parse(text) for parse, text in zip(SETTINGS.values(), texts, strict=True)]
        for measure in MEASURES:
            if values := [float(run[measure]) for run in runs if run[measure]]:
                bounds = interval(values, measure in _YES_OR_NO) or (None, None)
                figures = [x if x is None else round(x, 6) for x in (fmean(values), *bounds)]
                line = (*settings, mechanism, measure, len(values), *figures)
                named = zip(SUMMARY_COLUMNS, line, strict=True)
                summary.append({name: value for name, value in named if name not in unused})
    return summary
