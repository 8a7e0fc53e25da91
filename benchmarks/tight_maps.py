"""Seeded small maps of the kinds that a class draws: rooms, sidings, junctions, rings, aisles and puzzles."""

from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from mapfviz.model.problem import Agent, Problem, grid_problem
from mapfviz.model.semantics import Semantics
from mapfviz.solver.feasibility.unsolvable_puzzle import feasibility_of
from mapfviz.solver.graph.network import Network

Cell = tuple[int, int]


class Drawing(NamedTuple):
    """A map, the number of its agents, and the cells that may be made slow."""

    cells: list[Cell]
    agents: int
    narrow: list[Cell]


class Case(NamedTuple):
    name: str
    problem: Problem
    conflicts: Semantics


def box(width: int, height: int, left: int = 0, top: int = 0) -> list[Cell]:
    return [(left + x, top + y) for x in range(width) for y in range(height)]


def rooms(random: Random) -> Drawing:
    count = random.choice([2, 2, 3])
    side, wall = random.randint(3, 7 if count == 2 else 4), random.randint(1, 2)
    cells = [cell for room in range(count) for cell in box(side, side, room * (side + wall))]
    doors = [
        cell
        for room in range(1, count)
        for y in random.sample(range(side), random.choice([1, 1, 1, 2]))
        for cell in box(wall, 1, room * (side + wall) - wall, y)
    ]
    return Drawing(cells + doors, random.randint(4, min(20, len(cells) // 3)), doors)


def siding(random: Random) -> Drawing:
    length = random.randint(7, 16)
    bays = [cell for x in random.sample(range(2, length - 2), random.randint(1, 2)) for cell in box(1, 1, x, 1)]
    return Drawing(box(length, 1) + bays, random.randint(2, 6), bays)


def junction(random: Random) -> Drawing:
    arm, up, down = random.randint(2, 5), random.choice([0, 0, 2, 3]), random.randint(1, 4)
    cells = {*box(2 * arm + 1, 1, 0, up), *box(1, up + down + 1, arm)}
    return Drawing(sorted(cells), min(random.randint(3, 7), len(cells)), [(arm, up)])


def ring(random: Random) -> Drawing:
    width, height = random.randint(3, 7), random.randint(3, 6)
    cells = set(box(width, height)) - set(box(width - 2, height - 2, 1, 1))
    spur = box(random.randint(1, 2), 1, width, random.randrange(height))
    return Drawing(sorted(cells) + spur, random.randint(3, 8), spur)


def aisles(random: Random) -> Drawing:
    shelf, blocks, rows = random.randint(2, 5), random.randint(1, 2), random.randint(2, 4)
    whole = box(blocks * (shelf + 1) + 1, 2 * rows - 1)
    cells = [(x, y) for x, y in whole if y % 2 == 0 or x % (shelf + 1) == 0]
    return Drawing(cells, random.randint(4, min(20, len(cells) // 2)), [(x, y) for x, y in cells if y % 2])


def puzzle(random: Random) -> Drawing:
    cells = box(random.randint(3, 4), random.randint(2, 3))
    return Drawing(cells, len(cells) - random.randint(1, 3), cells[:1])


KINDS: list[Callable[[Random], Drawing]] = [rooms, siding, junction, ring, aisles, rooms, puzzle]


def with_agents(drawing: Drawing, random: Random) -> Problem:
    """The agents go anywhere, or else from both ends of the map to the other end."""
    cells, count = sorted(drawing.cells), drawing.agents
    if random.random() < 0.5:
        starts, goals = random.sample(cells, count), random.sample(cells, count)
    else:
        starts = cells[: count // 2] + cells[count // 2 - count :]
        goals = starts[::-1]
    names = [[f"({x},{y})" for x, y in ends] for ends in (starts, goals)]
    problem = grid_problem(cells, map(Agent, map(str, range(count)), *names))
    slow, duration = {f"({x},{y})" for x, y in drawing.narrow}, random.choice([1, 1, 1, 2, 3])
    edges = {edge: duration if slow.intersection(edge) else 1 for edge in problem.edges}
    return Problem(problem.vertices, edges, problem.agents)


def cases(count: int, first_seed: int = 0) -> Iterator[Case]:
    """Each is known to have a plan."""
    for seed in range(first_seed, first_seed + count):
        random, kind = Random(seed), KINDS[seed % len(KINDS)]
        while True:
            problem = with_agents(kind(random), random)
            conflicts = Semantics.parse(random.choice(["swap", "swap", "swap", "follow", "follow", "safety=2"]))
            feasibility = feasibility_of(Network(problem), conflicts)
            if feasibility and feasibility.is_solvable:
                break
        yield Case(f"{kind.__name__}-{seed}", problem, conflicts)
