"""`simulate`."""

from collections.abc import Sequence
from itertools import groupby

from floormatch.answers.simulation import Line, Study
from floormatch.errors import count
from floormatch.show.pages.page import Page
from floormatch.study.settings import SETTINGS

_SHOWN_MEASURES = {
    "envy": ">Envy",
    "waste": ">Waste",
    "feasible": ">Feasible",
    "departs_from_feasible_da": ">Departs",
}
_RANK_MEASURES = {
    "outside_list": ">Off list",
    "unassigned": ">Unassigned",
    "mean_rank": ">Mean rank",
}


def anyone_off_list(summary: Sequence[Line]) -> bool:
    """Whether some mean rank leaves doctors out, and so mustn't be shown alone."""
    return any(
        line["mean"] for line in summary if line["measure"] in ("outside_list", "unassigned")
    )


def varying_settings(summary: Sequence[Line]) -> list[str]:
    """The names of the settings that take more than one value in the study."""
    return [name for name in SETTINGS if len({line.get(name) for line in summary}) > 1]


def show_simulation(page: Page, answer: Study) -> None:
    summary = answer.summary
    resumed = f" ({answer.resumed:,} from before)" if answer.resumed else ""
    page.line(f"{count(answer.runs, 'run')}{resumed}, with 95% confidence intervals.", "title")
    keys = [*varying_settings(summary), "mechanism"]
    if anyone_off_list(summary):
        shown = _SHOWN_MEASURES | _RANK_MEASURES
    else:
        shown = {"mean_rank": ">Mean rank"} | _SHOWN_MEASURES
    rows = []
    for cell, lines in groupby(summary, key=lambda line: [line[key] for key in keys]):
        figures = {line["measure"]: _figure(line) for line in lines}
        rows.append([*cell, *(figures.get(measure, "-") for measure in shown)])
    page.table([*(key.replace("_", " ").capitalize() for key in keys), *shown.values()], rows, 60)
    page.line()
    page.line("Departs: differs from DA's outcome, among the markets where that is feasible.")
    for status, why in (
        ("not-applicable", "doesn't take that market"),
        ("unknown", "ran out of time"),
    ):
        if names := answer.skipped.get(status):
            page.line(f"Left out where the mechanism {why}: {', '.join(names)}.")
    if answer.files:
        page.line(f"Wrote {', '.join(answer.files)}.")


def _figure(line: Line) -> str:
    """A measure's mean as a table's cell, with the margin of its confidence interval."""
    if line["measure"] == "feasible":
        return f"{line['mean']:.0%}"
    if line["measure"] == "departs_from_feasible_da":
        return f"{round(line['mean'] * line['runs']):,} of {line['runs']:,}"
    form = ".2f" if line["measure"] == "mean_rank" else ".1%"
    margin = "" if line["low"] is None else f" ±{line['high'] - line['mean']:{form}}"
    return f"{line['mean']:{form}}{margin}"
