import html
import re
from pathlib import Path

import openpyxl
import pytest

from floormatch.cli.app import COMMANDS
from floormatch.show.sentences.words import Noun
from tests.show.rounds import ROUND
from tests.support import answer, command, write

pytestmark = pytest.mark.usefixtures("folder")

GENDERED = r"\b(she|her|hers|herself|he|him|his|himself)\b"
QUESTIONS = [
    ["solve"],
    ["solve", "--mechanism", "da"],
    ["solve", "--place", "most"],
    ["validate"],
    ["explain", "--all", *(word for h in ROUND["hospitals"] for word in ("--hospital", h))],
    ["explain", "--all", "--matching", "given.yaml"],
    ["explain", "--doctor", "nobody"],
    ["compare"],
    ["what-if"],
    ["what-if", "--set", "withdrawn+=ada"],
    ["diff", "given.yaml", "nobody.yaml"],
    ["solve", "--keep", "given.yaml"],
    ["check-stability", "--mechanism", "da"],
    ["check-pareto", "given.yaml"],
    ["find-manipulation", "--doctor", "ada"],
    ["solve", "--unlisted", "unacceptable"],
    ["report", "-o", "r.html"],
    ["report", "-o", "r.html", "--matching", "given.yaml"],
]


def strays(text):
    text = re.sub(r"hospital-da|--set \S+", "", text)  # names and keys, which are typed
    return re.findall(rf"(?i)doctor|hospital|region|\ba intern|\ban universit|{GENDERED}", text)


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda words: " ".join(words[:3]))
def test_people_read_the_markets_own_words(question):
    write("given.yaml", "{ada: Arts, ben: North, cem: South, dia: South}")
    write("nobody.yaml", "Arts: []")
    result = command(question[0], write("m.json", ROUND), *question[1:])
    assert result.exit_code != 70, result.output
    page = Path("r.html").read_text(encoding="utf-8") if question[0] == "report" else ""
    assert "intern" in result.output + page
    assert strays(result.output + html.unescape(re.sub("<[^>]*>", " ", page))) == []


def test_json_keys_stay():
    assert answer("solve", write("m.json", ROUND))["size"]["doctors"] == 7


def test_the_workbook():
    assert command("solve", write("m.json", ROUND), "-o", "r.xlsx").exit_code == 0
    book = openpyxl.load_workbook("r.xlsx")
    rows = {sheet.title: list(sheet.values) for sheet in book}
    titles = "interns,universities,floors,ceilings,areas,roster,waiting lists,about"
    assert [*rows] == titles.split(",")
    assert strays(str(rows)) == []
    assert rows["interns"][1][4:] == ("1st choice", None, "Ada Aksoy", "=ada@example.org", "007")
    assert book["interns"]["H2"].data_type == "s"
    assert ("Far", None, "ben", "off the list") in [row[:4] for row in rows["roster"]]
    assert rows["areas"][1] == ("Coast", 1, 3, 1, None, 1)
    assert ("withdrawn", "hal") in rows["about"]
    assert book["roster"].auto_filter.ref == "A1:G8"
    assert answer("check-stability", "m.json", "r.xlsx")["verdict"] == "stable"


@pytest.mark.parametrize("word", ["a/b", "floor", "x" * 40, "rank", "result"])
def test_any_word_gives_files_that_open_again(word):
    path = write("m.json", ROUND | {"words": {"doctor": word}})
    for name in ("r.xlsx", "r.csv"):
        assert command("solve", path, "-o", name).exit_code == 0
        assert answer("check-stability", path, name)["verdict"] == "stable"


@pytest.mark.parametrize(
    "phrase",
    [
        *("a teacher", "an intern", "a unit", "a university", "an uninsured driver", "an usher"),
        *("an hour", "a European", "a user", "an MP", "a GP", "an NHS trust", "a PhD student"),
        *("an MSc student", "a one-year post", "an élève", "an umpire", "a School"),
    ],
)
def test_articles(phrase):
    assert Noun(phrase.partition(" ")[2], "").a == phrase


def test_capitals():
    assert [Noun(w, w).title for w in ("child", "iGEM team", "GP")] == ["Child", "iGEM team", "GP"]


@pytest.mark.parametrize("columns", [50, 80])
def test_help_is_readable(columns):
    for name in (*([name] for name in COMMANDS), []):
        text, wide = (command(*name, "-h", env={"COLUMNS": str(n)}).stdout for n in (columns, 200))
        assert max(map(len, text.splitlines())) <= columns
        assert text.split() == wide.split()
        assert not re.search(f"<bool>|<str>|…|None|{GENDERED}", text)
