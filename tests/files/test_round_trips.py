"""Whatever is written is read back the same, and no bytes end in a traceback."""

import csv
import io
import unicodedata
import zipfile

import openpyxl
import pytest
import yaml
from hypothesis import example, given
from hypothesis import strategies as st

from floormatch.files.documents.dump import as_json, as_yaml
from floormatch.files.markets.writer import market_data
from tests.markets import models
from tests.support import EXAMPLES, answer, build, command, market_in, matching_in, named, write

pytestmark = pytest.mark.usefixtures("folder")

AWKWARD = [
    "=1+1",
    "+1",
    "-x",
    "@a",
    "'a",
    "'=a",
    " =a",
    "007",
    "1.0",
    "no",
    "null",
    "~",
    "<<",
    "a: b",
    "#",
    "[/b]",
]
AWKWARD += [
    'a"b',
    "a,b;c",
    "a\nb",
    "a\rb",
    " a ",
    "\x1b[31m",
    "\0",
    "_x0041_",
    "<r>a</r>",
    "😀",
    "assignment",
    "\u2028é" * 400,
]
names = st.one_of(st.sampled_from(AWKWARD), st.text(min_size=1, max_size=8))
rosters = st.lists(
    names.map(lambda name: unicodedata.normalize("NFC", name)).filter(str.strip),
    min_size=1,
    max_size=4,
    unique=True,
)


@given(rosters, rosters)
@example(AWKWARD, AWKWARD)
def test_markets_and_results_with_any_names(doctors, hospitals):
    data = {
        "doctors": dict.fromkeys(doctors, hospitals),
        "hospitals": {h: {"capacity": 1, "ranking": doctors} for h in hospitals},
        "any_of": [{hospitals[0]: {"hospitals": hospitals, "floor": 1}}],
    }
    assert yaml.safe_load(as_yaml(data)) == data
    expected = dict.fromkeys(doctors) | dict(zip(doctors, hospitals, strict=False))
    for path in (write("m.json", as_json(data)), write("m.yaml", as_yaml(data))):
        market = market_in(path)
        assert (market.doctors, market.hospitals) == (tuple(doctors), tuple(hospitals))
    for result in ("r.json", "r.yaml", "r.csv", "r.xlsx"):
        assert answer("solve", "m.yaml", "-o", result)["assignment"] == expected
        assert named(market, matching_in(result, market)) == expected


@given(models(feasible=None))
def test_a_market_survives_being_written(model):
    written = market_data(build(model.document))
    again = market_in(write("m.yaml", as_yaml(written)))
    assert market_data(again) == written
    assert [again.doctors[doctor] for doctor in again.priority] == model.priority
    assert written.get("any_of") == model.document.get("any_of")


def test_spreadsheets_hold_names_as_text(folder):
    write(
        "m.json", {"doctors": {"=1+1": ["007"]}, "hospitals": {"007": {"capacity": 1, "floor": 1}}}
    )
    for result in ("r.csv", "r.xlsx", "again.xlsx"):
        answer("solve", "m.json", "-o", result)
    assert (
        folder / "r.csv"
    ).read_bytes() == b"\xef\xbb\xbfdoctor,hospital,rank,stage\r\n'=1+1,007,1,2\r\n"
    assert (folder / "r.xlsx").read_bytes() == (folder / "again.xlsx").read_bytes()
    book = openpyxl.load_workbook("r.xlsx")
    assert book.sheetnames == ["doctors", "hospitals", "floors", "roster", "about"]
    cells = [(cell.value, cell.data_type) for cell in book["doctors"][2]]
    assert cells == [("=1+1", "s"), ("007", "s"), (1, "n"), (2, "n"), ("1st choice", "s")]


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(RESPONSES.decode().splitlines()):
        book.active.append(row)
    book.save(file)
    return file.getvalue()


