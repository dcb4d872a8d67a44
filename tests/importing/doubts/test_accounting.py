"""Generated tables come in right or are asked about, and no cell goes unaccounted for."""

import csv
import io
import re

from hypothesis import example, given, settings
from hypothesis import strategies as st

from floormatch.errors import InputError
from floormatch.files.source import Source
from floormatch.files.tables.grid import letter
from floormatch.files.tables.reader import read_table
from floormatch.importing.dialogue.request import Request
from floormatch.importing.importer import Importer
from tests.support import no_warning

NAMES = [["Kiln", "Loom", "Mill", "Forge"], ["1", "2", "3", "4"], ["P1", "P2", "P3", "P4"]]
PEOPLE = [
    ["Ivo", "Max", "Kai", "Lea"],
    ["1", "2", "3", "4"],
    ["Student 1", "Student 2", "S 3", "S4"],
]
EXTRAS = {
    "Comments": ["", "thanks", "see me, please"],
    "Year": ["9", "10", "11"],
    "Exam score": ["55", "70", "91"],
    "Email": ["a@example.org", "b@example.org", ""],
    "Happy to travel?": ["Yes", "No", ""],
}


@st.composite
def rounds(draw):
    """The rows of the doctors' and the hospitals' tables, and the lists that they hold."""
    hospitals = draw(st.sampled_from(NAMES))[: draw(st.integers(2, 4))]
    doctors = draw(st.sampled_from(PEOPLE))[: draw(st.integers(2, 4))]
    orders = st.lists(st.sampled_from(hospitals), min_size=1, unique=True)
    lists = {doctor: draw(orders) for doctor in doctors}
    layout = draw(st.sampled_from(["choices", "matrix", "pairs", "list"]))
    if layout == "choices":
        wording = draw(st.sampled_from(["Choice {}", "Wahl {}", "Pref{}"]))
        rows = [["Name", *(wording.format(n + 1) for n in range(len(hospitals)))]]
        for doctor, own in lists.items():
            cells = own + draw(st.sampled_from([[], ["n/a"], own[:1]]))
            rows.append([doctor, *(cells + [""] * 4)[: len(hospitals)]])
    elif layout == "matrix":
        rows = [["Name", *(f"Rank them [{name}]" for name in hospitals)]]
        rows += [
            [d, *(own.index(h) + 1 if h in own else "" for h in hospitals)]
            for d, own in lists.items()
        ]
    elif layout == "pairs":
        rows = [["Student", "Project", "Rank"]]
        rows += [[d, name, rank] for d, own in lists.items() for rank, name in enumerate(own, 1)]
    else:
        rows = [["Name", "Ranking"], *([d, " > ".join(own)] for d, own in lists.items())]
    for header in draw(st.lists(st.sampled_from(list(EXTRAS)), max_size=2, unique=True)):
        at = draw(st.integers(1, len(rows[0])))
        for row in rows:
            row.insert(at, header if row is rows[0] else draw(st.sampled_from(EXTRAS[header])))
    rows = (
        draw(st.sampled_from([[], [["Spring round"]]]))
        + rows
        + draw(st.sampled_from([[], [["Total", 9]]]))
    )
    places = [["Project", "Max", "Min", "Room"], *([h, 3, 1, f"r{h}"] for h in hospitals)]
    return {"doctors": rows, "hospitals": places}, lists


def imported(tables):
    read = {}
    for kind, rows in tables.items():
        csv.writer(text := io.StringIO()).writerows(rows)
        read[kind] = read_table(Source(kind, text.getvalue().encode(), warn=no_warning))
    request = Request(**{kind: kind for kind in tables}, unlisted="unacceptable")
    try:
        return Importer(request, read).attempt()
    except InputError:
        return None


@given(rounds())
def test_no_list_is_misread(case):
    tables, lists = case
    if made := imported(tables):
        assert made.data["doctors"] == lists
    else:  # only numbers as the hospitals' names leave room for a question
        assert (
            tables["hospitals"][1][0] == "1"
            or ["Student", "Project", "Rank"] not in tables["doctors"]
        )


DIFFERING_ROWS = [
    ["Student", "Email", "Project", "Rank"],
    *(["Ivo", f"{name}@example.org", name, rank] for rank, name in enumerate(NAMES[0], 1)),
]


@settings(max_examples=settings().max_examples // 3)
@example(
    (
        {"doctors": DIFFERING_ROWS, "hospitals": [["Project", "Max"], *([h, 1] for h in NAMES[0])]},
        {},
    )
)
@given(rounds())
def test_each_cell_is_used_repaired_or_listed(case):
    """A cell is used if the market is another without it, or with something else in its place.

    A cell that only repeats another is accounted for if something else in its place is listed.
    """
    tables, _ = case
    if not (made := imported(tables)):
        return
    for reading in made.job.tables:
        kind = reading.table
        listed = " ".join(
            line for line in map(str, made.job.understood) if f"{kind}: not used" in line
        )
        places = [repair.place + "," for repair in made.job.repairs]
        for number, row in enumerate(tables[kind], 1):
            for index, cell in enumerate(row):
                own = rf"{kind}, row {number},( column {letter(index)}\b|$)"
                if (
                    cell == ""
                    or number == reading.header_row
                    or f"column {letter(index)} " in listed
                ):
                    continue
                if not any(re.match(own, place) for place in places):
                    other = [list(cells) for cells in tables[kind]]
                    other[number - 1][index] = "zzz"
                    changed = imported(tables | {kind: other})
                    if changed and changed.data == made.data:
                        listed_now = [repair.place + "," for repair in changed.job.repairs]
                        assert any(re.match(own, at) for at in listed_now), (kind, number, index)
