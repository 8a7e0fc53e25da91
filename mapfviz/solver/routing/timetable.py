"""Turns steps into routes, without needless round trips and with each move as early as its turn allows."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

from mapfviz.model.order import order_of
from mapfviz.model.plan import Plan, Visit
from mapfviz.model.schedule import earliest_plan
from mapfviz.model.semantics import Semantics
from mapfviz.solver.graph.network import Network
from mapfviz.solver.routing.pibt import Placement
from mapfviz.solver.routing.reservations import Route, Stay
from mapfviz.solver.routing.shunting import Step

Moves = dict[int, tuple[int, int]]
"""Moves that happen at once: the agent and its target, by the vertex that it leaves."""

_MOST_PASSES = 6


def moves_between(placements: Sequence[Placement]) -> list[Moves]:
    return [
        {here: (agent, there) for agent, (here, there) in enumerate(zip(before, after, strict=True)) if here != there}
        for before, after in pairwise(placements)
    ]


def moves_in(steps: Iterable[Step], starts: Sequence[int]) -> Iterator[Moves]:
    standing = {vertex: agent for agent, vertex in enumerate(starts)}
    for step in steps:
        moves = {source: (standing.pop(source), target) for source, target in step}
        standing |= {target: agent for agent, target in moves.values()}
        yield moves


def moves_of(routes: Mapping[int, Route]) -> list[Moves]:
    by_time: dict[int, Moves] = {}
    for agent, route in routes.items():
        for here, there in pairwise(route):
            by_time.setdefault(here.depart, {})[here.vertex] = agent, there.vertex
    return [by_time[time] for time in sorted(by_time)]


def _drop_round_trips(layers: Sequence[Moves], agents: int) -> bool:
    """An agent need not leave a vertex that nobody enters before it is back. Returns whether any did."""
    trails: list[list[tuple[int, int]]] = [[] for _ in range(agents)]
    last_exit: dict[int, tuple[int, int]] = {}
    has_dropped = False
    for time, moves in enumerate(layers):
        for source, (agent, _) in moves.items():
            last_exit[source] = agent, time
            trails[agent].append((time, source))
        for agent, target in list(moves.values()):
            leaver, left = last_exit.get(target, (-1, 0))
            if leaver == agent and target in layers[left]:
                trail, has_dropped = trails[agent], True
                while trail and trail[-1][0] >= left:
                    when, source = trail.pop()
                    del layers[when][source]
    return has_dropped


def timetable(layers: Sequence[Moves], starts: Sequence[int], gap: int) -> dict[int, Route]:
    """An agent sets out for a vertex `gap` steps after the last one there has set out. `layers` get changed."""
    for _ in range(_MOST_PASSES):
        if not _drop_round_trips(layers, len(starts)):
            break
    visits = [[(start, 0)] for start in starts]
    open_from: dict[int, int] = {}
    for moves in layers:
        while moves:
            # A line of agents, each of which waits for the next; in a ring, all wait for each other.
            first, move = moves.popitem()
            line = [(first, *move)]
            while (ahead := line[-1][2]) in moves:
                line.append((ahead, *moves.pop(ahead)))
            together = max(visits[agent][-1][1] for _, agent, _ in line) if ahead == first else 0
            for source, agent, target in reversed(line):
                depart = max(visits[agent][-1][1], together, open_from.get(target, 0))
                open_from[source] = depart + gap
                visits[agent].append((target, depart + 1))
    return {
        agent: [*(Stay(v, arrive, then - 1) for (v, arrive), (_, then) in pairwise(own)), Stay(*own[-1], own[-1][1])]
        for agent, own in enumerate(visits)
    }


def closed_up(network: Network, semantics: Semantics, routes: Mapping[int, Route]) -> dict[int, Route]:
    """The routes in the same order, at the earliest times that the real durations and safety periods allow."""
    if network.longest == 1:
        return timetable(moves_of(routes), network.starts, semantics.safety_period(1))
    return retimed(network, semantics, routes)


def retimed(network: Network, semantics: Semantics, routes: Mapping[int, Route]) -> dict[int, Route]:
    """Like `closed_up`, for routes that were planned under other rules. Raises DeadlockError if their order fails."""
    return routes_of(network, earliest_plan(network.problem, order_of(plan_of(network, routes)), semantics))


def plan_of(network: Network, routes: Mapping[int, Route]) -> Plan:
    visits = {}
    for agent, route in routes.items():
        *passed, last = (Visit(network.names[vertex], arrive, depart) for vertex, arrive, depart in route)
        visits[network.problem.agents[agent].name] = (*passed, last._replace(depart=None))
    return Plan(visits)


def routes_of(network: Network, plan: Plan) -> dict[int, Route]:
    return {
        agent: [Stay(network.number[vertex], arrive, depart or arrive) for vertex, arrive, depart in plan.visits[name]]
        for agent, (name, _, _) in enumerate(network.problem.agents)
    }
