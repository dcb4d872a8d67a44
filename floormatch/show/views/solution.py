"""`solve` and `validate`: the outcome with its rules, or the market's size and shape."""

from collections.abc import Callable, Mapping, Sequence

from floormatch.answers.base.answer import tone
from floormatch.answers.parts.figures import Ranks
from floormatch.answers.parts.rules import CeilingCount, FloorCount, ReserveCount
from floormatch.answers.solution import Solution
from floormatch.answers.validation import Validation
from floormatch.messages import Message, Setting
from floormatch.show.pages.page import Page
from floormatch.show.sentences.outcome import (
    CROSSING,
    headline,
    method_notes,
    outcome_notes,
    rank_rows,
)
from floormatch.show.sentences.phrases import (
    OUT_OF_TIME,
    bound_of,
    choice,
    input_notes,
    rule_name,
    rule_state,
    shortfall_notes,
    size,
)
from floormatch.show.views.changes import show_kept, show_moved_up

_SMALL = 40
"""The most doctors, or rules, whose table is shown whole."""
_MOST_RULES = 10
_MOST_CHOICES = 10


def show_notes(page: Page, answer: Solution) -> None:
    """Show what stands out, how the input was read, and what is guaranteed."""
    words = page.words
    page.paragraph(
        [*outcome_notes(words, answer), *input_notes(words, answer), *method_notes(words, answer)]
    )


def show_solution(
    page: Page, answer: Solution, notes: Callable[[Page, Solution], None] = show_notes
) -> None:
    """Show the headline, the ranks, the `notes`, the rules and, if few, the placements."""
    if answer.assignment is None or answer.ranks is None:
        page.line(OUT_OF_TIME, "undecided")
        return
    doctors = answer.size.doctors
    page.line(headline(answer), tone(answer))
    name = f"{answer.market}: " if answer.market else ""
    page.line(f"{name}{size(page.words, answer.size)}; mechanism {answer.mechanism}.")
    if answer.kept is not None:
        show_kept(page, answer)
    else:
        show_moved_up(page, answer)
    _show_ranks(page, answer.ranks, doctors)
    notes(page, answer)
    _show_rules(page, ["Floor", ">Minimum"], answer.floors)
    _show_rules(page, ["Ceiling", ">Maximum"], answer.ceilings)
    _show_reserves(page, answer.reserves)
    if doctors > _SMALL and not page.every_row:
        shows = Message(Setting("all"), f" shows all {doctors:,} placements")
        page.hint(Message(shows, "; ", Setting("output", "result.csv"), " writes them."))
    elif doctors:
        _show_placements(page, answer, answer.assignment)


def _show_ranks(page: Page, ranks: Ranks, doctors: int) -> None:
    """Show how many doctors got each choice, with a bar for the share."""
    rows = [
        (label, number, f"{number / doctors:.1%}", page.bar(number / doctors))
        for label, number in rank_rows(ranks, _MOST_CHOICES)
    ]
    if rows:
        page.table(["Result", f">{page.words.doctor.titles}", ">Share", ""], rows)


def _show_placements(page: Page, answer: Solution, assignment: Mapping[str, str | None]) -> None:
    """Show a row for each doctor, with her stage if the mechanism has stages."""
    stages: dict[int | None, str] = {0: "fixed", 1: "1", 2: "2", None: "-"}
    placements = (
        (d, "-" if h is None else h, choice(h, answer.rank[d]), stages[answer.stage[d]])
        for d, h in assignment.items()
    )
    shown = 4 if any(stage is not None for stage in answer.stage.values()) else 3
    headers = [page.words.doctor.title, page.words.hospital.title, "Result", ">Stage"]
    page.table(headers[:shown], (row[:shown] for row in placements))


def _show_rules(page: Page, headers: list[str], rules: Sequence[FloorCount | CeilingCount]) -> None:
    """Show a table of rules. Of many, the broken come first, then regions', then the binding."""
    many = len(rules) > _SMALL
    if many:
        rules = sorted(
            rules, key=lambda rule: (rule.met, rule.kind == "hospital", not rule.binding)
        )
    rows = [
        (rule_name(rule), bound_of(rule), rule.count, rule.seats, _state(rule)) for rule in rules
    ]
    if rows:
        page.table([*headers, ">Count", ">Seats", "State"], rows, _MOST_RULES if many else None)


def _state(rule: FloorCount | CeilingCount) -> str:
    """The rule's state, with a mark if it is a soft floor."""
    is_soft = isinstance(rule, FloorCount) and rule.soft
    return f"{rule_state(rule)} (soft)" if is_soft else rule_state(rule)


def _show_reserves(page: Page, reserves: Sequence[ReserveCount]) -> None:
    """Show a table of reserves. Of many, those that their types fill least come first."""
    many = len(reserves) > _SMALL
    if many:
        reserves = sorted(reserves, key=lambda one: one.filled - one.seats)
    rows = [(f"{one.hospital} ({one.type})", one.seats, one.filled) for one in reserves]
    if rows:
        page.table(["Reserve", ">Seats", ">Filled"], rows, _MOST_RULES if many else None)


def show_validation(page: Page, answer: Validation) -> None:
    """Show that the file is sound and its rules can be met, with the market's size and shape."""
    figures = answer.size
    if answer.feasible:
        rules = "floors and ceilings" if figures.ceilings else "floors"
        hard = "hard " if answer.shortfalls else ""
        page.line(f"The file is sound, and its {hard}{rules} can be met.", "yes")
        page.lines(shortfall_notes(answer.shortfalls))
    else:
        page.line(OUT_OF_TIME, "undecided")
    shapes = {"nested": "disjoint or nested", "any_of": "with alternatives"}
    has_rules = figures.floors or figures.ceilings
    shape = f" ({shapes.get(answer.shape, answer.shape)})" if has_rules else ""
    page.line(f"{size(page.words, figures)}{shape}.")
    if answer.most_placed is not None:
        page.line(f"The most who can be placed is {answer.most_placed:,}.")
    page.lines(input_notes(page.words, answer))
    if answer.shape == "crossing":
        page.line(CROSSING)
