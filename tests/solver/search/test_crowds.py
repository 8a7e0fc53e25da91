"""Whole solves of crowded instances."""

import os
from dataclasses import replace
from itertools import product
from pathlib import Path
from random import Random

import pytest

import mapfviz
from mapfviz.experiments.generator import Recipe, generate
from mapfviz.model.problem import Agent, Problem, grid_problem
from mapfviz.model.semantics import FOLLOW, SWAP, Semantics
from mapfviz.solver import catalogue
from mapfviz.solver.asp.facts import problem_facts, setting_facts
from mapfviz.solver.asp.program import Program
from mapfviz.solver.asp.syntax import parse_own
from mapfviz.solver.auto import solve_here
from mapfviz.solver.corridors.joint_turns import JointTurns
from mapfviz.solver.run import SolveJob
from mapfviz.solver.search.strategy import first_answer
from mapfviz.solver.settings import Settings
from tests import exhaustive
from tests.problems import ALL_SETTINGS, grid, random_problem, slowed
from tests.waiting import wait_until

CROWDED = Path(__file__).parents[2] / "fixtures" / "crowded"
SEEDS = range(int(os.environ.get("MAPFVIZ_TEST_SEEDS", "40")))


def crowd(name):
    return mapfviz.load(CROWDED / f"{name}.txt")


def wide_maze(agents):
    """Corridors two cells wide, which wind from top to bottom."""
    walls = {(x, y) for y in range(2, 20, 3) for x in range(26) if (x < 24 if y % 2 else x > 1) and x != 12 + y % 2}
    problem, random = grid_problem(sorted(set(product(range(26), range(20))) - walls)), Random(0)
    starts, goals = (random.sample(problem.vertices, agents) for _ in range(2))
    return replace(problem, agents=tuple(map(Agent, map(str, range(agents)), starts, goals)))


def test_a_large_crowd_that_keeps_its_distance_is_not_much_slower_and_nobody_dawdles():
    problem = wide_maze(101)
    close, distant = (solve_here(problem, Settings(conflicts=each)).solutions[0].plan for each in (SWAP, FOLLOW))
    assert distant.makespan <= 1.75 * close.makespan
    for agent in problem.agents[::10]:
        assert exhaustive.earliest_arrival(problem, FOLLOW, distant, agent) == distant.cost(agent.name)


@pytest.mark.parametrize(
    ("name", "conflicts", "peer"),
    [
        ("ring-with-spur", SWAP, 1069),
        ("full-5x5", SWAP, 1702),
        ("comb-12", SWAP, 927),
        ("siding-6", SWAP, 439),
        ("two-rooms", SWAP, 2192),
        ("open-8x8-56", SWAP, 1272),
        ("open-16x16-160", SWAP, 4285),
        ("puzzle-8", FOLLOW, None),
        ("puzzle-15", FOLLOW, None),
        ("two-rooms", Semantics("safety", 2), None),
    ],
)
def test_a_first_plan_costs_at_most_a_quarter_more_than_lacam3s(name, conflicts, peer):
    result = solve_here(crowd(name), Settings(conflicts=conflicts))
    assert result.solutions[0].valid
    assert result.solutions[0].plan.sum_of_costs <= 1.25 * (peer or float("inf"))
    assert any("not from clingo" in sentence for sentence in result.method)


@pytest.mark.parametrize(
    ("problem", "conflicts", "reason", "agents"),
    [
        (crowd("ring-10"), SWAP, "on a ring, agent 1 cannot pass 0", ("1", "0")),
        (crowd("puzzle-8-odd"), FOLLOW, "an odd number of exchanges", None),
        (slowed(crowd("puzzle-15-odd"), 7), FOLLOW, "an odd number of exchanges", None),
        (crowd("comb-14"), SWAP, "agent 0 cannot reach (5,2): with only 3 free vertices", ("0",)),
        (grid(".....", a="(0,0) (4,0)", b="(2,0) (1,0)"), SWAP, "cannot pass", None),
        (
            grid(".. ..", a="(0,0) (1,0)", b="(1,0) (1,1)", c="(1,1) (0,1)", d="(0,1) (0,0)"),
            FOLLOW,
            "a cannot move",
            ("a",),
        ),
    ],
)
def test_theory_rules_an_instance_out_and_names_its_agents(problem, conflicts, reason, agents):
    result = solve_here(problem, Settings(conflicts=conflicts))
    assert (result.status, result.statistics.runs) == ("unsolvable", 0)
    assert reason in result.message
    assert result.blamed_agents == (agents or result.blamed_agents) != ()


