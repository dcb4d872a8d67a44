"""Answers as a program and a notebook get them. Their attributes are the answers' own fields."""

from collections.abc import Iterable, Mapping
from importlib import import_module
from io import StringIO
from types import ModuleType
from typing import TYPE_CHECKING, Any, Self

from floormatch.answers import (
    advice,
    comparison,
    enumeration,
    explanations,
    manipulations,
    simulation,
)
from floormatch.answers.base.answer import Answer
from floormatch.answers.parts import audit
from floormatch.answers.solution import rows_of
from floormatch.errors import count
from floormatch.show.pages.notebook import Notebook
from floormatch.show.sentences.words import Words
from floormatch.show.views.advised import show_advised
from floormatch.show.views.answer import show_answer
from floormatch.show.views.checks import show_check
from floormatch.show.views.comparison import show_comparison
from floormatch.show.views.enumeration import show_matchings
from floormatch.show.views.explanations import show_explanations
from floormatch.show.views.manipulations import show_manipulations
from floormatch.show.views.simulation import show_simulation

if TYPE_CHECKING:
    import pandas

    from floormatch.show.pages.page import Page

_WHOLE_WITH_GAPS = ("rank", "from_rank", "to_rank", "stage")


class Result:
    """The answer to one question, with an attribute for each key of its JSON."""

    _answer: Answer
    _words: Words

    @classmethod
    def _of(cls, answer: Answer, words: Words) -> Self:
        """A result with the answer's fields as its own, which are already frozen and checked."""
        result = object.__new__(cls)
        vars(result).update(vars(answer), _answer=answer, _words=words)
        return result

    def to_dict(self) -> dict[str, Any]:
        """The object that the command prints with `--json`."""
        return self._answer.to_dict()

    def to_frame(self) -> "pandas.DataFrame":
        """The result's table. Needs pandas."""
        names, rows = self._table(self.to_dict())
        columns = names.split()
        frame: pandas.DataFrame = _pandas().DataFrame(list(rows), columns=columns)
        # pandas would make floats of whole numbers that have gaps. Its `Int64` allows gaps.
        return frame.astype({name: "Int64" for name in columns if name in _WHOLE_WITH_GAPS})

    def _table(self, data: dict[str, Any]) -> tuple[str, Iterable[Mapping[str, Any]]]:
        """The columns' names, with spaces between them, and the rows. `data` is `to_dict()`."""
        raise NotImplementedError

    @staticmethod
    def _view(page: "Page", answer: Any) -> None:
        """Show the answer on a page, as its command does."""
        raise NotImplementedError

    def _summary(self) -> str:
        """A few words for the `repr` of a result that has no verdict."""
        raise NotImplementedError

    def _repr_html_(self) -> str:
        page = Notebook(self._words)
        show_answer(page, self._answer, self._view)
        return page.html()

    def __repr__(self) -> str:
        verdict = self._answer.verdict
        return f"<{type(self).__name__}: {verdict or self._summary()}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and other._answer == self._answer

    def __hash__(self) -> int:
        return hash(self._answer)


class Check(Result):
    """A result with a verdict."""

    verdict: str

    def __bool__(self) -> bool:
        """True only for a proved yes, so that `if check_stability(...)` can't pass a block."""
        return self.verdict in ("stable", "efficient", "none")

    def __repr__(self) -> str:
        return f"Check(verdict={self.verdict!r})"


class Solution(Result, advice.Advised):
    """The result of `solve`."""

    feasible: bool
    assignment: dict[str, str | None] | None
    """Each doctor's hospital, as a dictionary of one's own. None if the rules can't be met."""
    posts: dict[str, list[str]] | None
    """Each doctor's hospitals, best first, likewise. None if the market has no `posts`."""

    @staticmethod
    def _view(page: "Page", answer: Any) -> None:
        found = answer.advice if isinstance(answer, advice.Advised) else None
        show_advised(page, answer, found, asked=True)

    @classmethod
    def _of(cls, answer: Answer, words: Words) -> Self:
        result = super()._of(answer, words)
        if result.assignment is not None:
            vars(result)["assignment"] = dict(result.assignment)
        if result.posts is not None:
            vars(result)["posts"] = {doctor: list(own) for doctor, own in result.posts.items()}
        return result

    def __bool__(self) -> bool:
        return self.feasible

    def _summary(self) -> str:
        total = self.size.doctors if self.size.posts is None else self.size.posts
        placed = total - (self.ranks.unassigned if self.ranks else 0)
        what = "placed" if self.size.posts is None else "posts filled"
        rules = "feasible" if self.feasible else "infeasible"
        return f"{self.mechanism}, {rules}, {placed:,} of {total:,} {what}"

    def _table(self, data: dict[str, Any]) -> tuple[str, Iterable[Mapping[str, Any]]]:
        return "doctor hospital rank stage", (post._asdict() for post in rows_of(self))


