from dataclasses import replace
from itertools import combinations
from math import dist

import networkx as nx
import pytest

from mapfviz.figures.scene.layout import positions, vertex_size
from mapfviz.model.problem import Problem
from tests.problems import xyz


def problem_of(graph):
    graph = nx.convert_node_labels_to_integers(graph)
    return Problem(tuple(f"v{node}" for node in graph), {(f"v{a}", f"v{b}"): 1 for a, b in graph.edges})


@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(2),
        nx.empty_graph(6),
        nx.path_graph(9),
        nx.star_graph(7),
        nx.complete_graph(5),
        nx.grid_2d_graph(5, 6),
    ],
    ids=str,
)
def test_vertices_do_not_overlap(graph):
    places = positions(problem_of(graph))
    assert min(dist(*pair) for pair in combinations(places.values(), 2)) > 0.8 * vertex_size(places)


def test_a_graph_too_large_for_springs_is_laid_out_untangled():
    problem = problem_of(nx.grid_2d_graph(30, 30))
    places = positions(problem)
    assert len(set(places.values())) == 900
    assert max(dist(places[source], places[target]) for source, target in problem.edges) < 5


def test_given_positions_stay_and_the_rest_go_beside_them():
    places = positions(replace(xyz(), positions={"x": (10, 20), "y": (30, 20)}))
    assert (places["x"], places["y"]) == ((10, 20), (30, 20))
    assert places["z"][0] > 30
