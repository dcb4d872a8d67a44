"""`compare`, `simulate` and `import` on the terminal."""

from itertools import groupby

from floormatch.errors import count
from floormatch.show import comparison, words
from floormatch.show.screen import Screen
from floormatch.show.solution import show_out_of_time
from floormatch.show.words import Answer
from floormatch.study.settings import SETTINGS

_SHOWN_MEASURES = {
    "mean_rank": ">Mean rank",
    "envy": ">Envy",
    "waste": ">Waste",
    "feasible": ">Feasible",
    "departs_from_feasible_da": ">Departs",
}


def show_comparison(screen: Screen, answer: Answer) -> None:
    if not answer["mechanisms"]:
        show_out_of_time(screen)
        return
    price, *rest = comparison.findings(answer)
    screen.line(price, "title")
    screen.table(comparison.HEADERS, comparison.rows(answer))
    screen.table(comparison.RANK_HEADERS, comparison.rank_rows(answer))
    for paragraph in (
        rest,
        comparison.skipped(answer),
        [comparison.LEGEND, *comparison.ties_caveat(answer)],
    ):
        screen.lines(["", *paragraph] if paragraph else [])


def varying_settings(summary: list[Answer]) -> list[str]:
    return [name for name in SETTINGS if len({line[name] for line in summary}) > 1]


def show_simulation(screen: Screen, answer: Answer) -> None:
    summary, resumed = (
        answer["summary"],
        f" ({answer['resumed']:,} from before)" * bool(answer["resumed"]),
    )
    screen.line(f"{count(answer['runs'], 'run')}{resumed}, with 95% confidence intervals.", "title")
    keys, rows = [*varying_settings(summary), "mechanism"], []
    for cell, lines in groupby(summary, key=lambda line: [line[key] for key in keys]):
        figures = {line["measure"]: _figure(line) for line in lines}
        rows.append([*cell, *(figures.get(measure, "-") for measure in _SHOWN_MEASURES)])
    screen.table(
        [*(key.replace("_", " ").capitalize() for key in keys), *_SHOWN_MEASURES.values()], rows, 60
    )
    screen.line()
    screen.line("Departs: differs from DA's outcome, among the markets where that is feasible.")
    for status, why in (
        ("not-applicable", "doesn't take that market"),
        ("unknown", "ran out of time"),
    ):
        if names := answer["skipped"].get(status):
            screen.line(f"Left out where the mechanism {why}: {', '.join(names)}.")
    screen.line(f"Wrote {', '.join(answer['files'])}.")


def _figure(line: Answer) -> str:
    if line["measure"] == "feasible":
        return f"{line['mean']:.0%}"
    if line["measure"] == "departs_from_feasible_da":
        return f"{round(line['mean'] * line['runs']):,} of {line['runs']:,}"
    form = ".2f" if line["measure"] == "mean_rank" else ".1%"
    margin = "" if line["low"] is None else f" ±{line['high'] - line['mean']:{form}}"
    return f"{line['mean']:{form}}{margin}"


def show_written(screen: Screen, answer: Answer) -> None:
    screen.lines(answer.get("understood", ()))
    screen.line(f"Wrote {answer['file']}: {words.size(answer)}.", "yes")
    screen.line(f"Next: floormatch solve {answer['file']}")
