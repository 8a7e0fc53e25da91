from dataclasses import replace

from mapfviz.figures.scene.map_data import map_data
from mapfviz.model.problem import Agent, Problem
from tests.problems import grid, xyz


def test_a_grid_lists_only_its_unusual_edges():
    plain = grid("... .#.")
    edges = {**plain.edges, ("(0,0)", "(1,0)"): 4, ("(0,1)", "(2,1)"): 1}
    del edges["(2,0)", "(1,0)"]
    data = map_data(replace(plain, edges=edges))
    assert (data["rows"], map_data(plain)["edges"]) == (["...", ".#."], [])
    assert sorted(data["edges"]) == [["(0,0)", "(1,0)", 4], ["(0,1)", "(2,1)", 1], ["(2,0)", "(1,0)", 0]]


def test_cells_far_apart_are_drawn_as_a_graph():
    data = map_data(Problem(("(0,0)", "(900000,900000)"), {}))
    assert (data["kind"], data["vertices"][1]) == ("graph", ["(900000,900000)", 900000, 900000])


def test_the_id_follows_the_terrain_and_not_the_agents():
    assert map_data(xyz(a="xy"))["id"] == map_data(xyz(b="zx"))["id"] != map_data(grid(".."))["id"]


def test_long_names_get_short_tags_that_differ():
    names = ["a", "agent7", "agent12", "robot(3)", "1999", '"Forklift"']
    problem = Problem(tuple(names), {}, tuple(Agent(name, name, name) for name in names))
    assert [agent["tag"] for agent in map_data(problem)["agents"]] == ["a", "a7", "a12", "r3", "1999", "For"]
