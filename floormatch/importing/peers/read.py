"""A market from another tool's file."""

from dataclasses import replace
from typing import Any

from floormatch.errors import InputError
from floormatch.files.source import Source
from floormatch.files.tables.grid import Table
from floormatch.importing.hospitals import ask_capacity
from floormatch.importing.job import Job
from floormatch.importing.known import Known
from floormatch.importing.peers.counted import read_counted
from floormatch.importing.peers.graphmatching import read_graphmatching
from floormatch.importing.peers.preflib import Preflib
from floormatch.importing.priority import unordered
from floormatch.importing.rules import Rules
from floormatch.importing.spreadsheets import read_places
from floormatch.importing.types import Types


def import_peer(job: Job, source: Source, tables: dict[str, Table]) -> dict[str, Any]:
    request = job.request
    source = replace(source, encoding=request.encoding)
    if request.priority not in (None, "lottery", "file"):
        raise InputError("--priority: this format has no columns. Give `lottery` or `file`.")
    if request.peer == "preflib":
        data = _with_hospitals(job, source, tables)
    elif tables or request.capacity is not None:
        raise InputError(
            f"A {request.peer} file holds its own hospitals. "
            "Drop --hospitals, --regions and --capacity."
        )
    else:
        job.understood.append(
            f"{source.name}: the {request.peer} format, in which an unlisted pair is unacceptable."
        )
        reader = read_graphmatching if request.peer == "graphmatching" else read_counted
        data = reader(job, source) | {"unlisted": "unacceptable"}
    return data | {"priority": unordered(job, list(data["doctors"]))}


def _with_hospitals(job: Job, source: Source, tables: dict[str, Table]) -> dict[str, Any]:
    votes, places = Preflib(job, source), None
    if "hospitals" in tables:
        mentioned = [*votes.options, *(name for name, _ in votes.options.values() if name)]
        places = read_places(job, tables["hospitals"], Known(job, "hospital", mentioned))
    names = votes.names(places.known if places else None)
    doctors = votes.doctors(names)
    if not places and job.request.capacity is None:
        cause = "PrefLib files hold no capacities. Give --hospitals FILE, or:"
        ask_capacity(job, source.name, cause, len(doctors), len(names))
    specs = places.specs if places else {name: {} for name in names.values()}
    rules = Rules(job, tables, places, specs, Known(job, "doctor", doctors), Types(None, ()))
    data = rules.read()
    rules.close()
    return data | {"doctors": doctors}
