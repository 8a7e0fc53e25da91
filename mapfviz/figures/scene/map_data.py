"""A problem as the data that the map view draws (see frontend/common/terrain.js)."""

import hashlib
import json
import weakref
from typing import Any

from mapfviz.figures.palette import agent_colours, agent_tags, colour_number
from mapfviz.figures.scene.layout import positions, vertex_size
from mapfviz.model.problem import Frame, Problem
from mapfviz.model.terms import label_of, neighbours

_MOST_CELLS = 4_000_000
_LONGEST_SIDE = 8_000
_SPARE_COLOURS = 12  # for agents that the editor shows before the server has them

_cache: dict[int, dict[str, Any]] = {}


def map_data(problem: Problem) -> dict[str, Any]:
    """Kept while the problem lives, so do not change it. `id` differs when the terrain does, whatever the agents."""
    if id(problem) not in _cache:
        frame = grid_frame(problem)
        terrain = _grid(problem, frame) if frame else _graph(problem)
        colours, tags = agent_colours(problem), agent_tags(problem)
        agents = [
            {**agent._asdict(), "label": label_of(agent.name), "tag": tags[agent.name], "colour": colours[agent.name]}
            for agent in problem.agents
        ]
        palette = [colour_number(index) for index in range(len(agents) + _SPARE_COLOURS)]
        _cache[id(problem)] = {**terrain, "id": fingerprint(terrain), "agents": agents, "palette": palette}
        weakref.finalize(problem, _cache.pop, id(problem), None)
    return _cache[id(problem)]


def fingerprint(data: object) -> str:
    """Lets the frontend see at a glance that it has drawn this data before."""
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()[:16]


def grid_frame(problem: Problem) -> Frame | None:
    """The frame in which the problem is drawn as a grid. Cells that lie very far apart are drawn as a graph."""
    frame = problem.bounds
    if frame and frame.width * frame.height <= _MOST_CELLS and max(frame.width, frame.height) <= _LONGEST_SIDE:
        return frame
    return None


def _grid(problem: Problem, frame: Frame) -> dict[str, Any]:
    """Lists only the edges that differ from a plain grid's. The duration 0 marks a missing one."""
    cells = problem.cells or {}
    names = {cell: name for name, cell in cells.items()}
    rows = [bytearray(b"#" * frame.width) for _ in range(frame.height)]
    unusual = dict(problem.edges)
    for (x, y), name in names.items():
        rows[y - frame.top][x - frame.left] = ord(".")
        for cell in neighbours(x, y):
            if (neighbour := names.get(cell)) and unusual.setdefault((name, neighbour), 0) == 1:
                del unusual[name, neighbour]
    edges = [[*edge, duration] for edge, duration in unusual.items()]
    return {"kind": "grid", **frame._asdict(), "rows": [row.decode() for row in rows], "edges": edges, "unit": 1}


def _graph(problem: Problem) -> dict[str, Any]:
    places = positions(problem)
    return {
        "kind": "graph",
        "vertices": [[vertex, *places[vertex]] for vertex in problem.vertices],
        "edges": [[*edge, duration] for edge, duration in problem.edges.items()],
        "unit": vertex_size(places),
    }
