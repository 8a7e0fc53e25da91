"""The editor's operations, each from one problem to the next. frontend/editor/draft.js previews the same ones.

An operation picks an agent by its start, which the browser knows even while a renaming is still on its way.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mapfviz.experiments.generator import add_random_agents
from mapfviz.figures.scene.layout import positions
from mapfviz.figures.scene.map_data import grid_frame
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_VERTICES, require_at_most
from mapfviz.model.problem import Agent, Frame, Problem
from mapfviz.model.terms import Cell, cell_name, neighbours, to_name

_LONGEST_SIDE = 2000


def _frame(problem: Problem) -> Frame:
    if frame := grid_frame(problem):
        return frame
    raise InputError("Only a grid has walls and a size.")


def _without(problem: Problem, gone: set[str]) -> Problem:
    """The problem without these vertices, their edges, and the agents that start or end on them."""
    return Problem(
        tuple(vertex for vertex in problem.vertices if vertex not in gone),
        {edge: duration for edge, duration in problem.edges.items() if gone.isdisjoint(edge)},
        tuple(agent for agent in problem.agents if gone.isdisjoint((agent.start, agent.goal))),
        problem.frame,
        {vertex: point for vertex, point in problem.positions.items() if vertex not in gone},
    )


def _with_cells(problem: Problem, cells: Iterable[Cell]) -> Problem:
    """Each cell that was a wall is joined to its free neighbours in both directions."""
    added = {name: (x, y) for x, y in cells if (name := cell_name(x, y)) not in problem.vertex_set}
    edges = dict(problem.edges)
    for name, (x, y) in added.items():
        for cell in neighbours(x, y):
            if (neighbour := cell_name(*cell)) in added or neighbour in problem.vertex_set:
                edges[name, neighbour] = edges[neighbour, name] = 1
    return replace(problem, vertices=(*problem.vertices, *added), edges=edges)


def _cells_of(frame: Frame) -> Iterator[Cell]:
    for y in range(frame.top, frame.top + frame.height):
        for x in range(frame.left, frame.left + frame.width):
            yield x, y


def _framed(problem: Problem) -> Problem:
    """Keeps the grid from shrinking when its outermost cells turn into walls."""
    return problem if problem.frame == _frame(problem) else replace(problem, frame=_frame(problem))


def paint_walls(problem: Problem, cells: Sequence[Cell]) -> Problem:
    """The brush passes over starts and goals."""
    occupied = {place for agent in problem.agents for place in (agent.start, agent.goal)}
    return _without(_framed(problem), {cell_name(*cell) for cell in cells} - occupied)


def erase_walls(problem: Problem, cells: Sequence[Cell]) -> Problem:
    return _with_cells(_framed(problem), filter(_frame(problem).holds, cells))


def resize(problem: Problem, width: int, height: int) -> Problem:
    """Cuts or extends the grid at the right and the bottom."""
    if not (1 <= width <= _LONGEST_SIDE and 1 <= height <= _LONGEST_SIDE):
        raise InputError(f"The sides of a grid must be from 1 to {_LONGEST_SIDE:,} cells.")
    old = _frame(problem)
    new = old._replace(width=width, height=height)
    kept = _without(problem, {name for name, cell in (problem.cells or {}).items() if not new.holds(cell)})
    extension = width * height - min(width, old.width) * min(height, old.height)
    require_at_most(len(kept.vertices) + extension, MAX_VERTICES, "vertices")
    return _with_cells(replace(kept, frame=new), (cell for cell in _cells_of(new) if not old.holds(cell)))


def _pinned(problem: Problem) -> Problem:
    """Keeps a graph's vertices where they are drawn, although a change would give another layout."""
    return problem if grid_frame(problem) else replace(problem, positions=dict(positions(problem)))


def set_edges(problem: Problem, edges: Sequence[tuple[str, str, int]]) -> Problem:
    """Each entry is a source, a target and a duration. The duration 0 removes the edge."""
    changed = dict(problem.edges)
    for source, target, duration in edges:
        if duration:
            changed[source, target] = duration
        else:
            changed.pop((source, target), None)
    return replace(_pinned(problem), edges=changed)


def place_vertex(problem: Problem, name: str, point: Sequence[float]) -> Problem:
    """Moves the vertex of a graph, or adds it if it is new."""
    is_new = name not in problem.vertex_set
    if problem.cells is not None and not is_new:
        raise InputError(f"The vertex {name} is drawn at the coordinates in its name, so it cannot be moved.")
    vertices = (*problem.vertices, name) if is_new else problem.vertices
    return replace(problem, vertices=vertices, positions={**positions(problem), name: (point[0], point[1])})


def remove_vertex(problem: Problem, name: str) -> Problem:
    return _without(_pinned(problem), {name})


def _name_for(label: str) -> str:
    if not label.strip():
        raise InputError("A name cannot be empty.")
    return to_name(label.strip())


def rename_vertex(problem: Problem, name: str, label: str) -> Problem:
    new_name = _name_for(label)
    if new_name != name and new_name in problem.vertex_set:
        raise InputError(f"There is already a vertex {new_name}.")

    def renamed(vertex: str) -> str:
        return new_name if vertex == name else vertex

    return Problem(
        tuple(map(renamed, problem.vertices)),
        {(renamed(source), renamed(target)): duration for (source, target), duration in problem.edges.items()},
        tuple(Agent(agent.name, renamed(agent.start), renamed(agent.goal)) for agent in problem.agents),
        positions={renamed(vertex): point for vertex, point in positions(problem).items()},
    )


def add_agent(problem: Problem, name: str, start: str, goal: str) -> Problem:
    return problem.with_agents((*problem.agents, Agent(name, start, goal)))


def _changed_agent(problem: Problem, at: str, **changes: str) -> Problem:
    agents = tuple(agent._replace(**changes) if agent.start == at else agent for agent in problem.agents)
    return problem.with_agents(agents)


def move_agent(problem: Problem, at: str, role: str, vertex: str) -> Problem:
    """`role` is `start` or `goal`."""
    return _changed_agent(problem, at, **{role: vertex})


def rename_agent(problem: Problem, at: str, label: str) -> Problem:
    name = _name_for(label)
    if any(agent.name == name and agent.start != at for agent in problem.agents):
        raise InputError(f"There is already an agent {name}.")
    return _changed_agent(problem, at, name=name)


def remove_agents(problem: Problem, starts: Sequence[str]) -> Problem:
    return problem.with_agents(tuple(agent for agent in problem.agents if agent.start not in starts))


_EDITS: Mapping[str, Callable[..., Problem]] = {
    "paint-walls": paint_walls,
    "erase-walls": erase_walls,
    "resize": resize,
    "set-edges": set_edges,
    "place-vertex": place_vertex,
    "remove-vertex": remove_vertex,
    "rename-vertex": rename_vertex,
    "add-agent": add_agent,
    "move-agent": move_agent,
    "rename-agent": rename_agent,
    "remove-agents": remove_agents,
    "random-agents": add_random_agents,
}


def apply_edit(problem: Problem, kind: str, arguments: Mapping[str, Any]) -> Problem:
    return _EDITS[kind](problem, **arguments)
