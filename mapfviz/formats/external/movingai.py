"""MovingAI maps and scenarios. x is the column and y the row, from 0 at the top left; moves are 4-connected.

The League of Robot Runners adds the free cell `E`, and maps drawn by hand have `#` for a wall.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

from mapfviz.formats.common import grids
from mapfviz.formats.common.document import whole_number
from mapfviz.formats.common.files import OutputFile, Written, excerpt, numbered_lines
from mapfviz.model.errors import InputError
from mapfviz.model.problem import Agent, Frame, Problem, grid_problem
from mapfviz.model.terms import cell_name

_TERRAIN = str.maketrans(dict.fromkeys(".GSEgse", grids.FREE) | dict.fromkeys("@OTWotw#", grids.WALL))
_UNKNOWN_TERRAIN = re.compile(r"[^.@]")
_HEADER = re.compile(r"(type|height|width)[\s:=]+(\S+)", re.IGNORECASE)
_VERSION = re.compile(r"^[^\S\n]*version\b", re.IGNORECASE | re.MULTILINE)
_COORDINATES = ("the start's x", "the start's y", "the goal's x", "the goal's y")


class _Origin(NamedTuple):
    """What a scenario's row says of its map. A size of 0 says nothing."""

    line: int
    map_name: str
    size: tuple[int, ...]


@dataclass(frozen=True)
class Scenario:
    map_name: str
    agents: tuple[Agent, ...]
    origins: tuple[_Origin, ...] = ()

    def misfit(self, count: int, graph: Problem) -> str:
        """A sentence if the first rows state another size than the graph's. Refuses rows for several maps."""
        for taken, (line, map_name, _) in enumerate(self.origins[:count]):
            if map_name != self.map_name:
                cause = f"This row is for the map {map_name:.80}, and those before it are for {self.map_name:.80}."
                raise InputError(f"{cause} Take only the first {taken:,} agents, or split the file.", line=line)
        for line, _, size in self.origins[:count] if graph.bounds else ():
            if graph.bounds and all(size) and size != (actual := graph.bounds[2:]):
                swapped = " Width and height may be swapped there, and x and y too." * (size == actual[::-1])
                return (
                    f"Line {line} is for a map {size[0]:,} wide and {size[1]:,} high, but this one is "
                    f"{actual[0]:,} wide and {actual[1]:,} high.{swapped}"
                )
        return ""


def file_name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1]


def split_off_scenario(text: str) -> tuple[str, str]:
    """A map, and the scenario that follows it when both were written to one stream, at its own line numbers."""
    match = _VERSION.search(text)
    if not match:
        return text, ""
    map_text = text[: match.start()]
    return map_text, "\n" * map_text.count("\n") + text[match.start() :]


def read_map(text: str, notes: list[str]) -> Problem:
    header: dict[str, str] = {}
    lines: list[tuple[int, str]] = []
    has_begun = False
    for number, line in numbered_lines(text):
        match = None if has_begun else _HEADER.fullmatch(line)
        if match or (not has_begun and line.lower() == "map"):
            lines, has_begun = [], not match  # any rows of # so far were a comment's rule
            if match and header.setdefault(match[1].lower(), match[2].lower()) != match[2].lower():
                raise InputError(f"The {match[1].lower()} is given twice.", line=number)
        elif has_begun or not (line.startswith("#") and _UNKNOWN_TERRAIN.search(line.translate(_TERRAIN))):
            lines.append((number, line))
            has_begun = has_begun or bool(line.strip("#"))
    if not header and any(mark in line for _, line in lines for mark in "SGsg"):
        notes.append("S and G are free cells, as in MovingAI's maps. They do not place an agent.")
    if header.get("type", "octile") != "octile":
        kind = excerpt(header["type"])
        raise InputError(f"This map has the type {kind}, which is another format than MovingAI's 'type octile'.")
    rows = {number: line.translate(_TERRAIN) for number, line in lines}
    if not rows:
        raise InputError("The map has no rows.")
    # A size of 0 is left for the reader to work out.
    width = whole_number(header.get("width", 0), "the width") or len(next(iter(rows.values())))
    height = whole_number(header.get("height", 0), "the height") or len(rows)
    frame = grids.require_drawable(Frame(0, 0, width, height))
    _require_shape(rows, frame)
    return grid_problem(grids.free_cells(list(rows.values())), frame=frame)


def _require_shape(rows: dict[int, str], frame: Frame) -> None:
    hint = " Height and width seem to be swapped." if len(rows) == frame.width != frame.height else ""
    for number, row in rows.items():
        if unknown := _UNKNOWN_TERRAIN.search(row):
            cause = f"{unknown[0]!r} in column {unknown.start() + 1} is not MovingAI terrain"
            raise InputError(f"{cause}: free cells are . G S E and walls are @ O T W #.", line=number)
        if len(row) != frame.width:
            raise InputError(f"The row has {len(row):,} cells, but the width is {frame.width:,}.{hint}", line=number)
    if len(rows) != frame.height:
        raise InputError(f"The map has {len(rows):,} rows, but its height is {frame.height:,}.")


def read_scenario(text: str) -> Scenario:
    origins: list[_Origin] = []
    agents: list[Agent] = []
    for number, line in numbered_lines(text):
        if line.startswith("#") or _VERSION.match(line):
            continue
        # Only tabs can tell where a name with spaces ends, if the distance is left out too.
        fields = line.split("\t") if line.count("\t") in (7, 8) else line.split()
        if len(fields) < 8:
            columns = "bucket, map, width, height, start x, start y, goal x, goal y and distance"
            raise InputError(f"A scenario's row has 9 columns ({columns}), not {len(fields)}.", line=number)
        numbers = [field.strip() for field in fields[2:][-7:]]
        if len(fields) > 9 and fields[-8].isdigit():
            raise InputError(f"A scenario's row has 9 columns, not {len(fields)}.", line=number)
        x, y, goal_x, goal_y = (
            whole_number(field, what, number) for field, what in zip(numbers[2:6], _COORDINATES, strict=True)
        )
        agents.append(Agent(str(len(agents)), cell_name(x, y), cell_name(goal_x, goal_y)))
        size = tuple(whole_number(field, "the map's size", number) for field in numbers[:2])
        origins.append(_Origin(number, file_name(" ".join(fields[1 : -len(numbers)]).strip()), size))
    return Scenario(origins[0].map_name if origins else "", tuple(agents), tuple(origins))


def write_instance(problem: Problem, stem: str) -> Written:
    placement = grids.Placement.of(problem, "MovingAI")
    _, _, width, height = placement.frame
    rows = grids.rows_of(map(placement.cell, problem.vertices), placement.frame)
    map_lines = ["type octile", f"height {height}", f"width {width}", "map", *rows]
    files = [OutputFile(f"{stem}.map", "\n".join(map_lines) + "\n")]
    if problem.agents:
        map_name = re.sub(r"\s", "_", files[0].name)
        scenario = ["version 1"]
        for _, start, goal in problem.agents:
            fields = (0, map_name, width, height, *placement.cell(start), *placement.cell(goal), 0)
            scenario.append("\t".join(map(str, fields)))
        files.append(OutputFile(f"{stem}.scen", "\n".join(scenario) + "\n"))
    return Written(tuple(files), grids.plain_grid_losses(problem, placement))
