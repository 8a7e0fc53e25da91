"""Plans one agent at a time around the others, up to a horizon.

Sets of vertices are bits of one integer. Edges that add the same number to their vertex and take the same time form
a lane, so one shift moves a whole frontier along it; a grid has four lanes.

The reservation table is from Silver, "Cooperative Pathfinding", AIIDE 2005.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from random import Random
from typing import NamedTuple

from mapfviz.model.semantics import Semantics
from mapfviz.solver.graph.network import Network


class Stay(NamedTuple):
    """An agent's time on one vertex, with both ends included."""

    vertex: int
    arrive: int
    depart: int


Route = list[Stay]
"""The last stay lasts until the horizon."""


def until(route: Route, horizon: int) -> Route:
    return [*route[:-1], route[-1]._replace(depart=horizon)]


def makespan_of(routes: Mapping[int, Route]) -> int:
    return max((route[-1].arrive for route in routes.values()), default=0)


def sum_of_costs(routes: Mapping[int, Route]) -> int:
    return sum(route[-1].arrive for route in routes.values())


class Lane(NamedTuple):
    """The edges that add `shift` to their vertex and take the same time. `sources` has a bit where each begins."""

    shift: int
    duration: int
    period: int
    sources: int


class Lanes:
    """A network's edges, sorted into lanes. `of_edge` gives an edge's index into `all`."""

    def __init__(self, network: Network, semantics: Semantics) -> None:
        self.network, self.semantics = network, semantics
        members: dict[tuple[int, int], list[int]] = defaultdict(list)
        for here, links in enumerate(network.successors):
            for there, duration in links:
                members[there - here, duration].append(here)
        self.all = [
            Lane(shift, duration, semantics.safety_period(duration), bits_of(sources, network.size))
            for (shift, duration), sources in members.items()
        ]
        self.of_edge = {
            (here, here + shift): index for index, ((shift, _), us) in enumerate(members.items()) for here in us
        }


