"""The plans that the definitions give for a small instance. No encoding and no solver has a part in them."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import chain, islice, pairwise, permutations, product
from typing import NamedTuple, TypeVar

from mapfviz.model.checker import check
from mapfviz.model.order import Event, EventOrder, route_of, turns_of
from mapfviz.model.plan import Plan, Visit
from mapfviz.model.problem import Agent, Problem
from mapfviz.model.schedule import DeadlockError, earliest_plan
from mapfviz.model.semantics import Semantics

T = TypeVar("T")
Stroll = tuple[Visit, ...]

_CANDIDATES_PER_PLAN = 8


class TooManyPlansError(Exception):
    """The instance has too many plans, or candidates for plans, to list them."""


def _listed(items: Iterator[T], most: int) -> list[T]:
    found = list(islice(items, most + 1))
    if len(found) > most:
        raise TooManyPlansError
    return found


def distances_to(problem: Problem, goal: str) -> dict[str, int]:
    distances = {goal: 0}
    for _ in problem.vertices:
        for (source, target), duration in problem.edges.items():
            if target in distances:
                through = distances[target] + duration
                distances[source] = min(through, distances.get(source, through))
    return distances


def _strolls(problem: Problem, agent: Agent, horizon: int) -> Iterator[Stroll]:
    remaining = distances_to(problem, agent.goal)

    def extend(passed: Stroll, vertex: str, arrive: int) -> Iterator[Stroll]:
        if vertex == agent.goal:
            yield (*passed, Visit(vertex, arrive, None))
        for (source, target), duration in problem.edges.items():
            if source == vertex and target in remaining:
                for depart in range(arrive, horizon - duration - remaining[target] + 1):
                    yield from extend((*passed, Visit(vertex, arrive, depart)), target, depart + duration)

    return extend((), agent.start, 0)


class _Footprint(NamedTuple):
    """What a stroll uses, and what it denies to others: sets of (vertex or edge, time), as bits."""

    stroll: Stroll
    uses: int
    denies: int


def timed_plans(problem: Problem, semantics: Semantics, horizon: int, most: int) -> list[Plan]:
    """All conflict-free plans whose length is the horizon."""
    places: dict[Hashable, int] = {}

    def span(place: Hashable, first: int, last: int) -> int:
        shift = places.setdefault(place, len(places)) * (horizon + 1) + first
        return ((1 << (min(last, horizon) - first + 1)) - 1) << shift

    def footprint(stroll: Stroll) -> _Footprint:
        uses = denies = span(stroll[-1].vertex, stroll[-1].arrive, horizon)
        for here, there in pairwise(stroll):
            duration = problem.edges[here.vertex, there.vertex]
            depart = there.arrive - duration
            uses |= span(here.vertex, here.arrive, depart) | span((here.vertex, there.vertex), depart + 1, there.arrive)
            denies |= span(here.vertex, here.arrive, depart + semantics.safety_period(duration))
            denies |= span((there.vertex, here.vertex), depart + 1, there.arrive)
        return _Footprint(stroll, uses, denies)

    def combine(options: Sequence[Sequence[_Footprint]]) -> Iterator[tuple[Stroll, ...]]:
        if not options:
            yield ()
            return
        for stroll, uses, denies in options[0]:
            fitting = [[it for it in others if not (it.uses & denies or it.denies & uses)] for others in options[1:]]
            if all(fitting):
                yield from ((stroll, *rest) for rest in combine(fitting))

    options = [list(map(footprint, _listed(_strolls(problem, agent, horizon), most))) for agent in problem.agents]
    names = [agent.name for agent in problem.agents]
    return [Plan(dict(zip(names, strolls, strict=True))) for strolls in _listed(combine(options), most)]


def _paths(problem: Problem, path: tuple[str, ...], goal: str) -> Iterator[tuple[str, ...]]:
    if path[-1] == goal:
        yield path
        return
    for source, target in problem.edges:
        if source == path[-1] and target not in path:
            yield from _paths(problem, (*path, target), goal)


def _queues(problem: Problem, events: Sequence[Event]) -> list[tuple[Event, ...]]:
    """The orders in which agents can visit one vertex: nobody comes before a start, or after a goal."""
    goals = {(agent.name, agent.goal) for agent in problem.agents}
    return [
        queue
        for queue in permutations(events)
        if all(second.step and (first.agent, first.vertex) not in goals for first, second in pairwise(queue))
    ]


Leg = tuple[tuple[tuple[str, ...], ...], tuple[tuple[Event, ...], ...]]
"""Each agent's path, and the queue at each vertex."""
Stops = dict[str, tuple[int, ...]]


def _legs(problem: Problem, most: int) -> Iterator[Leg]:
    options = [_listed(_paths(problem, (start,), goal), most) for _, start, goal in problem.agents]
    for paths in _listed(product(*options), most):
        events: dict[str, list[Event]] = defaultdict(list)
        for agent, path in zip(problem.agents, paths, strict=True):
            for event in route_of(agent.name, path):
                events[event.vertex].append(event)
        for queues in product(*(_queues(problem, at_vertex) for at_vertex in events.values())):
            yield paths, queues


def _journeys(problem: Problem, waypoints: int, most: int) -> Iterator[tuple[Leg, ...]]:
    """Each leg is an instance of its own, whose goals are the next one's starts."""
    if not waypoints:
        yield from ((leg,) for leg in _legs(problem, most))
        return
    for stops in _listed(permutations(problem.vertices, len(problem.agents)), most):
        first = problem.with_goals({agent.name: stop for agent, stop in zip(problem.agents, stops, strict=True)})
        if first_legs := _listed(_legs(first, most), most):
            onward = tuple(agent._replace(start=stop) for agent, stop in zip(problem.agents, stops, strict=True))
            for rest in _journeys(problem.with_agents(onward), waypoints - 1, most):
                yield from ((leg, *rest) for leg in first_legs)


def _joined(problem: Problem, journey: Sequence[Leg]) -> tuple[EventOrder, Stops]:
    """At each vertex, earlier legs go first."""
    vertices = {name: [start] for name, start, _ in problem.agents}
    stops: dict[str, list[int]] = defaultdict(list)
    queues: dict[str, dict[tuple[str, int], None]] = defaultdict(dict)
    for paths, leg_queues in journey:
        for event in chain(*leg_queues):
            queues[event.vertex][event.agent, len(vertices[event.agent]) - 1 + event.step] = None
        for name, path in zip(vertices, paths, strict=True):
            vertices[name] += path[1:]
            stops[name].append(len(vertices[name]) - 1)
    routes = {name: route_of(name, passed) for name, passed in vertices.items()}
    turns = turns_of([routes[agent][step] for agent, step in queue] for queue in queues.values())
    return EventOrder(routes, tuple(turns)), {name: tuple(steps[:-1]) for name, steps in stops.items() if steps[1:]}


def plans_in_legs(problem: Problem, semantics: Semantics, waypoints: int, most: int) -> list[tuple[Plan, Stops]]:
    """For each order that some conflict-free plan of path-based legs follows, the earliest such plan, and its stops."""
    candidates = most * _CANDIDATES_PER_PLAN

    def plans() -> Iterator[tuple[Plan, Stops]]:
        seen = set()
        for journey in _listed(_journeys(problem, waypoints, candidates), candidates):
            order, stops = _joined(problem, journey)
            if (identity := (tuple(order.routes.values()), frozenset(order.turns))) in seen:
                continue
            seen.add(identity)
            try:
                plan = earliest_plan(problem, order, semantics)
            except DeadlockError:
                continue
            if not check(problem, plan, semantics):
                yield plan, stops

    return _listed(plans(), most)
