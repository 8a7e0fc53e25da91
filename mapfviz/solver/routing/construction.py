"""Builds a plan wherever `pebbles` says that one exists, however tight the map.

Agents are brought home from the outside in, as one solves a sliding puzzle, and their vertices are then closed; the
theory says beforehand whether the rest stays solvable. What is left, such as a ring with a siding, is sorted by
exchanges: the agents concerned go to a place where a short manoeuvre permutes just them, and the way there is undone.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, permutations
from math import inf
from random import Random

from mapfviz.solver.routing.blocks import Graph, Ring, both_ways, components, distances_from, part_of, path_to, rings_of
from mapfviz.solver.routing.pebbles import Puzzle, cycles_of, is_odd, is_ring, is_tight, obstacle, puzzles
from mapfviz.solver.routing.shunting import Free, Places, Shunter, Step, shove, turn, undone
from mapfviz.solver.routing.three_cycles import after, loops, three_cycle

_STATES_TO_GET_HOME = 400
_VERTICES_TRIED = 6
_FEW_AGENTS = 6  # their orders can all be visited


class Construction:
    """`trips` has each agent's goal by the vertex that it stands on, and must be solvable."""

    def __init__(self, graph: Graph, trips: dict[int, int], *, rotations: bool, seed: int = 0) -> None:
        self.graph, self.trips, self.rotations = graph, dict(trips), rotations
        self.random = Random(seed)
        self.steps: list[Step] = []

    def run(self) -> list[Step] | None:
        """None if a search that the theory says must succeed has failed."""
        parts = [part_of(self.graph, component) for component in components(self.graph)]
        while parts:
            part = parts.pop()
            if all(self.trips.get(vertex, vertex) == vertex for vertex in part):
                continue
            if closed := self._close_some(part):
                rest = part_of(part, part.keys() - closed)
                parts += [part_of(rest, component) for component in components(rest)]
            elif not self._sort(part):
                return None
        return self.steps

    def _do(self, steps: Sequence[Step]) -> None:
        for step in steps:
            self.steps.append(tuple(move for move in step if move[0] in self.trips))
            self.trips |= {target: self.trips.pop(source) for source, target in self.steps[-1]}

    def _trips_in(self, part: Graph) -> dict[int, int]:
        return {vertex: self.trips[vertex] for vertex in part if vertex in self.trips}

    def _shunter(self, part: Graph) -> Shunter:
        must_rotate = self.rotations and obstacle(part, self._trips_in(part), rotations=False) is not None
        return Shunter(part, rings_of(part) if must_rotate else ())

    def _fetch(
        self, shunter: Shunter, places: Sequence[int], targets: Sequence[int], budget: float, hole: int | None = None
    ) -> list[Step] | None:
        """Takes the agents on the places to the targets, and then frees the `hole`."""
        part = shunter.graph
        distances = [distances_from(part, [target]) for target in targets]

        def finish(now: Places, free: Free) -> list[Step] | None:
            if now != tuple(targets):
                return None
            clearing = ([], free) if hole is None else shunter.cleared(hole, free, now)
            return clearing[0] if clearing else None

        def estimate(now: Places) -> int:
            return sum(each[place] for each, place in zip(distances, now, strict=True))

        return shunter.bring(tuple(places), frozenset(part.keys() - self.trips), estimate, finish, budget)

    def _close_some(self, part: Graph) -> Sequence[int]:
        """Brings one agent home, or else two or three neighbours together, as at the end of a puzzle's row."""
        shunter, trips = self._shunter(part), self._trips_in(part)
        place_of = {goal: vertex for vertex, goal in trips.items()}
        for goals in self._candidates(part, place_of):
            steps = self._fetch(shunter, [place_of[goal] for goal in goals], goals, _STATES_TO_GET_HOME * len(goals))
            if steps is None:
                continue
            rest = {vertex: goal for vertex, goal in after(steps, trips).items() if vertex not in goals}
            if obstacle(part_of(part, part.keys() - set(goals)), rest, rotations=self.rotations) is None:
                self._do(steps)
                return goals
        return ()

    def _candidates(self, part: Graph, place_of: dict[int, int]) -> Iterator[Sequence[int]]:
        """Farthest first from where the work is to end: at the vertices that stay free, if there are any."""
        centre = sorted(part.keys() - place_of) or [min(part, key=lambda v: sum(distances_from(part, [v]).values()))]
        depth = distances_from(part, centre)
        outer = sorted(place_of, key=lambda v: (len(part[v]), -depth[v], self.random.random()))[:_VERTICES_TRIED]
        for size in (1, 2, 3):
            for goal in outer:
                near = [other for other in part[goal] if other in place_of]
                yield from ((goal, *others) for others in combinations(near, size - 1))

    def _sort(self, part: Graph) -> bool:
        goals = set(self._trips_in(part).values())
        shunter = self._shunter(part)
        if is_ring(part):  # once one agent is home, the others can only fall into their places
            place, goal = next(iter(self._trips_in(part).items()))
            self._do(self._fetch(shunter, [place], [goal], inf) or ())
            part = part_of(part, part.keys() - {goal})
        for vertex in part:
            while vertex in self.trips and vertex not in goals:
                path = path_to(part, vertex, lambda other: other in goals and other not in self.trips) or []
                self._do(shove(path, frozenset(part.keys() - self.trips))[0])
        free = sorted(part.keys() - goals)
        if is_tight(len(free), rotations=self.rotations):
            return all(self._solve_puzzle(part, puzzle, free) for puzzle in puzzles(part, next(iter(free), None)))
        shunter = Shunter(part, rings_of(part) if self.rotations else ())
        return all(self._exchange(shunter, vertex) for vertex in sorted(goals & part.keys()))

    def _exchange(self, shunter: Shunter, vertex: int) -> bool:
        """Brings the vertex's agent home, in exchange for the one that stands there."""
        part = shunter.graph
        if self.trips[vertex] == vertex:
            return True
        place = next(other for other in part if self.trips.get(other) == vertex)
        to_junction = distances_from(part, [other for other in part if len(part[other]) > 2])
        distances: dict[int, dict[int, int]] = {}
        free = frozenset(part.keys() - self.trips)
        manoeuvre: list[Step] = []

        def estimate(pair: Places) -> int:
            if pair[0] not in distances:
                distances[pair[0]] = distances_from(part, pair[:1])
            return distances[pair[0]][pair[1]] + min(map(to_junction.__getitem__, pair))

        change_places = partial(_on_ring, rings_of(part)) if len(free) == 1 else _at_junction
        way = shunter.bring((place, vertex), free, estimate, partial(change_places, shunter, manoeuvre), inf)
        if way is not None:
            self._do([*way, *manoeuvre, *undone(way)])
        return way is not None

    def _solve_puzzle(self, part: Graph, puzzle: Puzzle, free: Sequence[int]) -> bool:
        if all(self.trips[vertex] == vertex for vertex in puzzle.inner):
            return True
        hole, block = puzzle.entrance, part_of(part, set(puzzle.vertices))
        approach = [] if hole is None else shove(path_to(part, hole, free.__contains__) or [], frozenset(free))[0]
        self._do(approach)
        rings = rings_of(block)
        shunter = Shunter(block, rings if hole is None else ())
        if is_ring(block) or len(puzzle.inner) <= _FEW_AGENTS:
            places = puzzle.inner[:1] if is_ring(block) else puzzle.inner
            self._do(self._fetch(shunter, places, [self.trips[place] for place in places], inf, hole) or ())
        else:
            self._sort_by_threes(shunter, loops(block, rings, hole), hole)
        is_solved = all(self.trips.get(vertex) == vertex for vertex in puzzle.inner)
        self._do(undone(approach))
        return is_solved

    def _sort_by_threes(self, shunter: Shunter, turns: list[tuple[Ring, list[Step]]], hole: int | None) -> None:
        block = shunter.graph
        if is_odd(self._trips_in(block)):
            self._do(next(steps for _, steps in turns if not is_odd(after(steps, self._trips_in(block)))))
        if (found := three_cycle(turns, list(self._trips_in(block)))) is None:
            return
        spots, manoeuvre = found
        while wrong := [vertex for cycle in cycles_of(self._trips_in(block)) if cycle[1:] for vertex in cycle]:
            if (way := self._fetch(shunter, wrong[:3], spots, inf, hole)) is None:
                return
            self._do([*way, *manoeuvre, *undone(way)])


