"""`compare`, as tables and in sentences."""

from collections.abc import Callable

from floormatch.answers.comparison import Comparison, Measured, Skipped
from floormatch.errors import count, listing
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import OUT_OF_TIME, input_notes
from floormatch.show.sentences.words import Words
from floormatch.show.spreadsheets.rows import Rows, Sheets, about

RANK_HEADERS = (
    "Mechanism",
    ">1st",
    ">2nd",
    ">3rd",
    ">Later",
    ">Off list",
    ">Unassigned",
    ">Mean rank",
)
HEADERS = ("Mechanism", "Rules", "Stability", ">Envy", ">Free seat", ">Better", ">Worse")


def measured(answer: Comparison) -> dict[str, Measured]:
    return {row.mechanism: row for row in answer.mechanisms if isinstance(row, Measured)}


def _rules(row: Measured) -> str:
    broken = row.floors_missed + row.ceilings_exceeded
    return (
        "met" if row.feasible else f"{broken:,} {'broken' if row.ceilings_exceeded else 'missed'}"
    )


def _mean(row: Measured) -> str:
    return "-" if row.ranks.mean is None else f"{row.ranks.mean:.2f}"


def _got(row: Measured, first: int, last: float) -> int:
    return sum(n for rank, n in row.ranks.by_choice.items() if first <= int(rank) <= last)


def rank_rows(answer: Comparison) -> Rows:
    bands = ((1, 1), (2, 2), (3, 3), (4, float("inf")))
    return [
        [name, *(_got(row, *band) for band in bands), *_left_out(row), _mean(row)]
        for name, row in measured(answer).items()
    ]


def _left_out(row: Measured) -> tuple[int, int]:
    return row.ranks.outside_list, row.ranks.unassigned


def _moved(row: Measured) -> tuple[int, int]:
    return row.better_as_written, row.worse_as_written


def rows(answer: Comparison) -> Rows:
    return [
        [
            name,
            _rules(row),
            row.stability,
            row.justified_envy,
            row.could_take_free_seat,
            *_moved(row),
        ]
        for name, row in measured(answer).items()
    ]


def price_of_rules(words: Words, answer: Comparison) -> str:
    da = measured(answer).get("da")
    if da is None:
        return "The time ran out before the price of the rules was found."
    faults = [f"misses {count(da.floors_missed, 'floor')}"] * bool(da.floors_missed)
    faults += [f"exceeds {count(da.ceilings_exceeded, 'ceiling')}"] * bool(da.ceilings_exceeded)
    return (
        f"The price of the rules: against plain da, which {listing(faults) or 'meets them'}, "
        f"two-stage leaves {words.doctor.count(da.better_as_written)} worse off and "
        f"{da.worse_as_written:,} better off."
    )


def price_of_stability(words: Words, answer: Comparison) -> list[str]:
    by_name = measured(answer)
    ours, best = by_name.get("two-stage"), by_name.get("min-rank")
    if not (ours and best and any(_moved(best))):
        return []
    figures = {
        "first choices": (_got(best, 1, 1), _got(ours, 1, 1)),
        "off their lists": (best.ranks.outside_list, ours.ranks.outside_list),
        "unassigned": (best.ranks.unassigned, ours.ranks.unassigned),
        "with justified envy": (best.justified_envy, ours.justified_envy),
    }
    changes = [f"{a:,} {what} (two-stage {b:,})" for what, (a, b) in figures.items() if a != b]
    return [
        f"The price of stability: under min-rank, which doesn't seek it, "
        f"{words.doctor.count(best.better_as_written)} would be better off and "
        f"{best.worse_as_written:,} worse off." + f" It has {listing(changes)}." * bool(changes)
    ]


def findings(words: Words, answer: Comparison) -> list[str]:
    """Where two-stage loses, then where it wins."""
    by_name = measured(answer)
    ours = by_name.pop("two-stage")
    rivals = {name: row for name, row in by_name.items() if row.feasible}
    measures: dict[str, Callable[[Measured], int]] = {
        "justified envy": lambda row: row.justified_envy,
        "free seats left": lambda row: row.could_take_free_seat,
        "first choices": lambda row: -_got(row, 1, 1),
        f"{words.doctor.plural} unassigned or off their lists": lambda row: sum(_left_out(row)),
        "a head count of who does better": lambda row: row.worse_as_written - row.better_as_written,
        "stability": lambda row: row.stability == "blocked",
    }
    lines = []
    for verb, sign in (("loses to", 1), ("beats", -1)):
        for measure, cost in measures.items():
            if names := [n for n, row in rivals.items() if sign * (cost(ours) - cost(row)) > 0]:
                lines.append(f"On {measure}, two-stage {verb} {listing(names, len(names))}.")
    return lines


def legend(words: Words, answer: Comparison) -> list[str]:
    doctors, ties = words.doctor.plural, answer.ties_broken
    lines = [
        "Mean rank: of those placed within their lists only, so read it with Off list and "
        f"Unassigned. Envy: {doctors} who prefer {words.hospital.a} that holds someone it ranks "
        f"lower. Free seat: {doctors} who could move up to one with the rules met. "
        f"Better, Worse: {doctors}, against two-stage, by their lists as written."
    ]
    off_list = any(row.ranks.outside_list for row in measured(answer).values())
    if ties.doctors or ties.hospitals or answer.priority.tied or off_list:
        lines.append(
            "Stability, Envy and Free seat follow the lists with their ties broken"
            + f", and with unlisted {words.hospital.plural} in the order of the file" * off_list
            + "."
        )
    return lines


def skipped(answer: Comparison) -> list[str]:
    """Mechanisms that were left out for the same reason share a line."""
    alike: dict[str, list[Skipped]] = {}
    for row in answer.mechanisms:
        if isinstance(row, Skipped):
            alike.setdefault(row.reason.removeprefix(row.mechanism), []).append(row)
    return [
        first.reason + f" The same goes for {listing([r.mechanism for r in rest])}." * bool(rest)
        for first, *rest in alike.values()
    ]


def show_comparison(page: Page, answer: Comparison) -> None:
    if not answer.mechanisms:
        page.line(OUT_OF_TIME, "undecided")
        return
    words = page.words
    page.line(price_of_rules(words, answer), "title")
    page.lines(price_of_stability(words, answer))
    page.table(RANK_HEADERS, rank_rows(answer))
    page.table(HEADERS, rows(answer))
    page.paragraph(findings(words, answer))
    page.paragraph(skipped(answer))
    page.paragraph(legend(words, answer) + input_notes(words, answer))


def comparison_sheets(words: Words, answer: Comparison) -> Sheets:
    header = "Mechanism,Floors,Mean rank,Envy,Free seat,Stability,Better,Worse"
    header += ",1st,2nd,3rd,4th-5th,Later,Off list,Unassigned"
    table: Rows = [[*header.split(",")]]
    bands = ((1, 1), (2, 2), (3, 3), (4, 5), (6, float("inf")))
    for name, row in measured(answer).items():
        audit = [row.justified_envy, row.could_take_free_seat, row.stability, *_moved(row)]
        ranks = [*(_got(row, *band) for band in bands), *_left_out(row)]
        table.append([name, _rules(row), _mean(row), *audit, *ranks])
    return {"comparison": table, "about": about(words, answer)}
