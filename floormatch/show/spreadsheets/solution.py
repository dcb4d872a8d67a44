"""A solution as the sheets of a workbook: by doctor, by hospital, and by rule."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from floormatch.answers.parts.rules import NamedRule
from floormatch.answers.solution import Post, Solution, rows_of, with_best_found
from floormatch.answers.waiting import Waiting
from floormatch.files.results.placements import BEST_FOUND, MOVED_UP, PUBLISHED_PLACE
from floormatch.mechanisms.running.registry import DEFAULT
from floormatch.show.sentences.aims import best_found_notes
from floormatch.show.sentences.phrases import choice, rule_state
from floormatch.show.sentences.words import Words
from floormatch.show.spreadsheets.rows import (
    CSV_ONLY,
    ROSTER,
    Rows,
    Sheets,
    about,
    unused_title,
    with_details,
    with_hospital_details,
)
from floormatch.show.spreadsheets.timetable import timetable

_MOST_WAITING = 250_000
"""Rows on the sheet of waiting lists. With full lists there could be more than a sheet holds."""
_LONGEST_TITLE = 31
_NOT_IN_TITLES = "[]:*?/\\'"
_LETTERS_WITHOUT_ACCENTS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"}
)
"""Letters that Unicode doesn't part into a base and an accent."""


def regions_by_hospital(answer: Solution) -> dict[str | None, str]:
    """The names of the regions around each hospital that is in any, as one text."""
    around: dict[str | None, list[str]] = {}
    for region, hospitals in answer.regions.items():
        for hospital in hospitals:
            around.setdefault(hospital, []).append(region)
    return {hospital: ", ".join(regions) for hospital, regions in around.items()}


def roster_of(words: Words, answer: Solution) -> dict[str | None, list[str]]:
    """Each hospital's doctors, sorted by full name, and last the unassigned under None."""
    roster: dict[str | None, list[str]] = {hospital: [] for hospital in (*answer.hospitals, None)}
    for post in sorted(rows_of(answer), key=lambda one: _alphabetical(words.full_name(one.doctor))):
        roster[post.hospital].append(post.doctor)
    return roster


def _alphabetical(name: str) -> list[tuple[str, int, str]]:
    """A sort key that passes over case and accents, and puts `d2` before `d10` (natural order)."""
    decomposed = unicodedata.normalize("NFKD", name.casefold())
    plain = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    pieces = re.findall(r"([^0-9]*)0*([0-9]*)", plain.translate(_LETTERS_WITHOUT_ACCENTS))
    return [(text, len(digits), digits) for text, digits in pieces]


def solution_sheets(words: Words, answer: Solution, waiting: Sequence[Waiting] = ()) -> Sheets:
    """The sheets of `solve`. Ceilings, reserves, regions and waiting lists get one if any exist."""
    answer = with_best_found(answer)
    regions = regions_by_hospital(answer)
    sheets = {
        CSV_ONLY: _csv(words, answer),
        "doctors": _with_history(answer, with_details(words, _doctors(words, answer, regions))),
        "hospitals": with_hospital_details(words, _hospitals(words, answer, regions)),
        "floors": _floors(words, answer),
    }
    if answer.ceilings:
        sheets["ceilings"] = _ceilings(words, answer)
    if answer.reserves:
        sheets["reserves"] = _reserves(words, answer)
    if answer.regions:
        sheets["regions"] = _regions(words, answer)
    if by_slot := timetable(words, answer):
        sheets["timetable"] = with_details(words, by_slot)
    sheets[ROSTER] = _roster(words, answer, regions)
    depth = _depth_that_fits(waiting)
    if waiting:
        sheets["waiting lists"] = _waiting(words, answer, waiting, depth)
    sheets["about"] = about(
        words, answer, mechanism=answer.mechanism, feasible=answer.feasible, cutoff=answer.cutoff
    )
    if answer.best_found:
        notes = best_found_notes(words, answer, answer.best_found)
        sheets["about"].append(["status", BEST_FOUND])
        sheets["about"] += [["note", note] for note in notes]
    if answer.total_points is not None:
        sheets["about"].append(["total_points", answer.total_points])
    if depth is not None:
        sheets["about"].append(["note", f"Each waiting list is cut off after position {depth:,}."])
    return _titled(words, sheets)


