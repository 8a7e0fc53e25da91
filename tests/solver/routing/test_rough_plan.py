from random import Random

import pytest

from mapfviz.experiments.generator import Recipe, generate
from mapfviz.model.checker import check
from mapfviz.model.plan import Plan, visits_of
from mapfviz.model.semantics import FOLLOW
from mapfviz.solver.routing.network import Network
from mapfviz.solver.routing.push_and_swap import PushAndSwap
from mapfviz.solver.run import solve
from mapfviz.solver.settings import Settings
from tests.problems import random_problem


def one_at_a_time(problem):
    network = Network(problem)
    if (moves := PushAndSwap(network).run()) is None:
        return None
    seen = [[(0, agent.start)] for agent in problem.agents]
    for time, (agent, source, target) in enumerate(moves):
        seen[agent] += [(time, network.names[source]), (time + 1, network.names[target])]
    return Plan({agent.name: visits_of(sightings) for agent, sightings in zip(problem.agents, seen, strict=True)})


@pytest.mark.parametrize("seed", range(10))
def test_push_and_swap_gets_through_mazes(seed):
    problem = generate(Recipe("maze", width=15, height=15, agents=12, seed=seed))
    assert check(problem, one_at_a_time(problem), FOLLOW) == ()


def test_push_and_swap_may_fail_but_is_never_wrong():
    problems = [random_problem(Random(seed), vertices=(4, 7), agents=(2, 5)) for seed in range(500)]
    plans = [(problem, plan) for problem in problems if (plan := one_at_a_time(problem))]
    assert len(plans) > 100
    assert not [problem for problem, plan in plans if check(problem, plan, FOLLOW)]


@pytest.mark.parametrize("longest", [1, 3, 5000])
def test_auto_answers_on_a_crowded_maze(longest):
    problem = generate(Recipe("maze", width=15, height=15, agents=10, seed=1, max_duration=longest))
    result = solve(problem, Settings(conflicts=FOLLOW, time_limit=300))
    assert (result.status, result.stopped) == ("solved", None)
    assert result.encoding == ("order-dc" if longest > 1000 else "vanilla")
