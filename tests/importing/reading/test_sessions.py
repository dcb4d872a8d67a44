"""Grids of capacities, and a series of choices for each period."""

import pytest

from floormatch.importing.wording.periods import period_choice
from tests.importing.support import PEOPLE, line, market, question, read, warnings
from tests.support import refusal

pytestmark = pytest.mark.usefixtures("folder")

GRID = "Activity,Min,Mon,Tue\nKiln,1,2,1\nLoom,,1,2\nMill,,,3\n"
BY_DAY = (
    "Name,Monday 1st choice,Monday 2nd choice,Tuesday 1st choice,Tuesday 2nd choice\n"
    "Ivo,Kiln,Loom,Kiln,Mill\nJo,Loom,Kiln,Mill,Loom\nKai,Kiln,,Loom,Kiln\n"
)


def test_a_grid_gives_sessions_and_both_kinds_of_region():
    data, account = read(line(PEOPLE, GRID))
    assert data["hospitals"] == {
        "Kiln (Mon)": {"capacity": 2, "floor": 1},
        "Kiln (Tue)": {"capacity": 1, "floor": 1},
        "Loom (Mon)": {"capacity": 1},
        "Loom (Tue)": {"capacity": 2},
        "Mill": {"capacity": 3},
    }
    assert {name: region["hospitals"] for name, region in data["regions"].items()} == {
        "Mon": ["Kiln (Mon)", "Loom (Mon)"],
        "Tue": ["Kiln (Tue)", "Loom (Tue)", "Mill"],
        "Kiln": ["Kiln (Mon)", "Kiln (Tue)"],
        "Loom": ["Loom (Mon)", "Loom (Tue)"],
    }
    assert all(region["per_doctor"] == 1 for region in data["regions"].values())
    assert data["doctors"]["Jo"] == [
        ["Loom (Mon)", "Loom (Tue)"],
        "Mill",
        ["Kiln (Mon)", "Kiln (Tue)"],
    ]
    assert data["posts"] == 2
    assert not account.get("doubts")


@pytest.mark.parametrize(
    ("headers", "flags", "periods"),
    [
        ("Capacity period 1,Capacity period 2", "", ["period 1", "period 2"]),
        ("Max AM,Max PM", "", ["AM", "PM"]),
        ("Early,Late", "--column period=Early --column period=Late", ["Early", "Late"]),
    ],
)
def test_headers_of_a_grid(headers, flags, periods):
    assert list(market(PEOPLE, GRID.replace("Mon,Tue", headers), flags)["regions"])[:2] == periods


def test_beside_capacities_periods_are_doubted_and_may_be_ticks():
    table = "Activity,Seats,Mon,Tue\nKiln,2,x,x\nLoom,3,x,\nMill,3,,\n"
    assert "--column period=Mon --column period=Tue" in warnings(PEOPLE, table)
    hospitals = market(PEOPLE, table, "--column period=C-D")["hospitals"]
    seats = {name: spec["capacity"] for name, spec in hospitals.items()}
    assert seats == {"Kiln (Mon)": 2, "Kiln (Tue)": 2, "Loom": 3, "Mill": 0}


def test_columns_that_name_no_time_are_asked_about():
    words = line(PEOPLE, GRID.replace("Mon,Tue", "Early,Late"))
    assert "--column period=Early --column period=Late" in question(words)


def test_a_loosely_headed_capacity_is_not_overruled_by_periods():
    table = "Activity,Max attendance,Mon,Tue\nKiln,2,5,5\nLoom,3,5,5\nMill,3,5,5\n"
    assert market(PEOPLE, table)["hospitals"]["Kiln"] == {"capacity": 2}


def test_series_without_any_capacity_are_asked_about():
    assert "--capacity" in question(line(BY_DAY, "Activity,Room\nKiln,a\nLoom,b\nMill,c\n"))


def test_a_veto_covers_every_session():
    table = "Name,Choice 1,Choice 2,Never\nIvo,Loom,Mill,Kiln\nJo,Kiln,Mill,\n"
    forbidden = market(table, GRID, "--column veto=Never")["forbidden"]
    assert forbidden == {"Ivo": ["Kiln (Mon)", "Kiln (Tue)"]}
    assert "runs in several periods" in refusal(*line(table, GRID, "--column fixed=Never"))


@pytest.mark.parametrize("hospitals", [GRID, None])
def test_the_nth_choices_of_the_periods_are_tied(hospitals):
    data = market(BY_DAY, hospitals)
    monday, tuesday = ("Mon", "Tue") if hospitals else ("Monday", "Tuesday")
    assert data["doctors"]["Ivo"] == [
        [f"Kiln ({monday})", f"Kiln ({tuesday})"],
        [f"Loom ({monday})", "Mill"],
    ]
    assert data["posts"] == 2


def test_series_beside_a_column_of_slots_name_whole_hospitals():
    table = "Name,AM choice 1,AM choice 2,PM choice 1\nIvo,Loom,Kiln,Mill\nJo,Kiln,Loom,Mill\n"
    data = market(table, "Activity,Seats,Period\nKiln,2,AM\nLoom,2,AM\nMill,2,PM\n")
    assert data["doctors"]["Ivo"] == [["Loom", "Mill"], "Kiln"]
    assert data["regions"]["AM"] == {"hospitals": ["Kiln", "Loom"], "per_doctor": 1}


def test_one_choice_for_each_period_of_a_grid():
    data = market("Name,Monday,Tuesday\nIvo,Kiln,Mill\nJo,Loom,Kiln\n", GRID)
    assert data["doctors"]["Jo"] == [["Loom (Mon)", "Kiln (Tue)"]]


def test_series_that_name_no_time_are_asked_about():
    table = BY_DAY.replace("Monday", "Art").replace("Tuesday", "Sport")
    assert "--doctors-layout periods" in question(line(table))
    assert "Sport" in market(table, flags="--doctors-layout periods")["regions"]


def test_the_branches_of_a_form_stay_one_list():
    table = BY_DAY.splitlines()[0] + "\nIvo,Kiln,Loom,,\nJo,,,Mill,Kiln\n"
    data = market(table)
    assert data["doctors"] == {"Ivo": ["Kiln", "Loom"], "Jo": ["Mill", "Kiln"]}
    assert "posts" not in data


def test_a_choice_that_is_not_offered_is_doubted():
    assert "'Mill' doesn't run in 'Mon'" in warnings(BY_DAY.replace("Kiln,,", "Mill,,"), GRID)


@pytest.mark.parametrize(
    ("doctors", "hospitals", "flags", "said"),
    [
        (BY_DAY, GRID.replace("Tue", "Wed"), "", "there are choices for 'Tuesday'"),
        (PEOPLE, GRID.replace("2,1", "2,few"), "", "row 2, column D ('Tue')"),
        (PEOPLE, GRID, "--doctors-layout periods", "no two periods"),
    ],
)
def test_bad_input(doctors, hospitals, flags, said):
    assert said in refusal(*line(doctors, hospitals, flags))


@pytest.mark.parametrize(
    ("header", "period", "number"),
    [
        ("Period 2 choice 1", "Period 2", 1),
        ("Period2Choice3", "Period2", 3),
        ("Second choice for Block A", "Block A", 2),
        ("Pick your 1st period activities [3rd choice]", "1st period", 3),
        ("mon_am_pref_2", "mon am", 2),
        ("You may rank what I am offering: choice 1", "", 1),
    ],
)
def test_periods_in_headers(header, period, number):
    assert period_choice(header)[:2] == (period, number)
