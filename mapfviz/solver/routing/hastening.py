"""Takes the dawdling out of valid routes.

In the end no agent can arrive sooner with all others unchanged, and each waits only where it cannot go on.
"""

from collections.abc import Callable, Mapping
from random import Random
from typing import Protocol

from mapfviz.model.semantics import Semantics
from mapfviz.solver.graph.network import Network
from mapfviz.solver.routing.reservations import Lanes, Reservations, Route, makespan_of
from mapfviz.solver.routing.timetable import closed_up

HASTENED = "replanning one agent at a time"

# Work adds up the table's effort for each route that is replanned.
_MOST_WORK = 1_000_000
_LEAST_WORK, _WORK_PER_SECOND = 50_000, 15_000
_TIDYING_WORK = 4_000


class Table(Protocol):
    """Routes that a further one can be planned around: `Reservations` or `SafeIntervals`."""

    routes: dict[int, Route]

    def add(self, agent: int, route: Route) -> None: ...

    def remove(self, agent: int) -> Route: ...

    def earliest_route(self, agent: int, latest: int | None = None) -> Route | None: ...

    def effort(self, route: Route) -> int: ...


def affordable_work(time_limit: float) -> int:
    """A plan of hundreds of agents is better shown with some dawdling than not at all."""
    return int(min(_MOST_WORK, max(_LEAST_WORK, _WORK_PER_SECOND * time_limit)))


def hastened(
    network: Network,
    semantics: Semantics,
    routes: Mapping[int, Route],
    table: Table,
    *,
    is_allowed: Callable[[Mapping[int, Route]], bool] = lambda routes: True,
    most_work: int = _MOST_WORK,
) -> dict[int, Route]:
    """Takes turns at closing up the timetable, and at replanning each agent in the table, which is empty at first.

    The first passes also take routes that are as soon with fewer moves. In a crowd, those would keep coming for long.
    """
    routes, work = closed_up(network, semantics, routes), 0
    while late := [agent for agent, route in routes.items() if route[-1].arrive > network.distance(agent)]:
        is_tidying = work < _TIDYING_WORK
        work += sum(table.effort(routes[agent]) for agent in late)
        if work > most_work:
            break
        _update(table, routes)
        gains = [_hasten(table, agent, is_allowed, is_tidying=is_tidying) for agent in late]
        if not any(gains):
            break
        routes = closed_up(network, semantics, table.routes)
    return routes


def hastened_in_steps(lanes: Lanes, routes: Mapping[int, Route], most_work: int = _MOST_WORK) -> dict[int, Route]:
    """For routes whose time units are few enough to count."""
    table = Reservations(lanes, makespan_of(routes), Random(0))
    return hastened(lanes.network, lanes.semantics, routes, table, most_work=most_work)


def _update(table: Table, routes: Mapping[int, Route]) -> None:
    for agent, route in routes.items():
        if agent in table.routes and table.routes[agent][:-1] != route[:-1]:
            table.remove(agent)
        if agent not in table.routes:
            table.add(agent, route)


def _hasten(table: Table, agent: int, is_allowed: Callable[[Mapping[int, Route]], bool], *, is_tidying: bool) -> bool:
    """Gives the agent a better route, if it finds one."""
    old = table.remove(agent)
    new = table.earliest_route(agent, old[-1].arrive - (0 if is_tidying else 1)) or old
    is_better = (new[-1].arrive, len(new)) < (old[-1].arrive, len(old)) and is_allowed({**table.routes, agent: new})
    table.add(agent, new if is_better else old)
    return is_better
