"""Plans afresh by each of the cheap planners. On a tight map their plans differ widely, also from seed to seed."""

from collections.abc import Iterator
from typing import NamedTuple

from mapfviz.model.semantics import Semantics
from mapfviz.solver.graph.network import Network
from mapfviz.solver.routing.convoys import CONVOYS, in_convoys
from mapfviz.solver.routing.hastening import Table
from mapfviz.solver.routing.reservations import Route, makespan_of, sum_of_costs
from mapfviz.solver.routing.rough_plan import CONSTRUCTED, LARGEST_PUZZLE, SEARCHED, RoughPlanner
from mapfviz.solver.routing.timetable import closed_up

_LACAM_AGENT_STEPS = 3_000


class Candidate(NamedTuple):
    """Valid routes, and in words the method that found them."""

    routes: dict[int, Route]
    method: str

    @property
    def costs(self) -> tuple[int, int]:
        return makespan_of(self.routes), sum_of_costs(self.routes)


def restarts(network: Network, semantics: Semantics, table: Table, seed: int) -> Iterator[Candidate]:
    """The table is empty."""
    if len(routes := in_convoys(network, table, seed)) == len(network.agents):
        yield Candidate(routes, CONVOYS)
    yield from searched_briefly(network, semantics, seed)
    is_due = seed % 4 < 2 and len(network.names) <= LARGEST_PUZZLE  # the construction is slower, and varies less
    if is_due and (constructed := RoughPlanner(network, semantics, seed + 1).constructed()):
        yield Candidate(closed_up(network, semantics, constructed), CONSTRUCTED)


def searched_briefly(network: Network, semantics: Semantics, seed: int) -> Iterator[Candidate]:
    planner = RoughPlanner(network, semantics, seed + 1)  # the first plan may have come from seed 0
    if routes := planner.searched(_LACAM_AGENT_STEPS // len(network.agents)):
        yield Candidate(closed_up(network, semantics, routes), SEARCHED)
