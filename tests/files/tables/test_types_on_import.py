"""What `import` makes of the types of a workbook's cells."""

from datetime import time
from pathlib import Path

import pandas
import pytest

import floormatch
from tests.files.tables.made_up import ods, xls, xlsx, xlsx_of
from tests.importing.support import line, read
from tests.support import refusal, write

pytestmark = pytest.mark.usefixtures("folder")

INPUTS = Path(__file__).parent / "inputs"
NO_TEXT = '<c t="str"><f>Z9</f></c>'


def importing(name, *flags):
    """The arguments that import a table of doctors: one in `inputs`, or one just written."""
    path = name if Path(name).exists() else INPUTS / name
    return [*line(None, None), "--doctors", path, *flags]


def with_formulas(*rows):
    """A workbook in which each `=` is a text formula with no result."""
    cells = ([NO_TEXT if c == "=" else f"<c><is><t>{c}</t></is></c>" for c in row] for row in rows)
    return write("book.xlsx", xlsx_of("".join(f"<row>{''.join(row)}</row>" for row in cells)))


def test_dates_count_from_1904_despite_an_extension():
    made, _ = read(importing("dates-1904.xlsx"))
    assert made["doctors"]["Ivo"] == ["2027-03-01", "2027-03-02"]


def test_a_cell_with_an_inline_string_and_a_value_is_read_once():
    made, told = read(importing("inline-and-value.xlsx"))
    assert (list(made["doctors"]), told["warnings"]) == (["Ivo", "Jo"], [])


def test_durations_are_kept_as_hours():
    made, _ = read(importing("durations.xlsx", "--keep-column", "Hours"))
    assert [own["Hours"] for own in made["details"].values()] == ["36:00", "48:00", "30:00"]


def test_durations_and_times_can_set_the_priority():
    by_hours = importing("durations.xlsx", "--priority", "Hours")
    assert read(by_hours)[0]["priority"] == ["Kim", "Ivo", "Jo"]
    assert read([*by_hours, "--priority-values", "scores"])[0]["priority"] == ["Jo", "Ivo", "Kim"]
    rows = [["Name", "Came", "1st"], ["Ivo", time(10), "Kiln"], ["Jo", time(9, 30), "Loom"]]
    made, _ = read(importing(write("book.xlsx", xlsx(A=rows)), "--priority", "Came"))
    assert made["priority"] == ["Jo", "Ivo"]


def test_east_asian_dates_set_the_priority():
    made, _ = read(importing("east-asian-dates.xlsx", "--priority", "Applied"))
    assert made["priority"] == ["Jo", "Kim", "Ivo"]


def test_a_numeric_priority_is_never_thousands():
    made, told = read(importing("three-decimals.xlsx"))
    assert (made["priority"], told["warnings"]) == (["Ivo", "Kim", "Jo"], [])


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_a_score_may_be_thousands_only_as_text(make):
    def scored(score):
        rows = [["Name", "Kiln", "Loom"], ["Ivo", 87.125, 100], ["Jo", 90, score]]
        return importing(write("book", make(A=rows)), "--doctors-values", "scores")

    assert read(scored(87.125))[0]["doctors"] == {"Ivo": ["Loom", "Kiln"], "Jo": ["Kiln", "Loom"]}
    assert "row 3, column C ('Loom'): '87.125' may be a decimal" in refusal(*scored("87.125"))


def test_a_number_in_a_data_frame_is_never_thousands():
    frame = pandas.read_excel(INPUTS / "three-decimals.xlsx", engine="openpyxl")
    market = floormatch.import_tables(doctors=frame, capacity=2, unlisted="unacceptable")
    assert list(market.priority) == ["Ivo", "Kim", "Jo"]


def test_a_zero_beside_a_computed_formula_is_doubted():
    people = "Name,1st,2nd\nIvo,Kiln,Loom\nJo,Loom,Kiln\n"
    words = ["import", "--doctors", write("d.csv", people), "--unlisted", "unacceptable"]
    _, told = read([*words, "--hospitals", INPUTS / "one-cached-formula.xlsx"])
    (warning,) = told["warnings"]
    assert "the formula in C3 may never have been computed" in warning


def test_a_text_formula_without_a_result_is_doubted():
    _, told = read(importing("text-formula.xlsx"))
    assert "the formula in B2 may never have been computed" in "\n".join(told["warnings"])


def test_formulas_are_doubted_unless_they_are_known_not_to_be_read():
    book = with_formulas(
        ["Name", "1st", "2nd", "Remark", "Extra"],
        ["Ivo", "Kiln", "Loom", "none", "="],
        ["Jo", "Loom", "Kiln", "="],
        ["=", "="],
    )
    assert "formulas in E2, A4 and B4 may" in "\n".join(read(importing(book))[1]["warnings"])
    _, told = read(importing(book, "--ignore-column", "Extra"))
    assert "formulas in A4 and B4 may" in "\n".join(told["warnings"])


def test_formulas_are_named_where_nothing_else_can_be_read():
    book = with_formulas(["Name", "Wishes"], ["Ivo", "="], ["Jo", "="])
    assert "formulas in B2 and B3 may never have been computed" in refusal(*importing(book))
