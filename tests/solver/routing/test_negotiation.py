"""The negotiation that fits routes into a horizon, and the squeezing that is built on it."""

import os
from itertools import product
from random import Random

import pytest

from mapfviz.model.checker import check
from mapfviz.model.problem import Agent, grid_problem
from mapfviz.model.semantics import FOLLOW, SWAP
from mapfviz.solver.graph.network import UNREACHABLE, Network
from mapfviz.solver.routing.negotiation import Negotiation
from mapfviz.solver.routing.reservations import makespan_of
from mapfviz.solver.routing.rough_plan import RoughPlanner
from mapfviz.solver.routing.squeezing import LaxSqueezer, Squeezer
from mapfviz.solver.routing.timetable import closed_up, plan_of
from mapfviz.solver.settings import Settings
from tests import exhaustive
from tests.problems import ALL_SETTINGS, grid, random_problem, slowed

SEEDS = range(int(os.environ.get("MAPFVIZ_TEST_SEEDS", "40")))
WORK = 20_000_000


def faults(network, routes, semantics):
    return check(network.problem, plan_of(network, routes), semantics)


def settled(network, semantics, horizon):
    negotiation = Negotiation(network, semantics, horizon + 2)
    negotiation.reopen({}, horizon)
    for _ in range(150):
        negotiation.replan_one()
    return negotiation.routes if negotiation.is_settled else None


def aisles():
    cells = [(x, y) for x, y in product(range(9), range(5)) if y % 2 == 0 or x % 4 == 0]
    names, random = grid_problem(cells).vertices, Random(1)
    return grid_problem(cells, map(Agent, "abcdefghijkl", random.sample(names, 12), random.sample(names, 12)))


def rough_routes(network, semantics):
    return closed_up(network, semantics, RoughPlanner(network, semantics).routes())


@pytest.mark.parametrize("semantics", ALL_SETTINGS, ids=str)
def test_on_any_small_graph_it_settles_only_on_valid_routes_and_mostly_at_the_least_horizon(semantics):
    solvable = found = 0
    for seed in SEEDS:
        network = Network(random_problem(Random(seed), longest=1 + seed % 3))
        if network.longest_distance == UNREACHABLE:
            continue
        least = exhaustive.least_makespan(network.problem, semantics)
        too_short = network.longest_distance + 3 if least is None else least - 1
        if too_short >= network.longest_distance:
            assert settled(network, semantics, too_short) is None
        solvable += least is not None
        if least is not None and (routes := settled(network, semantics, least)):
            assert (faults(network, routes, semantics), makespan_of(routes)) == ((), least)
            found += 1
    assert found >= 0.9 * solvable > 0


@pytest.mark.parametrize("semantics", ALL_SETTINGS[:5], ids=str)
def test_squeezing_goes_on_where_it_stopped(semantics):
    network = Network(aisles())
    squeezer = Squeezer(network, Settings(conflicts=semantics))
    first = best = rough_routes(network, semantics)
    for _ in range(40):
        best = squeezer.better_than(best, WORK // 10) or best
        assert faults(network, best, semantics) == ()
    assert makespan_of(best) <= 0.8 * makespan_of(first)


def test_squeezing_in_steps_serves_durations_too_long_to_count():
    network, settings = Network(slowed(aisles(), 100_000)), Settings(conflicts=FOLLOW)
    first = rough_routes(network, FOLLOW)
    assert Squeezer(network, settings).better_than(first, WORK) is None
    better = LaxSqueezer(network, settings).better_than(first, WORK)
    assert faults(network, better, FOLLOW) == ()
    assert makespan_of(better) < makespan_of(first)


def test_a_rotation_that_only_the_lax_rules_allow_is_dropped():
    network = Network(grid("... ...", a="(0,0) (1,0)", b="(1,0) (1,1)", c="(1,1) (0,1)", d="(0,1) (0,0)"))
    assert LaxSqueezer(network, Settings(conflicts=FOLLOW)).better_than(rough_routes(network, FOLLOW), WORK) is None


def test_a_memory_limit_too_low_for_numpy_leaves_the_routes_alone():
    network = Network(aisles())
    routes = rough_routes(network, SWAP)
    assert Squeezer(network, Settings(memory_limit=200)).better_than(routes, WORK) is None
    assert Squeezer(network, Settings(memory_limit=210)).better_than(routes, WORK)
