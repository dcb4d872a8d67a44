"""Markets too large for a twin, on which the pruning must do without the solver."""

from contextlib import contextmanager
from random import Random
from unittest.mock import patch

from floormatch.errors import OutOfTimeError
from tests.support import build


def district(shape):
    """400 doctors with short lists, and 40 hospitals of which the later are unpopular."""
    rng, doctors, hospitals = Random(0), [f"d{i}" for i in range(400)], [f"h{i}" for i in range(40)]
    lists = {
        d: sorted(hospitals, key=lambda h: int(h[1:]) * rng.random() + rng.random() * 9)[:6]
        for d in doctors
    }
    regions = {f"r{i}": {"hospitals": hospitals[8 * i :][:8], "floor": 60} for i in range(5)}
    document = {
        "doctors": lists,
        "hospitals": {
            h: {"capacity": 15, "ranking": [d for d in rng.sample(doctors, 400) if h in lists[d]]}
            for h in hospitals
        },
        "regions": regions,
        "types": {"senior": doctors[::4]},
        "unlisted": "last",
    }
    for i in range(4 * (shape == "crossed")):
        regions[f"s{i}"] = {"hospitals": hospitals[i::4], "floor": 50}
    for region in regions.values() if shape == "capped" else ():
        region["ceiling"] = 90
    for hospital in document["hospitals"].values() if shape == "typed" else ():
        hospital["types"] = {"senior": {"floor": 1}}
    return build(document)


@contextmanager
def without_programs():
    with (
        patch("floormatch.solver.program.Program.solve", side_effect=OutOfTimeError),
        patch("floormatch.stability.audit._FEW", 0),
    ):
        yield
