"""asprilo's `init/2` and `occurs/3`. Cells count from 1. Its goals are anonymous, so a rule assigns them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from mapfviz.formats.asp.atom_table import Table
from mapfviz.formats.common import grids
from mapfviz.formats.common.document import whole_number
from mapfviz.formats.common.files import OutputFile, Written
from mapfviz.formats.common.read_options import GOAL_RULES, Choices
from mapfviz.model.checker import check
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_VERTICES, require_at_most
from mapfviz.model.plan import Plan, Visit
from mapfviz.model.problem import Agent, Frame, Problem, grid_problem
from mapfviz.model.semantics import Semantics
from mapfviz.model.terms import Cell, cell_name, cell_of, integer_of
from mapfviz.solver.interface.asprilo_facts import (
    Objects,
    init_facts,
    objects_in,
    order_lines,
    pair_of,
    places_of_kind,
    two_arguments,
)
from mapfviz.solver.result import Solution


def _in_order(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (integer_of(name) is None, integer_of(name) or 0, name))


@dataclass(frozen=True)
class Actions:
    """For each robot, the step that it completes at each time. `others` counts the actions that are not moves."""

    steps: Mapping[str, Mapping[int, Cell]]
    others: int

    def agents(self) -> tuple[Agent, ...]:
        raise InputError("An asprilo plan gives only directions. Open it with an instance that places its robots.")

    def visits(self, robot: str, start: str) -> tuple[Visit, ...]:
        if (cell := cell_of(start)) is None:
            raise InputError(f"An asprilo plan needs a grid, and the start {start} is not a cell.")
        visits = [Visit(start, 0, None)]
        for time, (dx, dy) in sorted(self.steps.get(robot, {}).items()):
            if dx or dy:
                cell = (cell[0] + dx, cell[1] + dy)
                visits[-1] = visits[-1]._replace(depart=time - 1)
                visits.append(Visit(cell_name(*cell), time, None))
        return tuple(visits)

    def solution(self, problem: Problem, semantics: Semantics, notes: list[str]) -> Solution:
        robots = _robot_names(problem)
        if not self.steps.keys() <= set(robots):
            robots = [agent.name for agent in problem.agents]
        if unknown := _in_order(self.steps.keys() - set(robots)):
            raise InputError(f"The plan moves robot {unknown[0]}, which the instance does not have.")
        if grids.name_losses(problem, robots):
            notes.append("The plan's robots 1, 2, … were paired with the instance's agents in order.")
        if self.others:
            notes.append(f"Actions that are not moves ({self.others:,}, such as picking up) are shown as waits.")
        pairs = zip(robots, problem.agents, strict=True)
        plan = Plan({agent.name: self.visits(robot, agent.start) for robot, agent in pairs})
        return Solution(plan, check(problem, plan, semantics))


def read_plan(table: Table) -> Actions:
    steps: dict[str, dict[int, Cell]] = defaultdict(dict)
    others = 0
    for subject, action, term in table["occurs", 3]:
        robot = two_arguments(subject, "object")[1]
        kind, arguments = two_arguments(action, "action")
        time = whole_number(term, f"the time of an action of robot {robot}")
        if kind != "move":
            others += 1
            continue
        step = pair_of(arguments)
        if time < 1 and step != (0, 0):
            raise InputError(f"Robot {robot} moves at time {time}, but the first move ends at time 1.")
        if steps[robot].setdefault(time, step) != step:
            raise InputError(f"Robot {robot} has two moves at time {time}.")
    return Actions(steps, others)


def read_graph(table: Table) -> Problem:
    values = objects_in(table["init", 2])
    cells = dict.fromkeys(pair_of(value) for _, value in values["node", "at"])
    if not cells and values["grid", "xsize"] and values["grid", "ysize"]:
        width, height = (whole_number(values["grid", size][0][1], f"the grid's {size}") for size in ("xsize", "ysize"))
        grids.require_drawable(Frame(1, 1, width, height))
        require_at_most(width * height, MAX_VERTICES, "vertices")
        cells = dict.fromkeys((x + 1, y + 1) for y in range(height) for x in range(width))
    if not cells:
        raise InputError("This asprilo instance has no nodes: expected init(object(node,N),value(at,(X,Y))).")
    return grid_problem(cells)


def _ordered_shelves(values: Objects, robots: Sequence[str]) -> dict[str, str]:
    """Where a product lies on several shelves, each robot takes the first that is still free."""
    free = places_of_kind(values, "shelf")
    shelves: dict[str, list[str]] = defaultdict(list)
    for order, stocked in order_lines(values):
        shelves[order] += stocked
    goals = {}
    for robot in robots:
        if shelf := next((shelf for shelf in _in_order(shelves[robot]) if shelf in free), None):
            goals[robot] = free.pop(shelf)
    return goals


def read_agents(
    table: Table, rule: str | None, actions: Actions | None, notes: list[str]
) -> tuple[tuple[Agent, ...], Choices]:
    values = objects_in(table["init", 2])
    starts = places_of_kind(values, "robot")
    robots = _in_order(starts)
    if not robots:
        return (), Choices()
    candidates = {
        "destination": places_of_kind(values, "dest", "destination"),
        "shelf": places_of_kind(values, "shelf"),
        "order": _ordered_shelves(values, robots),
        "plan": {robot: actions.visits(robot, starts[robot])[-1].vertex for robot in robots} if actions else {},
    }
    covering = tuple(name for name, goals in candidates.items() if goals.keys() >= starts.keys())
    if rule and rule not in covering:
        robot = next(robot for robot in robots if robot not in candidates[rule])
        raise InputError(f"By the rule that {GOAL_RULES[rule]}, robot {robot} has no goal.")
    rule = rule or next(iter(covering), None)
    if rule:
        others = ", ".join(name for name in covering if name != rule)
        notes.append(f"Goals: {GOAL_RULES[rule]}." + (f" Other rules that fit: {others}." if others else ""))
    else:
        notes.append("No destination, shelf or order gives every robot a goal. Each has its start as its goal for now.")
    goals = candidates[rule] if rule else starts
    agents = tuple(Agent(robot, starts[robot], goals[robot]) for robot in robots)
    return agents, Choices(goal_rules=covering, goal_rule=rule, goals_missing=rule is None)


def _robot_names(problem: Problem) -> list[str]:
    """asprilo's tools expect robots to be numbered from 1."""
    names = [agent.name for agent in problem.agents]
    if all((integer_of(name) or 0) > 0 for name in names):
        return names
    return [str(number) for number in range(1, len(names) + 1)]


