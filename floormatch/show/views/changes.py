"""Who moves and how: for `diff`, for `what-if`, and for `solve` when places are kept."""

from collections.abc import Sequence

from floormatch.answers.changes import Diff, fates
from floormatch.answers.parts.changes import Change
from floormatch.answers.solution import PassedOver, Solution
from floormatch.errors import listing
from floormatch.messages import Message, Setting
from floormatch.show.pages.page import Page
from floormatch.show.sentences.phrases import choice, nth, place
from floormatch.show.sentences.words import Words
from floormatch.show.spreadsheets.rows import Rows, Sheets, about, with_details
from floormatch.study.kinds import Fate

_MOST = 20
_MOST_PASSED_OVER = 5
_ORDER = ("worse", "better", "same", "joined", "left")


def show_diff(page: Page, answer: Diff) -> None:
    """Show whose place differs, or say that nobody's does."""
    if not answer.changes:
        same = "posts" if page.words.has_posts else "place"
        page.line(f"Every {page.words.doctor} has the same {same} in both.", "yes")
        return
    page.line(f"{summary(page.words, answer.changes)}.", "no")
    show_changes(page, answer.changes)


def summary(words: Words, changes: Sequence[Change]) -> str:
    """The changes counted: `3 doctors change place: 1 better off and 2 worse off`."""
    kinds = fates(changes)
    labels: dict[Fate, str] = {
        "better": "better off",
        "worse": "worse off",
        "mixed": "better off in one post and worse off in another",
        "same": "neither better nor worse off",
        "joined": "joined",
        "left": "left",
    }
    parts = [f"{kinds[kind]:,} {label}" for kind, label in labels.items() if kinds[kind]]
    verb = "changes" if kinds.total() == 1 else "change"
    return f"{words.doctor.count(kinds.total())} {verb} place: {listing(parts)}"


def show_changes(page: Page, changes: Sequence[Change]) -> None:
    """Show a table of the changes. Of many, those who lose come first."""
    if len(changes) > _MOST:
        changes = sorted(changes, key=lambda one: _ORDER.index(one.change))
    rows = ((one.doctor, *ends(one, page.words), one.change) for one in changes)
    page.table([page.words.doctor.title, "From", "To", "Change"], rows, _MOST)


def ends(one: Change, words: Words | None = None) -> tuple[str, str]:
    """A doctor's old place and her new one, as a table's cells."""

    def cell(hospital: str | None, rank: int | None) -> str:
        is_unfilled = hospital is None and words is not None and words.has_posts
        return "unfilled" if is_unfilled else place(hospital, rank)

    if one.change == "left":  # she may have no list to go by
        rank = f" ({nth(one.from_rank)} choice)" if one.from_rank else ""
        return f"{one.from_}{rank}", "-"
    old = "-" if one.change == "joined" else cell(one.from_, one.from_rank)
    return old, cell(one.to, one.to_rank)


def show_kept(page: Page, answer: Solution) -> None:
    """Show who must move now that the published places are kept, and who is passed over."""
    kept, moved = answer.kept or 0, answer.moved
    if moved and page.words.has_posts:
        page.line(
            f"{page.words.doctor.count(len(moved))} must give up a post: {listing(moved)}. "
            f"Published posts kept: {kept:,}.",
            "title",
        )
    elif moved:
        # One who had to move may since have moved up beyond her old place, and isn't counted.
        fewest = "" if answer.moved_up else ", the fewest that the rules allow"
        page.line(
            f"{page.words.doctor.count(len(moved))} must move{fewest}: "
            f"{listing(moved)}. Published places kept: {kept:,}.",
            "title",
        )
    else:
        page.line(f"Nobody has to move. Published places kept: {kept:,}.", "title")
    show_moved_up(page, answer)
    with_reserves = {one.hospital for one in answer.reserves if one.seats}
    passings = (_passed_over(one, one.hospital in with_reserves) for one in answer.passed_over)
    page.lines(passings, _MOST_PASSED_OVER)
    if answer.passed_over and answer.moved_up is None:
        offer = ", free seats are offered down each waiting list instead."
        page.line(Message("With ", Setting("move_up", True), offer))
    if answer.changes:
        show_changes(page, answer.changes)


def show_moved_up(page: Page, answer: Solution) -> None:
    """Show who got a free seat from a waiting list, if the lists were to move."""
    if answer.moved_up:
        who = page.words.doctor.count(len(answer.moved_up))
        page.line(
            f"{who} moved up from the waiting lists, at nobody's cost: {listing(answer.moved_up)}."
        )
    elif answer.moved_up is not None and answer.feasible:
        page.line("Nobody could move up from the waiting lists.")


def _passed_over(one: PassedOver, has_reserves: bool) -> str:
    order = "for that seat" if has_reserves else "in its order"
    return (
        f"{one.doctor} is passed over at {one.hospital}: {one.by} gets a seat there, "
        f"though {one.doctor} would prefer it and comes before {one.by} {order}."
    )


def change_row(one: Change) -> list[object]:
    """One change as a sheet's row, under `change_header`."""
    result = None if one.change == "left" else choice(one.to, one.to_rank)
    return [one.doctor, one.from_, one.to, one.change, one.from_rank, one.to_rank, result]


def change_header(words: Words) -> list[object]:
    """The header of a sheet of changes."""
    return [str(words.doctor), "from", "to", "change", "from rank", "to rank", "result"]


def diff_sheets(words: Words, answer: Diff) -> Sheets:
    """The sheets of `diff`."""
    rows: Rows = [change_header(words), *map(change_row, answer.changes)]
    facts = about(words, answer, feasible=answer.feasible)
    return {"changes": with_details(words, rows), "about": facts}