def _insert_column(rows: Rows, index: int, title: str, cells: Iterable[object]) -> None:
    for row, cell in zip(rows, [title, *cells], strict=True):
        row.insert(index, cell)


def _add_column(rows: Rows, title: str, cells: Iterable[object]) -> None:
    _insert_column(rows, len(rows[0]), title, cells)


def _placements(words: Words, answer: Solution) -> Rows:
    """The four columns by which `files/results/tables.py` knows a result, whatever its words."""
    rows: Rows = [[str(words.doctor), str(words.hospital), "rank", "stage"]]
    return rows + [list(post) for post, _ in _posts_then_and_now(answer)]


def _posts_then_and_now(answer: Solution) -> Iterator[tuple[Post, str | None]]:
    """Each row, with the place that it had when published, if places were kept.

    A post that was given up for nothing has a row without a hospital.
    """
    former: dict[tuple[str, str | None], list[str | None]] = {}
    for change in answer.changes:
        former.setdefault((change.doctor, change.to), []).append(change.from_)
    for doctor, own in groupby(rows_of(answer), key=lambda post: post.doctor):
        for post in own:
            for place in former.pop((doctor, post.hospital), [post.hospital]):
                yield post, place
        for place in former.pop((doctor, None), ()):
            yield Post(doctor, None, None, None), place


def _csv(words: Words, answer: Solution) -> Rows:
    """The placements and details. A CSV has no sheet `about`, so a last column names the mechanism.

    The default mechanism's CSV goes without that column, and is known by its stages. A result
    that kept places has no stages.
    """
    rows = _with_history(answer, with_details(words, _placements(words, answer)))
    if answer.best_found:
        _add_column(rows, unused_title("status", rows[0], "result"), (BEST_FOUND for _ in rows[1:]))
    if answer.mechanism != DEFAULT or answer.kept is not None:
        title = unused_title("mechanism", rows[0], "result")
        _add_column(rows, title, (answer.mechanism for _ in rows[1:]))
    return rows


def _with_history(answer: Solution, rows: Rows) -> Rows:
    """The doctors' rows, with any columns of the places that were kept and of who moved up."""
    if answer.kept is not None:
        published = (place for _, place in _posts_then_and_now(answer))
        _add_column(rows, unused_title(PUBLISHED_PLACE, rows[0], "result"), published)
    if answer.moved_up is not None:
        movers = set(answer.moved_up)
        marks = ("yes" if row[0] in movers else None for row in rows[1:])
        _add_column(rows, unused_title(MOVED_UP, rows[0], "result"), marks)
    return rows


def _doctors(words: Words, answer: Solution, regions: dict[str | None, str]) -> Rows:
    posts = [post for post, _ in _posts_then_and_now(answer)]
    rows = _placements(words, answer)
    _add_column(rows, "result", (_result(answer, post) for post in posts))
    if regions:
        _add_column(rows, str(words.region), (regions.get(post.hospital) for post in posts))
    return rows


def _result(answer: Solution, post: Post) -> str:
    """How the row's post fared. It is `unfilled` where the doctor has others."""
    has_others = answer.posts is not None and bool(answer.posts[post.doctor])
    return "unfilled" if has_others and post.hospital is None else choice(post.hospital, post.rank)


def _hospitals(words: Words, answer: Solution, regions: dict[str | None, str]) -> Rows:
    rows: Rows = [[str(words.hospital), "capacity", "count", "empty seats"]]
    for hospital, fill in answer.hospitals.items():
        rows.append([hospital, fill.capacity, fill.count, fill.capacity - fill.count])
    if regions:
        _add_column(rows, str(words.region), map(regions.get, answer.hospitals))
    if closed := set(answer.closed):
        marks = ("cancelled" if hospital in closed else None for hospital in answer.hospitals)
        _add_column(rows, "cancelled", marks)
    return rows


def _roster(words: Words, answer: Solution, regions: dict[str | None, str]) -> Rows:
    """The class lists: a row for each post, by hospital, with the details of both."""
    pairs = [(hospital, d) for hospital, staff in roster_of(words, answer).items() for d in staff]
    rows: Rows = [[str(words.hospital), str(words.doctor), "result"]]
    ranks = {(post.hospital, post.doctor): post.rank for post in rows_of(answer)}
    rows += [[hospital, d, choice(hospital, ranks[hospital, d])] for hospital, d in pairs]
    doctor_column = 1
    if regions:
        _insert_column(rows, 1, str(words.region), (regions.get(h) for h, _ in pairs))
        doctor_column = 2
    return with_hospital_details(words, with_details(words, rows, doctor_column))


