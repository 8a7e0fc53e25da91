"""Improves valid routes for as long as it is asked to, without any proof.

For the sum of costs it follows Li, Chen, Harabor, Stuckey and Koenig, "Anytime Multi-Agent Path Finding via Large
Neighborhood Search", IJCAI 2021.
"""

from collections.abc import Iterator, Mapping
from itertools import count, islice
from random import Random

from mapfviz.solver.routing.convoys import MOST_IN_CONVOYS
from mapfviz.solver.routing.hastening import hastened_in_steps
from mapfviz.solver.routing.lns import LnsPlanner
from mapfviz.solver.routing.reservations import Lanes, Reservations, Route, makespan_of, sum_of_costs
from mapfviz.solver.routing.restarts import restarts
from mapfviz.solver.routing.rough_plan import RoughPlanner
from mapfviz.solver.routing.squeezing import LaxSqueezer, Squeezer
from mapfviz.solver.routing.timetable import closed_up
from mapfviz.solver.settings import Settings

_REPLANS_PER_AGENT = 4
_LEAST_REPLANS = 150
_SEEDS_PER_ROUND = 3
_MOST_WORK = 60_000  # replans times steps in a round
_SQUEEZE_WORK = 60_000_000
_TIGHT = 1.5  # a makespan of so many times the longest distance


class Improver:
    """A search for better routes: by negotiation for the makespan, and by replanning small groups for the sum of costs.

    Neither can always turn a convoy round or untie a tight puzzle, so after a round without gain it also plans afresh,
    with another seed.
    """

    def __init__(self, lanes: Lanes, settings: Settings) -> None:
        self._lanes, self._settings = lanes, settings
        self._is_by_sum = settings.objective == "soc"
        self._cost = sum_of_costs if self._is_by_sum else makespan_of
        self._squeezer, self._lax_squeezer = Squeezer(lanes.network, settings), LaxSqueezer(lanes.network, settings)
        self._planner: LnsPlanner | None = None
        self._seeds = count(1)

    def better_than(self, routes: Mapping[int, Route]) -> dict[int, Route] | None:
        """One round of work. None if it has found nothing better."""
        better = self._cheaper(routes) if self._is_by_sum else self._squeezer.better_than(routes, _SQUEEZE_WORK)
        return better or self._afresh(routes)

    def _cheaper(self, routes: Mapping[int, Route]) -> dict[int, Route] | None:
        if self._planner is None or sum_of_costs(self._planner.routes) > sum_of_costs(routes):
            self._planner = self._planner_for(routes)
        shortened = self._shortened(self._planner)
        return dict(shortened) if sum_of_costs(shortened) < sum_of_costs(routes) else None

    def _afresh(self, routes: Mapping[int, Route]) -> dict[int, Route] | None:
        horizon = self._settings.horizon
        fresh = [found for found in self._fresh_routes(routes) if horizon is None or makespan_of(found) <= horizon]
        if not fresh:
            return None
        best = min(fresh, key=self._cost)
        if self._is_by_sum and len(best) <= MOST_IN_CONVOYS and sum_of_costs(best) < 2 * sum_of_costs(routes):
            best = self._shortened(self._planner_for(hastened_in_steps(self._lanes, best)))
        return best if self._cost(best) < self._cost(routes) else None

    def _planner_for(self, routes: Mapping[int, Route]) -> LnsPlanner:
        return LnsPlanner(self._lanes, self._settings.horizon or makespan_of(routes) * 5 // 4, routes)

    def _shortened(self, planner: LnsPlanner) -> dict[int, Route]:
        replans = max(_LEAST_REPLANS, _REPLANS_PER_AGENT * len(planner.routes))
        for _ in range(max(1, _MOST_WORK // (replans * (planner.table.horizon + 1)))):
            if not planner.shorten(replans) and not planner.shorten(replans // 2):
                break
        return planner.routes

    def _fresh_routes(self, known: Mapping[int, Route]) -> Iterator[dict[int, Route]]:
        network, semantics = self._lanes.network, self._settings.conflicts
        if len(network.agents) <= MOST_IN_CONVOYS:
            for seed in islice(self._seeds, _SEEDS_PER_ROUND):
                table = Reservations(self._lanes, makespan_of(known), Random(seed))
                yield from (found.routes for found in restarts(network, semantics, table, seed))
            yield from self._negotiated(known)
        elif network.is_crowded and (routes := RoughPlanner(network, semantics, next(self._seeds)).routes()):
            yield closed_up(network, semantics, routes)

    def _negotiated(self, known: Mapping[int, Route]) -> Iterator[dict[int, Route]]:
        """On a tight map a better order of the agents is hard to find, and serves both objectives."""
        if makespan_of(known) <= _TIGHT * self._lanes.network.longest_distance:
            return
        if self._lax_squeezer.differs:
            routes = self._lax_squeezer.better_than(known, _SQUEEZE_WORK)
        else:
            routes = self._squeezer.better_than(known, _SQUEEZE_WORK) if self._is_by_sum else None
        if routes:
            yield routes
