"""Plans that list where each agent is, and how their agents and axes are matched to an instance's."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby, pairwise

from mapfviz.formats.common.drafts import Draft, rows_named
from mapfviz.formats.common.grids import transposed
from mapfviz.model.checker import check
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_AGENTS, require_at_most
from mapfviz.model.plan import Plan, Visit, visits_of
from mapfviz.model.problem import Agent, Problem
from mapfviz.model.semantics import Semantics
from mapfviz.model.terms import Cell, cell_name, cell_of, to_name
from mapfviz.solver.result import Defect, Solution

Sightings = Mapping[str, Iterable[tuple[int, str]]]
"""For each agent, (time, vertex) pairs in any order."""


def walk(start: str, steps: Iterable[tuple[int, Cell]]) -> tuple[Visit, ...]:
    """From the steps that an agent completes, each with its time, in order."""
    if (cell := cell_of(start)) is None:
        raise InputError(f"A plan of directions needs a grid, and the start {start} is not a cell.")
    visits = [Visit(start, 0, None)]
    for time, (dx, dy) in steps:
        if dx or dy:
            cell = (cell[0] + dx, cell[1] + dy)
            visits[-1] = visits[-1]._replace(depart=time - 1)
            visits.append(Visit(cell_name(*cell), time, None))
    return tuple(visits)


@dataclass(frozen=True)
class Timetable(Draft):
    """If `numbered`, the names 0, 1, … stand for the instance's agents in order. `goals` are any that it states.

    With `gaps`, an agent waits until it has to leave. With `axes_open`, the row was taken to come first, but need not.
    `clashes` are the times at which an agent is listed on two vertices.
    """

    visits: Mapping[str, tuple[Visit, ...]]
    numbered: bool = False
    goals: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    gaps: bool = False
    axes_open: bool = False
    clashes: tuple[tuple[str, int, tuple[str, ...]], ...] = ()

    def __post_init__(self) -> None:
        require_at_most(len(self.visits), MAX_AGENTS, "agents")

    @classmethod
    def of(cls, sightings: Sightings, *, numbered: bool = False, notes: Iterable[str] = ()) -> "Timetable":
        ordered = {name: sorted(seen, key=lambda pair: pair[0]) for name, seen in sightings.items()}
        shift = int({seen[0][0] for seen in ordered.values() if seen} == {1})
        visits, clashes, repeats = {}, [], []
        for name, seen in ordered.items():
            stroll = []
            for time, pairs in groupby(seen, key=lambda pair: pair[0] - shift):
                first, *others = (vertex for _, vertex in pairs)
                stroll.append((time, first))
                if set(others) - {first}:
                    clashes.append((name, time, tuple(dict.fromkeys([first, *others]))))
                elif others:
                    repeats.append(f"Agent {name} is listed twice at time {time}, both times at {first}.")
            visits[name] = visits_of(stroll)
        remarks = [*notes, *repeats[:1], *["The plan's times begin at 1, and were counted from 0 instead."] * shift]
        return cls(visits, numbered, notes=tuple(remarks), gaps=True, clashes=tuple(clashes))

    @property
    def by_rows(self) -> bool:
        return self.numbered

    def agents(self, graph: Problem) -> tuple[Agent, ...]:
        return tuple(
            Agent(name, visits[0].vertex, self.goals.get(name, visits[-1].vertex))
            for name, visits in self._oriented(graph).visits.items()
            if visits
        )

    def solution(self, problem: Problem, semantics: Semantics, notes: list[str]) -> Solution:
        notes += self.notes
        table = self._oriented(problem)
        if self.axes_open:
            first = "row" if table is self else "column"
            why = (
                "either fits as well" if self._swapped._misfit(problem) == self._misfit(problem) else "that fits better"
            )
            notes.append(f"The format leaves the axes open. The {first} was read as the first of each pair: {why}.")
        elif self._swapped._misfit(problem) == 0 < self._misfit(problem):
            notes.append("The plan would fit the instance with x and y swapped: x is the column and y the row.")
        names = table._names_in(problem, notes)
        plan = Plan({names[name]: visits for name, visits in table.visits.items()})
        if self.gaps and plan != (plan := _waiting_through_gaps(plan, problem)):
            notes.append("Where times are left out, the agent waits, and then moves just in time.")
        defects = tuple(
            Defect(
                "two-places",
                f"Agent {names[name]} is listed twice at time {time}: at {' and at '.join(vertices)}.",
                (names[name],),
                vertices,
                time,
            )
            for name, time, vertices in table.clashes
        )
        return Solution(plan, check(problem, plan, semantics), defects=defects)

    @cached_property
    def _swapped(self) -> "Timetable":
        visits = {
            name: tuple(visit._replace(vertex=transposed(visit.vertex)) for visit in its_visits)
            for name, its_visits in self.visits.items()
        }
        clashes = tuple((name, time, tuple(map(transposed, vertices))) for name, time, vertices in self.clashes)
        return replace(self, visits=visits, clashes=clashes)

    def _oriented(self, problem: Problem) -> "Timetable":
        return self._swapped if self.axes_open and self._swapped._misfit(problem) < self._misfit(problem) else self

    def _misfit(self, problem: Problem) -> int:
        """How many places are off the map, or are not the starts and goals of the agents in order."""
        routes = [visits for visits in self.visits.values() if visits]
        return sum(visit.vertex not in problem.vertex_set for visits in routes for visit in visits) + sum(
            2 * (visits[0].vertex != start) + (visits[-1].vertex != goal)
            for visits, (_, start, goal) in zip(routes, problem.agents, strict=False)
        )

    def rows_needed(self, graph: Problem, rows: Sequence[Agent]) -> int | None:
        if list(self.visits) == [str(number) for number in range(1, len(self.visits) + 1)] and rows:
            firsts = [visit.vertex for visit in self.visits["1"][:1]] if self.visits else []
            if rows[0].start in (*firsts, *map(transposed, firsts if self.axes_open else ())):
                return len(self.visits)
        return rows_named([Agent(name, "", "") for name in self.visits], rows)

    def _names_in(self, problem: Problem, notes: list[str]) -> dict[str, str]:
        """By name or number, unless pairing in order puts more agents on their starts, or names match too few."""
        starts = {name: start for name, start, _ in problem.agents}
        as_named = {name: name for name in self.visits}
        if self.numbered and not all(self._begins(name, starts.get(name)) for name in self.visits):
            known = dict(enumerate(starts))
            as_named = {
                name: known.get(int(name), to_name(f"#{name}") if name in starts else name) for name in as_named
            }
        in_order = dict(zip(sorted(self.visits, key=_counting_order), starts, strict=False))
        if not all(re.search(r"[0-9]", name) for name in self.visits):
            in_order = dict(zip(self.visits, starts, strict=False))

        def fit(names: Mapping[str, str]) -> tuple[int, int]:
            on_start = sum(self._begins(own, starts.get(name)) for own, name in names.items())
            return on_start, sum(name in starts for name in names.values())

        if len(self.visits) <= len(starts) and fit(in_order) > fit(as_named):
            notes.append("The plan names its agents differently from the instance. They were paired in order.")
            return in_order
        if len(self.visits) > len(starts):
            notes.append(f"The plan is for {len(self.visits):,} agents, but the instance has {len(starts):,}.")
        return as_named

    def _begins(self, name: str, start: str | None) -> bool:
        return any(visit.vertex == start for visit in self.visits[name][:1])


def _counting_order(name: str) -> tuple[int, str]:
    """So that agent10 follows agent9, however the file sorts them."""
    return len(name), name


def _waiting_through_gaps(plan: Plan, problem: Problem) -> Plan:
    def left_late(here: Visit, there: Visit) -> Visit:
        latest = there.arrive - problem.edges.get((here.vertex, there.vertex), 1)
        return here._replace(depart=latest) if latest > (here.depart or 0) else here

    return Plan(
        {
            name: (*(left_late(here, there) for here, there in pairwise(visits)), *visits[-1:])
            for name, visits in plan.visits.items()
        }
    )
