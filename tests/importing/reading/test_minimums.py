"""Reserves, shares and soft floors."""

import openpyxl
import pytest

import floormatch
from tests.importing.support import line, market, read, warnings
from tests.support import refusal, write

pytestmark = pytest.mark.usefixtures("folder")

PUPILS = "Name,Home,Choice 1,Choice 2\nIvo,away,Kiln,Loom\nJo,local,Kiln,Loom\nKai,away,Loom,Kiln\n"


def places(header, kiln, loom=""):
    return f"School,Seats,{header}\nKiln,20,{kiln}\nLoom,20,{loom}\n"


@pytest.mark.parametrize(
    ("header", "cell", "bounds"),
    [
        ("Reserved for local", "3", {"reserve": 3}),
        ("Reserved seats (local)", "3", {"reserve": 3}),
        ("Local seats set aside", "15%", {"reserve": "15%"}),
        ("reserve_local", '"12,5 %"', {"reserve": "12.5%"}),
        ("Reserved for locals (%)", "15", {"reserve": "15%"}),
        ("Min local", "100%", {"floor": "100%"}),
        ("Max % local", "50", {"ceiling": "50%"}),
        ("Max local", "0%", {"ceiling": 0}),
        ("Soft min local", "2", {"floor": 2, "soft": True}),
    ],
)
def test_bounds_on_a_type(header, cell, bounds):
    data, told = read(line(PUPILS, places(header, cell)))
    assert data["hospitals"] == {
        "Kiln": {"capacity": 20, "types": {"local": bounds}},
        "Loom": {"capacity": 20},
    }
    assert not told["warnings"]


def test_a_reserve_changes_who_is_placed():
    hospitals = write("h.csv", "School,Seats,local\nKiln,1,1\nLoom,2,0\n")
    imported = floormatch.import_tables(write("d.csv", PUPILS), hospitals, column="reserve=local")
    assert floormatch.solve(imported).assignment["Jo"] == "Kiln"


@pytest.mark.parametrize(
    ("header", "cells", "said"),
    [
        ("Reserved share for local", ("0.15", "1"), "0.15 is read as 15%"),
        ("Reserved for local", ("10%", "15"), "15 stands among shares"),
        ("Reserved for veterans", ("1", "2"), "names no type"),
    ],
)
def test_unsure_figures_are_doubted(header, cells, said):
    assert said in warnings(PUPILS, places(header, *cells))


@pytest.mark.parametrize(
    ("header", "cell", "flags", "said"),
    [
        ("Reserved for local", "0.15", "", "For a share, write 15%"),
        ("Reserved for local %", "1", "", "may be 1% or 100%"),
        ("Reserved for local", "150%", "", "is no share"),
        ("Reserved for local", "21", "", "the reserves come to 21 seats"),
        ("Other", "2", "--column reserve=Other", "names no type"),
        ("Soft minimum", "2", "--may-close", "its floor is soft and it may close"),
        ("Bends", "perhaps", "--column soft=Bends", "is not `yes` or `no`"),
    ],
)
def test_bad_figures_are_refused(header, cell, flags, said):
    assert said in refusal(*line(PUPILS, places(header, cell), flags))


@pytest.mark.parametrize("regions", ["Min\nNorth,Kiln,50%", "Min local %\nNorth,Kiln,50"])
def test_a_region_takes_no_share(regions):
    words = line(PUPILS, places("Min", 1), regions=f"Region,Schools,{regions}\n")
    assert "only a hospital's own" in refusal(*words)


def test_percentage_cells_of_a_workbook():
    book = openpyxl.Workbook()
    for row in ["School", "Seats", "Min"], ["Kiln", 20, 0.07], ["Loom", 2, 1]:
        book.active.append(row)
    book.active["C2"].number_format, book.active["C3"].number_format = "0%", "0.0%"
    book.save("places.xlsx")
    words = ["import", "--doctors", write("d.csv", PUPILS), "--hospitals", "places.xlsx"]
    assert [spec["floor"] for spec in read(words)[0]["hospitals"].values()] == ["7%", "100%"]
    book.active["B3"].number_format = "0%"
    book.save("places.xlsx")
    assert "'200%' is no number of doctors" in refusal(*words)


@pytest.mark.parametrize(
    ("header", "kiln", "loom"),
    [
        ("Min,Soft", "2,yes", "1,no"),
        ("Min,Soft floor?", "2,1", "1,0"),
        ("Floor,Floor type", "2,Soft", "1,hard"),
    ],
)
def test_a_column_says_which_floors_are_soft(header, kiln, loom):
    assert market(PUPILS, places(header, kiln, loom))["hospitals"] == {
        "Kiln": {"capacity": 20, "floor": 2, "soft": True},
        "Loom": {"capacity": 20, "floor": 1},
    }


def test_a_column_of_soft_floors():
    data = market(
        PUPILS, places("Soft minimum", 1, 0), regions="Region,Schools,Soft min\nNorth,Kiln,9\n"
    )
    assert data["hospitals"]["Kiln"] == {"capacity": 20, "floor": 1, "soft": True}
    assert data["hospitals"]["Loom"] == {"capacity": 20}
    assert data["regions"]["North"] == {"hospitals": ["Kiln"], "floor": 9, "soft": True}


def test_the_setting_softens_each_floor_that_can_be():
    table = places("Min,Min local,May close,Region", "9,4,no,North", "1,,yes,North")
    data, told = read(line(PUPILS, table, "--soft-floors"))
    assert data["hospitals"]["Kiln"]["soft"]
    assert data["hospitals"]["Kiln"]["types"] == {"local": {"floor": 4, "soft": True}}
    assert "soft" not in data["hospitals"]["Loom"] | data["regions"]["North"]
    assert "2 floors. Hard, where the school may close: 1." in " ".join(told["understood"])
