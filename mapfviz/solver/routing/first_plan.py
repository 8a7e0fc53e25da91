"""Makes a first plan look sensible: compares it with what the cheap planners give, and keeps the best.

The effort is small, and shrinks as the makespan comes near the longest shortest path.
"""

from collections.abc import Iterator
from random import Random

from mapfviz.solver.graph.network import Network
from mapfviz.solver.routing.convoys import CONVOYS, MOST_IN_CONVOYS, in_convoys
from mapfviz.solver.routing.hastening import Table
from mapfviz.solver.routing.joint_planner import JOINT_SEARCH, JointPlanner
from mapfviz.solver.routing.reservations import Lanes, Reservations, makespan_of
from mapfviz.solver.routing.restarts import Candidate, searched_briefly
from mapfviz.solver.routing.rough_plan import MARSHALLED
from mapfviz.solver.routing.safe_intervals import SafeIntervals
from mapfviz.solver.routing.squeezing import NEGOTIATED, LaxSqueezer, Squeezer
from mapfviz.solver.settings import Settings

_NEAR, _FAIR, _FAR = 1.15, 1.25, 1.5  # times the lower bound
_CONVOY_SEEDS = 3
# Together these take about as long as starting a solve does.
_JOINT_WORK = 1_300_000
_SQUEEZE_WORK, _REPLANS_PER_AGENT = 32_000_000, 4
# Where a crowd must keep its distance, a rough plan is several times too long. That is worth some seconds, but
# only a part of the time limit, since there is no plan to show yet.
_CROWD_REPLANS_PER_AGENT, _MOST_CROWD_WORK, _CROWD_WORK_PER_SECOND = 6, 2_500_000_000, 60_000_000


class FirstPlan:
    """The comparison for one problem. Without `lanes`, it uses only what is as cheap for any durations."""

    def __init__(self, network: Network, settings: Settings, lanes: Lanes | None = None) -> None:
        self._network, self._settings, self._lanes = network, settings, lanes
        self._joint = JointPlanner(network, settings, by_sum=False)
        self._squeezer, self._lax_squeezer = Squeezer(network, settings), LaxSqueezer(network, settings)
        self._best = Candidate({}, "")

    def best_of(self, given: Candidate) -> Candidate:
        """Its agents may still dawdle."""
        self._best = given
        candidates = self._for_few() if len(given.routes) <= MOST_IN_CONVOYS else self._for_many()
        while not self._is_within(_NEAR) and (tried := next(candidates, None)):
            self._best = min(self._best, tried, key=lambda candidate: candidate.costs)
        return self._best

    @property
    def _makespan(self) -> int:
        return makespan_of(self._best.routes)

    def _aim(self, factor: float) -> int:
        aim, horizon = int(factor * max(self._network.longest_distance, self._joint.lower)), self._settings.horizon
        return aim if horizon is None else min(aim, horizon)

    def _is_within(self, factor: float) -> bool:
        return self._makespan <= self._aim(factor)

    def _for_few(self) -> Iterator[Candidate]:
        network, is_marshalled = self._network, self._best.method == MARSHALLED
        for seed in range(_CONVOY_SEEDS):
            if len(routes := in_convoys(network, self._empty_table(), seed)) == len(network.agents):
                yield Candidate(routes, CONVOYS)
        # Marshalling has found a good order of the agents, and the searches would rarely find a better one.
        if not self._is_within(_FAR) and not is_marshalled:
            yield from searched_briefly(network, self._settings.conflicts, 0)
        work = min(max(_SQUEEZE_WORK, _REPLANS_PER_AGENT * self._work_of_round()), 3 * _SQUEEZE_WORK)
        if self._is_within(_FAR):
            work = _SQUEEZE_WORK // 2
        elif self._lanes and self._joint.is_quick and not is_marshalled:
            work //= 3
            if joint := self._joint.better_than(self._makespan, _JOINT_WORK):
                yield Candidate(joint, JOINT_SEARCH)
        if self._lax_squeezer.differs and not self._is_within(_FAR):
            work //= 2
            if lax := self._lax_squeezer.better_than(self._best.routes, work):
                yield Candidate(lax, NEGOTIATED)
        yield from self._squeezed(work)

    def _for_many(self) -> Iterator[Candidate]:
        if self._lax_squeezer.differs:
            affordable = int(min(_MOST_CROWD_WORK, _CROWD_WORK_PER_SECOND * self._settings.time_limit))
            yield from self._squeezed(min(_CROWD_REPLANS_PER_AGENT * self._work_of_round(), affordable))
        elif self._work_of_round() < _SQUEEZE_WORK:
            yield from self._squeezed(_SQUEEZE_WORK)

    def _squeezed(self, work: int) -> Iterator[Candidate]:
        is_worthwhile = self._lanes and not self._is_within(_FAIR) and work > self._work_of_round()
        if is_worthwhile and (routes := self._squeezer.better_than(self._best.routes, work, self._aim(_NEAR))):
            yield Candidate(routes, NEGOTIATED)

    def _work_of_round(self) -> int:
        """What it takes to replan each agent once."""
        horizon = (self._network.longest_distance + self._makespan) // 2
        return len(self._network.agents) * self._squeezer.work_of_replan(horizon)

    def _empty_table(self) -> Table:
        if self._lanes:
            return Reservations(self._lanes, self._makespan, Random(0))
        return SafeIntervals(self._network, self._settings.conflicts)
