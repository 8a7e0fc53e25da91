from itertools import combinations, pairwise, permutations
from random import Random

import pytest

from mapfviz.model.checker import check
from mapfviz.model.plan import Plan, Visit
from mapfviz.model.semantics import FOLLOW, SWAP, Semantics
from tests.problems import PAPER, ROTATION, grid, paper_plan, xyz


def from_arrivals(problem, **arrivals):
    plan = {}
    for agent, stops in arrivals.items():
        stops = list(stops.items())
        departures = [time - problem.edges[u, v] for (u, _), (v, time) in pairwise(stops)]
        plan[agent] = tuple(Visit(*stop, depart) for stop, depart in zip(stops, [*departures, None], strict=True))
    return Plan(plan)


def summary(conflicts):
    return [(conflict.kind, set(conflict.agents), conflict.time) for conflict in conflicts]


def test_the_three_plans_of_the_running_example():
    assert summary(check(PAPER, paper_plan(0), SWAP)) == [("swap", {"a", "b"}, 2)]
    assert summary(check(PAPER, paper_plan(2), SWAP)) == []
    assert summary(check(PAPER, paper_plan(2), FOLLOW)) == [("follow", {"a", "b"}, 3)]
    assert summary(check(PAPER, paper_plan(3), FOLLOW)) == []


@pytest.mark.parametrize(
    ("a", "b", "conflicts", "expected"),
    [
        ({"x": 0, "y": 2}, {"z": 0, "y": 1, "x": 5}, "swap", [("vertex", ("y",), 2)]),
        ({"x": 0, "y": 4}, {"y": 0, "x": 3}, "swap", [("swap", ("y", "x"), 3)]),
        ({"x": 0, "y": 2}, {"y": 0, "x": 4}, "swap", [("swap", ("x", "y"), 2)]),
        ({"z": 0, "y": 2}, {"y": 0, "x": 3}, "safety=2", [("follow", ("y",), 2)]),
        ({"z": 0, "y": 2}, {"y": 0, "x": 3}, "safety=1", []),
    ],
)
def test_the_weighted_conflicts_of_table_2(a, b, conflicts, expected):
    problem = xyz(
        **{name: (min(stops, key=stops.get), max(stops, key=stops.get)) for name, stops in (("a", a), ("b", b))}
    )
    found = check(problem, from_arrivals(problem, a=a, b=b), Semantics.parse(conflicts))
    assert [(conflict.kind, conflict.vertices, conflict.time) for conflict in found] == expected


def test_a_rotation_is_legal_only_with_following():
    plan = Plan.from_strolls({agent.name: [agent.start, agent.goal] for agent in ROTATION.agents})
    assert not check(ROTATION, plan, SWAP)
    assert [conflict.kind for conflict in check(ROTATION, plan, FOLLOW)] == ["follow"] * 4


@pytest.mark.parametrize(
    ("visits", "kind", "words"),
    [
        ([("(0,0)", 0, 0), ("(2,0)", 1, None)], "illegal-move", "jumps from (0,0) to (2,0)"),
        ([("(1,0)", 0, 0), ("(2,0)", 1, None)], "illegal-move", "not at its start"),
        ([("(0,0)", 0, 0), ("(1,0)", 2, 2), ("(2,0)", 3, None)], "illegal-move", "that edge takes 1"),
        ([("(0,0)", 0, 3), ("(1,0)", 4, 2), ("(2,0)", 3, None)], "illegal-move", "without a departure"),
        ([("(0,0)", 0, 0), ("(1,0)", 1, None)], "goal", "never reaches"),
        ([("(0,0)", 0, 0), ("(1,0)", 1, 1), ("(2,0)", 2, 2), ("(1,0)", 3, None)], "goal", "does not stay"),
        ([], "goal", "leaves out"),
    ],
)
def test_each_fault_of_a_single_route(visits, kind, words):
    (fault,) = check(grid("...", a="(0,0) (2,0)"), Plan({"a": tuple(Visit(*visit) for visit in visits)}))
    assert (fault.kind, fault.agents) == (kind, ("a",))
    assert words in fault.message


def test_an_agent_may_return_within_its_own_safety_period():
    plan = Plan.from_strolls({"a": ["(0,0)", "(1,0)", "(0,0)"]})
    assert not check(grid("..", a="(0,0) (0,0)"), plan, Semantics("safety", 5))


@pytest.mark.parametrize("seed", range(100))
def test_random_strolls_are_judged_as_the_unweighted_definitions_do(seed):
    random, board = Random(seed), grid("... ...")
    strolls = {name: [start] for name, start in zip("abc", random.sample(board.vertices, 3), strict=True)}
    for stroll in strolls.values():
        for _ in range(3):
            stroll.append(random.choice([stroll[-1], *(v for u, v in board.edges if u == stroll[-1])]))
    kinds = {conflict.kind for conflict in check(board, Plan.from_strolls(strolls), FOLLOW)}
    pairs = list(permutations(strolls.values(), 2))
    vertex = any(p[i] == q[i] for p, q in combinations(strolls.values(), 2) for i in range(4))
    assert ("vertex" in kinds) == vertex
    if not vertex:
        assert ("swap" in kinds) == any(p[i + 1] == q[i] and p[i] == q[i + 1] for p, q in pairs for i in range(3))
        assert ("follow" in kinds) == any(p[i + 1] == q[i] for p, q in pairs for i in range(3))