SMALL, POSTS = EXAMPLES / "small.yaml", EXAMPLES / "posts.csv"
RESPONSES = (EXAMPLES / "responses.csv").read_bytes()
DOCTORS = ["import", "--unlisted", "last", "--hospitals", POSTS, "--doctors"]
BOTH = [*DOCTORS, EXAMPLES / "responses.csv"]
GRAPH = (
    b"@PartitionA\na, b;\n@End\n@PartitionB\nh (1, 2), k;\n@End\n@PreferenceListsA\na: (h, "
    b"k);\nb: h;\n@End\n@PreferenceListsB\nh: a, b;\n@End"
)
READERS = {
    "market.yaml": ((EXAMPLES / "rural-residencies.yaml").read_bytes(), ["solve"]),
    "market.json": (as_json(yaml.safe_load(SMALL.read_text())).encode(), ["solve"]),
    "matching.yaml": (
        b"assignment: {ada: city, ben: null, cem: hills}\nseed: 0",
        ["check-pareto", SMALL],
    ),
    "matching.csv": (b"doctor,hospital\nada,city\nben,\ncem,hills\n", ["check-stability", SMALL]),
    "choices.csv": (RESPONSES, DOCTORS),
    "matrix.csv": (
        b"Name;Rank [City];Rank [Coast];Rank [Hills]\nAda;1;2,5;2,5\nBen;;1;2\n",
        DOCTORS,
    ),
    "pairs.csv": (b"doctor,hospital,score\nAda,City,3\nAda,Hills,2\nBen,City,1\n", DOCTORS),
    "lists.tsv": (b"name\tlist\nAda\tCity > Coast = Hills\nBen\tLakes\n", DOCTORS),
    "choices.xlsx": (workbook(), DOCTORS),
    "rankings.csv": (b"City,Coast\nAda,Ben\nBen,\n", [*BOTH, "--rankings"]),
    "regions.csv": (b'region,floor,hospitals\nSea,1,"Coast, Lakes"\n', [*BOTH, "--regions"]),
    "posts.csv": (POSTS.read_bytes(), [*BOTH, "--hospitals"]),
    "graph.txt": (GRAPH, ["import", "--from", "graphmatching"]),
    "problems.txt": (
        b"2 1\n1: 1\n2: (1)\n1: 1: 2: (1 2)\n",
        ["import", "--from", "matchingproblems"],
    ),
    "alg.txt": (b"2 1\n1 1\n2 1\n1 2 2 1\n", ["import", "--from", "algmatch"]),
    "votes.toc": (
        b"# ALTERNATIVE NAME 1: a\n# ALTERNATIVE NAME 2: b\n2: {1,2}\n1: 2,1\n",
        ["import", "--capacity", 2, "--from", "preflib"],
    ),
}
PIECES = [
    *(bytes([byte]) for byte in b"\n\r\t\0 ,;:\"'[]{}()&*!-=#@.019\xe9\xff"),
    b"<<: ",
    b"\\ud800",
    b"sep=\n",
    b"null",
    b"1st",
]


@st.composite
def damaged(draw, data):
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(data)))
        stop = draw(st.sampled_from([start, start, start + 1, start + 5, start + 30, len(data)]))
        data = (
            data[:start]
            + draw(st.one_of(st.sampled_from(PIECES), st.binary(max_size=3)))
            + data[stop:]
        )
    return data


@pytest.mark.parametrize("name", READERS)
def test_the_samples_are_sound(name):
    data, arguments = READERS[name]
    assert command(*arguments, write(name, data)).exit_code in (0, 1)


@pytest.mark.parametrize("name", READERS)
@given(data=st.data())
def test_no_bytes_end_in_a_traceback(name, data):
    sample, arguments = READERS[name]
    content = data.draw(st.one_of(damaged(sample), damaged(sample), st.binary(max_size=40)))
    result = command(*arguments, write(name, content))
    assert result.exit_code in (0, 1, 2), result.stderr
    assert not result.exception or isinstance(result.exception, SystemExit)


@given(st.data())
def test_no_damage_inside_a_workbook_ends_in_a_traceback(data):
    with (
        zipfile.ZipFile(io.BytesIO(READERS["choices.xlsx"][0])) as sound,
        zipfile.ZipFile("d.xlsx", "w") as copy,
    ):
        victim = data.draw(
            st.sampled_from(["xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml"])
        )
        for member in sound.namelist():
            content = sound.read(member)
            copy.writestr(member, data.draw(damaged(content)) if member == victim else content)
    assert command(*DOCTORS, "d.xlsx").exit_code in (0, 2)
