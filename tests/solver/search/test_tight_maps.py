"""Whole solves on small tight maps: sensible first plans, no dawdling, and proofs."""

import os
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from random import Random

import pytest

import mapfviz
from mapfviz.model.checker import check
from mapfviz.model.plan import Plan
from mapfviz.model.problem import Agent, grid_problem
from mapfviz.model.semantics import FOLLOW, SWAP, Semantics
from mapfviz.solver import auto, catalogue
from mapfviz.solver.asp.facts import problem_facts, setting_facts
from mapfviz.solver.asp.program import AnswerSet, Program
from mapfviz.solver.asp.syntax import parse_own
from mapfviz.solver.auto import solve_here
from mapfviz.solver.corridors import joint_turns, pruned_steps
from mapfviz.solver.graph.network import Network
from mapfviz.solver.routing.reservations import Lanes, Reservations
from mapfviz.solver.routing.safe_intervals import SafeIntervals
from mapfviz.solver.routing.timetable import plan_of, routes_of
from mapfviz.solver.run import solve
from mapfviz.solver.search import least_cost
from mapfviz.solver.search.strategy import first_answer
from mapfviz.solver.settings import Settings
from tests import exhaustive
from tests.problems import ALL_SETTINGS, SIDING, grid, random_problem, slowed

TIGHT = Path(__file__).parents[2] / "fixtures" / "tight"
SEEDS = range(int(os.environ.get("MAPFVIZ_TEST_SEEDS", "24")))
BY_JOINT_STATES = "by a search through the joint states of all agents, not by clingo"


def tight(name):
    return mapfviz.load(TIGHT / name)


