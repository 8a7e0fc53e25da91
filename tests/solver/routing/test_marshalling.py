"""Sorting agents between narrow tracks."""

import os
from random import Random

import pytest

from mapfviz.model.checker import check
from mapfviz.model.problem import Agent, Problem
from mapfviz.model.semantics import FOLLOW
from mapfviz.solver.graph.network import Network
from mapfviz.solver.routing.marshalling import Yard
from mapfviz.solver.routing.timetable import moves_in, plan_of, timetable
from tests.problems import DEAD_END, SIDING, grid

SEEDS = range(10 * int(os.environ.get("MAPFVIZ_TEST_SEEDS", "40")))


def sparse_problem(random):
    """Lines that branch, close into rings or fall apart, with some one-way edges."""
    vertices = [f"v{number}" for number in range(random.randint(3, 14))]
    links = [
        (vertices[at - 1 if random.random() < 0.8 else random.randrange(at)], vertices[at])
        for at in range(1, len(vertices))
    ]
    links += [tuple(random.sample(vertices, 2)) for _ in range(random.randint(0, 2))]
    edges = {
        edge: 1 for link in links if random.random() < 0.97 for edge in (link, link[::-1]) if random.random() < 0.98
    }
    count = random.randint(1, min(5, len(vertices) - 1))
    agents = map(Agent, "abcde", random.sample(vertices, count), random.sample(vertices, count))
    return Problem(tuple(vertices), edges, tuple(agents))


def marshalled(problem):
    network = Network(problem)
    steps = Yard(network.two_way_graph).steps(network.starts, network.goals)
    if steps is None:
        return None
    return plan_of(network, timetable(list(moves_in(steps, network.starts)), network.starts, 1))


def test_on_any_sparse_graph_a_plan_that_it_gives_is_valid():
    found = 0
    for seed in SEEDS:
        problem = sparse_problem(Random(seed))
        if plan := marshalled(problem):
            assert check(problem, plan, FOLLOW) == (), seed
            found += 1
    assert found > len(SEEDS) / 3


def test_one_of_two_agents_takes_the_siding():
    assert sorted(map(len, marshalled(SIDING).visits.values())) == [5, 7]


@pytest.mark.parametrize("problem", [DEAD_END, grid("... .#. ...", a="(0,0) (1,0)", b="(1,0) (0,0)", c="(2,2) (2,2)")])
def test_without_a_junction_nobody_passes(problem):
    assert marshalled(problem) is None