def write_instance(problem: Problem, stem: str) -> Written:
    placement = grids.Placement.of(problem, "asprilo", first=1)
    robots = _robot_names(problem)
    lines = init_facts(problem, robots, lambda vertex: cell_name(*placement.cell(vertex)))
    losses = [
        *grids.duration_losses(problem),
        *grids.edge_losses(problem),
        *placement.losses,
        *grids.name_losses(problem, robots),
    ]
    return Written((OutputFile(f"{stem}.lp", "\n".join(lines) + "\n"),), tuple(losses))


def write_plan(problem: Problem, plan: Plan, stem: str) -> Written:
    placement = grids.Placement.of(problem, "asprilo", first=1)
    robots = _robot_names(problem)
    lines = []
    for robot, agent in zip(robots, problem.agents, strict=True):
        steps = {}
        for here, there in pairwise(plan.visits.get(agent.name, ())):
            (x, y), (next_x, next_y) = placement.cell(here.vertex), placement.cell(there.vertex)
            steps[there.arrive] = cell_name(next_x - x, next_y - y)
        # A robot that never moves gets a wait, so that the file names every robot.
        for time, step in (steps or {1: "(0,0)"}).items():
            lines.append(f"occurs(object(robot,{robot}),action(move,{step}),{time}).\n")
    losses = [*grids.step_losses(plan), *grids.name_losses(problem, robots)]
    return Written((OutputFile(f"{stem}.lp", "".join(lines)),), tuple(losses))
