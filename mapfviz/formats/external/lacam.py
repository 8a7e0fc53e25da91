"""The plans of LaCAM and its visualiser: a line for each time, `T:(x,y),(x,y),`, after optional `key=value` lines."""

import re

from mapfviz.formats.common import grids
from mapfviz.formats.common.document import whole_number
from mapfviz.formats.common.drafts import Timetable, timed_visits
from mapfviz.formats.common.files import OutputFile, Written, excerpt, numbered_lines
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_AGENTS, MAX_FILE_BYTES, require_at_most
from mapfviz.model.plan import Plan, Visit
from mapfviz.model.problem import Problem
from mapfviz.model.terms import Cell, cell_name

_PAIR = re.compile(r"\((-?[0-9]{1,9}),(-?[0-9]{1,9})(?:,\w+)?\)")  # a third value is a heading
_MAX_POSITIONS = MAX_FILE_BYTES // len("(100,100),")


def read_pairs(text: str, separator: str, line: int) -> list[Cell]:
    compact = "".join(text.split())
    if rest := _PAIR.sub("", compact).replace(separator, ""):
        raise InputError(f"Expected pairs of whole numbers such as (3,4), but found {excerpt(rest)}.", line=line)
    return [(int(first), int(second)) for first, second in _PAIR.findall(compact)]


def read_plan(text: str) -> Timetable:
    goals: list[Cell] = []
    sightings: list[list[tuple[int, str]]] = []
    for number, line in numbered_lines(text):
        key, is_header, value = line.partition("=")
        if is_header or line.startswith("#"):
            goals = read_pairs(value, ",", number) if key.strip().lower() == "goals" else goals
            continue
        label, _, pairs = line.partition(":")
        time = whole_number(label.strip(), "the time at the start of the line", number)
        cells = read_pairs(pairs, ",", number)
        require_at_most(len(cells), MAX_AGENTS, "agents")
        sightings = sightings or [[] for _ in cells]
        if len(cells) != len(sightings):
            raise InputError(f"Time {time} lists {len(cells)} agents, not {len(sightings)} as before.", line=number)
        for seen, cell in zip(sightings, cells, strict=True):
            seen.append((time, cell_name(*cell)))
    if not sightings:
        raise InputError("This result holds no plan: it has no line such as 0:(x,y),(x,y).")
    visits = {str(index): timed_visits(str(index), seen) for index, seen in enumerate(sightings)}
    return Timetable(visits, numbered=True, goals={str(index): cell_name(*cell) for index, cell in enumerate(goals)})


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
