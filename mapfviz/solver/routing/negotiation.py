"""Fits all routes into a horizon by letting the agents negotiate.

An agent that collides takes its cheapest route, even through others. Each collision makes its place and time dearer
for everyone, and makes the two agents dearer to each other. So in the end somebody finds it cheaper to give way.

This is the negotiated congestion of PathFinder (McMurchie and Ebeling, 1995), with time and with tolls for pairs.
"""

from collections import deque
from collections.abc import Mapping
from random import Random

import numpy as np

from mapfviz.model.semantics import Semantics
from mapfviz.solver.graph.network import Network
from mapfviz.solver.routing.reservations import Route
from mapfviz.solver.routing.tolls import Footprint, TollMap

# Tolls, where a move costs 1: for a slot that an agent blocks, and what a collision adds to its slots and to its pair.
_BLOCKED, _CONTESTED, _PAIR = 16, 6, 2
_REPLANS_TO_HALVE = 100


class Negotiation:
    """The `routes` of the agents, which may collide until it is settled. `reopen` sets it a task."""

    def __init__(self, network: Network, semantics: Semantics, longest_horizon: int) -> None:
        self._random = Random(0)
        self._map = TollMap(network, semantics, longest_horizon, self._random)
        self.horizon = self.longest_horizon = longest_horizon
        self.routes: dict[int, Route] = {}
        self._replans = 0  # since it was reopened
        self._footprints: dict[int, Footprint] = {}
        self._blocked_by: dict[int, set[int]] = {}
        self._present = np.zeros(self._map.slot_count, np.float32)
        self._history = np.zeros(self._map.slot_count, np.float32)
        self._pair_tolls: list[dict[int, float]] = []
        self._waiting: deque[int] = deque()

    @property
    def is_settled(self) -> bool:
        return not self._waiting

    def reopen(self, routes: Mapping[int, Route], horizon: int) -> None:
        """Begins anew from those of the valid routes that fit the horizon, which is at least every distance."""
        network = self._map.network
        kept = {agent: route for agent, route in routes.items() if route[-1].arrive <= horizon}
        for agent in [agent for agent, route in self.routes.items() if kept.get(agent) != route]:
            self._remove(agent)
        for agent in kept.keys() - self.routes.keys():
            self._add(agent, kept[agent])
        self.horizon, self._replans = horizon, 0
        self._history[:] = 0
        self._pair_tolls = [{} for _ in network.agents]
        self._waiting = deque(sorted(set(network.agents) - kept.keys(), key=network.distance, reverse=True))

    def replan_one(self) -> None:
        """Replans the next agent that collides or has no route, if there is one."""
        while self._waiting:
            agent = self._waiting.popleft()
            if agent not in self.routes:
                self._replan(agent)
                return
            if collisions := self._collisions(agent):
                self._raise_tolls(agent, collisions)
                self._remove(agent)
                self._replan(agent)
                return

    def _replan(self, agent: int) -> None:
        tolls = self._present + self._history
        for other, toll in self._pair_tolls[agent].items():
            tolls[self._footprints[other].blocks] += toll
        self._add(agent, self._map.cheapest_route(agent, tolls, self.horizon))
        if rivals := list(self._collisions(agent)):
            self._random.shuffle(rivals)
            self._waiting += [other for other in (*rivals, agent) if other not in self._waiting]
        self._replans += 1
        if self._replans % _REPLANS_TO_HALVE == 0:  # old collisions say little about the routes of now
            self._history /= 2
            self._pair_tolls = [{other: toll / 2 for other, toll in own.items()} for own in self._pair_tolls]

    def _collisions(self, agent: int) -> dict[int, set[int]]:
        """The slots at which it collides, by the other agent."""
        needs, blocks = self._footprints[agent]
        contested = needs[self._present[needs] > _BLOCKED * (needs == blocks)].tolist()
        return {
            other: blocked.intersection(contested)
            for other, blocked in self._blocked_by.items()
            if other != agent and not blocked.isdisjoint(contested)
        }

    def _raise_tolls(self, agent: int, collisions: Mapping[int, set[int]]) -> None:
        slots = [slot for own in collisions.values() for slot in own]
        self._history[[*slots, *self._map.opposites(slots)]] += _CONTESTED
        for other in collisions:
            toll = self._pair_tolls[agent].get(other, 0) + _PAIR
            self._pair_tolls[agent][other] = self._pair_tolls[other][agent] = toll

    def _add(self, agent: int, route: Route) -> None:
        self.routes[agent] = route
        self._footprints[agent] = footprint = self._map.footprint(route)
        self._blocked_by[agent] = set(footprint.blocks.tolist())
        self._present[footprint.blocks] += _BLOCKED

    def _remove(self, agent: int) -> None:
        del self.routes[agent], self._blocked_by[agent]
        self._present[self._footprints.pop(agent).blocks] -= _BLOCKED
