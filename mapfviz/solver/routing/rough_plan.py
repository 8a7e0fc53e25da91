"""Any valid plan, found quickly and without clingo, as a suggestion where better ones are hard to come by.

Routes are planned as if every edge took one step, and `closed_up` then fits their order to the real durations. A plan
that needs the durations, such as one with two agents on one long edge, is never found here.
"""

from mapfviz.model.semantics import FOLLOW, SWAP, Semantics
from mapfviz.solver.feasibility.pebble_motion import obstacle
from mapfviz.solver.graph.network import Network
from mapfviz.solver.routing.hastening import hastened_in_steps
from mapfviz.solver.routing.lacam import Lacam
from mapfviz.solver.routing.lns import LnsPlanner
from mapfviz.solver.routing.reservations import Lanes, Route, makespan_of, sum_of_costs
from mapfviz.solver.routing.timetable import Moves, moves_between, moves_in, timetable

SEARCHED = "a search through placements (LaCAM)"
CONSTRUCTED = "a construction that brings the agents home one by one"
MARSHALLED = "a search through the orders of the agents on narrow tracks"
LARGEST_PUZZLE = 60  # vertices, up to which the construction is quick and may beat the search

_MOST_MARSHALLED, _MOST_JUNCTIONS = 10, 4
_PATIENCE = 30
_FIRST_AGENT_STEPS = 40_000
_STEPS_PER_DISTANCE = 20
_CUBED_VERTICES_PER_STEP = 500
_SHORTENING_WORK = 20_000  # replanned agents times steps


def _in_steps(network: Network, semantics: Semantics) -> Semantics:
    """Agents rotate only if the real durations allow it."""
    return SWAP if semantics.safety_period(network.shortest) < network.shortest else FOLLOW


def step_planner(network: Network, semantics: Semantics, steps: int | None = None) -> LnsPlanner:
    """A planner that has repaired and straightened its routes, as if every edge took one step."""
    unit = network.in_steps()
    horizon = 2 * unit.longest_distance + 4 if steps is None else max(steps, unit.longest_distance)
    planner = LnsPlanner(Lanes(unit, _in_steps(network, semantics)), horizon)
    planner.repair(_PATIENCE)
    planner.straighten()
    return planner


class RoughPlanner:
    """A search for any valid routes, by marshalling, LaCAM or the construction. `method` says which found them.

    Each call of `routes` works twice as long as the last.
    """

    def __init__(self, network: Network, semantics: Semantics, seed: int = 0) -> None:
        self.network, self.semantics, self.seed = network.in_steps(), _in_steps(network, semantics), seed
        self.method = SEARCHED
        self._rotations = self.semantics == SWAP
        self._search: Lacam | None = None
        self._steps = 0
        self._has_constructed = False

    def routes(self) -> dict[int, Route] | None:
        """In unit steps. None proves nothing."""
        network, is_first_call = self.network, not self._steps
        least = _FIRST_AGENT_STEPS // max(1, len(network.agents)) + _STEPS_PER_DISTANCE * network.longest_distance
        self._steps = max(least, 2 * self._steps)
        if is_first_call and (marshalled := self._marshalled()):
            self.method = MARSHALLED
            return marshalled
        found = {}
        if searched := self.searched(self._steps):
            found[SEARCHED] = searched
        # The construction's time grows quickly with the map, so the search gets as long before it.
        is_due = self._steps * len(network.agents) >= len(network.names) ** 3 // _CUBED_VERTICES_PER_STEP
        is_rival = network.is_crowded and len(network.names) <= LARGEST_PUZZLE
        if (is_rival or (is_due and not found)) and not self._has_constructed:
            self._has_constructed = True
            if constructed := self.constructed():
                found[CONSTRUCTED] = constructed
        self.method = min(found, key=lambda method: sum_of_costs(found[method]), default=SEARCHED)
        return found.get(self.method)

    def searched(self, steps: int) -> dict[int, Route] | None:
        self._search = self._search or Lacam(self.network, rotations=self._rotations, seed=self.seed)
        placements = self._search.run(steps)
        return self._shortened(moves_between(placements)) if placements else None

    def constructed(self) -> dict[int, Route] | None:
        graph, trips = self.network.two_way_graph, dict(zip(self.network.starts, self.network.goals, strict=True))
        if obstacle(graph, trips, rotations=self._rotations):
            return None
        from mapfviz.solver.routing.construction import Construction  # most solves start sooner without it

        steps = Construction(graph, trips, rotations=self._rotations, seed=self.seed).run()
        return self._shortened(list(moves_in(steps, self.network.starts))) if steps else None

    def _marshalled(self) -> dict[int, Route] | None:
        network = self.network
        junctions = sum(len(links) > 2 for links in network.successors)
        if len(network.agents) > _MOST_MARSHALLED or junctions > _MOST_JUNCTIONS:
            return None
        from mapfviz.solver.routing.marshalling import Yard  # most solves start sooner without it

        steps = Yard(network.two_way_graph).steps(network.starts, network.goals)
        return self._shortened(list(moves_in(steps, network.starts))) if steps else None

    def _shortened(self, moves: list[Moves]) -> dict[int, Route]:
        routes = timetable(moves, self.network.starts, self.semantics.safety_period(1))
        if len(routes) * makespan_of(routes) > _SHORTENING_WORK:
            return routes
        return hastened_in_steps(Lanes(self.network, self.semantics), routes, _SHORTENING_WORK)


def routes_in_steps(network: Network, semantics: Semantics) -> dict[int, Route] | None:
    """With few detours, if that comes easily. None proves nothing."""
    if not network.is_crowded:
        planner = step_planner(network, semantics)
        if not planner.colliding:
            return planner.routes
    return RoughPlanner(network, semantics).routes()