class Audit(Check, audit.Audit):
    """The result of `check_stability` or `check_pareto`."""

    _view = staticmethod(show_check)

    def _table(self, data: dict[str, Any]) -> tuple[str, Iterable[Mapping[str, Any]]]:
        steps = data["witness"]["steps"] if self.witness else ()
        return "doctor kind from from_rank to to_rank", steps


class Search(Check, manipulations.Search):
    """The result of `find_manipulation`."""

    _view = staticmethod(show_manipulations)

    def _table(self, data: dict[str, Any]) -> tuple[str, Iterable[Mapping[str, Any]]]:
        own = "true_capacity capacity" if self.side == "hospitals" else ""
        return f"agent verdict true_list report {own} truthful misreported", data["manipulations"]


class Enumeration(Result, enumeration.Enumeration):
    """The result of `enumerate_stable`."""

    _view = staticmethod(show_matchings)

    def _summary(self) -> str:
        found = count(len(self.matchings), "matching")
        return found if self.complete else f"{found}, cut short"

    def _table(self, data: dict[str, Any]) -> tuple[str, Iterable[Mapping[str, Any]]]:
        return "matching verdict doctor hospital", (
            {"matching": number, "verdict": one.verdict, "doctor": doctor, "hospital": hospital}
            for number, one in enumerate(self.matchings)
            for doctor, hospital in one.assignment.items()
        )


class Explanations(Result, explanations.Explanations):
    """The result of `explain`."""

    _view = staticmethod(show_explanations)

    def _summary(self) -> str:
        doctor, hospital = self._words.doctor, self._words.hospital
        return f"{doctor.count(len(self.doctors))}, {hospital.count(len(self.hospitals))}"

    def _table(self, data: dict[str, Any]) -> tuple[str, Iterable[Mapping[str, Any]]]:
        return "doctor hospital rank stage text", data["doctors"] + data["hospitals"]


class Comparison(Result, comparison.Comparison):
    """The result of `compare`."""

    _view = staticmethod(show_comparison)

    def _summary(self) -> str:
        return count(len(self.mechanisms), "mechanism")

    def _table(self, data: dict[str, Any]) -> tuple[str, Iterable[Mapping[str, Any]]]:
        rows = data["mechanisms"]
        for row in rows:
            if ranks := row.pop("ranks", None):
                row["first_choice"] = ranks.pop("by_choice").get("1", 0)
                row |= {"mean_rank": ranks.pop("mean"), **ranks}
        return _all_keys(rows), rows


class Study(Result, simulation.Study):
    """The result of `simulate`."""

    _view = staticmethod(show_simulation)
    _runs_as_csv: str

    @classmethod
    def _with_runs(cls, answer: simulation.Study, runs_as_csv: str) -> Self:
        """The result of a study, which also keeps the table of its runs."""
        result = cls._of(answer, Words())
        vars(result)["_runs_as_csv"] = runs_as_csv
        return result

    def to_frame(self, *, runs: bool = False) -> "pandas.DataFrame":
        """The table of means or, with `runs`, the table that `simulate -o runs.csv` writes."""
        if not runs:
            return super().to_frame()
        # Only a blank is missing, so that a mechanism may have a name such as `null`.
        frame: pandas.DataFrame = _pandas().read_csv(
            StringIO(self._runs_as_csv), keep_default_na=False, na_values=[""]
        )
        return frame

    def _summary(self) -> str:
        return count(self.runs, "run")

    def _table(self, data: dict[str, Any]) -> tuple[str, Iterable[Mapping[str, Any]]]:
        return _all_keys(self.summary), data["summary"]


def _pandas() -> ModuleType:
    """The module `pandas`, which only `to_frame` needs. Raises ImportError."""
    try:
        return import_module("pandas")
    except ImportError:
        raise ImportError("to_frame() needs pandas: pip install pandas") from None


def _all_keys(rows: Iterable[Mapping[str, Any]]) -> str:
    """Every key of any row, in the order in which they first appear, with spaces between them."""
    return " ".join(dict.fromkeys(key for row in rows for key in row))
