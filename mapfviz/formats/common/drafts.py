"""A plan as a file gives it, before it is known which instance it belongs to."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Protocol

from mapfviz.formats.common.grids import transposed
from mapfviz.model.checker import check
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_AGENTS, require_at_most
from mapfviz.model.plan import Plan, Visit, visits_of
from mapfviz.model.problem import Agent, Problem
from mapfviz.model.semantics import Semantics
from mapfviz.solver.result import Solution


class Draft(Protocol):
    def agents(self) -> tuple[Agent, ...]:
        """The agents that the plan implies, for when the instance has none."""

    def solution(self, problem: Problem, semantics: Semantics, notes: list[str]) -> Solution: ...


def timed_visits(agent: str, sightings: Iterable[tuple[int, str]]) -> tuple[Visit, ...]:
    """From (time, vertex) pairs in any order."""
    ordered = sorted(sightings)
    if not ordered:
        raise InputError(f"The plan gives agent {agent} no position.")
    for (time, vertex), (next_time, other) in pairwise(ordered):
        if time == next_time:
            raise InputError(f"Agent {agent} is listed twice at time {time}: at {vertex} and at {other}.")
    return visits_of(ordered)


@dataclass(frozen=True)
class Timetable:
    """If `numbered`, the names 0, 1, … stand for the instance's agents in order. `goals` are any that it states."""

    visits: Mapping[str, tuple[Visit, ...]]
    numbered: bool = False
    goals: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_at_most(len(self.visits), MAX_AGENTS, "agents")

    def agents(self) -> tuple[Agent, ...]:
        return tuple(
            Agent(name, visits[0].vertex, self.goals.get(name, visits[-1].vertex))
            for name, visits in self.visits.items()
            if visits
        )

    def solution(self, problem: Problem, semantics: Semantics, notes: list[str]) -> Solution:
        names = self._names_in(problem, notes)
        plan = Plan({names.get(name, name): visits for name, visits in self.visits.items()})
        firsts = {name: visits[0].vertex for name, visits in plan.visits.items() if visits}
        pairs = [(firsts[name], start) for name, start, _ in problem.agents if name in firsts]
        if any(first != start for first, start in pairs) and all(transposed(first) == start for first, start in pairs):
            notes.append("The plan would fit the starts with x and y swapped: x is the column and y the row.")
        return Solution(plan, check(problem, plan, semantics))

    def _names_in(self, problem: Problem, notes: list[str]) -> dict[str, str]:
        names = [agent.name for agent in problem.agents]
        if self.numbered:
            if (count := max(map(int, self.visits), default=-1) + 1) > len(names):
                raise InputError(f"The plan is for {count:,} agents, but the instance has {len(names):,}.")
            return {str(index): name for index, name in enumerate(names)}
        if names and len(names) == len(self.visits) and not self.visits.keys() & set(names):
            notes.append("The plan names its agents differently from the instance. They were paired in order.")
            return dict(zip(self.visits, names, strict=True))
        return {}
