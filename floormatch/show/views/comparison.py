"""`compare`, as tables and in sentences."""

from collections.abc import Callable, Sequence

from floormatch.answers.comparison import MIN_RANK_LEFT_OUT, Comparison, Measured, Skipped
from floormatch.errors import count, listing
from floormatch.mechanisms.running.registry import DEFAULT
from floormatch.messages import Text
from floormatch.show.pages.page import Page
from floormatch.show.sentences.gains import recommending
from floormatch.show.sentences.phrases import OUT_OF_TIME, input_notes, levels
from floormatch.show.sentences.words import Words, capital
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
AUDIT_HEADERS = ("Mechanism", "Rules", "Stability", ">Envy", ">Free seat", ">Better", ">Worse")


def measured(answer: Comparison) -> dict[str, Measured]:
    """The rows of the mechanisms that ran, by name."""
    return {row.mechanism: row for row in answer.mechanisms if isinstance(row, Measured)}


def _rules(row: Measured) -> str:
    """The cell that says whether the rules are met, or how many are not."""
    if row.feasible:
        return "met"
    broken = row.floors_missed + row.ceilings_exceeded
    return f"{broken:,} {'broken' if row.ceilings_exceeded else 'missed'}"


def _mean(row: Measured) -> str:
    return "-" if row.ranks.mean is None else f"{row.ranks.mean:.2f}"


def _got(row: Measured, first: int, last: float) -> int:
    """How many doctors got a choice from the `first` to the `last`."""
    return sum(n for rank, n in row.ranks.by_choice.items() if first <= int(rank) <= last)


def rank_rows(answer: Comparison) -> Rows:
    """A row for each mechanism, under `RANK_HEADERS`."""
    bands = ((1, 1), (2, 2), (3, 3), (4, float("inf")))
    return [
        [name, *(_got(row, *band) for band in bands), *_left_out(row), _mean(row)]
        for name, row in measured(answer).items()
    ]


def _left_out(row: Measured) -> tuple[int, int]:
    """How many doctors are off their lists, and how many are unassigned."""
    return row.ranks.outside_list, row.ranks.unassigned


def _moved(row: Measured) -> tuple[int, int]:
    """How many doctors do better than under two-stage, and how many worse."""
    return row.better_as_written, row.worse_as_written


def audit_rows(answer: Comparison) -> Rows:
    """A row for each mechanism, under `AUDIT_HEADERS`."""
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


def _without_audit(answer: Comparison) -> tuple[list[str], Rows]:
    """The header and rows of the second table, for a market in which stability isn't defined."""
    rows: Rows = [[name, _rules(row), *_moved(row)] for name, row in measured(answer).items()]
    return ["Mechanism", "Rules", ">Better", ">Worse"], rows


def _with_points(answer: Comparison, header: Sequence[str], rows: Rows) -> tuple[list[str], Rows]:
    """The table with a last column for each mechanism's points, if the market has those."""
    points = [row.total_points for row in measured(answer).values()]
    if None in points:
        return list(header), rows
    return [*header, ">Points"], [[*row, own] for row, own in zip(rows, points, strict=True)]


def price_of_rules(words: Words, answer: Comparison) -> str:
    """The sentence that sets two-stage against deferred acceptance without the rules."""
    da = measured(answer).get("da")
    if answer.baseline:
        return (
            f"two-stage doesn't take this market, so the others are set against {answer.baseline}."
        )
    if da is None:
        return "The time ran out before the price of the rules was found."
    faults = []
    if da.floors_missed:
        faults.append(f"misses {count(da.floors_missed, 'floor')}")
    if da.ceilings_exceeded:
        faults.append(f"exceeds {count(da.ceilings_exceeded, 'ceiling')}")
    return (
        f"The price of the rules: against plain da, which {listing(faults) or 'meets them'}, "
        f"two-stage leaves {words.doctor.count(da.better_as_written)} worse off and "
        f"{da.worse_as_written:,} better off."
    )


def price_of_stability(words: Words, answer: Comparison) -> list[str]:
    """The sentence that sets two-stage against min-rank, if anyone fares differently."""
    by_name = measured(answer)
    ours, best = by_name.get("two-stage"), by_name.get("min-rank")
    if not (ours and best and any(_moved(best))):
        return []
    figures = {
        "first choices": (_got(best, 1, 1), _got(ours, 1, 1)),
        "off their lists": (best.ranks.outside_list, ours.ranks.outside_list),
        "unfilled" if words.has_posts else "unassigned": (
            best.ranks.unassigned,
            ours.ranks.unassigned,
        ),
        "with justified envy": (best.justified_envy or 0, ours.justified_envy or 0),
    }
    changes = [f"{a:,} {what} (two-stage {b:,})" for what, (a, b) in figures.items() if a != b]
    figured = f" It has {listing(changes)}." if changes else ""
    lead = "The price of stability: under min-rank, which doesn't seek it,"
    if best.stability == "stable":  # so it is not stability that the difference pays for
        lead = "Under min-rank, whose outcome here is stable,"
    return [
        f"{lead} {words.doctor.count(best.better_as_written)} would be better off and "
        f"{best.worse_as_written:,} worse off.{figured}"
    ]


