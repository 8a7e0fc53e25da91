"""Changes to a plan: another order at shared vertices, a delay, a route drawn by hand.

Each gives a new plan, which the caller must pass through the checker.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from mapfviz.model.checker import check
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_DURATION, MAX_TIME
from mapfviz.model.order import Event, EventOrder, Turn, order_of, queues_of, turns_of
from mapfviz.model.plan import Plan, Visit
from mapfviz.model.problem import Problem
from mapfviz.model.schedule import DeadlockError, earliest_arrivals, earliest_plan, plan_at
from mapfviz.model.semantics import Semantics


def shared_stretch(plan: Plan, turn: Turn) -> list[Turn]:
    """The turns of the same two agents, in the same order, along the run of vertices that both routes pass here."""
    routes = order_of(plan).routes
    first, second = routes[turn.first.agent], routes[turn.second.agent]

    def arrival(event: Event) -> int:
        return plan.visits[event.agent][event.step].arrive

    stretch = {turn}
    for first_step, second_step in ((1, 1), (-1, -1), (1, -1), (-1, 1)):
        i, j = turn.first.step + first_step, turn.second.step + second_step
        while 0 <= i < len(first) and 0 <= j < len(second) and first[i].vertex == second[j].vertex:
            if arrival(first[i]) > arrival(second[j]):
                break
            stretch.add(Turn(first[i], second[j]))
            i, j = i + first_step, j + second_step
    return sorted(stretch)


def reverse(problem: Problem, plan: Plan, semantics: Semantics, turns: Sequence[Turn]) -> Plan:
    """The earliest plan in which the second agent of each turn goes first. Raises DeadlockError if there is none."""
    order = order_of(plan)
    for first, second in turns:
        if first.step == 0:
            raise InputError(f"Agent {first.agent} starts at {first.vertex}, so nobody can be there before it.")
        if order.successor(second) is None:
            raise InputError(f"Agent {second.agent} stays at {second.vertex}, so nobody can be there after it.")
    # Third agents may stand between the two in a queue. Either the one overtakes them too, or the other falls behind.
    deadlocks = []
    for overtake in (True, False):
        queues = queues_of(plan)
        for turn in turns:
            _requeue(queues[turn.first.vertex], turn, overtake=overtake)
        try:
            return _without_head_on(problem, plan, semantics, replace(order, turns=tuple(turns_of(queues.values()))))
        except DeadlockError as deadlock:
            deadlocks.append(deadlock)
    raise deadlocks[0]


def _requeue(queue: list[Event], turn: Turn, *, overtake: bool) -> None:
    ahead, behind = queue.index(turn.first), queue.index(turn.second)
    if ahead < behind:
        leaves, joins = (behind, ahead) if overtake else (ahead, behind)
        queue.insert(joins, queue.pop(leaves))


def _without_head_on(problem: Problem, before: Plan, semantics: Semantics, order: EventOrder) -> Plan:
    """Two agents that each wait for the other's vertex form a cycle of length zero or less, which times do fit."""
    plan = earliest_plan(problem, order, semantics)
    known = {frozenset(conflict.agents) for conflict in check(problem, before) if conflict.kind == "swap"}
    for conflict in check(problem, plan):
        if conflict.kind == "swap" and frozenset(conflict.agents) not in known:
            source, target = conflict.vertices
            one = _move_under_way(plan, order, conflict.agents[0], (source, target), conflict.time)
            other = _move_under_way(plan, order, conflict.agents[1], (target, source), conflict.time)
            facing = replace(order, turns=(Turn(one[0], other[1]), Turn(other[0], one[1])))
            raise DeadlockError([edge for edge in facing.constraints(problem, semantics) if edge.turn])
    return plan


def _move_under_way(plan: Plan, order: EventOrder, agent: str, edge: tuple[str, str], time: int) -> tuple[Event, Event]:
    return next(
        (here, there)
        for here, there in pairwise(order.routes[agent])
        if (here.vertex, there.vertex) == edge and plan.visits[agent][there.step].arrive >= time
    )


def hasten(problem: Problem, plan: Plan, semantics: Semantics) -> Plan:
    """The earliest plan with the same order. Raises DeadlockError if there is none."""
    return earliest_plan(problem, order_of(plan), semantics)


def delay_on_timetable(plan: Plan, agent: str, step: int, amount: int) -> Plan:
    """The agent leaves its visit number `step` later, and all others keep their times."""
    visits = plan.visits[agent]
    if not 1 <= amount <= MAX_DURATION:
        raise InputError(f"A delay is a whole number from 1 to the limit of {MAX_DURATION:,}, not {amount}.")
    if step >= len(visits) - 1:
        raise InputError(f"Agent {agent} has no move left to delay. Go back to a time before its last move.")
    later = [
        Visit(vertex, arrive + (amount if index else 0), None if depart is None else depart + amount)
        for index, (vertex, arrive, depart) in enumerate(visits[step:])
    ]
    return _within_limits(Plan({**plan.visits, agent: (*visits[:step], *later)}))


def delay_in_order(problem: Problem, plan: Plan, semantics: Semantics, agent: str, step: int, amount: int) -> Plan:
    """The same delay, but whoever comes after the agent in the order waits for it. Nobody is earlier than planned."""
    order = order_of(plan)
    late = delay_on_timetable(plan, agent, step, amount)
    not_before = {event: late.visits[event.agent][event.step].arrive for event in order.events}
    arrivals = earliest_arrivals(order, order.constraints(problem, semantics), not_before)
    return _within_limits(plan_at(problem, order, arrivals))


def completed(problem: Problem, plan: Plan) -> Plan:
    """The plan, with each agent that it leaves out standing at its start."""
    standing = {name: (Visit(start, 0, None),) for name, start, _ in problem.agents if not plan.visits.get(name)}
    return Plan({**plan.visits, **standing})


def redraw(problem: Problem, plan: Plan, routes: Mapping[str, Sequence[tuple[str, int]]]) -> Plan:
    """Gives agents new routes, as (vertex, wait there) pairs. A move without an edge takes 1, and is a jump."""
    visits = dict(plan.visits)
    for agent, stops in routes.items():
        route, time = [], 0
        for (vertex, wait), (onward, _) in pairwise(stops):
            route.append(Visit(vertex, time, time + wait))
            time += wait + problem.edges.get((vertex, onward), 1)
        visits[agent] = (*route, Visit(stops[-1][0], time, None))
    return _within_limits(Plan(visits))


def _within_limits(plan: Plan) -> Plan:
    if plan.makespan > MAX_TIME:
        raise InputError(f"The plan would end at time {plan.makespan:,}, past the limit of {MAX_TIME:,}.")
    return plan
