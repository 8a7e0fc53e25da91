"""Prioritised planning in which the next agent is always the one that loses least time.

An agent that follows another through a door loses little, and one that comes the other way much. So agents pass in
convoys, where a fixed order would have the two sides take turns.

Prioritised planning is from Erdmann and Lozano-Pérez, "On Multiple Moving Objects", Algorithmica 2, 1987.
"""

from heapq import heappop, heappush
from random import Random

from mapfviz.solver.graph.network import Network
from mapfviz.solver.routing.hastening import Table
from mapfviz.solver.routing.reservations import Route

CONVOYS = "prioritised planning in convoys"
MOST_IN_CONVOYS = 40  # agents, since each may be planned once for every other


def in_convoys(network: Network, table: Table, seed: int) -> dict[int, Route]:
    """Fills an empty table, and leaves out the agents that find no way. Each seed favours other agents."""
    random = Random(seed)
    haste = random.random() if seed else 0  # how far a long way to go makes up for lost time
    luck = [random.random() * (2 * network.shortest if seed else 0) for _ in network.agents]

    def rank(agent: int, arrival: int) -> tuple[float, int, int]:
        distance = network.distance(agent)
        return arrival - distance - haste * distance + luck[agent], -distance, agent

    # Ranks only grow as the table fills, so only the agent that seems best is planned anew.
    waiting = sorted(rank(agent, network.distance(agent)) for agent in network.agents)
    while waiting:
        agent = heappop(waiting)[-1]
        if (route := table.earliest_route(agent)) is None:
            continue
        if waiting and waiting[0][0] < (now := rank(agent, route[-1].arrive))[0]:
            heappush(waiting, now)
        else:
            table.add(agent, route)
    return table.routes
