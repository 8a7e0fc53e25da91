"""The shape of an event graph: its cover, its rotations and its critical path."""

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence

import networkx as nx

from mapfviz.model.order import Constraint, Event
from mapfviz.model.schedule import Arrivals


def _graph(constraints: Iterable[Constraint]) -> "nx.DiGraph[Event]":
    return nx.DiGraph((edge.source, edge.target) for edge in constraints)


def cover(constraints: Sequence[Constraint]) -> list[Constraint]:
    """The edges that no chain of other edges implies. Events on a cycle count as one, and keep their edges."""
    groups = nx.condensation(_graph(constraints))
    group_of = groups.graph["mapping"]
    last_first = list(nx.topological_sort(groups))[::-1]
    # Sets of later groups as bits: networkx's transitive_reduction needs minutes for 20,000 events.
    bit = {group: index for index, group in enumerate(last_first)}
    unread = dict(groups.in_degree)
    later: dict[int, int] = {}
    implied: set[tuple[int, int]] = set()
    for group in last_first:
        indirect = direct = 0
        for successor in groups[group]:
            indirect |= later[successor]
            direct |= 1 << bit[successor]
            unread[successor] -= 1
            if not unread[successor]:
                del later[successor]
        implied.update((group, successor) for successor in groups[group] if indirect >> bit[successor] & 1)
        later[group] = indirect | direct
    return [edge for edge in constraints if (group_of[edge.source], group_of[edge.target]) not in implied]


def rotations(constraints: Iterable[Constraint]) -> list[list[Event]]:
    """The groups of moves that make way for each other in a ring, each move named by the event it ends in."""
    turns = _graph(edge for edge in constraints if edge.turn)
    # A ring of two is a head-on collision.
    return [sorted(group) for group in nx.strongly_connected_components(turns) if len(group) > 2]


def critical_path(constraints: Iterable[Constraint], arrivals: Arrivals) -> list[Constraint]:
    """A chain of edges without slack that ends in the last arrival, traced back as far as it goes."""
    tight: dict[Event, list[Constraint]] = defaultdict(list)
    for edge in constraints:
        if arrivals[edge.source] + edge.gap == arrivals[edge.target]:
            tight[edge.target].append(edge)
    if not arrivals:
        return []
    last = max(arrivals, key=arrivals.__getitem__)
    onward: dict[Event, Constraint | None] = {last: None}
    frontier = deque([last])
    while frontier:
        for edge in tight[frontier.popleft()]:
            if edge.source not in onward:
                onward[edge.source] = edge
                frontier.append(edge.source)
    path = []
    event = min(onward, key=arrivals.__getitem__)
    while step := onward[event]:
        path.append(step)
        event = step.target
    return path