def _kind(words: Words, rule: NamedRule) -> str:
    """What the rule belongs to, in the market's words."""
    return str({"hospital": words.hospital, "region": words.region}.get(rule.kind, rule.kind))


def _floors(words: Words, answer: Solution) -> Rows:
    rows: Rows = [["name", "kind", "any_of entry", "floor", "count", "seats", "state"]]
    rows += [
        [f.name, _kind(words, f), f.entry, f.floor, f.count, f.seats, rule_state(f)]
        for f in answer.floors
    ]
    if any(floor.type for floor in answer.floors):
        _add_column(rows, "type", (floor.type for floor in answer.floors))
    if any(floor.soft for floor in answer.floors):
        _add_column(rows, "soft", ("soft" if floor.soft else None for floor in answer.floors))
        _add_column(rows, "short by", (floor.short_by for floor in answer.floors))
    return rows


def _reserves(words: Words, answer: Solution) -> Rows:
    rows: Rows = [[str(words.hospital), "type", "seats", "filled"]]
    return rows + [[one.hospital, one.type, one.seats, one.filled] for one in answer.reserves]


def _depth_that_fits(waiting: Sequence[Waiting]) -> int | None:
    """How many names of each waiting list go on the sheet; None if all do."""
    rows = 0
    for position, lists in sorted(Counter(one.position for one in waiting).items()):
        rows += lists
        if rows > _MOST_WAITING:
            return max(1, position - 1)
    return None


def _waiting(words: Words, answer: Solution, waiting: Sequence[Waiting], depth: int | None) -> Rows:
    """The waiting lists: a row for each doctor in each, with her choice and the place she has."""
    shown = [one for one in waiting if depth is None or one.position <= depth]
    places = answer.assignment or {}
    if answer.posts is not None:
        places = {doctor: ", ".join(own) or None for doctor, own in answer.posts.items()}
    rows: Rows = [[str(words.hospital), "position", str(words.doctor), "choice", "placed at"]]
    rows += [
        [one.hospital, one.position, one.doctor, one.choice, places[one.doctor]] for one in shown
    ]
    if answer.reserves:
        _add_column(rows, "may claim", (", ".join(one.reserves) or None for one in shown))
    return with_details(words, rows, 2)


def _ceilings(words: Words, answer: Solution) -> Rows:
    rows: Rows = [["name", "kind", "type", "ceiling", "count", "seats", "state"]]
    rows += [
        [c.name, _kind(words, c), c.type, c.ceiling, c.count, c.seats, rule_state(c)]
        for c in answer.ceilings
    ]
    return rows


def _regions(words: Words, answer: Solution) -> Rows:
    least = {f.name: f.floor for f in answer.floors if f.kind == "region" and not f.type}
    most = {c.name: c.ceiling for c in answer.ceilings if c.kind == "region" and not c.type}
    rows: Rows = [[str(words.region), words.hospital.plural, "seats", "count", "floor", "ceiling"]]
    for name, members in answer.regions.items():
        fills = [answer.hospitals[member] for member in members]
        seats = sum(fill.capacity for fill in fills)
        count = sum(fill.count for fill in fills)
        rows.append([name, len(members), seats, count, least.get(name), most.get(name)])
    return rows


def _titled(words: Words, sheets: Sheets) -> Sheets:
    """The sheets, with titles in the market's words wherever a workbook allows those."""
    nouns = {"doctors": words.doctor, "hospitals": words.hospital, "regions": words.region}
    titles = {title: title for title in sheets}
    for title in sheets:
        if title not in nouns:
            continue
        word = nouns[title].plural
        # Excel keeps the title `History` for itself.
        taken = ("history", *sheets, *map(str.casefold, titles.values()))
        if word.casefold() not in taken and _is_allowed_title(word):
            titles[title] = word
    return {titles[title]: rows for title, rows in sheets.items()}


def _is_allowed_title(word: str) -> bool:
    return (
        len(word) <= _LONGEST_TITLE and word.isprintable() and set(word).isdisjoint(_NOT_IN_TITLES)
    )
