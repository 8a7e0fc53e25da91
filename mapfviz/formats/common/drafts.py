"""A plan as a file gives it, before it is known which instance it belongs to."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from itertools import takewhile

from mapfviz.model.plan import Plan
from mapfviz.model.problem import Agent, Problem
from mapfviz.model.semantics import Semantics
from mapfviz.model.terms import integer_of
from mapfviz.solver.result import Solution


class Caveat(str):
    """A note that belongs in the verdict itself."""


ONLY_MOVEMENT = Caveat("Only the movement was checked.")


class Draft(ABC):
    @abstractmethod
    def agents(self, graph: Problem) -> tuple[Agent, ...]:
        """Where each agent begins and ends, for when the instance has none. A faulty plan may give impossible ones."""

    @abstractmethod
    def rows_needed(self, graph: Problem, rows: Sequence[Agent]) -> int | None:
        """How many of a scenario's first rows the plan is for, if it tells."""

    @abstractmethod
    def solution(self, problem: Problem, semantics: Semantics, notes: list[str]) -> Solution: ...

    @property
    def by_rows(self) -> bool:
        """Whether its format is one for a scenario's first rows."""
        return False

    @property
    def sets_goals(self) -> bool:
        """Whether it does more than move to the goals, so that those cannot judge it."""
        return False


def rows_named(agents: Sequence[Agent], rows: Sequence[Agent]) -> int | None:
    """Numbers tell more than a count, since a plan may leave an agent out. Some tools count from 1."""
    numbers = {number: start for name, start, _ in agents if (number := integer_of(name)) is not None and number >= 0}
    if not numbers:
        return len(agents) or None
    counts_from_one = 0 not in numbers and rows and numbers.get(1) == rows[0].start
    return max(numbers) + (0 if counts_from_one else 1)


def with_idle_rows(count: int | None, rows: Sequence[Agent]) -> int | None:
    """A plan of moves is silent on the next rows' agents if they begin on their goals, and may yet run into them."""
    return count and count + len(list(takewhile(lambda row: row.start == row.goal, rows[count:])))


def ends_of(plan: Plan, problem: Problem) -> dict[str, str]:
    """The last vertex of the map that each agent visits."""
    return {
        name: _last_among((visit.vertex for visit in plan.visits.get(name, ())), problem.vertex_set) or start
        for name, start, _ in problem.agents
    }


def _last_among(vertices: Iterable[str], known: frozenset[str]) -> str | None:
    return next((vertex for vertex in reversed(list(vertices)) if vertex in known), None)


def placed(agents: Sequence[Agent], graph: Problem) -> tuple[tuple[Agent, ...], list[str]]:
    """A plan that begins or ends in a wall or in a collision must still be drawn, so free vertices stand in.

    Each of them is explained in a sentence.
    """
    stand_ins = []
    for role in ("start", "goal"):
        wanted = {getattr(agent, role) for agent in agents}
        spare = (vertex for vertex in graph.vertices if vertex not in wanted)
        owners: dict[str, str] = {}
        mended = []
        for agent in agents:
            vertex = getattr(agent, role)
            if vertex in owners or vertex not in graph.vertex_set:
                why = f"agent {owners[vertex]}'s too" if vertex in owners else "not a vertex"
                stand_in = next(spare, vertex)
                stand_ins.append(
                    f"Agent {agent.name}'s {role} {vertex} is {why}, so the instance has {stand_in} instead."
                )
                vertex = stand_in
            owners[vertex] = agent.name
            mended.append(agent._replace(**{role: vertex}))
        agents = mended
    return tuple(agents), stand_ins
