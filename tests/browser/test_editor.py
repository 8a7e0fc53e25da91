import pytest
from playwright.sync_api import expect

from mapfviz.model.problem import Agent
from tests.browser.drawing import Drawing, upload
from tests.browser.harness import open_app


@pytest.fixture
def grid(app):
    return Drawing(app, "Empty grid")


def test_walls_are_painted_erased_undone_and_redone(grid):
    row = {(x, 1) for x in range(1, 8)}
    grid.drag((1, 1), (7, 1))
    assert grid.walls == row
    grid.drag((2, 1), (3, 1), (3, 3))
    assert grid.walls == row - {(2, 1), (3, 1)}
    grid.press("Undo")
    assert grid.walls == row
    grid.keys("Control+z")
    assert grid.walls == set()
    grid.keys("Control+y")
    grid.press("Redo")
    assert grid.walls == row - {(2, 1), (3, 1)}
    expect(grid.editor.get_by_role("button", name="Redo")).to_be_disabled()


def test_no_quick_stroke_is_lost(grid):
    cells = [(x, y) for x in range(10) for y in range(4)]
    grid.click(*cells)
    assert grid.walls == set(cells)
    grid.keys("Control+z " * 10)
    assert grid.walls == set(cells[:30])


def test_agents_are_added_moved_renamed_and_removed(grid):
    grid.press("Agents")
    grid.click((0, 0), (4, 0))
    grid.drag((0, 2), (4, 2))
    grid.drag((0, 0), (1, 1))
    grid.drag((4, 2), (5, 5), (4, 0))  # a's goal is taken, so b's stays at the last free cell
    grid.type("Name of agent a", "Robot 1")
    assert grid.problem.agents == (Agent('"Robot 1"', "(1,1)", "(4,0)"), Agent("b", "(0,2)", "(5,5)"))

    grid.type("Name of agent b", "Robot 1")
    expect(grid.editor.get_by_role("status").first).to_contain_text("already an agent")
    expect(grid.editor.get_by_label("Name of agent b")).to_have_value("b")

    grid.type("Number of random agents", 3)
    grid.press("Add at random")
    assert len(grid.problem.agents) == 5
    grid.press("Remove agent b")
    grid.click((1, 1), button="right")
    assert [agent.name for agent in grid.problem.agents] == ["a", "c", "d"]
    grid.press("Remove all")
    assert grid.problem.agents == ()


def test_two_agents_can_swap_places(grid):
    grid.press("Agents")
    grid.click((0, 0), (1, 0), (1, 0), (0, 0))
    assert grid.problem.agents == (Agent("a", "(0,0)", "(1,0)"), Agent("b", "(1,0)", "(0,0)"))
    grid.drag((0.42, 0), (0, 3))  # the rim of the cell belongs to the goal under the disc
    assert grid.problem.agents[1] == Agent("b", "(1,0)", "(0,3)")


def test_resizing_says_which_agents_it_removes(app):
    drawing = Drawing(app)
    drawing.type("Width", 5)
    assert drawing.problem.bounds[2:] == (5, 4)
    drawing.type("Height", 3)
    expect(drawing.editor).to_contain_text("Removed with their start or goal: a.")
    drawing.press("Undo")
    assert len(drawing.problem.agents) == 2
    expect(drawing.editor.get_by_label("Height")).to_have_value("4")


def test_durations_and_directions_are_painted(grid):
    plain = grid.problem.edges
    grid.press("Durations")
    grid.type("Duration", 5)
    grid.drag((0, 0), (2, 0))
    grid.editor.get_by_label("Both directions").uncheck()
    grid.type("Duration", 7)
    grid.drag((1, 0), (0, 0))
    grid.press("Edges")
    grid.drag((0, 2), (0, 3))
    grid.editor.get_by_label("Removed").check()
    grid.click((4.4, 4), (6.4, 4))
    grid.editor.get_by_label("Two-way").check()
    grid.click((6.4, 4))
    edges = grid.problem.edges
    assert {edge: duration for edge, duration in edges.items() if duration > 1} == {
        ("(0,0)", "(1,0)"): 5,
        ("(1,0)", "(0,0)"): 7,
        ("(1,0)", "(2,0)"): 5,
        ("(2,0)", "(1,0)"): 5,
    }
    assert plain.keys() - edges.keys() == {("(0,3)", "(0,2)"), ("(4,4)", "(5,4)"), ("(5,4)", "(4,4)")}


