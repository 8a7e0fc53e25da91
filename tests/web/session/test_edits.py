from random import Random

import pytest

from mapfviz.figures.scene.layout import positions
from mapfviz.formats.native.workspace import Workspace
from mapfviz.model.errors import InputError
from mapfviz.model.problem import Agent, Frame, Problem, grid_problem
from mapfviz.web.session import edits
from mapfviz.web.session.desk import same_instance
from mapfviz.web.session.history import History

CELLS = [(x, y) for y in range(3) for x in range(4)]
GRID = grid_problem(CELLS, [Agent("a", "(0,0)", "(3,2)"), Agent("b", "(1,0)", "(0,1)")])
GRAPH = Problem(("x", "y", "z"), {("x", "y"): 2, ("y", "z"): 1}, (Agent("a", "x", "y"),))


def test_any_strokes_leave_the_plain_grid_on_the_free_cells():
    random, problem, free = Random(0), grid_problem(CELLS), set(CELLS)
    for _ in range(100):
        stroke = random.sample(CELLS, random.randint(1, 12))
        if random.random() < 0.5:
            problem, free = edits.paint_walls(problem, stroke), free - set(stroke)
        else:
            problem, free = edits.erase_walls(problem, stroke), free | set(stroke)
        assert same_instance(problem, grid_problem(free))
        assert problem.bounds == Frame(0, 0, 4, 3)


def test_the_brush_spares_starts_and_goals():
    painted = edits.paint_walls(GRID, CELLS)
    assert painted.agents == GRID.agents
    assert painted.vertex_set == {"(0,0)", "(3,2)", "(1,0)", "(0,1)"}


def test_erasing_keeps_the_edges_of_free_cells():
    weighted = edits.set_edges(GRID, [("(0,0)", "(1,0)", 5), ("(1,0)", "(0,0)", 0)])
    assert edits.erase_walls(weighted, [*CELLS, (9, 9)]) == weighted


def test_resizing_keeps_walls_and_drops_agents_beyond_the_rim():
    resized = edits.resize(edits.paint_walls(GRID, [(1, 1)]), 2, 4)
    expected = grid_problem({(x, y) for x in range(2) for y in range(4)} - {(1, 1)}, GRID.agents[1:])
    assert same_instance(resized, expected)
    assert resized.bounds == Frame(0, 0, 2, 4)


def test_a_graph_keeps_its_layout_through_edits():
    changed = edits.place_vertex(edits.set_edges(GRAPH, [("z", "x", 4)]), "w", [9, 9])
    renamed = edits.rename_vertex(edits.remove_vertex(changed, "z"), "x", "Main hall")
    before = positions(GRAPH)
    assert positions(renamed) == {'"Main hall"': before["x"], "y": before["y"], "w": (9, 9)}
    assert renamed.edges == {('"Main hall"', "y"): 2}
    assert renamed.agents == (Agent("a", '"Main hall"', "y"),)


@pytest.mark.parametrize(
    ("problem", "kind", "arguments", "message"),
    [
        (GRID, "resize", {"width": 0, "height": 2}, "from 1 to"),
        (GRID, "resize", {"width": 2000, "height": 2000}, "limit of 250,000"),
        (GRID, "rename-agent", {"at": "(0,0)", "label": "b"}, "already an agent b"),
        (GRID, "rename-agent", {"at": "(0,0)", "label": " "}, "cannot be empty"),
        (GRID, "move-agent", {"at": "(0,0)", "role": "goal", "vertex": "(0,1)"}, "a and b have the same goal"),
        (GRID, "add-agent", {"name": "c", "start": "(1,0)", "goal": "(1,1)"}, "b and c have the same start"),
        (GRID, "set-edges", {"edges": [("(0,0)", "(1,0)", 10**7)]}, "above the limit"),
        (GRID, "place-vertex", {"name": "(0,0)", "point": [1, 1]}, "cannot be moved"),
        (GRAPH, "rename-vertex", {"name": "x", "label": "y"}, "already a vertex y"),
        (GRAPH, "paint-walls", {"cells": [(0, 0)]}, "Only a grid"),
    ],
)
def test_refusals_name_the_cause(problem, kind, arguments, message):
    with pytest.raises(InputError, match=message):
        edits.apply_edit(problem, kind, arguments)


def test_history_is_bounded_and_a_new_step_ends_redo():
    history = History()
    for step in range(1000):
        history.remember(Workspace(GRID, title=str(step)))
    assert len(history.past) == 200
    undone = history.travel(Workspace(GRAPH, title="now"), back=True).workspace
    assert (undone.problem, undone.title) == (GRID, "999")
    history.remember(undone)
    assert history.travel(undone, back=False) is None
