from itertools import combinations, pairwise

from hypothesis import given

from floormatch.stability.graphs import shortest_cycle, strong_components
from tests.stability.checking import seeded
from tests.twins import stability as twin


def random_graph(rng):
    nodes = range(rng.randint(1, 8))
    return [[other for other in nodes if rng.random() < 0.22] for _ in nodes]


@given(seeded)
def test_two_nodes_share_a_label_exactly_when_each_leads_to_the_other(rng):
    graph = random_graph(rng)
    labels = strong_components(graph)
    distances = [twin.distances(graph, node) for node in range(len(graph))]
    for one, other in combinations(range(len(graph)), 2):
        both_ways = other in distances[one] and one in distances[other]
        assert (labels[one] == labels[other]) == both_ways


@given(seeded)
def test_no_cycle_through_the_first_steps_is_shorter(rng):
    graph = random_graph(rng)
    first_steps = graph[0][::2]
    ways_back = [twin.distances(graph, step) for step in first_steps]
    cycle = shortest_cycle(graph, 0, first_steps)
    assert len(cycle) == min((1 + way[0] for way in ways_back if 0 in way), default=0)
    for here, there in pairwise(cycle + cycle[:1]):
        assert there in (first_steps if here == 0 else graph[here])


def test_a_long_cycle_needs_no_recursion():
    ring = [[(node + 1) % 5000] for node in range(5000)]
    assert len(set(strong_components(ring))) == 1
    assert shortest_cycle(ring, 0, ring[0]) == list(range(5000))
