"""Moves agents one at a time, after Push and Swap (Luna and Bekris, IJCAI 2011).

An agent pushes others out of its way, or else takes one to a junction and trades places with it there. The plans are
long, but are found in mazes where replanning gets stuck. It uses two-way edges only, and may fail in tight spaces.
"""

from collections.abc import Collection, Iterator
from itertools import islice, pairwise

from mapfviz.solver.routing.network import Network

Move = tuple[int, int, int]
"""(agent, from, to)"""

_JUNCTIONS_TRIED = 20


class PushAndSwap:
    def __init__(self, network: Network) -> None:
        self.network = network
        self.neighbours = [
            sorted({vertex for vertex, _ in onward} & {vertex for vertex, _ in back})
            for onward, back in zip(network.successors, network.predecessors, strict=True)
        ]
        self.place = list(network.starts)
        self.occupant = {vertex: agent for agent, vertex in enumerate(self.place)}
        self.moves: list[Move] = []
        self._done: set[int] = set()

    def run(self) -> list[Move] | None:
        for agent in self.network.agents:
            if not self._bring_home(agent):
                return None
            self._done.add(agent)
        return _without_detours(self.moves)

    def _bring_home(self, agent: int) -> bool:
        """Agents that were home and have been passed step back once the way is clear."""
        goals = self.network.goals
        path = next((path for path in self._paths(self.place[agent], ()) if path[-1] == goals[agent]), None)
        passed: list[int] = []
        for vertex in (path or [])[1:]:
            other = self.occupant.get(vertex)
            if not self._step(agent, vertex, agent):
                return False
            if other in self._done:
                passed.append(other)
            elif not all(self._step(back, goals[back], agent) for back in reversed(passed)):
                return False
            else:
                passed.clear()
        return path is not None

    def _step(self, agent: int, vertex: int, traveller: int) -> bool:
        if self._clear(vertex, {self.place[other] for other in (traveller, *self._done)}):
            self._move(agent, vertex)
            return True
        return self._swap(agent, self.occupant[vertex])

    def _move(self, agent: int, vertex: int) -> None:
        self.moves.append((agent, self.place[agent], vertex))
        del self.occupant[self.place[agent]]
        self.place[agent], self.occupant[vertex] = vertex, agent

    def _paths(self, origin: int, avoided: Collection[int]) -> Iterator[list[int]]:
        """A shortest path to each vertex, nearest first."""
        seen, paths = {origin}, [[origin]]
        while paths:
            yield from paths
            longer = []
            for path in paths:
                for vertex in self.neighbours[path[-1]]:
                    if vertex not in seen and vertex not in avoided:
                        seen.add(vertex)
                        longer.append([*path, vertex])
            paths = longer

    def _clear(self, vertex: int, avoided: Collection[int]) -> bool:
        """Shifts a line of agents towards the nearest free vertex."""
        if vertex in avoided:
            return False
        line = next((path for path in self._paths(vertex, avoided) if path[-1] not in self.occupant), None)
        for ahead, behind in pairwise(reversed(line or [])):
            self._move(self.occupant[behind], ahead)
        return line is not None

    def _swap(self, one: int, other: int) -> bool:
        """Exchanges two neighbours, and leaves everyone else where they were."""
        mark = len(self.moves)
        junctions = (path for path in self._paths(self.place[one], ()) if len(self.neighbours[path[-1]]) > 2)
        for path in islice(junctions, _JUNCTIONS_TRIED):
            front, back, way = (other, one, path[2:]) if self.place[other] in path else (one, other, path[1:])
            if sidings := self._haul(front, back, way):
                approach, junction, entrance = self.moves[mark:], self.place[front], self.place[back]
                self._move(front, sidings[0])
                for vertex in (junction, sidings[1]):
                    self._move(back, vertex)
                for agent, vertex in ((front, junction), (front, entrance), (back, junction)):
                    self._move(agent, vertex)
                for agent, source, _ in reversed(approach):
                    self._move({one: other, other: one}.get(agent, agent), source)
                return True
            for agent, source, _ in reversed(self.moves[mark:]):
                self._move(agent, source)
            del self.moves[mark:]
        return False

    def _haul(self, front: int, back: int, way: list[int]) -> list[int] | None:
        """Takes a pair to a junction, and frees two of the vertices next to it."""
        for vertex in way:
            left = self.place[front]
            if not self._clear(vertex, {left, self.place[back]}):
                return None
            self._move(front, vertex)
            self._move(back, left)
        sidings: list[int] = []
        for vertex in sorted(self.neighbours[self.place[front]], key=lambda vertex: vertex in self.occupant):
            if len(sidings) < 2 and self._clear(vertex, {self.place[front], self.place[back], *sidings}):
                sidings.append(vertex)
        return sidings if len(sidings) == 2 else None


def _without_detours(moves: list[Move]) -> list[Move]:
    """Drops an agent's round trips from a vertex that nobody else enters meanwhile."""
    while True:
        kept: dict[int, Move] = {}
        trails: dict[int, list[int]] = {}
        last_exit: dict[int, int] = {}
        for time, (agent, source, target) in enumerate(moves):
            trail = trails.setdefault(agent, [])
            kept[time] = (agent, source, target)
            trail.append(time)
            last_exit[source] = time
            if (left := last_exit.get(target, -1)) in kept and kept[left][0] == agent:
                while trail and trail[-1] >= left:
                    del kept[trail.pop()]
        if len(kept) == len(moves):
            return moves
        moves = list(kept.values())
