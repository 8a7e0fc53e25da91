"""Files from other tools, with their known results."""

import csv

import pytest

from mapfviz.model.errors import InputError
from mapfviz.model.semantics import FOLLOW, SWAP
from mapfviz.solver.run import solve
from mapfviz.solver.settings import Settings
from tests.exhaustive import least_makespan
from tests.formats.examples import opened_at


@pytest.fixture
def public(shared_data):
    return lambda *names, **options: opened_at(*(shared_data / name for name in names), **options)


def least_cost(problem):
    (best,) = solve(problem, Settings(objective="soc")).solutions
    assert best.optimal
    return best.plan.sum_of_costs


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("facts/toy1.lp", (4, 3, 2)),
        ("facts/maze-32-32-10.lp", (666, 1950, 10)),
        ("facts/room-32-32-4-condensed-0_10.lp", (682, 1928, 10)),
        ("movingai/room-32-32-4.map", (682, 1928, 0)),
        ("movingai/warehouse-10-20-10-2-1.map", (5699, 17556)),
        ("movingai/AR0418SR.map", (59416, 236270)),
        ("movingai/pacman.map", (311,)),
        ("movingai/level0.map", (3,)),
        ("movingai/random08.map", (52,)),
        ("movingai/dislike-example.map", (16,)),
    ],
)
def test_sizes(public, name, sizes):
    problem = public(name).problem
    assert (len(problem.vertices), len(problem.edges), len(problem.agents))[: len(sizes)] == sizes


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("facts/toy1.lp", 4),
        ("yaml/mapf_simple1.yaml", 8),
        ("yaml/mapf_simple1_roadmap.yaml", 8),
        ("yaml/mapf_circle.yaml", 4),
        ("yaml/mapf_atGoal.yaml", 0),
    ],
)
def test_least_sums_of_costs(public, name, value):
    assert least_cost(public(name).problem) == value


@pytest.mark.parametrize(("name", "makespans"), [("loop", [10, 11]), ("tunnel", [15, 27])])
def test_least_makespans(public, name, makespans):
    problem = public(f"movingai/{name}.map", f"movingai/{name}.scen").problem
    assert [least_makespan(problem, semantics) for semantics in (SWAP, FOLLOW)] == makespans


def test_the_first_agents_of_a_scenario(public):
    problems = (public("movingai/random-32-32-20-random-1.scen", agents=count).problem for count in range(1, 6))
    assert [least_cost(problem) for problem in problems] == [36, 52, 81, 101, 132]


def test_two_cells_have_no_plan(public):
    assert solve(public("movingai/2x1.map", "movingai/2x1.scen").problem).status == "unsolvable"


def test_every_instance_of_the_published_optima_opens(public, shared_data):
    rows = list(csv.DictReader((shared_data / "optima/optima.tsv").read_text().splitlines(), delimiter="\t"))
    assert len(rows) == 296
    for name, scenario, count in {(row["map"], row["scen"], int(row["agents"])) for row in rows}:
        assert len(public(f"optima/{name}", f"optima/{scenario}", agents=count).problem.agents) == count


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("movingai/adrenaline.map", "another format"),
        ("movingai/corridor.map", "another format"),
        ("yaml/mapf_someAtGoal.yaml", "agent0 and agent1 have the same goal"),
        ("yaml/mapfta_simple1_a1.yaml", "choosing among goals is not supported"),
    ],
)
def test_refusals(public, name, cause):
    with pytest.raises(InputError, match=cause):
        public(name)


@pytest.mark.parametrize(
    ("name", "instance", "figures"),
    [
        ("plans/demo_tunnel.txt", "movingai/tunnel.map", (4, 15, 53)),
        ("plans/demo_tunnel.txt", "movingai/tunnel.scen", (4, 15, 53)),
        ("plans/result_random-32-32-10_50.txt", "movingai/random-32-32-10.map", (50, 44, 1353)),
        ("plans/demo_random-32-32-20.txt", "movingai/random-32-32-20.map", (10, 38, 270)),
        ("plans/maze-32-32-2-random-2.path", "movingai/maze-32-32-2.map", (50, 142, 3726)),
        ("plans/maze-32-32-2-random-2.path", "movingai/maze-32-32-2-random-2.scen", (50, 142, 3726)),
        ("yaml/atb033_output.yaml", "yaml/atb033_input.yaml", (2, 4, 7)),
    ],
)
def test_valid_plans(public, name, instance, figures):
    result = public(name, instance)
    (solution,) = result.solutions
    assert (len(result.problem.agents), solution.plan.makespan, solution.plan.sum_of_costs) == figures
    assert solution.valid


def test_asprilo_plans(public):
    def merged(*names):
        return public(
            *(f"asprilo/benchmark-57/{name}.lp" for name in ("x5_y3_n15_r2_s2_ps1_pr2_o2", *names))
        ).solutions[0]

    first = merged("plan_robot1", "plan_robot2").conflicts[0]
    assert (first.kind, first.vertices, first.time) == ("vertex", ("(3,3)",), 1)
    good = merged("random-moves_merged_plan")
    assert (good.plan.makespan, good.valid) == (5, True)
    (fault,) = (each for each in merged("TS_JB_HW_merger_merged_plan").conflicts if each.kind == "goal")
    assert fault.message.startswith("Agent 2 never reaches its goal")


def test_asprilo_instances(public):
    assert public("asprilo/barricade.lp").choices.goals_missing
    assert public("asprilo/outcome.txt", goals="plan").solutions[0].valid


def test_the_leagues_runs(public):
    (solution,) = public("league/mapf_plan_example.json", "movingai/random-32-32-20.map").solutions
    plan = solution.plan
    assert (len(plan.visits), plan.makespan, plan.sum_of_costs, solution.valid) == (300, 59, 9647, True)
    (solution,) = public("league/warehouse_small_2023.json", "league/warehouse_small.map").solutions
    assert len(solution.plan.visits) == 60
    assert not [conflict for conflict in solution.conflicts if conflict.kind == "illegal-move"]


@pytest.mark.parametrize(
    ("scenario", "costs"),
    [
        ("league/random-32-32-20-even-1", [4, 11, 29, 66, 102]),
        ("movingai/random-32-32-20-random-1", [36, 52, 81, 101, 132]),
    ],
)
def test_the_trackers_table(public, scenario, costs):
    names = ("league/random-32-32-20.csv", "movingai/random-32-32-20.map", f"{scenario}.scen")
    solutions = [public(*names, agents=count).solutions[0] for count in (1, 2, 3, 4, None)]
    assert [solution.plan.sum_of_costs for solution in solutions if solution.valid] == costs