def drawn(seed):
    """A comb with random rungs and some slow cells, which has a plan."""
    random, conflicts = Random(seed), ALL_SETTINGS[seed % len(ALL_SETTINGS)]
    cells = [(x, y) for x in range(7) for y in range(4) if x % 2 == 0 or y == 1 or random.random() < 0.4]
    names, count = grid_problem(cells).vertices, random.randint(3, 5)
    ends = zip("abcde", random.sample(names, count), random.sample(names, count), strict=False)
    problem, slow = grid_problem(cells, [Agent(*agent) for agent in ends]), set(random.sample(names, seed // 6 % 2 * 4))
    return replace(problem, edges={edge: 3 if slow & set(edge) else 1 for edge in problem.edges}), conflicts


def dawdlers(problem, conflicts, plan):
    arrivals = {agent.name: exhaustive.earliest_arrival(problem, conflicts, plan, agent) for agent in problem.agents}
    return [name for name, arrival in arrivals.items() if arrival < plan.cost(name)]


def needless_waits(problem, conflicts, plan):
    """The moves that could be made a step sooner, with nothing else changed."""
    found = []
    for name, visits in plan.visits.items():
        for index, (here, there) in enumerate(pairwise(visits)):
            sooner = here._replace(depart=here.depart - 1), there._replace(arrive=there.arrive - 1)
            changed = Plan({**plan.visits, name: (*visits[:index], *sooner, *visits[index + 2 :])})
            if not check(problem, changed, conflicts):
                found.append((name, here))
    return found


@pytest.mark.parametrize(
    ("name", "conflicts", "best_known"),
    [
        ("rooms-6x6-1-8.txt", SWAP, 21),
        ("rooms-7x7-2-20.txt", SWAP, 40),
        ("door-7x7-2-14-d3.lp", SWAP, 43),
        ("puzzle8.txt", FOLLOW, 31),
        ("siding-13-1-6.txt", SWAP, 34),
    ],
)
def test_a_first_plan_is_near_the_best_known(name, conflicts, best_known):
    assert solve_here(tight(name), Settings(conflicts=conflicts)).solutions[0].plan.makespan <= 1.25 * best_known


@pytest.mark.parametrize(
    ("rows", "starts", "goals", "conflicts"),
    [
        (".....# .###.. .....#", "00 10 20 30 02 12", "12 02 30 20 10 00", SWAP),
        ("........ ###.##.#", "00 10 20 50 70", "70 50 20 10 00", FOLLOW),
        ("....... ###.### ###.###", "00 10 20 50 60", "60 20 50 00 10", Semantics("safety", 2)),
    ],
)
def test_so_it_is_where_all_agents_must_be_sorted_through_a_junction(rows, starts, goals, conflicts):
    trips = zip("abcdef", starts.split(), goals.split(), strict=False)
    problem = grid(rows, **{name: "({},{}) ({},{})".format(*start, *goal) for name, start, goal in trips})
    first, best = (solve_here(problem, Settings("auto", conflicts, aim)).solutions[0] for aim in ("any", "makespan"))
    assert best.optimal
    assert first.plan.makespan <= 1.25 * best.plan.makespan


def test_so_it_is_with_durations_too_long_for_time_steps():
    result = solve_here(slowed(tight("rooms-6x6-1-8.txt"), 1000), Settings(conflicts=Semantics("edge-follow")))
    assert result.encoding == "order-dc"
    assert result.solutions[0].plan.makespan <= 1.25 * 21_000


@pytest.mark.parametrize(("name", "conflicts"), [("rooms-5x5-1-6.txt", SWAP), ("wanders-off.lp", FOLLOW)])
def test_nobody_dawdles_in_a_plan_of_least_makespan(name, conflicts):
    (solution,) = solve_here(tight(name), Settings(conflicts=conflicts, objective="makespan")).solutions
    assert solution.optimal
    assert dawdlers(tight(name), conflicts, solution.plan) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_nobody_dawdles_and_every_wait_is_forced(seed):
    problem, conflicts = drawn(seed)
    first = solve_here(problem, Settings(conflicts=conflicts)).solutions[0].plan
    roomy = solve_here(problem, Settings("vanilla", conflicts, horizon=first.makespan + 5)).solutions[0].plan
    for plan in (first, roomy):
        assert dawdlers(problem, conflicts, plan) == needless_waits(problem, conflicts, plan) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_both_tables_find_an_agents_earliest_route(seed):
    problem, conflicts = random_problem(Random(seed), longest=3, vertices=(5, 7)), ALL_SETTINGS[seed % 6]
    for solution in solve_here(problem, Settings("vanilla", conflicts, horizon=14, plain=True)).solutions:
        network, plan = Network(problem), solution.plan
        for table in (SafeIntervals(network, conflicts), Reservations(Lanes(network, conflicts), 14, Random(0))):
            for number, route in routes_of(network, plan).items():
                table.add(number, route)
            for number, agent in enumerate(problem.agents):
                old, new = table.remove(number), table.earliest_route(number)
                assert new[-1].arrive == exhaustive.earliest_arrival(problem, conflicts, plan, agent)
                assert check(problem, plan_of(network, {**table.routes, number: new}), conflicts) == ()
                table.add(number, old)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_hastened_plan_is_a_stable_model_of_its_order_encoding(seed):
    problem, conflicts = drawn(seed)
    problem, waypoints = replace(problem, agents=problem.agents[:3]), seed // 12 % 2
    is_unit = not problem.weighted and conflicts.period < 2
    settings = Settings("order-ac" if is_unit else "order-dc", conflicts, waypoints=waypoints)
    for solution in solve_here(problem, settings).solutions:
        assert needless_waits(problem, conflicts, solution.plan) == []
        program = Program(["--warn=none"], differences=not is_unit)
        text = catalogue.source(settings.encoding, weighted=not is_unit, waypoints=waypoints)
        program.ground([*problem_facts(problem), *setting_facts(conflicts, None)], parse_own(text))
        shown = [("leg_move", 4), ("leg_resolve", 4)] if waypoints else [("move", 3), ("resolve", 3)]
        atoms = [atom for predicate in shown for atom in program.atoms(*predicate)]
        assert isinstance(
            first_answer(program, [it if str(a) in solution.atoms else -it for a, it in atoms]), AnswerSet
        )


@pytest.mark.parametrize("encoding", ["order-dc", "order-ac"])
def test_an_order_encoding_lets_nobody_wait_needlessly_at_a_door(encoding):
    problem = tight("rooms-6x6-1-8.txt")
    assert dawdlers(problem, SWAP, solve_here(problem, Settings(encoding)).solutions[0].plan) == []


@pytest.mark.parametrize(
    ("name", "conflicts", "objective", "least"),
    [
        ("puzzle5.txt", "follow", "soc", 88),
        ("tee-5-2-4.txt", "safety=2", "soc", 94),
        ("tee-7-3-6.txt", "swap", "soc", 84),
        ("siding-9-1-3-d3.lp", "follow", "soc", 128),
        ("siding-16-1-4.txt", "follow", "makespan", 37),
        ("puzzle8.txt", "follow", "makespan", 31),
    ],
)
def test_small_and_tight_means_proved(name, conflicts, objective, least):
    result = solve_here(tight(name), Settings(conflicts=Semantics.parse(conflicts), objective=objective))
    assert (result.solutions[0].optimal, result.lower_bound) == (True, least)
    assert BY_JOINT_STATES in " ".join(result.method)


def test_a_given_horizon_is_decided_and_scopes_the_least_sum_of_costs():
    problem = tight("puzzle8.txt")
    assert solve_here(problem, Settings(conflicts=FOLLOW, horizon=31)).solutions[0].plan.makespan == 31
    result = solve_here(problem, Settings(conflicts=FOLLOW, horizon=30))
    assert (result.status, result.scope) == ("no-plan", "horizon")
    result = solve_here(tight("puzzle5.txt"), Settings(conflicts=FOLLOW, objective="soc", horizon=20))
    assert (result.scope, result.scoped_bound, result.solutions[0].optimal) == ("horizon", 88, False)


def test_few_states_are_searched_even_where_durations_are_long():
    result = solve_here(slowed(SIDING, 40), Settings(conflicts=FOLLOW, objective="soc"))
    assert result.solutions[0].optimal
    assert BY_JOINT_STATES in " ".join(result.method)
    assert result.lower_bound == exhaustive.least_sum_of_costs(slowed(SIDING, 40), FOLLOW)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_solve_that_leans_on_the_joint_states_claims_what_is_true(seed, monkeypatch):
    monkeypatch.setattr(joint_turns, "_WORTH_STARTING", 0)
    monkeypatch.setattr(pruned_steps, "_SMALL_GAP", -1)
    problem = random_problem(Random(seed), longest=1 + seed // 6 % 2, vertices=(4, 5), agents=(3, 3))
    conflicts = ALL_SETTINGS[seed % len(ALL_SETTINGS)]
    for objective, least in (("makespan", exhaustive.least_makespan), ("soc", exhaustive.least_sum_of_costs)):
        result, expected = solve_here(problem, Settings("auto", conflicts, objective)), least(problem, conflicts)
        assert (result.status, result.lower_bound) == ("unsolvable" if expected is None else "solved", expected)
        assert all(solution.optimal for solution in result.solutions)


@pytest.mark.parametrize("seed", SEEDS)
def test_so_does_one_that_began_with_an_order_encoding(seed, monkeypatch):
    monkeypatch.setattr(auto, "steps_are_costly", lambda network, settings: True)
    problem, conflicts = random_problem(Random(seed), longest=3, vertices=(4, 6)), ALL_SETTINGS[seed % 6]
    for objective, least in (("makespan", exhaustive.least_makespan), ("soc", exhaustive.least_sum_of_costs)):
        if (expected := least(problem, conflicts)) is not None:
            result = solve_here(problem, Settings("auto", conflicts, objective))
            assert (result.solutions[0].optimal, result.lower_bound) == (True, expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_clingos_proof_of_a_sum_of_costs_outlives_its_interruptions(seed, monkeypatch):
    monkeypatch.setattr(least_cost, "_CONFLICTS_PER_IMPROVEMENT", 1)
    monkeypatch.setattr(pruned_steps.PrunedSteps, "improve", lambda self: False)
    problem, conflicts = drawn(6 + seed % 6 + seed // 6 * 12)
    settings = Settings("vanilla", conflicts, "soc")
    problem = replace(problem, agents=problem.agents[:3])
    by_clingo, plain = (solve_here(problem, replace(settings, plain=plain)) for plain in (False, True))
    assert by_clingo.solutions[0].optimal
    assert by_clingo.lower_bound == plain.lower_bound


def test_a_memory_limit_too_low_for_numpy_leaves_the_proof_to_clingo():
    result = solve(SIDING, Settings(conflicts=FOLLOW, objective="soc", memory_limit=100))
    assert (result.stopped, result.solutions[0].optimal) == (None, True)


@pytest.mark.parametrize("waypoints", [3, 6])
def test_waypoints_take_a_planners_winding_routes(waypoints):
    result = solve_here(tight("ring-5-5.txt"), Settings(waypoints=waypoints))
    assert (result.encoding, result.waypoints, result.solutions[0].valid) == ("order-dc", waypoints, True)
