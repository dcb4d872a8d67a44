"""`solve`: the outcome with its rules."""

from collections.abc import Callable, Sequence

from floormatch.answers.base.answer import tone
from floormatch.answers.parts.figures import Ranks
from floormatch.answers.parts.rules import CeilingCount, FloorCount, ReserveCount
from floormatch.answers.solution import Solution, rows_of, with_best_found
from floormatch.messages import Message, Setting
from floormatch.show.pages.page import Page
from floormatch.show.sentences.aims import best_found_notes
from floormatch.show.sentences.outcome import (
    headline,
    method_notes,
    outcome_notes,
    rank_rows,
)
from floormatch.show.sentences.phrases import (
    OUT_OF_TIME,
    RAISE_TIME_LIMIT,
    bound_of,
    choice,
    input_notes,
    rule_name,
    rule_state,
    size,
)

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
    answer = with_best_found(answer)
    if answer.assignment is None or answer.ranks is None:
        page.line(OUT_OF_TIME, "undecided")
        return
    rows = sum(1 for _ in rows_of(answer)) if answer.posts else answer.size.doctors
    if answer.best_found:
        lead = "Unknown: the time ran out, so this is only the best matching that was found. "
        page.line(lead + RAISE_TIME_LIMIT, "undecided")
        page.lines(best_found_notes(page.words, answer, answer.best_found))
    else:
        page.line(headline(answer), tone(answer))
    name = f"{answer.market}: " if answer.market else ""
    page.line(f"{name}{size(page.words, answer.size)}; mechanism {answer.mechanism}.")
    if answer.kept is not None or answer.moved_up is not None:
        _show_who_moved(page, answer)
    _show_ranks(page, answer.ranks)
    notes(page, answer)
    _show_rules(page, ["Floor", ">Minimum"], answer.floors)
    _show_rules(page, ["Ceiling", ">Maximum"], answer.ceilings)
    _show_reserves(page, answer.reserves)
    if rows > _SMALL and not page.every_row:
        shows = Message(Setting("all"), f" shows all {rows:,} placements")
        page.hint(Message(shows, "; ", Setting("output", "result.csv"), " writes them."))
    elif rows:
        _show_placements(page, answer)


def _show_who_moved(page: Page, answer: Solution) -> None:
    """Show the changes to published places, or else who moved up from the waiting lists."""
    from floormatch.show.views.changes import show_kept, show_moved_up

    if answer.kept is not None:
        show_kept(page, answer)
    else:
        show_moved_up(page, answer)


def _show_ranks(page: Page, ranks: Ranks) -> None:
    """Show how many doctors, or posts, got each choice, with a bar for the share."""
    counts = rank_rows(ranks, _MOST_CHOICES, of_posts=page.words.has_posts)
    total = sum(number for _, number in counts)
    rows = [(label, n, f"{n / total:.1%}", page.bar(n / total)) for label, n in counts]
    if rows:
        page.table(["Result", f">{page.words.counted.titles}", ">Share", ""], rows)


def _show_placements(page: Page, answer: Solution) -> None:
    """Show a row for each post, with its stage if the mechanism has stages."""
    stages: dict[int | None, str] = {0: "fixed", 1: "1", 2: "2", None: "-"}
    posts = list(rows_of(answer))
    placements = (
        (d, "-" if h is None else h, choice(h, rank), stages[stage]) for d, h, rank, stage in posts
    )
    shown = 4 if any(post.stage is not None for post in posts) else 3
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