def test_a_graph_is_built_and_taken_apart(app):
    graph = Drawing(app, "Empty graph")
    graph.click((1, 1), (4, 1), (4, 4), (1, 4))
    graph.type("Name of the vertex", "home")
    graph.drag((4, 4), (6, 4))
    assert graph.problem.positions["v3"] == pytest.approx((6, 4), abs=0.05)
    graph.press("Edges")
    graph.drag((1, 1), (4, 1))
    graph.drag((1, 1), (1, 4))
    graph.editor.get_by_label("One-way").check()
    graph.drag((4, 1), (6, 4))
    graph.press("Durations")
    graph.click((5, 2.5))
    graph.press("Agents")
    graph.click((1, 4), (6, 4))
    problem = graph.problem
    assert problem.edges == {("v1", "v2"): 1, ("v2", "v1"): 1, ("v1", "home"): 1, ("home", "v1"): 1, ("v2", "v3"): 2}
    assert problem.agents == (Agent("a", "home", "v3"),)
    graph.press("Erase")
    graph.click((1, 2.5), (4, 1))
    assert (graph.problem.vertices, graph.problem.edges) == (("v1", "v3", "home"), {})


def test_the_keyboard_alone_draws_an_instance(grid):
    grid.keys("ArrowDown Space ArrowRight ArrowRight Space")
    grid.keys("a ArrowUp Enter ArrowRight ArrowDown ArrowDown Enter")
    assert grid.walls == {(0, 1), (1, 1), (2, 1)}
    assert grid.problem.agents == (Agent("a", "(2,0)", "(3,2)"),)
    expect(grid.editor.get_by_label("Cursor")).to_have_text("(3,2): goal of a")
    grid.keys("Delete w Space ArrowRight Escape")
    assert (grid.problem.agents, len(grid.walls)) == ((), 3)


def test_one_finger_paints_and_two_zoom(new_page, server):
    page = open_app(new_page(has_touch=True), server.url)
    grid = Drawing(page, "Empty grid")
    device = page.context.new_cdp_session(page)

    def touch(*moments):
        frames = [[{"x": x, "y": y} for x, y in grid.pixels(*fingers)] for fingers in moments]
        for kind, points in zip(("touchStart", "touchMove", "touchEnd"), (*frames, []), strict=True):
            device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch([(1, 1)], [(3, 1)])
    scale, _ = grid.view()
    touch([(4, 3), (5, 3)], [(3.5, 3), (5.5, 3)])
    assert grid.view()[0] == pytest.approx(2 * scale, rel=0.05)
    assert grid.walls == {(1, 1), (2, 1), (3, 1)}


def test_a_large_map_zooms_pans_and_takes_strokes(app):
    rows = "\n".join(["." * 150] * 150)
    upload(app, ("field.map", f"type octile\nheight 150\nwidth 150\nmap\n{rows}\n"))
    field = Drawing(app)
    fitted = field.view()
    field.keys("+ + + + + p")
    zoomed = field.view()
    field.drag((75, 75), (78, 77))
    assert zoomed[0] > 5 * fitted[0]
    assert field.view()[1] == pytest.approx((zoomed[1][0] + 3 * zoomed[0], zoomed[1][1] + 2 * zoomed[0]), abs=2)
    panned = field.view()
    field.press("Walls")
    for y in (70, 72, 74):
        field.drag((70, y), (79, y))
    assert field.walls == {(x, y) for x in range(70, 80) for y in (70, 72, 74)}
    assert field.view() == panned
    field.press("Fit the map")
    assert field.view() == fitted
