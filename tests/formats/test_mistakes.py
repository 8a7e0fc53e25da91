"""Mistakes that users of other tools have reported."""

import pytest

from mapfviz.solver.run import solve
from tests.formats.examples import FACTS, MAP, PLANS, SCENARIO, TEE, YAML, opened, refusal


def scenario(*trips):
    return "version 1\n" + "".join(f"0 tee.map 3 2 {trip} 0\n" for trip in trips)


@pytest.mark.parametrize(
    ("trip", "cause"), [("0 1 0 0", "(0,1), lies in a wall"), ("0 2 0 0", "(0,2), lies off the map")]
)
def test_swapped_axes_name_the_agent_and_the_cell(trip, cause):
    message = refusal(MAP, scenario("1 1 1 1", trip))
    assert f"The start of agent 1, {cause}" in message
    assert "x and y swapped" in message
    assert len(opened(MAP, scenario("1 1 1 1", trip), swap_xy=True).problem.agents) == 2


def test_swapping_is_not_suggested_where_it_would_not_fit():
    assert "swapped" not in refusal(MAP, scenario("2 1 0 0"))


def test_facts_that_fit_only_swapped_open_and_say_so():
    result = opened(FACTS.replace("goal(0,(2,0))", "goal(0,(0,2))"))
    assert (result.problem, result.choices.swap_guessed) == (TEE, True)
    assert "The goal of agent 0, (0,2), lies off the map" in result.notes[0]


def test_a_plan_with_swapped_axes_is_pointed_out():
    result = opened(MAP, scenario("1 0 2 0"), "0:(0,1),\n1:(0,2),")
    assert not result.solutions[0].valid
    assert "x and y swapped" in result.notes[-1]


def test_two_agents_with_one_start_or_goal_are_both_named():
    assert "Agents 0 and 1 have the same goal, (2,0)" in refusal(YAML.replace("goal: [0, 0]", "goal: [2, 0]"))
    repeating = SCENARIO + "0 tee.map 3 2 1 1 1 0 0"
    assert "Agents 1 and 2 have the same start, (1,1). Take only the first agents: up to 2 fit" in refusal(
        MAP, repeating
    )
    assert opened(MAP, repeating, agents=2).problem == TEE


def test_an_unreachable_goal_is_unsolvable_without_a_search():
    result = solve(opened("..@.", scenario("0 0 0 0", "1 0 3 0")).problem)
    assert (result.status, result.statistics.runs) == ("unsolvable", 0)
    assert "agent 1" in result.message.lower()


def test_an_agent_on_its_goal_steps_aside():
    (solution,) = solve(opened(MAP, scenario("0 0 2 0", "1 0 1 0")).problem).solutions
    assert solution.valid
    assert [visit.vertex for visit in solution.plan.visits["1"]] == ["(1,0)", "(1,1)", "(1,0)"]


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        (PLANS["yaml"].replace("t: 3", "t: 2"), "Agent 1 is listed twice at time 2"),
        (PLANS["lacam"].replace("3:", "2:"), "Agent 1 is listed twice at time 2"),
        (PLANS["asprilo"].replace("(-1,0)),3", "(-1,0)),2"), "Robot 1 has two moves at time 2"),
    ],
)
def test_a_time_listed_twice_names_the_agent_and_the_time(plan, cause):
    (solution,) = opened(plan, onto=TEE).solutions
    assert cause in solution.defects[0].message


def test_two_moves_at_one_time_in_an_answer_set_are_drawn_as_a_defect():
    (solution,) = opened(PLANS["facts"].replace("(0,0),3)", "(0,0),2)"), onto=TEE).solutions
    assert [(defect.kind, defect.agents, defect.time) for defect in solution.defects] == [("two-places", ("1",), 1)]


def test_a_very_large_map_opens_or_names_the_limit():
    assert len(opened(("." * 10 + "@" * 990 + "\n") * 1000).problem.vertices) == 10_000
    assert "1,000,000 vertices are more than the limit of 250,000" in refusal(("." * 1000 + "\n") * 1000)
