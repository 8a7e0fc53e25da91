from dataclasses import replace
from random import Random

import pytest

from mapfviz.experiments.generator import KINDS, Recipe, generate
from mapfviz.formats.writing import INSTANCE_FORMATS, PLAN_FORMATS, write_instance, write_plan
from mapfviz.model.checker import check
from mapfviz.model.errors import InputError
from mapfviz.model.plan import Plan, Visit
from mapfviz.model.problem import Agent, Problem, grid_problem
from mapfviz.model.terms import cell_name
from mapfviz.solver.result import Solution
from tests.formats.examples import HOSTILE_NAMES, TEE, TEE_PLAN, essence, opened
from tests.problems import PAPER, random_problem, slowed, xyz


def texts(written):
    return [file.text for file in written.files]


def random_grid(random):
    """Now and then with durations, a missing edge, or an origin or names that some format cannot hold."""
    size, longest = random.randint(2, 5), random.choice([1, 1, 1, 9])
    problem = generate(Recipe(random.choice(KINDS), size, 3, 2, random.randrange(999), max_duration=longest))
    offset, first = random.choice([0, 1, 1, -2]), random.randrange(2)
    moved = {name: cell_name(x + offset, y + offset) for name, (x, y) in problem.cells.items()}
    edges = {(moved[source], moved[target]): duration for (source, target), duration in problem.edges.items()}
    if random.random() < 0.2:
        del edges[random.choice(list(edges))]
    agents = [Agent(str(n), moved[start], moved[goal]) for n, (_, start, goal) in enumerate(problem.agents, first)]
    return Problem(tuple(moved.values()), edges, tuple(agents))


def wandering(problem, random):
    """Legal moves, with no regard for conflicts or goals."""
    visits = {}
    for name, start, _ in problem.agents:
        stops = [Visit(start, 0, None)]
        for _ in range(random.randrange(5)):
            if onward := [edge for edge in problem.edges if edge[0] == stops[-1].vertex]:
                edge, depart = random.choice(onward), stops[-1].arrive + random.randrange(3)
                stops[-1:] = [stops[-1]._replace(depart=depart), Visit(edge[1], depart + problem.edges[edge], None)]
        visits[name] = tuple(stops)
    plan = Plan(visits)
    return Solution(plan, check(problem, plan))


@pytest.mark.parametrize("to", INSTANCE_FORMATS)
def test_a_grid_reads_back_the_same_exactly_when_no_loss_is_reported(to):
    random = Random(to)
    lossless = 0
    for _ in range(20 if to == "asprilo" else 80):
        problem = random_grid(random)
        written = write_instance(problem, to)
        back = opened(*texts(written)).problem
        assert (essence(back) == essence(problem)) == (not written.losses)
        assert (len(back.vertices), len(back.agents)) == (len(problem.vertices), len(problem.agents))
        lossless += not written.losses
    assert lossless


@pytest.mark.parametrize("to", ["lp", "yaml", "json"])
def test_a_graph_reads_back_the_same(to):
    random = Random(to)
    for _ in range(15):
        problem = random_problem(random, longest=1 if to == "yaml" else 5)
        assert essence(opened(*texts(write_instance(problem, to))).problem) == essence(problem)


@pytest.mark.parametrize("to", PLAN_FORMATS)
def test_a_plan_reads_back_the_same_unless_durations_are_lost(to):
    random = Random(to)
    for _ in range(15 if to == "asprilo" else 80):
        problem = random_grid(random)
        solution = wandering(problem, random)
        written = write_plan(problem, solution, to)
        if any("renumbered" in loss for loss in written.losses):
            problem = opened(*texts(write_instance(problem, "movingai"))).problem
            assert opened(*texts(written), onto=problem).solutions[0].plan.sum_of_costs == solution.plan.sum_of_costs
        else:
            (back,) = opened(*texts(written), onto=problem).solutions
            assert ((back.plan, back.conflicts) == (solution.plan, solution.conflicts)) != any(
                "Durations" in loss for loss in written.losses
            )


@pytest.mark.parametrize("to", ["lp", "yaml", "json"])
def test_hostile_names_stay_names(to):
    names = (*HOSTILE_NAMES, '"a"', "a", '"7"', "null", '""')
    agents = tuple(Agent(name, name, name) for name in names)
    problem = Problem(names, {(names[0], name): 1 for name in names[1:]}, agents)
    assert opened(*texts(write_instance(problem, to))).problem == problem


@pytest.mark.parametrize(
    ("problem", "loss"),
    [
        (slowed(TEE, 2), "Durations are lost"),
        (replace(TEE, edges=dict(list(TEE.edges.items())[1:])), "One-way edges are lost"),
        (PAPER, "Removed edges are lost"),
        (replace(TEE, edges={**TEE.edges, ("(0,0)", "(2,0)"): 1}), "not neighbours are lost"),
        (PAPER, "names are lost"),
        (grid_problem([(-1, 0), (0, 0)]), "renumbered"),
    ],
)
@pytest.mark.parametrize("to", ["movingai", "asprilo"])
def test_a_loss_is_named(problem, loss, to):
    assert loss in " ".join(write_instance(problem, to).losses)


def test_what_a_format_cannot_hold_at_all_is_refused():
    with pytest.raises(InputError, match="only grids"):
        write_instance(xyz(), "movingai")
    with pytest.raises(InputError, match="limit"):
        write_plan(TEE, Solution(Plan({"0": (Visit("(0,0)", 2**30, None),)}), ()), "lacam")
    with pytest.raises(InputError, match="cannot be written as movingai"):
        write_plan(TEE, Solution(TEE_PLAN, ()), "movingai")