def bits_of(vertices: list[int], size: int) -> int:
    flags = bytearray(size // 8 + 1)
    for vertex in vertices:
        flags[vertex >> 3] |= 1 << (vertex & 7)
    return int.from_bytes(flags, "little")


class Reservations:
    """A reservation table: who holds each vertex and each edge at each time.

    Row 0 of `_free` has the vertices that nobody holds at each time. Row 1+i has those from which lane i is free of
    oncoming agents in the step that begins then.
    """

    def __init__(self, lanes: Lanes, horizon: int, random: Random) -> None:
        self.lanes = lanes
        self.horizon = horizon
        self.random = random
        self.routes: dict[int, Route] = {}
        everywhere = (1 << lanes.network.size) - 1
        self._free = [[everywhere] * (horizon + 1), *([lane.sources] * (horizon + 1) for lane in lanes.all)]
        self._holders: dict[tuple[int, int, int], list[int]] = {}
        self._claims: dict[int, list[tuple[int, int, int]]] = {}
        self._needs: dict[int, list[tuple[int, int, int]]] = {}

    def add(self, agent: int, route: Route) -> None:
        self.routes[agent] = route
        self._claims[agent], self._needs[agent] = self._footprint(route)
        holders, free = self._holders, self._free
        for claim in self._claims[agent]:
            if claim in holders:
                holders[claim].append(agent)
            else:
                holders[claim] = [agent]
                row, time, vertex = claim
                free[row][time] ^= 1 << vertex

    def remove(self, agent: int) -> Route:
        holders, free = self._holders, self._free
        for claim in self._claims.pop(agent):
            if len(holders[claim]) > 1:
                holders[claim].remove(agent)
            else:
                del holders[claim]
                row, time, vertex = claim
                free[row][time] ^= 1 << vertex
        return self.routes.pop(agent)

    def rivals(self, agent: int) -> set[int]:
        """The agents that this one collides with."""
        holders = self._holders
        return {other for need in self._needs[agent] for other in holders.get(need, ())} - {agent}

    def holders(self, vertex: int, time: int) -> list[int]:
        return self._holders.get((0, time, vertex), [])

    def _footprint(self, route: Route) -> tuple[list[tuple[int, int, int]], list[tuple[int, int, int]]]:
        """What the route takes from others, and what it needs them to leave free, as (row, time, vertex)."""
        lanes, of_edge = self.lanes.all, self.lanes.of_edge
        held = [(0, time, route[-1].vertex) for time in range(route[-1].arrive, self.horizon + 1)]
        blocked, crossed = [], []
        for (here, arrive, depart), (there, end, _) in pairwise(route):
            index = of_edge[here, there]
            period = lanes[index].period
            for time in range(arrive, min(depart + period, self.horizon) + 1):
                held.append((0, time, here))
            back = of_edge.get((there, here))
            # Safety periods that outlast the move in both directions leave no room for meeting head-on.
            if back is not None and (period < end - depart or lanes[back].period < lanes[back].duration):
                for time in range(depart, end):
                    blocked.append((back + 1, time, there))
                    crossed.append((index + 1, time, here))
        return held + blocked, held + crossed

    def plan(self, agent: int, max_collisions: int, max_arrival: int | None = None) -> Route | None:
        """A route with the fewest steps in collision, and among those an early arrival."""
        start, goal = self.lanes.network.starts[agent], self.lanes.network.goals[agent]
        free, horizon = self._free[0], self.horizon
        # The goal is held by others at these times; ending on it sooner collides with those that remain.
        busy = [time for time in range(horizon + 1) if not free[time] >> goal & 1]
        layers: list[list[int]] = []
        forced = [0] * (horizon + 1)
        for allowed in range(max_collisions + 1):
            settle = busy[-1] + 1 if busy else 0
            layers.append(self._spread(start, forced, goal, settle, horizon if max_arrival is None else max_arrival))
            for time in range(min(settle, horizon), len(layers[-1])):
                if layers[-1][time] >> goal & 1:
                    return self._trace(layers, goal, time)
            if allowed < max_collisions:
                forced = self._one_step_on(layers[-1])
        return None

    def earliest_route(self, agent: int, latest: int | None = None) -> Route | None:
        """A route without collisions that arrives soonest."""
        return self.plan(agent, 0, latest)

    def effort(self, route: Route) -> int:
        """How many steps it takes to plan such a route."""
        return max(len(route), route[-1].arrive // self.lanes.network.longest)

    def plan_within(self, agent: int, vertices: list[int]) -> Route | None:
        """A route without collisions that keeps to the given vertices."""
        everywhere, allowed = self._free[0], bits_of(vertices, self.lanes.network.size)
        self._free[0] = [free & allowed for free in everywhere]
        route = self.plan(agent, 0)
        self._free[0] = everywhere
        return route

    def _spread(self, start: int, forced: list[int], goal: int, settle: int, until: int) -> list[int]:
        """The vertices that can be reached at each time by free steps from the start or from `forced`."""
        free, horizon = self._free[0], self.horizon
        reach = [1 << start]
        entering = [0] * (horizon + 1)
        lanes = list(zip(self.lanes.all, self._free[1:], strict=True))
        for time in range(until):
            here = reach[time]
            if time >= settle and here >> goal & 1:
                break
            for (shift, duration, period, _), open_from in lanes:
                if (moving := here & open_from[time]) and time + duration <= horizon:
                    if duration > 1:
                        for later in open_from[time + 1 : time + duration]:
                            moving &= later
                    if period:
                        for later in free[time + 1 : time + period + 1]:
                            moving &= later
                    entering[time + duration] |= moving << shift if shift > 0 else moving >> -shift
            reach.append((here | entering[time + 1]) & free[time + 1] | forced[time + 1])
        return reach

    def _one_step_on(self, reach: list[int]) -> list[int]:
        """Where one more step leads, whoever is in the way."""
        onward = [0, *reach[:-1]]
        for shift, duration, _, sources in self.lanes.all:
            for time in range(len(reach) - duration):
                moving = reach[time] & sources
                onward[time + duration] |= moving << shift if shift > 0 else moving >> -shift
        return onward

    def _trace(self, layers: list[list[int]], vertex: int, time: int) -> Route:
        """Walks back to the start. Waiting is preferred, which keeps the number of moves low."""
        route = []
        level, depart = len(layers) - 1, self.horizon
        while time:
            level, before, earlier = next(self._steps_back(layers, level, vertex, time))
            if before != vertex:
                route.append(Stay(vertex, time, depart))
                depart = earlier
            vertex, time = before, earlier
        return [Stay(vertex, 0, depart), *reversed(route)]

    def _steps_back(
        self, layers: list[list[int]], level: int, vertex: int, time: int
    ) -> Iterator[tuple[int, int, int]]:
        free = self._free[0]
        is_free = free[time] >> vertex & 1
        if is_free and layers[level][time - 1] >> vertex & 1:
            yield level, vertex, time - 1
        links = self.lanes.network.predecessors[vertex]
        first = int(self.random.random() * len(links))
        sources = [(before, time - duration) for before, duration in links[first:] + links[:first] if duration <= time]
        if is_free:
            for before, earlier in sources:
                if layers[level][earlier] >> before & 1:
                    index = self.lanes.of_edge[before, vertex]
                    period = self.lanes.all[index].period
                    needed = self._free[index + 1][earlier:time] + free[earlier + 1 : earlier + period + 1]
                    if all(bits >> before & 1 for bits in needed):
                        yield level, before, earlier
        for before, earlier in ((vertex, time - 1), *sources):
            if layers[level - 1][earlier] >> before & 1:
                yield level - 1, before, earlier
