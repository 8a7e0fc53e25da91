"""The shape of an event graph: its cover, its rotations and its critical path."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence

from mapfviz.model.order import Constraint, Event
from mapfviz.model.schedule import Arrivals


def _numbered(constraints: Sequence[Constraint]) -> tuple[list[Event], list[tuple[int, int]], list[list[int]]]:
    """The events, each edge by their numbers, and each event's successors."""
    numbers: dict[Event, int] = {}
    number = numbers.setdefault
    edges = [(number(edge.source, len(numbers)), number(edge.target, len(numbers))) for edge in constraints]
    successors: list[list[int]] = [[] for _ in numbers]
    for source, target in edges:
        successors[source].append(target)
    return list(numbers), edges, successors


def _groups(successors: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """The strongly connected components, each after all that it leads to (Tarjan, 1972).

    With networkx, this and `cover` took most of the time in which a large plan opens.
    """
    done = len(successors) + 1
    low = [0] * len(successors)
    open_nodes: list[int] = []
    for root in range(len(successors)):
        stack = [] if low[root] else [(root, iter(successors[root]), 1)]
        if stack:
            open_nodes.append(root)
            low[root] = 1
        while stack:
            node, unvisited, position = stack[-1]
            for other in unvisited:
                if not low[other]:
                    open_nodes.append(other)
                    low[other] = len(open_nodes)
                    stack.append((other, iter(successors[other]), len(open_nodes)))
                    break
                low[node] = min(low[node], low[other])
            else:
                stack.pop()
                if low[node] < position:
                    low[stack[-1][0]] = min(low[stack[-1][0]], low[node])
                    continue
                group, open_nodes[position - 1 :] = open_nodes[position - 1 :], []
                for member in group:
                    low[member] = done
                yield group


def cover(constraints: Sequence[Constraint]) -> list[Constraint]:
    """The edges that no chain of other edges implies. Events on a cycle count as one, and keep their edges."""
    events, edges, successors = _numbered(constraints)
    groups = list(_groups(successors))
    group_of = [0] * len(events)
    onward: list[set[int]] = []
    for index, group in enumerate(groups):
        for member in group:
            group_of[member] = index
        onward.append({group_of[other] for member in group for other in successors[member]} - {index})
    last_reader = {successor: index for index, each in enumerate(onward) for successor in each}
    later: dict[int, int] = {}  # sets of groups, as bits
    implied: set[tuple[int, int]] = set()
    for index, each in enumerate(onward):
        indirect = direct = 0
        for successor in each:
            indirect |= later.pop(successor) if last_reader[successor] == index else later[successor]
            direct |= 1 << successor
        if indirect & direct:
            implied.update((index, successor) for successor in each if indirect >> successor & 1)
        later[index] = indirect | direct
    return [edge for edge, (u, v) in zip(constraints, edges, strict=True) if (group_of[u], group_of[v]) not in implied]


def rotations(constraints: Iterable[Constraint]) -> list[list[Event]]:
    """The groups of moves that make way for each other in a ring, each move named by the event it ends in."""
    events, _, successors = _numbered([edge for edge in constraints if edge.turn])
    # A ring of two is a head-on collision.
    return [sorted(events[member] for member in group) for group in _groups(successors) if len(group) > 2]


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
