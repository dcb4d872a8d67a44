from itertools import product

import pytest

from floormatch.solver.program import Program
from floormatch.stability.search.agreement import require_agreement
from floormatch.stability.wanted_moves import WantedMoves
from tests.support import build
from tests.twins.model import Model


@pytest.mark.parametrize("certainty", ["surely", "perhaps"])
def test_the_rows_hold_exactly_for_the_staffs_to_which_the_hospital_agrees(certainty):
    doctors = [f"d{i}" for i in range(5)]
    document = {"doctors": {d: ["h"] for d in doctors}, "hospitals": {"h": {"capacity": 5}}}
    model = Model(document)
    old = ["d1", "d3"]
    wanted = WantedMoves(build(document), [0 if d in old else None for d in doctors])
    for moving in product([0, 1], repeat=5):
        new = [d for d, moves in zip(doctors, moving, strict=True) if (d in old) != moves]
        program = Program()
        move = [program.variable(moves, lower=moves) for moves in moving]
        hires = {doctor: move[doctor] for doctor in (0, 2, 4)}
        departures = {doctor: [move[doctor]] for doctor in (1, 3)}
        consulted = program.variable(lower=1)
        require_agreement(program, wanted, 0, hires, departures, consulted, certainty)
        if certainty == "surely":
            agrees = model.dominates("h", new, old)
        else:
            agrees = not model.dominates("h", old, new)
        assert (program.solve() is not None) == agrees
