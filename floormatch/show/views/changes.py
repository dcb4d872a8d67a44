"""Who moves and how: `diff`, `what-if` and `solve --keep`."""

from collections import Counter
from collections.abc import Sequence

from floormatch.answers.changes import Change, Diff
from floormatch.answers.solution import Solution
from floormatch.errors import listing
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import choice, nth, place
from floormatch.show.sentences.words import Words
from floormatch.show.spreadsheets.rows import Rows, Sheets, about, with_details
from floormatch.study.differences import Kind

_MOST = 20
_ORDER = ("worse", "better", "same", "joined", "left")


def show_diff(page: Page, answer: Diff) -> None:
    if not answer.changes:
        page.line(f"Every {page.words.doctor} has the same place in both.", "yes")
        return
    page.line(f"{summary(page.words, answer.changes)}.", "no")
    show_changes(page, answer.changes)


def summary(words: Words, changes: Sequence[Change]) -> str:
    """`3 doctors change place: 1 better off and 2 worse off`."""
    kinds, one = Counter(change.change for change in changes), len(changes) == 1
    labels: dict[Kind, str] = {
        "better": "better off",
        "worse": "worse off",
        "same": "neither better nor worse off",
        "joined": "joined",
        "left": "left",
    }
    parts = [f"{kinds[kind]:,} {label}" for kind, label in labels.items() if kinds[kind]]
    return f"{words.doctor.count(len(changes))} change{'s' * one} place: {listing(parts)}"


def show_changes(page: Page, changes: Sequence[Change]) -> None:
    """Of many, those who lose come first."""
    if len(changes) > _MOST:
        changes = sorted(changes, key=lambda one: _ORDER.index(one.change))
    rows = ((one.doctor, *ends(one), one.change) for one in changes)
    page.table([page.words.doctor.title, "From", "To", "Change"], rows, _MOST)


def ends(one: Change) -> tuple[str, str]:
    """Someone who has left may have no list to go by."""
    if one.change == "left":
        return (
            f"{one.from_} ({nth(one.from_rank)} choice)" if one.from_rank else f"{one.from_}",
            "-",
        )
    return "-" if one.change == "joined" else place(one.from_, one.from_rank), place(
        one.to, one.to_rank
    )


def show_kept(page: Page, answer: Solution) -> None:
    kept, moved = answer.kept or 0, answer.moved
    if moved:
        page.line(
            f"{page.words.doctor.count(len(moved))} must move, the fewest that the rules allow: "
            f"{listing(moved)}. Published places kept: {kept:,}.",
            "title",
        )
    else:
        page.line(f"Nobody has to move. Published places kept: {kept:,}.", "title")
    if answer.changes:
        show_changes(page, answer.changes)


def change_row(one: Change) -> list[object]:
    result = None if one.change == "left" else choice(one.to, one.to_rank)
    return [one.doctor, one.from_, one.to, one.change, one.from_rank, one.to_rank, result]


def change_header(words: Words) -> list[object]:
    return [str(words.doctor), "from", "to", "change", "from rank", "to rank", "result"]


def diff_sheets(words: Words, answer: Diff) -> Sheets:
    rows: Rows = [change_header(words), *map(change_row, answer.changes)]
    return {"changes": with_details(words, rows), "about": about(words, answer)}
