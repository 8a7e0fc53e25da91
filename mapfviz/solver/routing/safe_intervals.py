"""Plans one agent at a time around the others, at a cost that does not grow with the durations.

Phillips and Likhachev, "SIPP: Safe Interval Path Planning for Dynamic Environments", ICRA 2011.
"""

from collections import defaultdict
from collections.abc import Iterator
from heapq import heappop, heappush
from itertools import count, pairwise
from typing import NamedTuple

from mapfviz.model.semantics import Semantics
from mapfviz.solver.graph.network import UNREACHABLE, Network
from mapfviz.solver.routing.reservations import Route, Stay

_FOR_EVER = UNREACHABLE
_MOST_ARRIVALS = 10_000  # on a large open map, ruling out a sooner route would take longer than the whole solve
Interval = tuple[int, int]


class _Arrival(NamedTuple):
    """An arrival at a vertex that stays free through `free_until`. The agent left the one `before` at `depart`."""

    vertex: int
    time: int
    free_until: int
    moves: int = 0
    depart: int = 0
    before: "_Arrival | None" = None

    def has_visited(self, vertex: int) -> bool:
        arrival: _Arrival | None = self
        while arrival and arrival.vertex != vertex:
            arrival = arrival.before
        return arrival is not None

    def route(self) -> Route:
        arrival, route = self, [Stay(self.vertex, self.time, self.time)]
        while before := arrival.before:
            route.append(Stay(before.vertex, before.time, arrival.depart))
            arrival = before
        return route[::-1]


class SafeIntervals:
    """A table of the intervals in which each vertex is free. With `path_based`, no new route returns to a vertex."""

    def __init__(self, network: Network, semantics: Semantics, *, path_based: bool = False) -> None:
        self.network, self.semantics, self.path_based = network, semantics, path_based
        self.routes: dict[int, Route] = {}
        self._durations = [dict(links) for links in network.successors]
        self._held: dict[int, list[Interval]] = defaultdict(list)
        self._crossed: dict[tuple[int, int], list[Interval]] = defaultdict(list)
        self._free: dict[int, list[Interval]] = {}

    def add(self, agent: int, route: Route) -> None:
        self.routes[agent] = route
        for intervals, interval in self._claims(route):
            intervals.append(interval)
            intervals.sort()

    def remove(self, agent: int) -> Route:
        for intervals, interval in self._claims(self.routes[agent]):
            intervals.remove(interval)
        return self.routes.pop(agent)

    def _claims(self, route: Route) -> Iterator[tuple[list[Interval], Interval]]:
        for stay in route:
            self._free.pop(stay.vertex, None)
        for here, there in pairwise(route):
            period = self.semantics.safety_period(self._durations[here.vertex][there.vertex])
            yield self._held[here.vertex], (here.arrive, here.depart + period)
            yield self._crossed[here.vertex, there.vertex], (here.depart, there.arrive)
        yield self._held[route[-1].vertex], (route[-1].arrive, _FOR_EVER)

    def _free_intervals(self, vertex: int) -> list[Interval]:
        if vertex not in self._free:
            free, first = [], 0
            for begin, end in self._held.get(vertex, ()):
                if first < begin:
                    free.append((first, begin - 1))
                first = max(first, end + 1)
            self._free[vertex] = [*free, (first, _FOR_EVER)] if first < _FOR_EVER else free
        return self._free[vertex]

    def earliest_route(self, agent: int, latest: int | None = None) -> Route | None:
        """A route without collisions that arrives soonest, by A*. Ties go to fewer moves. None proves nothing."""
        network, ticket = self.network, count()
        to_goal, steps_to_goal = network.to_goal(agent), network.in_steps().to_goal(agent)
        start, latest = network.starts[agent], UNREACHABLE - 1 if latest is None else latest
        on_goal = self._free_intervals(network.goals[agent])
        if not on_goal or on_goal[-1][0] > latest:
            return None
        heap = [(0, 0, 0, _Arrival(start, 0, last)) for first, last in self._free_intervals(start) if not first]
        settled: dict[int, set[int]] = defaultdict(set)  # the ends of each vertex's intervals
        for _ in range(_MOST_ARRIVALS):
            if not heap:
                break
            arrival = heappop(heap)[-1]
            if arrival.free_until in settled[arrival.vertex]:
                continue
            settled[arrival.vertex].add(arrival.free_until)
            if not to_goal[arrival.vertex] and arrival.free_until == _FOR_EVER:
                return arrival.route()
            for onward in self._onward(arrival):
                there, at_best = onward.vertex, onward.time + to_goal[onward.vertex]
                is_new = at_best <= latest and onward.free_until not in settled[there]
                if is_new and not (self.path_based and settled[there] and arrival.has_visited(there)):
                    heappush(heap, (at_best, onward.moves + steps_to_goal[there], -next(ticket), onward))
        return None

    def effort(self, route: Route) -> int:
        """How many steps it takes to plan such a route, in which waits cost nothing."""
        return len(route)

    def _onward(self, arrival: _Arrival) -> Iterator[_Arrival]:
        """The earliest arrival in each free interval of each neighbour."""
        here = arrival.vertex
        for there, duration in self.network.successors[here]:
            last_depart = arrival.free_until - self.semantics.safety_period(duration)
            for first, last in self._free_intervals(there):
                depart = max(arrival.time, first - duration)
                for sets_out, arrives in self._crossed.get((there, here), ()):
                    if sets_out < depart + duration and depart < arrives:
                        depart = arrives
                if depart > last_depart:
                    break
                if depart + duration <= last:
                    yield _Arrival(there, depart + duration, last, arrival.moves + 1, depart, arrival)
