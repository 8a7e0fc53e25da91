from random import Random

import networkx as nx
import pytest

from mapfviz.model import what_if
from mapfviz.model.checker import check
from mapfviz.model.errors import InputError
from mapfviz.model.order import Turn, order_of
from mapfviz.model.plan import Plan, Visit
from mapfviz.model.schedule import DeadlockError
from mapfviz.model.semantics import FOLLOW, SWAP
from tests import analyses
from tests.problems import ALL_SETTINGS, PAPER, grid, random_problem, slowed, xyz


def turn_at(plan, vertex):
    return next(turn for turn in order_of(plan).turns if turn.first.vertex == vertex)


def arrivals(plan, agent):
    return [visit.arrive for visit in plan.visits[agent]]


def valid_stories(count):
    random = Random(5)
    while count:
        problem = random_problem(random, longest=random.choice([1, 4]), vertices=(5, 7), agents=(2, 4))
        graph = nx.DiGraph(list(problem.edges))
        try:
            routes = {name: random.choice(list(nx.all_simple_paths(graph, *ends))) for name, *ends in problem.agents}
            analysis = analyses.in_turn(problem, random.choice(ALL_SETTINGS), routes)
        except (IndexError, DeadlockError):
            continue
        if analysis.solution.valid and analysis.order.turns:
            count -= 1
            yield analysis


def test_reversing_the_stretch_gives_the_other_model_of_the_paper():
    plan = analyses.paper().plan
    stretch = what_if.shared_stretch(plan, turn_at(plan, "(1,1)"))
    assert [turn.first.vertex for turn in stretch] == ["(0,1)", "(1,1)"]
    other = what_if.reverse(PAPER, plan, FOLLOW, stretch)
    assert (arrivals(other, "a"), arrivals(other, "b")) == ([0, 4, 5, 6, 7], [0, 1, 2, 3])


@pytest.mark.parametrize("problem", [PAPER, slowed(PAPER, 7)])
@pytest.mark.parametrize("semantics", ALL_SETTINGS, ids=str)
def test_meeting_head_on_is_a_deadlock_even_where_times_would_fit(problem, semantics):
    plan = analyses.paper(semantics, problem).plan
    with pytest.raises(DeadlockError) as raised:
        what_if.reverse(problem, plan, semantics, [turn_at(plan, "(1,1)")])
    assert {str(edge.source) for edge in raised.value.cycle} == {"a@(1,1)", "b@(0,1)"}


def test_nobody_goes_before_a_start_or_after_a_goal():
    plan = analyses.rotation().plan
    with pytest.raises(InputError, match=r"b starts at \(1,0\)"):
        what_if.reverse(analyses.ROTATION, plan, SWAP, [turn_at(plan, "(1,0)")])
    analysis = analyses.strolling(
        grid("... #.#", a="(0,0) (2,0)", b="(1,1) (1,0)"), a="(0,0) (1,0) (2,0)", b="(1,1) (1,1) (1,0)"
    )
    with pytest.raises(InputError, match=r"b stays at \(1,0\)"):
        what_if.reverse(analysis.problem, analysis.plan, SWAP, analysis.order.turns)


def test_a_reversal_is_a_valid_plan_in_the_new_order_or_is_refused():
    outcomes = set()
    for analysis in valid_stories(150):
        for turn in order_of(analysis.plan, every_pair=True).turns:
            for turns in ([turn], what_if.shared_stretch(analysis.plan, turn)):
                try:
                    plan = what_if.reverse(analysis.problem, analysis.plan, analysis.semantics, turns)
                except (InputError, DeadlockError) as refusal:
                    outcomes.add(type(refusal))
                    continue
                outcomes.add(Plan)
                assert not check(analysis.problem, plan, analysis.semantics)
                assert {Turn(second, first) for first, second in turns} <= set(order_of(plan, every_pair=True).turns)
    assert outcomes == {Plan, InputError, DeadlockError}


def test_a_delay_spreads_along_the_order_but_collides_on_the_timetable():
    plan = analyses.paper().plan
    spread = what_if.delay_in_order(PAPER, plan, FOLLOW, "a", 2, 2)
    assert (arrivals(spread, "a"), arrivals(spread, "b")) == ([0, 1, 2, 5, 6], [0, 6, 7, 8])
    fixed = what_if.delay_on_timetable(plan, "a", 2, 2)
    assert fixed.visits == {"a": spread.visits["a"], "b": plan.visits["b"]}
    assert [(found.kind, found.time) for found in check(PAPER, fixed, FOLLOW)] == [("vertex", 4)]


def test_a_delay_spreads_along_an_edge_outside_the_cover():
    analysis = analyses.binding_outside_cover()
    late = what_if.delay_in_order(analysis.problem, analysis.plan, SWAP, "a", 1, 5)
    assert arrivals(late, "b")[-1] == arrivals(analysis.plan, "b")[-1] + 5


def test_a_delay_in_order_keeps_a_plan_valid_and_makes_nobody_early():
    random = Random(6)
    for analysis in valid_stories(150):
        event, amount = random.choice(analysis.order.turns).first, random.randint(1, 9)
        plan = what_if.delay_in_order(
            analysis.problem, analysis.plan, analysis.semantics, event.agent, event.step, amount
        )
        assert not check(analysis.problem, plan, analysis.semantics)
        assert plan.visits[event.agent][event.step].depart == analysis.visit(event).depart + amount
        assert all(plan.visits[at.agent][at.step].arrive >= time for at, time in analysis.arrivals.items())


@pytest.mark.parametrize(("step", "amount", "cause"), [(4, 1, "no move left"), (0, 0, "from 1"), (0, 10**7, "limit")])
def test_impossible_delays_are_refused(step, amount, cause):
    with pytest.raises(InputError, match=cause):
        what_if.delay_on_timetable(analyses.paper().plan, "a", step, amount)


def test_a_drawn_route_is_timed_by_its_waits_and_edges():
    problem = xyz(a="zx", b="xy")
    plan = what_if.redraw(problem, what_if.completed(problem, Plan({})), {"a": [("z", 2), ("y", 0), ("x", 5)]})
    assert plan.visits == {"a": (Visit("z", 0, 2), Visit("y", 3, 3), Visit("x", 6, None)), "b": (Visit("x", 0, None),)}
    with pytest.raises(InputError, match="past the limit"):
        what_if.redraw(problem, plan, {"a": [("z", 2**31), ("y", 0)]})
