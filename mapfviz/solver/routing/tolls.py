"""Plans one agent's cheapest route where each vertex and each edge has a toll at each time.

A *slot* is a vertex or an edge at one time. A *step* ends on a vertex at one time, and gets there in one of several
*ways*: way 0 is to wait, and the others are the edges that lead there. Tables of steps have the axes time, way, vertex.
"""

from collections.abc import Iterator
from itertools import pairwise
from random import Random
from typing import NamedTuple

import numpy as np

from mapfviz.model.semantics import Semantics
from mapfviz.solver.graph.network import Network
from mapfviz.solver.routing.reservations import Route, Stay

_NO_SLOT = 0  # fills up the steps that need few slots; it is a slot of time 0, which no step needs
_MOVE_COST = 1
_NOISE, _NOISE_PATTERNS = 0.5, 1_000


class Footprint(NamedTuple):
    """The slots that a route `needs` free, and for each the one that it `blocks`: the vertex, or the opposite edge."""

    needs: np.ndarray
    blocks: np.ndarray


class TollMap:
    """The slots and steps of a network up to a horizon. The slots have the numbers below `slot_count`."""

    def __init__(self, network: Network, semantics: Semantics, horizon: int, random: Random) -> None:
        self.network, self.semantics, self.horizon, self._random = network, semantics, horizon, random
        self._column = {vertex: column for column, vertex in enumerate(sorted(network.names))}
        self._ways = {vertex: [(vertex, 1), *network.predecessors[vertex]] for vertex in self._column}
        self._way_of = {
            (source, vertex): way
            for vertex, ways in self._ways.items()
            for way, (source, _) in enumerate(ways)
            if source != vertex
        }
        # A vertex is written as an edge to itself, and so is its own opposite.
        places = [*((vertex, vertex) for vertex in self._column), *self._contested_edges()]
        self._place = {place: number for number, place in enumerate(places)}
        self.slot_count = (horizon + semantics.safety_period(network.longest) + 1) * len(places)
        opposites = np.array([self._place[there, here] for here, there in places])
        self._opposite = (np.arange(0, self.slot_count, len(places))[:, None] + opposites).ravel()

        self._needs, self._origins = self._step_tables()
        self._costs = np.zeros(self._origins.shape, np.float32)
        self._least = np.full((horizon + 2, len(self._column)), np.inf, np.float32)
        self._rows = list(zip(self._costs, self._origins, self._least, strict=False))
        noise = np.frombuffer(random.randbytes(self._costs.size + _NOISE_PATTERNS), np.uint8)
        self._noise = noise * np.float32(_NOISE / 256)

    def _contested_edges(self) -> list[tuple[int, int]]:
        """Those on which two agents could meet head-on without a conflict at a vertex."""
        durations = {(source, vertex): self._ways[vertex][way][1] for (source, vertex), way in self._way_of.items()}
        is_open = {edge: self.semantics.safety_period(duration) < duration for edge, duration in durations.items()}
        return [edge for edge in is_open if edge[::-1] in is_open and (is_open[edge] or is_open[edge[::-1]])]

    def _offsets(self, source: int, vertex: int, duration: int) -> Iterator[int]:
        """The slots that a step needs, counted from the first slot of the time at which it ends."""
        one_unit = len(self._place)
        yield self._place[vertex, vertex]
        if source == vertex:
            return
        for later in range(1, self.semantics.safety_period(duration) + 1):
            yield self._place[source, source] + (later - duration) * one_unit
        if (source, vertex) in self._place:
            for earlier in range(duration):
                yield self._place[source, vertex] - earlier * one_unit

    def _step_tables(self) -> tuple[np.ndarray, np.ndarray]:
        """The slots that each step needs, along a first axis; and where in `_least` it comes from.

        A step that does not exist comes from the last row, which is never reached.
        """
        columns, never = len(self._column), self.horizon + 1
        steps = {
            (way, column): (self._column[source], duration, list(self._offsets(source, vertex, duration)))
            for vertex, column in self._column.items()
            for way, (source, duration) in enumerate(self._ways[vertex])
        }
        shape = max(map(len, self._ways.values())), columns
        sources, durations, counts = np.zeros(shape, np.intp), np.full(shape, never), np.zeros(shape, np.intp)
        offsets = np.zeros((max(len(own) for _, _, own in steps.values()), 1, *shape), np.intp)
        for (way, column), (source, duration, own) in steps.items():
            sources[way, column], durations[way, column], counts[way, column] = source, duration, len(own)
            offsets[: len(own), 0, way, column] = own
        times = np.arange(self.horizon + 1)[:, None, None]
        exists = times >= durations
        is_needed = exists & (np.arange(len(offsets))[:, None, None, None] < counts)
        needs = np.where(is_needed, offsets + times * len(self._place), _NO_SLOT)
        return needs, np.where(exists, times - durations, never) * columns + sources

    def footprint(self, route: Route) -> Footprint:
        """The route stays on its goal until the horizon."""
        columns, one_unit = len(self._column), self._costs[0].size
        steps: list[int] = []
        for vertex, arrive, depart in [*route[:-1], route[-1]._replace(depart=self.horizon)]:
            steps += range((arrive + 1) * one_unit + self._column[vertex], (depart + 1) * one_unit, one_unit)
        for (source, _, _), (vertex, arrive, _) in pairwise(route):
            steps.append(arrive * one_unit + self._way_of[source, vertex] * columns + self._column[vertex])
        needs = self._needs.reshape(len(self._needs), -1).take(steps, axis=1)
        needs = needs[needs != _NO_SLOT]
        return Footprint(needs, self._opposite[needs])

    def opposites(self, slots: list[int]) -> np.ndarray:
        return np.asarray(self._opposite[slots])

    def cheapest_route(self, agent: int, tolls: np.ndarray, latest: int) -> Route:
        """Among those that arrive by then, which is at least the agent's distance. Chance breaks the ties."""
        costs, pattern = self._costs[: latest + 1], self._random.randrange(_NOISE_PATTERNS)
        costs[:] = self._noise[pattern : pattern + costs.size].reshape(costs.shape)
        costs[:, 1:] += _MOVE_COST
        for needs in self._needs:
            costs += tolls.take(needs[: latest + 1])
        self._least[0] = np.inf
        self._least[0, self._column[self.network.starts[agent]]] = 0
        for cost, origins, least in self._rows[1 : latest + 1]:
            cost += self._least.take(origins)
            np.minimum.reduce(cost, out=least)
        return self._traced(self.network.goals[agent], latest)

    def _traced(self, vertex: int, time: int) -> Route:
        """Walks back to the start by the cheapest steps."""
        route, depart = [], time
        while time:
            source, duration = self._ways[vertex][self._costs[time, :, self._column[vertex]].argmin()]
            if source != vertex:
                route.append(Stay(vertex, time, depart))
                depart = time - duration
            vertex, time = source, time - duration
        return [Stay(vertex, 0, depart), *reversed(route)]
