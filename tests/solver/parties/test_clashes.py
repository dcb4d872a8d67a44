from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from floormatch.solver.parties.clashes import broken_limits, strengthened

VARIABLES = range(8)
rows = st.lists(st.lists(st.sampled_from(VARIABLES), min_size=2, max_size=3, unique=True))


def allowed_by(rows):
    subsets = (set(one) for size in range(9) for one in combinations(VARIABLES, size))
    return [one for one in subsets if all(len(one.intersection(row)) <= 1 for row in rows)]


@given(rows)
def test_cliques_allow_just_what_the_rows_do(rows):
    assert allowed_by(strengthened(rows)) == allowed_by(rows)


@given(rows, st.lists(st.sampled_from([0, 0.3, 0.5, 0.5]), min_size=8, max_size=8))
def test_a_limit_cuts_off_the_fractions_and_no_whole_solution(rows, values):
    for variables, limit in broken_limits(rows, values):
        assert sum(values[variable] for variable in variables) > limit
        assert max(len(one.intersection(variables)) for one in allowed_by(rows)) == limit


def test_three_that_clash_in_pairs_become_one_row():
    assert strengthened([[0, 1], [1, 2], [0, 2]]) == [[0, 1, 2]]


def test_a_ring_of_five_holds_two():
    ring = [[i, (i + 1) % 5] for i in range(5)]
    assert list(broken_limits(ring, [0.5] * 5)) == [([0, 1, 2, 3, 4], 2)]
