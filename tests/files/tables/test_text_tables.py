"""Text tables: the separator that is given or found, and the spelling of cells."""

from unicodedata import normalize

import pytest
from hypothesis import given
from hypothesis import strategies as st

from floormatch.errors import InputError
from floormatch.files.tables.grid import index_of, letter
from floormatch.files.tables.spelling import folded, whole_id
from tests.files.tables.made_up import table_in, texts, typed, xlsx


def read(text, separator=None):
    return table_in(text.encode(), "t.csv", separator=separator)


@pytest.mark.parametrize(
    ("given_as", "separator"),
    [(";", ";"), ("Semicolon", ";"), ("tab", "\t"), (r"\t", "\t"), ("space", " "), (":", ":")],
)
def test_a_given_separator_overrules_the_likeliest(given_as, separator):
    table = read(f'a,b,c{separator}d\ne,f,g{separator}"h{separator}\ni"\n', given_as)
    assert texts(table) == [["a,b,c", "d"], ["e,f,g", f"h{separator}\ni"]]
    assert table.separator == separator


def test_a_given_separator_overrules_the_one_that_the_file_states():
    assert texts(read("sep=;\na;b,c\n")) == [["a", "b,c"]]
    assert texts(read("sep=;\na;b,c\n", ",")) == [["a;b", "c"]]


def test_a_run_of_spaces_is_one_separator():
    assert texts(read('Ivo   "St Mary"  Kiln\n', "space")) == [["Ivo", "St Mary", "Kiln"]]


@pytest.mark.parametrize("separator", ["", ";;", '"', "\n", "t", "tabs"])
def test_a_separator_that_cannot_be_one_is_refused(separator):
    with pytest.raises(InputError, match=r"`separator`: .* can't stand between cells"):
        read("a,b\n", separator)


def test_a_workbook_passes_the_separator_over():
    table = table_in(xlsx(Sheet1=[["a;b", "c"]]), separator=";")
    assert (texts(table), table.separator) == ([["a;b", "c"]], None)


def test_the_likeliest_separator_is_told_and_every_cell_is_text():
    table = read("a;87,125\nb;2027-03-01\n")
    assert table.separator == ";"
    assert {kind for kind, _ in typed(table)} == {"TEXT"}


def test_columns_have_the_letters_of_a_spreadsheet():
    indexes = {"A": 0, "Z": 25, "AA": 26, "AZ": 51, "ZZ": 701, "AAA": 702, "XFD": 16383}
    assert {letter(index): index_of(letters) for letters, index in indexes.items()} == indexes


@given(st.text("aZ 10.,\t\x1cßİ１\xa0"))
def test_the_quick_ways_of_folding_change_nothing(cell):
    assert folded(cell) == whole_id(" ".join(normalize("NFKC", cell).casefold().split()))
