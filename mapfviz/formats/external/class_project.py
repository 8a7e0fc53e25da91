"""The MAPF class project of Hönig, Li and Koenig: its instances, and the paths that it prints. The row comes first."""

import re
from dataclasses import replace

from mapfviz.formats.common import grids
from mapfviz.formats.common.document import Node, whole_number
from mapfviz.formats.common.files import OutputFile, Written, excerpt, numbered_lines
from mapfviz.formats.common.timetables import Timetable
from mapfviz.formats.external.lacam import read_positions
from mapfviz.model.errors import InputError
from mapfviz.model.problem import Agent, Frame, Problem, grid_problem
from mapfviz.model.terms import cell_name
from mapfviz.model.words import counted

_COORDINATES = ("the start's row", "the start's column", "the goal's row", "the goal's column")
_NUMPY_NUMBER = r"(?:np|numpy)\.u?int[0-9]*\(([0-9]+)\)"
_LIST_OF_PATHS = re.compile(r"\[\s*+(?=(?:(?:None|\[\s*+\])\s*+,\s*+)*+\[\s*+\()")
_NEXT_PATH = re.compile(r"\s*+(?:None|\[([^\[\]]*+)\])\s*+,?\s*+(\])?")
_LONE_PATH = re.compile(r"[^\[{]*+\[(?=\s*+\()")


def read_instance(text: str, notes: list[str]) -> tuple[Problem, tuple[Agent, ...]]:
    lines = [(number, line) for number, line in numbered_lines(text) if not line.startswith("#")]
    number, size = lines[0]
    height, width = (whole_number(field, "the size", number) for field in size.split())
    frame = grids.require_drawable(Frame(0, 0, width, height))
    rows = [(number, "".join(line.split())) for number, line in lines[1 : 1 + height]]
    for index, (number, row) in enumerate(rows):
        if row.isdecimal():
            raise InputError(f"The map has {counted(index, 'row')}, but the first line says {height:,}.", line=number)
        if unknown := row.strip(grids.FREE + grids.WALL):
            raise InputError(f"{unknown[0]!r} is no cell: a free one is . and a wall is @.", line=number)
        if len(row) != width:
            raise InputError(f"The row has {len(row):,} cells, but the first line says {width:,}.", line=number)
    if len(lines) < 2 + height:
        raise InputError(f"The file ends early. Expected {counted(height, 'row')}, and then the number of agents.")
    (number, line), *rest = lines[1 + height :]
    count = whole_number(line, f"the number of agents, which follows the {counted(height, 'row')}", number)
    if not 0 <= count <= len(rest):
        raise InputError(f"There should be {counted(count, 'agent')}, but {len(rest):,} are listed.", line=number)
    if rest[count:]:
        notes.append(f"The instance has {counted(count, 'agent')}, so all from line {rest[count][0]} on is ignored.")
    agents = tuple(_agent(str(index), line, number) for index, (number, line) in enumerate(rest[:count]))
    return grid_problem(grids.free_cells([row for _, row in rows]), frame=frame), agents


def _agent(name: str, line: str, number: int) -> Agent:
    if len(fields := line.split()) != len(_COORDINATES):
        expected = "the start's row and column, and the goal's"
        raise InputError(f"Expected four numbers for agent {name} ({expected}), not {excerpt(line)}.", line=number)
    row, column, goal_row, goal_column = (
        whole_number(field, what, number) for field, what in zip(fields, _COORDINATES, strict=True)
    )
    return Agent(name, cell_name(column, row), cell_name(goal_column, goal_row))


def read_plans(text: str) -> list[Timetable]:
    """Each list of paths in a run's output is a plan. Without one, the paths on lines of their own make a plan."""
    text = re.sub(_NUMPY_NUMBER, r"\1", text)
    plans, position, line = [], 0, 1
    while opening := _LIST_OF_PATHS.search(text, position):
        line += text.count("\n", position, opening.start())
        paths, position, is_closed = [], opening.end(), False
        while not is_closed:
            if not (path := _NEXT_PATH.match(text, position)):
                raise InputError("The list of paths is cut short, or holds something else than paths.", line=line)
            paths.append((path[1] or "", line))
            position, is_closed = path.end(), bool(path[2])
        line += text.count("\n", opening.start(), position)
        plans.append(paths)
    return [_timetable(paths) for paths in plans or [_lone_paths(text)]]


def _lone_paths(text: str) -> list[tuple[str, int]]:
    paths = []
    for number, line in numbered_lines(text):
        if opening := _LONE_PATH.match(line):
            path, is_closed, rest = line[opening.end() :].partition("]")
            if not is_closed or rest.strip(", "):
                raise InputError("Expected one whole path on the line, such as [(1, 2), (1, 3)].", line=number)
            paths.append((path, number))
    if not paths:
        raise InputError("Expected a list of paths, such as [[(1, 2), (1, 3)], [(2, 2)]].")
    return paths


def _timetable(paths: list[tuple[str, int]]) -> Timetable:
    sightings = {}
    for index, (path, line) in enumerate(paths):
        positions = read_positions(path, line)
        if any(position.third for position in positions):
            raise InputError("Expected a pair (row, column) for each time, but found a third value.", line=line)
        sightings[str(index)] = list(enumerate(cell_name(column, row) for row, column, _ in positions))
    return Timetable.of(sightings, numbered=True)


def read_json_plan(document: Node) -> Timetable:
    """The same list with brackets for pairs. Other programs write it so too, some with the column first."""
    sightings = {}
    for index, path in enumerate(document.elements()):
        pairs = (pair.elements(2) for pair in path.elements())
        sightings[str(index)] = list(enumerate(cell_name(column.integer(), row.integer()) for row, column in pairs))
    return replace(Timetable.of(sightings, numbered=True), axes_open=True)


def write_instance(problem: Problem, stem: str) -> Written:
    placement = grids.Placement.of(problem, "The class project's format")
    rows = grids.rows_of(map(placement.cell, problem.vertices), placement.frame)
    lines = [f"{placement.frame.height} {placement.frame.width}", *map(" ".join, rows), str(len(problem.agents))]
    for _, start, goal in problem.agents:
        (column, row), (goal_column, goal_row) = placement.cell(start), placement.cell(goal)
        lines.append(f"{row} {column} {goal_row} {goal_column}")
    return Written((OutputFile(f"{stem}.txt", "\n".join(lines) + "\n"),), grids.plain_grid_losses(problem, placement))
