"""A market from the doctors' table, and perhaps those of hospitals, rankings and regions."""

from typing import Any

from floormatch.errors import listing, quote
from floormatch.files.tables.grid import Table
from floormatch.importing.dialogue.job import Job
from floormatch.importing.doubts.duplicates import doubt_later_rows
from floormatch.importing.reading.company import Company
from floormatch.importing.reading.details import read_details
from floormatch.importing.reading.doctors import read_doctors
from floormatch.importing.reading.grid import Grid
from floormatch.importing.reading.hospitals import ask_for_hospitals, read_hospitals
from floormatch.importing.reading.lists import Response, table_of_lists
from floormatch.importing.reading.points import own_points
from floormatch.importing.reading.posts import read_posts
from floormatch.importing.reading.priority import read_priority
from floormatch.importing.reading.ranges import column_of_ranges
from floormatch.importing.reading.rules import Rules
from floormatch.importing.reading.sessions import Sessions, offers_in_lists
from floormatch.importing.reading.slots import read_slots
from floormatch.importing.reading.types import Types
from floormatch.importing.recognising.mentioned_names import mentioned_names
from floormatch.importing.recognising.reading import Side
from floormatch.importing.tables.headed import HeadedTable
from floormatch.importing.wording.names import Known


def read_all_tables(job: Job, tables: dict[str, Table]) -> dict[str, Any]:
    """The parts of a market file, by their keys.

    The hospitals' names come first, since they help to recognise the doctors' lists. The rules
    come last, since they may name doctors and their types. Sessions then take the place of any
    hospitals that run in several periods.
    """
    places = grid = None
    if "hospitals" in tables:
        mentioned = mentioned_names(job, tables["doctors"], tables["hospitals"])
        places = read_hospitals(job, tables["hospitals"], mentioned)
        grid = Grid(places)
    side = Side("doctors", "doctor", "hospital", None, places.known if places else None)
    table = table_of_lists(job, tables["doctors"], side)
    responses, specs = read_doctors(table, side)
    job.periods = job.periods or list(responses[0].by_period if responses else ())
    offers = grid.offers(len(responses)) if grid else {}
    graded = column_of_ranges(table, places.table) if places else None
    table.use("type", graded)  # before the priority, which would take a column such as `Grade`
    priority = read_priority(table, responses)
    if places:
        specs = places.specs
    elif job.request.capacity is None and not all("capacity" in spec for spec in specs.values()):
        cause = f"no capacities are given for {listing(list(map(quote, specs)), 5)}."
        ask_for_hospitals(job, table.name, cause, len(responses), len(specs))
    doctors = Known(job, "doctor", (response.name for response in responses))
    rules = Rules(job, tables, places, specs, doctors, Types(table, responses, graded))
    rules.pairs.read_doctors(table, responses)
    data = rules.read()
    data["doctors"] = {response.name: response.entries for response in responses}
    data["priority"] = priority
    data |= _posts_teams_and_points(table, responses, doctors, len(specs))
    has_slots = bool(places and read_slots(places, data, has_grid=bool(offers)))
    data["details"] = read_details(table, responses)
    rules.read_details()
    doubt_later_rows(table, _rows_of_pairs(responses))
    rules.account_for_tables(table)
    if job.periods and not (offers or has_slots):
        offers = offers_in_lists(job, responses, list(specs))
    if offers:
        Sessions(job, offers).rewrite(data, responses)
    return data


def _posts_teams_and_points(
    table: HeadedTable, responses: list[Response], doctors: Known, hospitals: int
) -> dict[str, Any]:
    """What the doctors' table gives for `points`, `posts`, `together` and `apart`."""
    company = Company(table, responses, doctors)
    return {
        "points": own_points(table, responses),
        "posts": read_posts(table, responses, most=hospitals),
        "together": company.teams(),
        "apart": company.apart(),
    }


def _rows_of_pairs(responses: list[Response]) -> dict[str, list[int]]:
    """The indices of the rows of each doctor who has several."""
    return {r.name: [r.row, *r.later_rows] for r in responses if r.later_rows and r.row is not None}
