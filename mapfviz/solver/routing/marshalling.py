"""Sorts a few agents on a map of narrow tracks, as wagons are sorted in a marshalling yard.

Nobody can pass on a track, so a state is only the order of the agents on each. A transfer takes the agent at one end
of a track across the junction to another. The fewest transfers make for a short plan.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, permutations
from typing import NamedTuple

from mapfviz.solver.graph.blocks import Graph, components, distances_from, part_of, path_to
from mapfviz.solver.routing.shunting import Step, shove, undone

_MOST_STATES = 15_000

Orders = tuple[tuple[int, ...], ...]
"""The agents on each track, from its first vertex to its last."""

Standing = dict[int, int]
"""The agent on each occupied vertex."""


class Gate(NamedTuple):
    """Where the first or the last vertex of a track meets a junction."""

    track: int
    is_first: bool
    junction: int


Transfer = tuple[Gate, Gate]


class Yard:
    """A graph as tracks between junctions. Junctions that touch are crossed together, and nobody stops on one."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._junctions = {vertex for vertex in graph if len(graph[vertex]) > 2}
        self._tracks = [_in_line(part_of(graph, vertices)) for vertices in components(graph, self._junctions)]
        gates = [gate for track in range(len(self._tracks)) for gate in self._gates(track)]
        self._transfers = [
            transfer
            for crossing in components(graph, graph.keys() - self._junctions)
            for transfer in permutations([gate for gate in gates if gate.junction in crossing], 2)
        ]

    def _gates(self, track: int) -> Iterator[Gate]:
        vertices = self._tracks[track]
        ends = dict.fromkeys((vertices[0], vertices[-1]))
        exits = [(end, other) for end in ends for other in self._graph[end] if other in self._junctions]
        for number, (end, junction) in enumerate(exits):  # a track of one vertex may have both its gates there
            yield Gate(track, number == 0 and end == vertices[0], junction)

    def steps(self, starts: Sequence[int], goals: Sequence[int]) -> list[Step] | None:
        """None if the tracks are too short, or the states too many."""
        standing, wanted = ({vertex: agent for agent, vertex in enumerate(ends)} for ends in (starts, goals))
        steps, last_steps = self._cleared_junctions(standing), self._cleared_junctions(wanted)
        if steps is None or last_steps is None:
            return None
        if (transfers := self._fewest_transfers(self._orders(standing), self._orders(wanted))) is None:
            return None
        for source, target in transfers:
            steps += self._transfer(standing, source, target)
        return [*steps, *self._lined_up(standing, wanted), *undone(last_steps)]

    def _orders(self, standing: Standing) -> Orders:
        return tuple(tuple(standing[vertex] for vertex in track if vertex in standing) for track in self._tracks)

    def _fewest_transfers(self, start: Orders, goal: Orders) -> list[Transfer] | None:
        """Breadth first, always from the side whose frontier is smaller. A transfer can be undone by another."""
        causes: list[dict[Orders, tuple[Orders, Transfer] | None]] = [{start: None}, {goal: None}]
        frontiers, meeting = [[start], [goal]], start if start == goal else None
        while meeting is None:
            side = int(len(frontiers[1]) < len(frontiers[0]))
            frontier, frontiers[side] = frontiers[side], []
            if not frontier:
                return None
            for orders, transfer, after in chain.from_iterable(map(self._successors, frontier)):
                if after not in causes[side]:
                    causes[side][after] = orders, transfer
                    frontiers[side].append(after)
                    if after in causes[1 - side]:
                        meeting = after
                        break
                    if len(causes[0]) + len(causes[1]) > _MOST_STATES:
                        return None
        forth, back = (list(_way_back(own, meeting)) for own in causes)
        return [*reversed(forth), *((target, source) for source, target in back)]

    def _successors(self, orders: Orders) -> Iterator[tuple[Orders, Transfer, Orders]]:
        for transfer in self._transfers:
            (source, from_first, _), (target, to_first, _) = transfer
            if (agents := orders[source]) and (source == target or len(orders[target]) < len(self._tracks[target])):
                after = list(orders)
                agent, after[source] = (agents[:1], agents[1:]) if from_first else (agents[-1:], agents[:-1])
                after[target] = agent + after[target] if to_first else after[target] + agent
                yield orders, transfer, tuple(after)

    def _cleared_junctions(self, standing: Standing) -> list[Step] | None:
        steps = []
        for junction in sorted(self._junctions & standing.keys()):
            path = path_to(self._graph, junction, lambda other: other not in standing and other not in self._junctions)
            if path is None:
                return None
            steps += _shoved(standing, path)
        return steps

    def _transfer(self, standing: Standing, source: Gate, target: Gate) -> list[Step]:
        way_out, way_in = (self._tracks[gate.track][:: 1 if gate.is_first else -1] for gate in (source, target))
        nearest = next(index for index, vertex in enumerate(way_out) if vertex in standing)
        across = path_to(part_of(self._graph, self._junctions), source.junction, target.junction.__eq__) or []
        steps = _shoved(standing, [*way_out[nearest::-1], *across])
        room = next(index for index, vertex in enumerate(way_in) if vertex not in standing)
        return steps + _shoved(standing, [target.junction, *way_in[: room + 1]])

    def _lined_up(self, standing: Standing, wanted: Standing) -> list[Step]:
        """The agents are in the right order. First some move towards the start of their track, and then the others."""
        places = {agent: vertex for vertex, agent in wanted.items()}
        steps = []
        for track in [*self._tracks, *(each[::-1] for each in self._tracks)]:
            for index, vertex in enumerate(track):
                if vertex in standing and (end := track.index(places[standing[vertex]])) < index:
                    steps += _shoved(standing, track[end : index + 1][::-1])
        return steps


def _in_line(track: Graph) -> list[int]:
    """Its vertices from one end to the other. A ring without a junction is cut open."""
    end = min(track, key=lambda vertex: len(track[vertex]))
    other_way = track[end][1:]
    return [*distances_from(track, [end], other_way), *other_way]


def _way_back(causes: dict[Orders, tuple[Orders, Transfer] | None], orders: Orders) -> Iterator[Transfer]:
    while cause := causes[orders]:
        orders, transfer = cause
        yield transfer


def _shoved(standing: Standing, path: Sequence[int]) -> list[Step]:
    """Frees the path's first vertex and fills its last, in `standing` too."""
    steps, _ = shove(path, frozenset(path).difference(standing))
    for ((source, target),) in steps:
        standing[target] = standing.pop(source)
    return steps
