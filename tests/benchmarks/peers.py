"""Solve a JSON market without floors with another package: peers.py PACKAGE MARKET RESULT."""

import json
import sys
import threading
from pathlib import Path


def with_algmatch(lists, hospitals):
    from algmatch import HospitalResidentsProblem

    def numbers(names):
        return [int(name[1:]) for name in names]

    instance = {
        "residents": {int(doctor[1:]): numbers(listed) for doctor, listed in lists.items()},
        "hospitals": {
            int(name[1:]): {"capacity": spec["capacity"], "preferences": numbers(spec["ranking"])}
            for name, spec in hospitals.items()
        },
    }
    solved = HospitalResidentsProblem(dictionary=instance).get_stable_matching()
    return {
        f"d{resident[1:]}": place or None for resident, place in solved["resident_sided"].items()
    }


def with_matching(lists, hospitals):
    from matching.games import HospitalResident

    rankings, capacities = (
        {h: spec[key] for h, spec in hospitals.items()} for key in ("ranking", "capacity")
    )
    solved = HospitalResident.create_from_dictionaries(lists, rankings, capacities).solve()
    return dict.fromkeys(lists) | {d.name: h.name for h, staff in solved.items() for d in staff}


def main(package, market, result):
    data = json.loads(Path(market).read_text())
    solve = {"algmatch": with_algmatch, "matching": with_matching}[package]
    Path(result).write_text(json.dumps({"assignment": solve(data["doctors"], data["hospitals"])}))


if __name__ == "__main__":
    # `matching` copies its players recursively, so it gets all the stack that it wants.
    sys.setrecursionlimit(10_000_000)
    threading.stack_size(2_000_000_000)
    threading.Thread(target=main, args=sys.argv[1:]).start()
