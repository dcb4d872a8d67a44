"""A market from another tool's file."""

from typing import Any

from floormatch.errors import InputError
from floormatch.files.source import Source
from floormatch.files.tables.grid import Table
from floormatch.importing.dialogue.job import Job
from floormatch.importing.other_tools.counted import read_counted
from floormatch.importing.other_tools.graphmatching import read_graphmatching
from floormatch.importing.other_tools.preflib import Preflib
from floormatch.importing.reading.hospitals import ask_for_hospitals, read_hospitals
from floormatch.importing.reading.priority import unordered
from floormatch.importing.reading.rules import Rules
from floormatch.importing.reading.slots import read_slots
from floormatch.importing.reading.types import Types
from floormatch.importing.wording.names import Known
from floormatch.messages import Message, Setting


def read_other_tool(job: Job, source: Source, tables: dict[str, Table]) -> dict[str, Any]:
    """The parts of a market file, by their keys, from a file in the format that is stated."""
    request = job.request
    if request.priority not in (None, "lottery", "file"):
        raise InputError(
            Message(Setting("priority"), ": this format has no columns. Give `lottery` or `file`.")
        )
    if request.peer == "preflib":
        data = _with_hospitals(job, source, tables)
    elif tables or request.capacity is not None:
        raise InputError(
            Message(
                f"A {request.peer} file holds its own hospitals. Drop ",
                Setting("hospitals"),
                ", ",
                Setting("regions"),
                " and ",
                Setting("capacity"),
                ".",
            )
        )
    else:
        job.understood.append(
            f"{source.name}: the {request.peer} format, in which an unlisted pair is unacceptable."
        )
        reader = read_graphmatching if request.peer == "graphmatching" else read_counted
        data = reader(job, source) | {"unlisted": "unacceptable"}
    return data | {"priority": unordered(job, list(data["doctors"]))}


def _with_hospitals(job: Job, source: Source, tables: dict[str, Table]) -> dict[str, Any]:
    """The parts from a PrefLib file, which holds only lists, and from any tables beside it."""
    votes = Preflib(job, source)
    places = None
    if "hospitals" in tables:
        mentioned = [*votes.options, *(name for name, _ in votes.options.values() if name)]
        places = read_hospitals(job, tables["hospitals"], Known(job, "hospital", mentioned))
    names = votes.names(places.known if places else None)
    doctors = votes.doctors(names)
    if not places and job.request.capacity is None:
        cause = "PrefLib files hold no capacities."
        ask_for_hospitals(job, source.name, cause, len(doctors), len(names))
    specs = places.specs if places else {name: {} for name in names.values()}
    rules = Rules(job, tables, places, specs, Known(job, "doctor", doctors), Types(None, ()))
    data = rules.read()
    if places:
        read_slots(places, data)
    rules.read_details()
    rules.account_for_tables()
    return data | {"doctors": doctors}
