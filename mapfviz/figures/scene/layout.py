"""Where vertices are drawn. x runs to the right and y downwards."""

from collections.abc import Mapping
from functools import lru_cache
from math import dist
from statistics import median

import networkx as nx
import numpy as np

from mapfviz.model.problem import Edge, Problem

Point = tuple[float, float]

_EDGE_LENGTH = 2.0
_PIVOTS = 12
_MOST_FOR_SPRINGS = 499  # above this, networkx needs SciPy
_SAMPLE = 200


def positions(problem: Problem) -> Mapping[str, Point]:
    """A grid's cells, or else the problem's own positions, completed by a layout that is the same on every run."""
    if problem.cells is not None:
        return problem.cells
    known = {vertex: problem.positions[vertex] for vertex in problem.vertices if vertex in problem.positions}
    if len(known) == len(problem.vertices):
        return known
    laid_out = _layout(problem.vertices, tuple(problem.edges))
    if not known:
        return laid_out
    # The user's vertices stay where they are, and the others go beside them.
    step = vertex_size(known)
    left = max(x for x, _ in known.values()) + _EDGE_LENGTH * step
    top = min(y for _, y in known.values())
    return {vertex: known.get(vertex, (left + x * step, top + y * step)) for vertex, (x, y) in laid_out.items()}


def vertex_size(places: Mapping[str, Point]) -> float:
    """The room that a vertex of a graph has: half the usual distance to its nearest neighbour."""
    points = np.unique(np.array(list(places.values()), dtype=float), axis=0)
    if len(points) < 2:
        return 1.0
    sample = points[:: max(1, len(points) // _SAMPLE)]
    nearest = [np.partition(np.hypot(*(points - point).T), 1)[1] for point in sample]
    return float(median(nearest)) / _EDGE_LENGTH


@lru_cache(maxsize=8)
def _layout(vertices: tuple[str, ...], edges: tuple[Edge, ...]) -> dict[str, Point]:
    graph: nx.Graph[str] = nx.Graph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from(edges)
    # Springs would let separate parts drift apart, so they are chained for the layout.
    nx.add_path(graph, [min(part) for part in nx.connected_components(graph)])
    if len(graph) < 3:
        return {vertex: (index * _EDGE_LENGTH, 0.0) for index, vertex in enumerate(vertices)}
    points = _rough_layout(graph)
    if len(graph) <= _MOST_FOR_SPRINGS:
        start = {vertex: tuple(point) for vertex, point in zip(vertices, points, strict=True)}
        sprung = nx.spring_layout(graph, k=1, pos=start, iterations=200, seed=0)
        points = _principal_axes(np.array([sprung[vertex] for vertex in vertices]))
    across, down = np.ptp(points, axis=0)
    points[:, 1] *= np.clip(across / max(down, 1e-9) / 1.2, 1, 1.7)  # panels are about square
    placed = dict(zip(vertices, (points - points.min(axis=0)).tolist(), strict=True))
    scale = _EDGE_LENGTH / median(dist(placed[source], placed[target]) for source, target in graph.edges)
    return {vertex: (round(x * scale, 3), round(y * scale, 3)) for vertex, (x, y) in placed.items()}


def _rough_layout(graph: "nx.Graph[str]") -> np.ndarray:
    """Untangles the graph in linear time, by projecting the distances from a few far-apart vertices to a plane."""
    vertices = list(graph)
    columns = []
    nearest = np.full(len(vertices), np.inf)
    for _ in range(min(_PIVOTS, len(vertices))):
        lengths = nx.single_source_shortest_path_length(graph, vertices[int(nearest.argmax())])
        columns.append(np.array([lengths[vertex] for vertex in vertices], dtype=float))
        nearest = np.minimum(nearest, columns[-1])
    squares = np.column_stack(columns) ** 2
    points = _principal_axes(squares - squares.mean(axis=1, keepdims=True))
    points *= nx.eccentricity(graph, vertices[0]) / np.ptp(points[:, 0])
    # Vertices with the same distances would otherwise coincide.
    return np.asarray(points + np.random.default_rng(0).uniform(-0.1, 0.1, points.shape))


def _principal_axes(points: np.ndarray) -> np.ndarray:
    """The points in the plane in which they spread most, with the first of them to the top left."""
    centred = points - points.mean(axis=0)
    plane = centred @ np.linalg.svd(centred, full_matrices=False)[2][:2].T
    return np.asarray(plane * np.where(plane[0] > 0, -1, 1))