def _at_junction(shunter: Shunter, manoeuvre: list[Step], pair: Places, free: Free) -> list[Step] | None:
    """Frees two ways out of a junction, and notes how the pair then changes places."""
    for junction, entrance in (pair, pair[::-1]):
        ways = shunter.graph[junction]
        for left, right in permutations(ways, 2) if entrance in ways else ():
            if (first := shunter.cleared(left, free, pair)) and (
                second := shunter.cleared(right, first[1], (*pair, left))
            ):
                route = [
                    (junction, left),
                    (entrance, junction),
                    (junction, right),
                    (left, junction),
                    (junction, entrance),
                    (right, junction),
                ]
                manoeuvre[:] = [(move,) for move in route]
                return [*first[0], *second[0]]
    return None


def _on_ring(
    rings: Sequence[Ring], shunter: Shunter, manoeuvre: list[Step], pair: Places, free: Free
) -> list[Step] | None:
    """One of the pair waits beside a ring while the other is rotated past it."""
    for junction, behind in (pair, pair[::-1]):
        for ring in both_ways(each for each in rings if junction in each and behind in each):
            onward = dict(turn(ring))
            for siding in (
                vertex for vertex in shunter.graph[junction] if vertex not in ring and onward[behind] == junction
            ):
                if clearing := shunter.cleared(siding, free, pair):
                    aside, past = ((junction, siding),), ((junction, onward[junction]),)
                    manoeuvre[:] = [aside, turn(ring), past, *undone([aside]), *undone([turn(ring)])]
                    return clearing[0]
    return None
