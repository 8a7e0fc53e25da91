"""The plans that the definitions give for a small instance. No encoding and no solver has a part in them."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import islice, pairwise, permutations, product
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


def _orders(problem: Problem, most: int) -> Iterator[EventOrder]:
    options = [
        [route_of(name, path) for path in _listed(_paths(problem, (start,), goal), most)]
        for name, start, goal in problem.agents
    ]
    for routes in _listed(product(*options), most):
        events: dict[str, list[Event]] = defaultdict(list)
        for route in routes:
            for event in route:
                events[event.vertex].append(event)
        for queues in product(*(_queues(problem, at_vertex) for at_vertex in events.values())):
            yield EventOrder({route[0].agent: route for route in routes}, tuple(turns_of(queues)))


def path_based_plans(problem: Problem, semantics: Semantics, most: int) -> list[Plan]:
    """For each order that some conflict-free path-based plan follows, the earliest such plan."""

    def plans(candidates: int) -> Iterator[Plan]:
        for order in _listed(_orders(problem, candidates), candidates):
            try:
                plan = earliest_plan(problem, order, semantics)
            except DeadlockError:
                continue
            if not check(problem, plan, semantics):
                yield plan

    return _listed(plans(most * _CANDIDATES_PER_PLAN), most)
