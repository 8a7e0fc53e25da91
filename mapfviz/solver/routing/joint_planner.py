"""Says where the search through joint states is worth its while, and turns its plans into routes."""

from collections.abc import Sequence
from functools import cached_property
from math import perm
from typing import TYPE_CHECKING

from mapfviz.solver.graph.agent_states import AgentState, AgentStates, states_of_all
from mapfviz.solver.graph.network import MEGABYTES_FOR_NUMPY, Network
from mapfviz.solver.routing.reservations import Route, Stay
from mapfviz.solver.settings import Settings

if TYPE_CHECKING:
    from mapfviz.solver.graph.joint_search import JointSearch

JOINT_SEARCH = "a search through the joint states of all agents"

_SMALL_MAP = 40  # vertices, on which even many agents have few ways to move
_MOST_PLACEMENTS = 10**10
_FEW_STATES = 50_000_000  # by an estimate that is often a hundred times too high
_DENSE = 0.6


class JointPlanner:
    """The search through joint states for one objective. Where it is out of place, it finds and proves nothing.

    No plan within the settings' horizon costs less than `lower`. `best` are the best routes that it has found.
    """

    def __init__(self, network: Network, settings: Settings, *, by_sum: bool) -> None:
        self._network, self._settings, self._by_sum = network, settings, by_sum
        self.lower = 0
        self.best: dict[int, Route] | None = None

    @cached_property
    def _agents(self) -> list[AgentStates]:
        network, vertices = self._network, len(self._network.names)
        is_small = vertices <= _SMALL_MAP or perm(vertices, len(network.agents)) <= _MOST_PLACEMENTS
        if not is_small or self._settings.memory_limit <= MEGABYTES_FOR_NUMPY:
            return []
        return states_of_all(network, self._settings.conflicts, network.agents, may_finish=self._by_sum)

    @property
    def has_few_states(self) -> bool:
        """Whether a proof is likely within seconds."""
        if perm(len(self._network.names), len(self._network.agents)) > _FEW_STATES:
            return False  # without listing each agent's states
        sizes = [len(agent.states) for agent in self._agents]
        return bool(sizes) and perm(max(*sizes, len(sizes)), len(sizes)) <= _FEW_STATES

    @property
    def is_quick(self) -> bool:
        """Whether a good plan is likely at once: among few states, or in a puzzle, where distances guide well."""
        vertices = len(self._network.names)
        is_puzzle = len(self._network.agents) >= _DENSE * vertices
        return vertices <= _SMALL_MAP and (is_puzzle or self.has_few_states)

    @cached_property
    def _search(self) -> "JointSearch":
        from mapfviz.solver.graph.joint_search import JointSearch  # NumPy takes long to load

        megabytes = self._settings.memory_limit - MEGABYTES_FOR_NUMPY
        return JointSearch(self._agents, by_sum=self._by_sum, horizon=self._settings.horizon, megabytes=megabytes)

    def better_than(self, cost: int | None, work: int) -> dict[int, Route] | None:
        """Goes on for so many rows of work, and gives new routes if they cost less."""
        if not self._agents:
            return None
        before = self._search.best
        self._search.run(work, cost)
        self.lower = self._search.lower
        if self._search.best is before:
            return None
        self.best = dict(enumerate(map(_route, zip(*self._search.best, strict=True))))
        return self.best


def _route(states: Sequence[AgentState]) -> Route:
    """From one agent's state at each time."""
    route: Route = []
    for time, state in enumerate(states):
        if state.to_go:
            continue
        if route and route[-1].vertex == state.vertex:
            route[-1] = route[-1]._replace(depart=time)
        else:
            route.append(Stay(state.vertex, time, time))
    return route
