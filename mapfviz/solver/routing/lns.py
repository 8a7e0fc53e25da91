"""Suggests routes to clingo: prioritised planning, then repair of small groups of colliding agents.

Nothing here is trusted: a suggestion only decides where clingo looks first. All effort is counted in replans and the
randomness is seeded, so runs repeat.

The repair follows Li, Chen, Harabor, Stuckey and Koenig, "MAPF-LNS2: Fast Repairing for Multi-Agent Path Finding via
Large Neighborhood Search", AAAI 2022.
"""

from collections.abc import Iterable, Mapping
from random import Random

from mapfviz.solver.graph.network import Network
from mapfviz.solver.routing.reservations import Lanes, Reservations, Route, Stay, until

_TOLERATED_DETOUR = 0.05
_MAX_COLLISIONS = 12
_MANY_PAIRS = 10


def direct_route(network: Network, agent: int) -> Route:
    to_goal, distance = network.to_goal(agent), network.distance(agent)
    return [Stay(v, distance - to_goal[v], distance - to_goal[v]) for v in network.shortest_path(agent)]


class LnsPlanner:
    """A planner that keeps a route for each agent, and replans small groups. `rivals` says who collides with whom."""

    def __init__(self, lanes: Lanes, horizon: int, earlier: Mapping[int, Route] | None = None) -> None:
        """Keeps the `earlier` routes that fit the horizon, which is at least every agent's distance."""
        self.network = network = lanes.network
        self.random = Random(0)
        self.table = Reservations(lanes, horizon, self.random)
        self.replans = 0  # by `repair`
        self._pinned: set[int] = set()
        self.rivals: dict[int, set[int]] = {agent: set() for agent in network.agents}
        for agent, route in (earlier or {}).items():
            if route[-1].arrive <= horizon:
                self._add(agent, until(route, horizon))
        for agent in sorted(network.agents, key=network.distance, reverse=True):
            if agent not in self.routes:
                planned = self.table.plan(agent, _MAX_COLLISIONS)
                self._add(agent, planned or until(direct_route(network, agent), horizon))

    @property
    def routes(self) -> dict[int, Route]:
        return self.table.routes

    @property
    def colliding(self) -> list[int]:
        return [agent for agent, rivals in self.rivals.items() if rivals]

    def repair(self, patience: int, patience_per_pair: int = 0) -> bool:
        """Replans until nobody collides, or so many replans in a row have brought no gain."""
        fewest, waited = self._pairs(), 0
        while waited < patience + patience_per_pair * min(fewest, _MANY_PAIRS):
            movable = [agent for agent in self.colliding if agent not in self._pinned]
            if not movable:
                break
            group = self._group(self.random.choice(movable))
            pairs = self._replan(group)
            waited += len(group)
            self.replans += len(group)
            if pairs < fewest:
                fewest, waited = pairs, 0
        return not fewest

    def pin(self, routes: Mapping[int, Route]) -> None:
        """Puts in routes that repairs must leave alone."""
        for agent, route in routes.items():
            self._remove(agent)
            self._add(agent, route)
            self._pinned.add(agent)

    def straighten(self) -> None:
        """On unit durations, trades detours for waits until the routes are about as short as they can be."""
        network = self.network
        detours = {agent: len(route) - 1 - network.distance(agent) for agent, route in self.routes.items()}
        tolerated = _TOLERATED_DETOUR * sum(map(network.distance, network.agents))
        for agent in sorted(detours, key=detours.__getitem__, reverse=True):
            if sum(detours.values()) <= tolerated or not detours[agent]:
                return
            from_start, to_goal, distance = network.from_start(agent), network.to_goal(agent), network.distance(agent)
            old = self._remove(agent)
            direct = self.table.plan_within(agent, [v for v in network.names if from_start[v] + to_goal[v] == distance])
            self._add(agent, min(old, direct or old, key=len))
            detours[agent] = len(self.routes[agent]) - 1 - distance

    def shorten(self, replans: int) -> bool:
        """Tries to lower the sum of costs of routes that are free of collisions, and says whether it did."""
        before = self._cost(self.routes)
        while replans > 0:
            late = [agent for agent, route in self.routes.items() if route[-1].arrive > self.network.distance(agent)]
            if not late:
                break
            group = self._group(self.random.choice(late))
            replans -= len(group)
            spare = self._cost(group) - sum(map(self.network.distance, group))
            old = {agent: self._remove(agent) for agent in group}
            for agent in group:
                route = self.table.plan(agent, 0, min(self.table.horizon, self.network.distance(agent) + spare))
                if route is None:
                    self._restore(old)
                    break
                self._add(agent, route)
                spare -= route[-1].arrive - self.network.distance(agent)
        return self._cost(self.routes) < before

    def offer(self, agent: int, route: Route) -> None:
        """Replaces the agent's route, whatever it collides with."""
        route = until(route, self.table.horizon)
        if self.routes[agent] != route:
            self._restore({agent: route})

    def evade(self, agent: int, latest: int) -> None:
        """Gives the agent a route without collisions that ends by then, if it has one."""
        old = self._remove(agent)
        self._add(agent, self.table.plan(agent, 0, latest) or old)

    def _cost(self, agents: Iterable[int]) -> int:
        return sum(self.routes[agent][-1].arrive for agent in agents)

    def _pairs(self) -> int:
        return sum(map(len, self.rivals.values())) // 2

    def _replan(self, group: list[int]) -> int:
        """Keeps the group's new routes unless more pairs collide than before."""
        before = self._pairs()
        old = {agent: self._remove(agent) for agent in group}
        pairs = self._pairs()
        for agent in group:
            route = self.table.plan(agent, _MAX_COLLISIONS if pairs < before else 0)
            if route is None:
                break
            self._add(agent, route)
            pairs += len(self.rivals[agent])
            if pairs > before:
                break
        else:
            return pairs
        self._restore(old)
        return before

    def _restore(self, routes: Mapping[int, Route]) -> None:
        for agent, route in routes.items():
            if agent in self.routes:
                self._remove(agent)
            self._add(agent, route)

    def _group(self, seed: int) -> list[int]:
        """The agent, its rivals, and others met on random walks from their routes, in random order."""
        random = self.random
        size = min(random.choice((2, 3, 4, 6, 8)), len(self.rivals))
        group = [seed, random.choice(sorted(self.rivals[seed]))] if self.rivals[seed] else [seed]
        for _ in range(4 * size):
            if len(group) >= size:
                break
            member = random.choice(group)
            if (others := sorted(self.rivals[member].difference(group))) and random.random() < 0.5:
                group.append(random.choice(others))
            elif (met := self._meet(member, group)) is not None:
                group.append(met)
        random.shuffle(group)
        return [agent for agent in group if agent not in self._pinned]

    def _meet(self, agent: int, known: list[int]) -> int | None:
        vertex, time, _ = self.random.choice(self.routes[agent])
        for _ in range(20):
            vertex, duration = self.random.choice([(vertex, 1), *self.network.successors[vertex]])
            time += duration
            for other in self.table.holders(vertex, time):
                if other not in known:
                    return other
        return None

    def _add(self, agent: int, route: Route) -> None:
        self.table.add(agent, route)
        self.rivals[agent] = self.table.rivals(agent)
        for other in self.rivals[agent]:
            self.rivals[other].add(agent)

    def _remove(self, agent: int) -> Route:
        for other in self.rivals[agent]:
            self.rivals[other].discard(agent)
        self.rivals[agent] = set()
        return self.table.remove(agent)
