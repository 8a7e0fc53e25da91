"""The plans of LaCAM and its visualiser: a line for each time, `T:(x,y),(x,y),`, after optional `key=value` lines."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from mapfviz.formats.common import grids
from mapfviz.formats.common.document import whole_number
from mapfviz.formats.common.files import OutputFile, Written, excerpt, numbered_lines
from mapfviz.formats.common.timetables import Timetable
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_AGENTS, MAX_FILE_BYTES, require_at_most
from mapfviz.model.plan import Plan, Visit
from mapfviz.model.problem import Problem
from mapfviz.model.terms import cell_name

_POSITION = re.compile(r"\((-?[0-9]{1,9}),(-?[0-9]{1,9})(?:,([\w.+-]{1,40}))?\)")
_MAX_POSITIONS = MAX_FILE_BYTES // len("(100,100),")
HEADINGS_IGNORED = "The third value of a position is taken for a heading, and ignored."


class Position(NamedTuple):
    first: int
    second: int
    third: str


def read_positions(text: str, line: int) -> list[Position]:
    compact = "".join(text.split())
    if rest := _POSITION.sub("", compact).replace(",", ""):
        raise InputError(f"Expected pairs of whole numbers such as (3,4), but found {excerpt(rest)}.", line=line)
    return [Position(int(first), int(second), third) for first, second, third in _POSITION.findall(compact)]


def read_plan(text: str) -> Timetable:
    header: dict[str, tuple[str, int]] = {}
    sightings: list[list[tuple[int, str]]] = []
    notes: dict[str, None] = {}
    for number, line in numbered_lines(text):
        key, is_header, value = line.partition("=")
        if is_header or line.startswith("#"):
            header[key.strip().lower()] = value.strip(), number
            continue
        label, _, pairs = line.partition(":")
        time = whole_number(label.strip(), "the time at the start of the line", number)
        positions = read_positions(pairs, number)
        require_at_most(len(positions), MAX_AGENTS, "agents")
        sightings = sightings or [[] for _ in positions]
        if len(positions) != len(sightings):
            raise InputError(f"Time {time} lists {len(positions)} agents, not {len(sightings)} as before.", line=number)
        for seen, (x, y, heading) in zip(sightings, positions, strict=True):
            seen.append((time, cell_name(x, y)))
            if heading:
                notes[HEADINGS_IGNORED] = None
    if not sightings:
        raise InputError("This result holds no plan: it has no line such as 0:(x,y),(x,y).")
    starts, goals = (
        [cell_name(x, y) for x, y, _ in read_positions(*header.get(key, ("", 0)))] for key in ("starts", "goals")
    )
    said = [*notes, *_disagreements(header, starts, [min(seen)[1] for seen in sightings])]
    table = Timetable.of({str(index): seen for index, seen in enumerate(sightings)}, numbered=True, notes=said)
    return replace(table, goals={str(index): goal for index, goal in enumerate(goals)})


def _disagreements(header: Mapping[str, tuple[str, int]], starts: list[str], firsts: list[str]) -> Iterator[str]:
    if "agents" in header and header["agents"][0] != str(len(firsts)):
        yield f"The header says agents={header['agents'][0]:.20}, but the plan has {len(firsts):,}. It was read so."
    if starts and starts != firsts:
        yield "The header's starts are not where the plan begins, and are ignored."
    if header.get("solved", ("1",))[0] == "0":
        yield "The header says that the solver did not solve the instance."


def write_plan(problem: Problem, plan: Plan, stem: str) -> Written:
    placement = grids.Placement.of(problem, "LaCAM's format")
    times = plan.makespan + 1
    require_at_most(times * len(problem.agents), _MAX_POSITIONS, "positions (one for each agent and time)")
    columns = [
        _column(plan.visits.get(name) or (Visit(start, 0, None),), times, placement)
        for name, start, _ in problem.agents
    ]
    lines = [f"{time}:{''.join(column[time] for column in columns)}\n" for time in range(times)]
    losses = [
        *grids.step_losses(plan),
        *placement.losses,
        *grids.name_losses(problem, [str(index) for index in range(len(problem.agents))]),
    ]
    return Written((OutputFile(f"{stem}.txt", "".join(lines)),), tuple(losses))


def _column(visits: tuple[Visit, ...], times: int, placement: grids.Placement) -> list[str]:
    """An agent is listed at a vertex until it arrives at the next."""
    column: list[str] = []
    for visit, until in zip(visits, [*(later.arrive for later in visits[1:]), times], strict=True):
        column += [cell_name(*placement.cell(visit.vertex)) + ","] * (min(until, times) - len(column))
    return column
