"""Lowers the makespan of valid routes, by negotiations at ever shorter horizons."""

from collections.abc import Mapping
from dataclasses import replace
from math import isqrt
from typing import TYPE_CHECKING

from mapfviz.model.schedule import DeadlockError
from mapfviz.model.semantics import SWAP
from mapfviz.solver.graph.network import MEGABYTES_FOR_NUMPY, Network
from mapfviz.solver.routing.reservations import Route, makespan_of
from mapfviz.solver.routing.timetable import closed_up, retimed
from mapfviz.solver.settings import Settings

if TYPE_CHECKING:
    from mapfviz.solver.routing.negotiation import Negotiation

NEGOTIATED = "a negotiation among the agents"

_SMALL_STEP = 0.98
_LEAP_PATIENCE, _STEP_PATIENCE = 5, 100  # replans for each agent
_MOST_TOLLS, _TOLLS_PER_MEGABYTE = 16_000_000, 10_000
# Work is counted in the tolls that replans look up. The rest of the effort is worth so many of those.
_WORK_PER_REPLAN, _WORK_PER_UNIT = 16_000, 1_400
_WORK_PER_MOVE, _WORK_PER_SLOW_MOVE = 4_000, 16_000  # to close up the timetable


class Squeezer:
    """The search for one problem. It finds nothing where the tolls would not fit the memory.

    It leaps halfway to the lower bound while that succeeds quickly, and then goes in small steps. When one of those
    takes too long, it leaps again with twice the patience.
    """

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network, self._semantics = network, settings.conflicts
        ways = 1 + max(map(len, network.predecessors), default=0)
        period = settings.conflicts.safety_period(network.longest)
        slots_per_step = 1 + period + (network.longest if period < network.longest else 0)
        self._tolls_per_unit = len(network.names) * ways * slots_per_step
        self._most_tolls = min(_MOST_TOLLS, (settings.memory_limit - MEGABYTES_FOR_NUMPY) * _TOLLS_PER_MEGABYTE)
        self._negotiation: Negotiation | None = None
        self._best: Mapping[int, Route] = {}
        self._is_leaping, self._patience, self._replans_left = True, 1, 0

    def work_of_replan(self, horizon: int) -> int:
        return _WORK_PER_REPLAN + horizon * (_WORK_PER_UNIT + self._tolls_per_unit)

    def better_than(self, routes: Mapping[int, Route], work: int, enough: int = 0) -> dict[int, Route] | None:
        """Goes on where it stopped, for so much work or until the makespan is at most `enough`."""
        if not self._best or makespan_of(routes) < makespan_of(self._best):
            self._best, self._replans_left = routes, 0
        enough = max(enough, self._network.longest_distance)
        while work > 0 and makespan_of(self._best) > enough:
            if (negotiation := self._negotiation if self._replans_left else self._reopened()) is None:
                break
            work -= self._replan_one(negotiation)
        return dict(self._best) if makespan_of(self._best) < makespan_of(routes) else None

    def _replan_one(self, negotiation: "Negotiation") -> int:
        """Returns the work that it has done."""
        negotiation.replan_one()
        self._replans_left -= 1
        work = self.work_of_replan(negotiation.horizon)
        if negotiation.is_settled:
            self._best, self._replans_left = closed_up(self._network, self._semantics, negotiation.routes), 0
            moves = sum(map(len, self._best.values()))
            work += moves * (_WORK_PER_MOVE if self._network.longest == 1 else _WORK_PER_SLOW_MOVE)
        elif not self._replans_left:
            self._is_leaping = not self._is_leaping
            if self._is_leaping:
                self._patience *= 2
        return work

    def _reopened(self) -> "Negotiation | None":
        makespan, least = makespan_of(self._best), self._network.longest_distance
        small_step = max(least, int(makespan * _SMALL_STEP))
        horizon = min(isqrt(least * makespan), small_step) if self._is_leaping else small_step
        if self._negotiation is None or self._negotiation.longest_horizon < horizon:
            if (horizon + 1) * self._tolls_per_unit > self._most_tolls:
                return None
            from mapfviz.solver.routing.negotiation import Negotiation  # NumPy takes long to load

            self._negotiation = Negotiation(self._network, self._semantics, horizon)
        self._negotiation.reopen(self._best, horizon)
        self._is_leaping = horizon < small_step
        patience = self._patience * (_LEAP_PATIENCE if self._is_leaping else _STEP_PATIENCE)
        self._replans_left = patience * len(self._best)
        return self._negotiation


class LaxSqueezer:
    """Squeezes as if every edge took one step and nobody kept a distance, and then restores the real times.

    Such plans are much shorter, so the agents find a better order sooner. `differs` is false where those are the real
    rules, and it then finds nothing.
    """

    def __init__(self, network: Network, settings: Settings) -> None:
        self._network, self._settings = network, settings
        self.differs = network.longest > 1 or settings.conflicts.safety_period(1) > 0
        self._squeezer: Squeezer | None = None
        self._lax_routes: Mapping[int, Route] = {}

    def better_than(self, routes: Mapping[int, Route], work: int) -> dict[int, Route] | None:
        if not self.differs:
            return None
        try:
            if self._squeezer is None:
                problem = self._network.problem
                lax = Network(replace(problem, edges=dict.fromkeys(problem.edges, 1)))
                self._lax_routes = retimed(lax, SWAP, routes)
                self._squeezer = Squeezer(lax, replace(self._settings, conflicts=SWAP))
            if (shorter := self._squeezer.better_than(self._lax_routes, work)) is None:
                return None
            self._lax_routes = shorter
            real = retimed(self._network, self._settings.conflicts, shorter)
        except DeadlockError:  # a ring of agents turns at once, which only one set of rules allows
            return None
        return real if makespan_of(real) < makespan_of(routes) else None
