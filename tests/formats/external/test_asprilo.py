import pytest

from tests.formats.examples import opened, refusal

FLOOR = """init(object(grid,1),value(xsize,4)). init(object(grid,1),value(ysize,2)).
init(object(robot,R),value(at,(R,1))) :- R = 1..2.
"""
SHELVES = "init(object(shelf,1),value(at,(1,2))). init(object(shelf,2),value(at,(2,2))).\n"
DESTINATIONS = "init(object(destination,1),value(at,(3,1))). init(object(destination,2),value(at,(4,1))).\n"
ORDERS = """init(object(order,1),value(line,(7,1))). init(object(product,7),value(on,(2,1))).
init(object(order,2),value(line,pair(8,1))). init(object(product,8),value(on,(1,5))).
"""
STEP = "occurs(object(robot,2),action(move,(1,0)),1). occurs(object(robot,2),action(pickup,()),2)."


def goals(result):
    return [agent.goal for agent in result.problem.agents]


def test_the_first_rule_that_covers_every_robot_is_taken_and_named():
    result = opened(FLOOR + SHELVES + DESTINATIONS + ORDERS)
    assert goals(result) == ["(3,1)", "(4,1)"]
    assert (result.choices.goal_rule, result.choices.goal_rules) == ("destination", ("destination", "shelf", "order"))
    assert "destination R" in result.notes[0]
    assert opened(FLOOR + SHELVES + DESTINATIONS.split(" ")[0]).choices.goal_rule == "shelf"


@pytest.mark.parametrize(
    ("rule", "expected"), [("shelf", ["(1,2)", "(2,2)"]), ("order", ["(2,2)", "(1,2)"]), ("plan", ["(1,1)", "(3,1)"])]
)
def test_another_rule_can_be_chosen(rule, expected):
    assert goals(opened(FLOOR + SHELVES + DESTINATIONS + ORDERS, STEP, goals=rule)) == expected


def test_without_a_rule_the_map_opens_with_its_robots():
    result = opened(FLOOR)
    assert result.choices.goals_missing
    assert goals(result) == ["(1,1)", "(2,1)"]
    assert "robot 1 has no goal" in refusal(FLOOR, goals="shelf")


def test_other_actions_are_waits():
    result = opened(FLOOR + STEP)
    assert (result.solutions[0].valid, result.solutions[0].plan.makespan) == (True, 1)
    assert "shown as waits" in result.notes[-1]


def test_a_plan_for_an_unknown_robot_is_refused():
    assert "robot 9" in refusal(FLOOR, "occurs(object(robot,9),action(move,(1,0)),1).")
