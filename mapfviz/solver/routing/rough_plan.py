"""Any valid plan, found quickly and without clingo, as a suggestion where better ones are hard to come by.

Routes are planned as if every edge took one step. Their order fits the real durations too.
"""

from collections.abc import Mapping

from mapfviz.model.order import order_of
from mapfviz.model.plan import Plan, Visit
from mapfviz.model.schedule import earliest_plan
from mapfviz.model.semantics import FOLLOW, SWAP, Semantics
from mapfviz.solver.routing.lns import Guide
from mapfviz.solver.routing.network import Network
from mapfviz.solver.routing.push_and_swap import Move, PushAndSwap
from mapfviz.solver.routing.reservations import Lanes, Route, Stay, makespan_of

_PATIENCE = 30
_SHORTENINGS = 5


def step_guide(network: Network, semantics: Semantics, steps: int | None = None) -> Guide:
    """A guide on unit durations, which rotates agents only if the real durations allow it."""
    unit = network.in_steps()
    may_rotate = semantics.safety_period(network.shortest) < network.shortest
    horizon = 2 * unit.longest_distance + 4 if steps is None else max(steps, unit.longest_distance)
    guide = Guide(Lanes(unit, SWAP if may_rotate else FOLLOW), horizon)
    guide.repair(_PATIENCE)
    guide.straighten()
    return guide


def routes_in_steps(network: Network, semantics: Semantics) -> dict[int, Route] | None:
    """None proves nothing."""
    guide = step_guide(network, semantics)
    if not guide.colliding:
        return guide.routes
    moves = PushAndSwap(network).run()
    if moves is None:
        return None
    routes = _overlapped(network, moves)
    for _ in range(_SHORTENINGS):
        guide = Guide(guide.table.lanes, makespan_of(routes), routes)
        guide.hasten()
        routes = guide.routes
    return routes


def _overlapped(network: Network, moves: list[Move]) -> dict[int, Route]:
    """Each move as early as the agent's own moves and the last one to leave its target allow."""
    routes = {agent: [Stay(start, 0, 0)] for agent, start in enumerate(network.starts)}
    last_left: dict[int, int] = {}
    for agent, source, target in moves:
        here = routes[agent][-1]
        depart = max(here.arrive, last_left.get(target, -1) + 1)
        routes[agent][-1:] = [here._replace(depart=depart), Stay(target, depart + 1, depart + 1)]
        last_left[source] = depart
    return routes


def retimed(network: Network, semantics: Semantics, routes: Mapping[int, Route]) -> dict[int, Route]:
    """The routes in the same order, at the earliest times that the real durations allow."""
    names = [agent.name for agent in network.problem.agents]
    visits = {names[agent]: tuple(Visit(network.names[v], *times) for v, *times in routes[agent]) for agent in routes}
    plan = earliest_plan(network.problem, order_of(Plan(visits)), semantics)
    return {
        agent: [Stay(network.number[vertex], arrive, depart or arrive) for vertex, arrive, depart in plan.visits[name]]
        for agent, name in enumerate(names)
    }
