"""PIBT: one step for all agents at once.

Each agent takes its best free neighbour, and asks whoever stands there to move first: Okumura, Machida, Défago and
Tamura, "Priority Inheritance with Backtracking for Iterative Multi-agent Path Finding", 2022.

Ties go to its usual path, and to the vertex that is least in others' way: Okumura and Nagai, "Lightweight and Effective
Preference Construction in PIBT for Large-Scale Multi-Agent Pathfinding", SoCS 2025.

Where two meet in a corridor, one backs out to a junction and draws the other after it: Okumura, "Improving LaCAM for
Scalable Eventually Optimal Multi-Agent Pathfinding", IJCAI 2023.
"""

from collections.abc import Sequence
from random import Random

from mapfviz.solver.graph.network import UNREACHABLE, Network
from mapfviz.solver.routing.spreading import spread_paths

Placement = tuple[int, ...]
"""Each agent's vertex."""

NOBODY = -1
_SHUFFLES = 4
# What counts in a vertex's rank.
_NEARER, _USUAL, _IN_THE_WAY, _TAKEN = 16, 8, 2, 1


class Pibt:
    """A planner of single steps, on unit durations.

    Without `rotations`, agents may still follow each other, which waits can undo afterwards.
    """

    def __init__(self, network: Network, random: Random, *, rotations: bool) -> None:
        self.random, self.rotations, self.goals = random, rotations, network.goals
        self.neighbours = [
            [there for there, _ in links if there != here] for here, links in enumerate(network.successors)
        ]
        self.distances = [network.to_goal(agent) for agent in network.agents]
        self._is_two_way = network.successors == network.predecessors
        self._shuffled: dict[int, list[list[int]]] = {}
        self._usual = spread_paths(network)
        self._standing = [NOBODY] * network.size
        self._entering = [NOBODY] * network.size
        self._now: Placement = ()
        self._next: list[int] = []

    def step(self, now: Placement, order: Sequence[int], forced: Sequence[int]) -> Placement | None:
        """The next placement, in which the first agents of the order are on the `forced` vertices. None if it fails."""
        standing, entering, goals = self._standing, self._entering, self.goals
        onward = [NOBODY] * len(now)
        self._now, self._next = now, onward
        for agent, vertex in enumerate(now):
            standing[vertex] = agent
        is_possible = all(map(self._force, order, forced))
        for agent in order if is_possible else ():
            if onward[agent] == NOBODY:
                here = now[agent]
                if here == goals[agent] and entering[here] == NOBODY:
                    entering[here], onward[agent] = agent, here
                elif not self._move(agent) and self._is_awaited(agent, order[: len(forced)]):
                    is_possible = False
                    break
        for here, there in zip(now, onward, strict=True):
            standing[here] = entering[here] = entering[there] = NOBODY
        return tuple(onward) if is_possible else None

    def _is_awaited(self, agent: int, forced_agents: Sequence[int]) -> bool:
        return any(self._next[other] == self._now[agent] for other in forced_agents)

    def _force(self, agent: int, vertex: int) -> bool:
        if self._entering[vertex] != NOBODY or (vertex != self._now[agent] and self._closes_ring(agent, vertex)):
            return False
        self._entering[vertex], self._next[agent] = agent, vertex
        return True

    def _closes_ring(self, agent: int, vertex: int) -> bool:
        """Two agents head-on are a ring too, and never allowed."""
        here = self._now[agent]
        while (other := self._standing[vertex]) != NOBODY and (vertex := self._next[other]) != NOBODY:
            if vertex == here or self.rotations:
                return vertex == here
        return False

    def _choices(self, agent: int, here: int) -> list[int]:
        """The best first."""
        if here not in self._shuffled:
            options = [here, *self.neighbours[here]]
            self._shuffled[here] = [
                self.random.sample(options, len(options)) for _ in range(_SHUFFLES * len(options) // 2)
            ]
        shuffles, distance, standing = self._shuffled[here], self.distances[agent], self._standing
        options = shuffles[int(self.random.random() * len(shuffles))]
        near = [
            (vertex, self.distances[other]) for vertex in self.neighbours[here] if (other := standing[vertex]) != NOBODY
        ]
        usual = self._usual[agent].get(here, NOBODY)
        if not near:
            options = sorted(options, key=distance.__getitem__)
            if usual != NOBODY and options[0] != usual:
                options.remove(usual)
                options.insert(0, usual)
            return options
        ranks = []
        for index, vertex in enumerate(options):
            rank = _NEARER * distance[vertex] + _TAKEN * (standing[vertex] != NOBODY) - _USUAL * (vertex == usual)
            for place, theirs in near:
                if theirs[vertex] < theirs[here] and place != vertex:
                    rank += _IN_THE_WAY
            ranks.append((rank, index))
        ranks.sort()
        return [options[index] for _, index in ranks]

    def _move(self, agent: int) -> bool:
        """If it finds no way, the agent stays."""
        standing, entering, onward, here = self._standing, self._entering, self._next, self._now[agent]
        choices = self._choices(agent, here)
        partner = self._to_draw(agent, here, choices[0]) if self._is_two_way and choices[0] != here else NOBODY
        if partner != NOBODY:
            choices.reverse()
        for vertex in choices:
            if entering[vertex] != NOBODY or self.distances[agent][vertex] == UNREACHABLE:
                continue
            other = standing[vertex] if vertex != here else NOBODY
            if other != NOBODY and onward[other] != NOBODY and self._closes_ring(agent, vertex):
                continue
            entering[vertex], onward[agent] = agent, vertex
            if other != NOBODY and onward[other] == NOBODY and not self._move(other):
                continue
            if partner != NOBODY and vertex == choices[0] and onward[partner] == NOBODY:
                self._force(partner, here)  # unless another agent enters there, or that would close a ring
            return True
        entering[here], onward[agent] = agent, here
        return False

    def _to_draw(self, agent: int, here: int, wanted: int) -> int:
        """The agent, if any, for which this one should back out: one in its way, or one that it would trap."""
        other = self._standing[wanted]
        if len(self._ways_on(here, wanted)) > 1:
            return NOBODY
        if other != NOBODY and self._next[other] == NOBODY and self._must_pass(agent, other, here, wanted):
            return other if self._can_pass(wanted, here) else NOBODY
        for vertex in self.neighbours[here]:
            other = self._standing[vertex]
            if other != NOBODY and vertex != wanted and self._must_pass(other, agent, here, wanted):
                return other if self._can_pass(wanted, here) else NOBODY
        return NOBODY

    def _ways_on(self, behind: int, vertex: int) -> list[int]:
        """A dead end that holds an agent at its goal does not count."""
        neighbours, standing = self.neighbours, self._standing
        return [
            way
            for way in neighbours[vertex]
            if way != behind
            and not (len(neighbours[way]) == 1 and standing[way] != NOBODY and self.goals[standing[way]] == way)
        ]

    def _must_pass(self, pusher: int, pushed: int, behind: int, ahead: int) -> bool:
        """Whether pushing would go on down a corridor, with no place for the other to step aside."""
        own, theirs = self.distances[pusher], self.distances[pushed]
        while own[ahead] < own[behind] and (ways := self._ways_on(behind, ahead)):
            if len(ways) > 1:
                return False
            behind, ahead = ahead, ways[0]
        return theirs[behind] < theirs[ahead] and (own[behind] == 0 or own[ahead] < own[behind])

    def _can_pass(self, behind: int, ahead: int) -> bool:
        """Whether there is a junction this way."""
        origin = behind
        while ahead != origin and len(ways := self._ways_on(behind, ahead)) == 1:
            behind, ahead = ahead, ways[0]
        return ahead != origin and len(ways) > 1