def test_in_the_comb_of_fourteen_agent_0_cannot_reach_its_goal_whatever_the_others_do():
    """The others need no names for this, so all states can be visited. A tree has no rotations."""
    problem = crowd("comb-14")
    states = [(problem.agents[0].start, problem.vertex_set - {agent.start for agent in problem.agents})]
    seen = set(states)
    for place, free in states:
        onward = {
            (v if u == place else place, free - {v} | {u}) for u, v in problem.edges if v in free and u not in free
        }
        states += onward - seen
        seen |= onward
    assert problem.agents[0].goal not in {place for place, _ in seen}


def test_an_order_encoding_or_a_horizon_keeps_its_scope_and_one_way_edges_are_left_to_the_search():
    for settings, scope in ((Settings("order-dc"), "path-based"), (Settings("vanilla", horizon=40), "horizon")):
        result = solve_here(crowd("ring-10"), settings)
        assert (result.status, result.scope) == ("no-plan", scope)
        assert "nor any other: on a ring" in result.message
    line = grid("...", a="(0,0) (2,0)", b="(2,0) (0,0)")
    with_shortcut = replace(line, edges={**line.edges, ("(0,0)", "(2,0)"): 1})
    assert solve_here(with_shortcut, Settings()).status == "solved"


@pytest.mark.parametrize("seed", SEEDS)
def test_the_least_sum_of_costs_in_tight_spaces(seed, monkeypatch):
    problem = random_problem(Random(seed), vertices=(5, 6), agents=(3, 3 + seed % 2))
    conflicts = [SWAP, FOLLOW, SWAP, Semantics("safety", 2)][seed % 4] if len(problem.agents) < 4 else SWAP
    problem = Problem(
        problem.vertices, problem.edges | {(v, u): 1 for u, v in problem.edges if seed % 3}, problem.agents
    )
    monkeypatch.setattr(JointTurns, "lower_sum", lambda self: False)  # which would always be first
    result = solve_here(problem, Settings("vanilla", conflicts, "soc"))
    if (makespan := exhaustive.least_makespan(problem, conflicts)) is None:
        assert result.status == "unsolvable"
        return
    assert (result.solutions[0].plan.sum_of_costs, result.solutions[0].optimal) == (
        exhaustive.least_sum_of_costs(problem, conflicts),
        True,
    )
    lazy, plain = (
        solve_here(problem, Settings("vanilla", conflicts, "soc", makespan, plain=plain)) for plain in (False, True)
    )
    assert lazy.solutions[0].plan.sum_of_costs == plain.solutions[0].plan.sum_of_costs == lazy.scoped_bound


@pytest.mark.parametrize("seed", SEEDS)
def test_a_confirmed_plan_is_atom_for_atom_a_stable_model_of_vanilla(seed):
    problem, conflicts = random_problem(Random(seed), longest=1 + seed % 3), ALL_SETTINGS[seed % len(ALL_SETTINGS)]
    settings = Settings("vanilla", conflicts, "soc" if seed % 2 else "any")
    for solution in (result := solve_here(problem, settings)).solutions:
        program = Program(["--warn=none"])
        text = catalogue.source("vanilla", weighted=catalogue.is_weighted(problem, settings))
        program.ground([*problem_facts(problem), *setting_facts(conflicts, result.horizon)], parse_own(text))
        chosen = [it if str(symbol) in solution.atoms else -it for symbol, it in program.atoms("move", 4)]
        assert set(first_answer(program, chosen).atoms) == set(solution.atoms)


@pytest.mark.parametrize("objective", ["soc", "makespan"])
def test_with_no_proof_in_sight_the_plan_goes_on_improving(objective):
    job = SolveJob(crowd("two-rooms"), Settings(objective=objective, time_limit=300))

    def cost():
        plans = [solution.plan for solution in job.snapshot().solutions]
        return plans and (plans[0].sum_of_costs if objective == "soc" else plans[0].makespan)

    first = wait_until(cost)
    wait_until(lambda: cost() < first)
    job.cancel()
    assert "Not proved best" in job.result().message


@pytest.mark.parametrize("longest", [1, 3, 5000])
def test_auto_answers_on_a_crowded_maze(longest):
    problem = generate(Recipe("maze", width=15, height=15, agents=10, seed=1, max_duration=longest))
    result = solve_here(problem, Settings(conflicts=FOLLOW))
    assert (result.status, result.stopped) == ("solved", None)
    assert result.encoding == ("order-dc" if longest > 1000 else "vanilla")
