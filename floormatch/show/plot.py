"""A simulation's summary as a picture. Needs the `plot` extra."""

import io
from collections.abc import Sequence

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from floormatch.answers.simulation import Line
from floormatch.show.views.simulation import anyone_off_list, varying_settings

_PANELS = {
    "mean_rank": "Mean rank (lower is better)",
    "outside_list": "Share placed off their lists",
    "unassigned": "Share unassigned",
    "envy": "Share with justified envy",
    "waste": "Share who could take a free seat",
    "departs_from_feasible_da": "Departs from a feasible DA outcome",
}
_MARKERS = "osD^vP*Xh"
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


def as_picture(summary: Sequence[Line], form: str) -> bytes:
    """The bytes of a picture in the format `form`, with a panel for each measure.

    The setting with the most values runs across. Each combination of the other varying settings
    gets a row of panels.
    """
    varying = sorted(
        varying_settings(summary), key=lambda name: -len({line[name] for line in summary})
    )
    across, *others = varying or ["tightness"]
    cells = list(dict.fromkeys(tuple(line[name] for name in others) for line in summary)) or [()]
    mechanisms = list(dict.fromkeys(line["mechanism"] for line in summary))
    idle = () if anyone_off_list(summary) else ("outside_list", "unassigned")
    panels = {measure: title for measure, title in _PANELS.items() if measure not in idle}
    figure = Figure(
        figsize=(3.5 * len(panels), min(600, 3.4 * len(cells) + 0.6)), layout="constrained"
    )
    grid = figure.subplots(len(cells), len(panels), squeeze=False, sharex=True)
    for row, cell in zip(grid, cells, strict=True):
        own = [line for line in summary if tuple(line[name] for name in others) == cell]
        row[0].set_ylabel(
            "\n".join(f"{name} = {value}" for name, value in zip(others, cell, strict=True))
        )
        for axes, (measure, title) in zip(row, panels.items(), strict=True):
            axes.set(title=title, xlabel=across.replace("_", " "))
            axes.grid(alpha=0.3)
            for number, mechanism in enumerate(mechanisms):
                lines = [x for x in own if (x["measure"], x["mechanism"]) == (measure, mechanism)]
                _draw(axes, sorted(lines, key=lambda line: line[across]), across, number, mechanism)
    figure.legend(*grid[0][0].get_legend_handles_labels(), loc="outside lower center", ncols=9)
    file = io.BytesIO()
    with matplotlib.rc_context({"svg.hashsalt": "floormatch"}):
        figure.savefig(file, format=form, dpi=100, metadata=_UNDATED[form])
    return file.getvalue()


def _draw(axes: Axes, lines: list[Line], across: str, number: int, mechanism: str) -> None:
    below = [0 if x["low"] is None else max(0, x["mean"] - x["low"]) for x in lines]
    above = [0 if x["high"] is None else max(0, x["high"] - x["mean"]) for x in lines]
    axes.errorbar(
        [line[across] for line in lines],
        [line["mean"] for line in lines],
        yerr=[below, above],
        label=mechanism,
        color=f"C{number}",
        marker=_MARKERS[number % len(_MARKERS)],
        markerfacecolor="none",
        linewidth=1.2,
        capsize=2,
    )
