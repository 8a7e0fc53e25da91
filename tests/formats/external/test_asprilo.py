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


def test_a_plan_for_an_unknown_robot_is_at_fault():
    (solution,) = opened(FLOOR, "occurs(object(robot,9),action(move,(1,0)),1).").solutions
    assert "robot 9" in solution.defects[0].message


def walks(*steps):
    return "".join(
        f"occurs(object(robot,{robot}),action(move,{step}),{time})."
        for robot, route in enumerate(steps, 1)
        for time, step in enumerate(route.split(), 1)
    )


def faults(*contents, **options):
    (solution,) = opened(*contents, **options).solutions
    return [each.message for each in (*solution.defects, *solution.conflicts)]


def test_any_robot_may_serve_any_order():
    down = walks("(0,1)", "(0,1)")
    assert not faults(FLOOR + SHELVES + ORDERS, down)
    assert len(faults(FLOOR + SHELVES + ORDERS, down, goals="order")) == 2


def test_a_robot_that_is_not_needed_may_end_anywhere():
    assert not faults(FLOOR + DESTINATIONS.split(" ")[0], walks("(0,1)", "(1,0)"))


def test_shelves_do_not_stand_in_for_destinations():
    assert len(faults(FLOOR + SHELVES + DESTINATIONS, walks("(0,1)", "(0,1)"))) == 2


def test_what_nobody_serves_is_a_fault_even_if_each_robot_serves_something():
    third = "init(object(destination,3),value(at,(4,2)))."
    found = faults(FLOOR + DESTINATIONS + third, walks("(1,0) (1,0)", "(1,0) (1,0)"))
    assert found == ["No robot ends where it serves destination 3, which is at (4,2)."]


def test_robots_that_end_on_one_cell_are_judged():
    assert faults(FLOOR, walks("(1,0)", "")) == ["Agents 2 and 1 are both at (2,1) at time 1."]


def test_a_plan_in_another_format_is_judged_by_the_same_condition():
    assert not faults(
        FLOOR + DESTINATIONS, "0:(1,1),(2,1)\n1:(1,2),(3,1)\n2:(2,2),(3,1)\n3:(3,2),(3,1)\n4:(4,2),(3,1)\n5:(4,1),(3,1)"
    )
