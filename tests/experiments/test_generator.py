from itertools import product

import networkx as nx
import pytest

from mapfviz.experiments.generator import KINDS, Recipe, add_random_agents, generate
from mapfviz.model.errors import InputError
from tests.problems import grid

SIZES = [(1, 1), (1, 6), (2, 2), (5, 3), (6, 7), (13, 10), (20, 20)]


def graph_of(problem):
    graph = nx.DiGraph(list(problem.edges))
    graph.add_nodes_from(problem.vertices)
    return graph


@pytest.mark.parametrize("kind", KINDS)
def test_every_map_is_connected_and_fills_its_frame(kind):
    for (width, height), seed in product(SIZES, range(6)):
        problem = generate(Recipe(kind, width, height, 1, seed, density=20 + 15 * seed, room_size=1 + seed))
        assert nx.is_strongly_connected(graph_of(problem))
        assert problem.bounds == (0, 0, width, height)


@pytest.mark.parametrize("kind", KINDS)
def test_the_seed_decides(kind):
    first, again, other = (generate(Recipe(kind, 12, 12, 6, seed, max_duration=9)) for seed in (1, 1, 2))
    assert first == again != other
    assert [agent.name for agent in first.agents] == list("123456")


@pytest.mark.parametrize("density", [1, 30, 50, 100])
def test_a_random_map_has_the_density_asked_for(density):
    assert len(generate(Recipe("random", 40, 40, density=density)).vertices) == 16 * density


def test_a_maze_is_a_tree():
    for (width, height), seed in product(SIZES, range(3)):
        assert nx.is_tree(graph_of(generate(Recipe("maze", width, height, 0, seed))).to_undirected())


def test_neighbouring_rooms_share_at_most_one_door():
    cells = set(generate(Recipe("room", 19, 19, room_size=4)).cells.values())
    doors = [(x, y) for x, y in cells if 4 in (x % 5, y % 5)]
    assert len(cells) - len(doors) == 16 * 16
    assert 15 <= len(doors) == len({(x // 5, y // 5, x % 5 == 4) for x, y in doors})


def test_a_warehouse_has_an_aisle_beside_every_rack():
    cells = set(generate(Recipe("warehouse", 24, 13)).cells.values())
    racks = set(product(range(24), range(13))) - cells
    assert racks
    assert all((x, y - 1) in cells or (x, y + 1) in cells for x, y in racks)


def test_durations_are_the_same_both_ways():
    edges = generate(Recipe("empty", 8, 8, max_duration=3)).edges
    assert set(edges.values()) == {1, 2, 3}
    assert all(edges[target, source] == duration for (source, target), duration in edges.items())


def test_added_agents_keep_to_one_part_of_the_map_and_can_fill_it():
    problem = grid("...#...", a="(0,0) (1,0)")
    for seed in range(10):
        full = add_random_agents(problem, list("bcdef"), seed)
        assert full.agents[0] == problem.agents[0]
        assert all(nx.has_path(graph_of(full), start, goal) for _, start, goal in full.agents)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"kind": "cave"}, "unknown"),
        ({"width": 0}, "width"),
        ({"width": 501, "height": 500}, "limit of 250,000"),
        ({"kind": "empty", "agents": 101}, "room for 100"),
        ({"density": 0}, "percentage"),
    ],
)
def test_a_bad_recipe_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        generate(Recipe(**options))
