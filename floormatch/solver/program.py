"""Integer programs: stated in plain Python, solved by HiGHS, and checked again in integers."""

import math
from collections.abc import Iterable
from typing import Any

from floormatch import clock
from floormatch.solver.highs import new_highs, run

Terms = list[tuple[int, int]]
"""A linear expression: (variable, coefficient), with no variable twice."""

_BETWEEN_LOOKS = 1000
"""So many rows, or terms of one row, take long enough to state that the clock is looked at."""


def ones(variables: Iterable[int], sign: int = 1) -> Terms:
    """The sum of these variables, or with a `sign` of -1 its negative."""
    return [(variable, sign) for variable in variables]


class Program:
    """Minimise a sum of bounded integer variables under linear constraints."""

    def __init__(self) -> None:
        self.lower: list[int] = []
        self.upper: list[int] = []
        self._cost: list[int] = []
        self.rows: list[tuple[Terms, float, float]] = []

    def variable(self, upper: int = 1, *, lower: int = 0, cost: int = 0) -> int:
        """The index of a new variable, which by default is 0 or 1."""
        self.lower.append(lower)
        self.upper.append(upper)
        self._cost.append(cost)
        return len(self._cost) - 1

    def require(self, terms: Terms, least: float = -math.inf, most: float = math.inf) -> int:
        """The index of a new row, `least <= terms <= most`."""
        self.rows.append((terms, least, most))
        if len(terms) > _BETWEEN_LOOKS or len(self.rows) % _BETWEEN_LOOKS == 0:
            clock.check()
        return len(self.rows) - 1

    def slacken(self, row: int, most: int) -> int:
        """The index of a new variable from 0 to `most`, which is added to the row's terms."""
        terms, least, at_most = self.rows[row]
        slack = self.variable(most)
        self.rows[row] = [*terms, (slack, 1)], least, at_most
        return slack

    def solve(self, *, optimal: bool = True) -> list[int] | None:
        """Each variable's value in a cheapest solution; None if there is no solution.

        Unless `optimal`, any solution will do and the costs only guide the search. A solution is
        checked again in integers. That none exists, or none cheaper, rests on HiGHS.
        """
        if any(not terms and not least <= 0 <= most for terms, least, most in self.rows):
            return None
        values = self._run_highs(optimal) if self._cost else []
        if values is not None and not self._holds(values):
            raise ArithmeticError("HiGHS returned a solution that fails in integers")
        return values

    def _holds(self, values: list[int]) -> bool:
        """Whether the values meet every bound and row, in exact arithmetic."""
        bounds = zip(self.lower, values, self.upper, strict=True)
        return all(lower <= value <= upper for lower, value, upper in bounds) and all(
            least <= sum(values[v] * weight for v, weight in terms) <= most
            for terms, least, most in self.rows
        )

    def _run_highs(self, optimal: bool) -> list[int] | None:
        """HiGHS's solution, rounded. The rows go to it as a compressed sparse row matrix."""
        clock.check()
        import highspy

        model: Any = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(self._cost), len(self.rows)
        model.col_cost_, model.col_lower_, model.col_upper_ = self._cost, self.lower, self.upper
        model.integrality_ = [highspy.HighsVarType.kInteger] * len(self._cost)
        model.row_lower_ = [least for _, least, _ in self.rows]
        model.row_upper_ = [most for _, _, most in self.rows]
        clock.check()
        starts = [0]
        for terms, _, _ in self.rows:
            starts.append(starts[-1] + len(terms))
        model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        model.a_matrix_.start_ = starts
        model.a_matrix_.index_ = [v for terms, _, _ in self.rows for v, _ in terms]
        clock.check()
        model.a_matrix_.value_ = [weight for terms, _, _ in self.rows for _, weight in terms]

        highs = new_highs()
        if not optimal:
            highs.setOptionValue("mip_rel_gap", 1.0)
        highs.passModel(model)
        if run(highs) == "infeasible":
            return None
        return [round(value) for value in highs.getSolution().col_value]
