"""The planners that tell clingo where to look."""

from itertools import product
from random import Random

import networkx
import pytest

from mapfviz.experiments.generator import Recipe, generate
from mapfviz.model.checker import check
from mapfviz.model.problem import Agent, Problem, grid_problem
from mapfviz.model.semantics import FOLLOW, SWAP
from mapfviz.solver.graph.distances import distances_to_all
from mapfviz.solver.graph.network import UNREACHABLE, Network
from mapfviz.solver.routing.construction import Construction
from mapfviz.solver.routing.improvement import Improver
from mapfviz.solver.routing.lacam import Lacam
from mapfviz.solver.routing.pibt import Pibt
from mapfviz.solver.routing.reservations import Lanes, makespan_of, sum_of_costs
from mapfviz.solver.routing.rough_plan import RoughPlanner
from mapfviz.solver.routing.timetable import moves_between, moves_in, plan_of, timetable
from mapfviz.solver.settings import Settings
from tests import exhaustive
from tests.problems import random_problem


def faults(network, routes, semantics):
    return check(network.problem, plan_of(network, routes), semantics)


@pytest.mark.parametrize("semantics", [SWAP, FOLLOW], ids=str)
def test_the_search_finds_a_plan_just_where_there_is_one_on_any_small_graph(semantics):
    found = 0
    for seed in range(250):
        network = Network(random_problem(Random(seed), vertices=(3, 6), agents=(2, 4)))
        if network.longest_distance < UNREACHABLE:
            way = Lacam(network, rotations=semantics == SWAP).run(10**7)
            assert (way is None) == (exhaustive.least_makespan(network.problem, semantics) is None)
            if way:
                routes = timetable(moves_between(way), network.starts, semantics.safety_period(1))
                assert faults(network, routes, semantics) == ()
                found += 1
    assert found > 50


@pytest.mark.parametrize("semantics", [SWAP, FOLLOW], ids=str)
def test_no_step_is_a_forbidden_rotation_whichever_moves_are_forced(semantics):
    steps = 0
    for seed in range(300):
        random = Random(seed)
        whole = grid_problem(list(product(range(4), range(2))))
        starts, goals = (random.sample(whole.vertices, 7) for _ in range(2))
        cut = set(random.sample(sorted(whole.edges), 2))
        edges = {edge: 1 for edge in whole.edges if not cut & {edge, edge[::-1]}}
        network = Network(Problem(whole.vertices, edges, tuple(map(Agent, "abcdefg", starts, goals))))
        if network.longest_distance == UNREACHABLE:
            continue
        pibt, now = Pibt(network, random, rotations=semantics == SWAP), tuple(network.starts)
        for _ in range(40):
            order = random.sample(network.agents, 7)
            forced = [random.choice(pibt.neighbours[now[agent]] or [now[agent]]) for agent in order[: seed % 4]]
            if onward := pibt.step(now, order, forced):
                moves = networkx.DiGraph([move for move in zip(now, onward, strict=True) if move[0] != move[1]])
                assert all(semantics == SWAP and len(ring) > 2 for ring in networkx.simple_cycles(moves))
                now, steps = onward, steps + 1
    assert steps > 1_000


@pytest.mark.parametrize("seed", range(4))
def test_the_construction_gets_through_mazes(seed):
    network = Network(generate(Recipe("maze", width=11, height=11, agents=12, seed=seed)))
    trips = dict(zip(network.starts, network.goals, strict=True))
    steps = Construction(network.two_way_graph, trips, rotations=False).run()
    assert faults(network, timetable(list(moves_in(steps, network.starts)), network.starts, 1), FOLLOW) == ()


@pytest.mark.parametrize(("objective", "cost"), [("soc", sum_of_costs), ("makespan", makespan_of)])
@pytest.mark.parametrize("semantics", [SWAP, FOLLOW], ids=str)
def test_a_crowds_plan_improves_and_stays_valid(objective, cost, semantics):
    network = Network(generate(Recipe("room", width=11, height=11, agents=40, seed=1)))
    first = best = RoughPlanner(network, semantics).routes()
    improver = Improver(Lanes(network, semantics), Settings(conflicts=semantics, objective=objective))
    for _ in range(4):
        best = improver.better_than(best) or best
        assert faults(network, best, semantics) == ()
    assert cost(best) < cost(first)


def test_distances_in_bulk_are_those_of_single_searches():
    for seed in range(30):
        network = Network(random_problem(Random(seed), vertices=(4, 9), agents=(2, 4)))
        onward = [[there for there, _ in links] for links in network.successors]
        if any(onward):
            assert distances_to_all(network.goals, onward, UNREACHABLE) == list(map(network.to_goal, network.agents))
