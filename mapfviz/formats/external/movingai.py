"""MovingAI maps and scenarios. x is the column and y the row, from 0 at the top left; moves are 4-connected."""

import re
from dataclasses import dataclass
from itertools import chain

from mapfviz.formats.common import grids
from mapfviz.formats.common.document import whole_number
from mapfviz.formats.common.files import OutputFile, Written, excerpt, numbered_lines
from mapfviz.model.errors import InputError
from mapfviz.model.problem import Agent, Frame, Problem, grid_problem
from mapfviz.model.terms import cell_name

_TERRAIN = str.maketrans(dict.fromkeys(".GSgs", grids.FREE) | dict.fromkeys("@OTWotw", grids.WALL))
_UNKNOWN_TERRAIN = re.compile(r"[^.@]")
_HEADER = re.compile(r"(type|height|width)[\s:=]+(\S+)", re.IGNORECASE)
_VERSION = re.compile(r"^[^\S\n]*version\b", re.IGNORECASE | re.MULTILINE)
_COORDINATES = ("the start's x", "the start's y", "the goal's x", "the goal's y")


@dataclass(frozen=True)
class Scenario:
    map_name: str
    agents: tuple[Agent, ...]


def split_off_scenario(text: str) -> tuple[str, str]:
    """A map, and the scenario that follows it when both were written to one stream, at its own line numbers."""
    match = _VERSION.search(text)
    if not match:
        return text, ""
    map_text = text[: match.start()]
    return map_text, "\n" * map_text.count("\n") + text[match.start() :]


def read_map(text: str) -> Problem:
    header: dict[str, str] = {}
    lines = numbered_lines(text)
    for number, line in lines:
        if match := _HEADER.fullmatch(line):
            header[match[1].lower()] = match[2].lower()
        elif not line.startswith("#"):
            lines = lines if line.lower() == "map" else chain([(number, line)], lines)
            break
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
            raise InputError(f"{cause}: free cells are . G S and walls are @ O T W.", line=number)
        if len(row) != frame.width:
            raise InputError(f"The row has {len(row):,} cells, but the width is {frame.width:,}.{hint}", line=number)
    if len(rows) != frame.height:
        raise InputError(f"The map has {len(rows):,} rows, but its height is {frame.height:,}.")


def read_scenario(text: str) -> Scenario:
    map_name = ""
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
        map_name = map_name or " ".join(fields[1 : -len(numbers)]).strip()
    return Scenario(re.split(r"[/\\]", map_name)[-1], tuple(agents))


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
    losses = [
        *grids.duration_losses(problem),
        *grids.edge_losses(problem),
        *placement.losses,
        *grids.name_losses(problem, [str(index) for index in range(len(problem.agents))]),
    ]
    return Written(tuple(files), tuple(losses))