def findings(words: Words, answer: Comparison) -> list[str]:
    """Sentences on where the baseline loses to a feasible rival, then on where it wins."""
    by_name, baseline = measured(answer), answer.baseline or DEFAULT
    ours = by_name.pop(baseline)
    rivals = {name: row for name, row in by_name.items() if row.feasible}
    left_out = f"{words.doctor.plural} unassigned or off their lists"
    if words.has_posts:
        left_out = "posts unfilled or off the lists"
    measures: dict[str, Callable[[Measured], float]] = {
        "justified envy": lambda row: row.justified_envy or 0,
        "free seats left": lambda row: row.could_take_free_seat or 0,
        "first choices": lambda row: -_got(row, 1, 1),
        "points": lambda row: -(row.total_points or 0),
        left_out: lambda row: sum(_left_out(row)),
        "a head count of who does better": lambda row: row.worse_as_written - row.better_as_written,
        "stability": lambda row: row.stability == "blocked",
    }
    lines = []
    for verb, sign in (("loses to", 1), ("beats", -1)):
        for measure, cost in measures.items():
            if names := [n for n, row in rivals.items() if sign * (cost(ours) - cost(row)) > 0]:
                lines.append(f"On {measure}, {baseline} {verb} {listing(names, len(names))}.")
    return lines


def legend(words: Words, answer: Comparison) -> list[str]:
    """Sentences that explain the tables' columns."""
    doctors = words.doctor.plural
    ties = answer.ties_broken
    lines = [
        "Mean rank: of those placed within their lists only, so read it with Off list and "
        f"{'Unfilled' if words.has_posts else 'Unassigned'}. "
        f"Envy: {doctors} who prefer {words.hospital.a} that holds someone it ranks "
        f"lower. Free seat: {doctors} who could move up to one with the rules met. "
        f"Better, Worse: {doctors}, against two-stage, by their lists as written."
    ]
    if not answer.stability_defined:
        lines = [
            "Mean rank: of those within the lists only. "
            f"Better, Worse: {doctors}, against {answer.baseline}, by their lists as written. "
            "Stability and envy are not defined with teams, slots or floors on `posts`."
        ]
    if words.has_posts:
        lines.append(
            f"The first table counts posts. {capital(words.doctor.a)} who gains in one post and "
            "loses in another is neither better nor worse off."
        )
    if answer.shortfalls:
        lines.append(f"Rules: soft floors count as met at {levels(answer.shortfalls)}.")
    if answer.reserves:
        lines.append(
            "Every mechanism here keeps the reserves, da too. For Stability and Envy, a reserved "
            "seat ranks its type first."
        )
    off_list = any(row.ranks.outside_list for row in measured(answer).values())
    has_order = ties.doctors or ties.hospitals or answer.priority.tied or off_list
    if has_order and answer.stability_defined:
        note = "Stability, Envy and Free seat follow the lists with their ties broken"
        if off_list:
            note += f", and with unlisted {words.hospital.plural} in the order of the file"
        lines.append(f"{note}.")
    return lines


def skipped(answer: Comparison) -> list[Text]:
    """Sentences on the mechanisms that were left out, one for each reason."""
    alike: dict[str, list[Skipped]] = {}
    for row in answer.mechanisms:
        if isinstance(row, Skipped):
            alike.setdefault(row.reason.removeprefix(row.mechanism), []).append(row)
    lines = []
    for first, *rest in alike.values():
        line: Text = MIN_RANK_LEFT_OUT if first.reason == str(MIN_RANK_LEFT_OUT) else first.reason
        if rest:
            line += f" The same goes for {listing([row.mechanism for row in rest])}."
        lines.append(line)
    return lines


def show_comparison(page: Page, answer: Comparison) -> None:
    if not answer.mechanisms:
        page.line(OUT_OF_TIME, "undecided")
        return
    words = page.words
    page.line(price_of_rules(words, answer), "title")
    page.lines(price_of_stability(words, answer))
    if answer.recommended:
        page.line(f"{recommending(words, answer.priority)}{answer.recommended}.")
    headers = [h.replace("Unassigned", "Unfilled") if words.has_posts else h for h in RANK_HEADERS]
    page.table(*_with_points(answer, headers, rank_rows(answer)))
    if answer.stability_defined:
        page.table(AUDIT_HEADERS, audit_rows(answer))
    else:
        page.table(*_without_audit(answer))
    page.paragraph(findings(words, answer))
    page.paragraph(skipped(answer))
    page.paragraph(legend(words, answer) + input_notes(words, answer))


def comparison_sheets(words: Words, answer: Comparison) -> Sheets:
    """The sheets of `compare`."""
    header = "Mechanism,Floors,Mean rank,Envy,Free seat,Stability,Better,Worse"
    header += ",1st,2nd,3rd,4th-5th,Later,Off list,Unassigned"
    table: Rows = []
    bands = ((1, 1), (2, 2), (3, 3), (4, 5), (6, float("inf")))
    for name, row in measured(answer).items():
        audit = [row.justified_envy, row.could_take_free_seat, row.stability, *_moved(row)]
        ranks = [*(_got(row, *band) for band in bands), *_left_out(row)]
        table.append([name, _rules(row), _mean(row), *audit, *ranks])
    titles, rows = _with_points(answer, header.split(","), table)
    table = [[title.lstrip(">") for title in titles], *rows]
    facts = about(words, answer, feasible=answer.feasible)
    return {"comparison": table, "about": facts}
