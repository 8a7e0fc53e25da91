"""What the searches for horizons, optima and models need from a way of running an encoding."""

from abc import ABC, abstractmethod
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from functools import cache
from itertools import chain, count
from typing import NamedTuple

import clingo
from clingo import ast

from mapfviz.model.limits import MAX_TIME
from mapfviz.solver import catalogue
from mapfviz.solver.asp.facts import setting_facts
from mapfviz.solver.asp.listing import Listing
from mapfviz.solver.asp.messages import Log
from mapfviz.solver.asp.program import AnswerSet, Program, parse
from mapfviz.solver.graph.network import Network
from mapfviz.solver.search.progress import Progress, Success
from mapfviz.solver.settings import Source


class Refuted(NamedTuple):
    """A proof that the encoding has no model, even for these agents alone."""

    agents: Sequence[int]


Attempt = Generator[None, None, Success | Refuted]
"""A search that pauses after each bit of work, so that its caller can put it aside or give it up."""


Substitutes = tuple[tuple[str, str], ...]
"""Pairs of an included file and the one to take in its place."""


class Grounded(NamedTuple):
    """A ground program, and for each of its agents the literal of `active/1`, if it has that."""

    program: Program
    active: Mapping[int, int]
    corridors: Mapping[str, tuple[str, ...]]


class Extra(NamedTuple):
    """What to ground and solve with on top of the encoding."""

    files: tuple[str, ...] = ()
    facts: Sequence[str] = ()
    arguments: Sequence[str] = ()


def advance(attempt: Attempt, pauses: int | None = None) -> Success | Refuted | None:
    """Runs the attempt to its end, or until it has paused so many times."""
    try:
        for _ in count() if pauses is None else range(pauses):
            next(attempt)
    except StopIteration as end:
        outcome: Success | Refuted = end.value
        return outcome
    return None


class NoAnswer(Enum):
    """Why a call of clingo gave no model: it proved that there is none, or it ran out of conflicts."""

    NONE_EXISTS = auto()
    NOT_YET = auto()


def first_answer(
    program: Program, assumptions: Sequence[int] = (), max_conflicts: int | None = None
) -> AnswerSet | NoAnswer:
    answers = []

    def keep(model: clingo.Model) -> bool:
        answers.append(program.answer(model))
        return False

    result = program.solve(keep, assumptions, max_conflicts=max_conflicts)
    if answers:
        return answers[0]
    return NoAnswer.NONE_EXISTS if result.unsatisfiable else NoAnswer.NOT_YET


@cache
def _statements(name: str, substitutes: Substitutes = ()) -> list[ast.AST]:
    return parse(Listing([Source(name, catalogue.assemble(name, dict(substitutes)))]), Log())


class Strategy(ABC):
    """A way to run a built-in encoding: on the whole instance (`Plain`), under pins, or on corridors."""

    least_steps = 0
    """The horizon that time steps are grounded with at the least."""

    can_improve = False
    """Whether `improve` is worth interrupting clingo for."""

    has_compared_planners = False
    """Whether its first plan is already the best that the cheap planners give."""

    def __init__(self, progress: Progress, network: Network, encoding: str, waypoints: int = 0) -> None:
        self.progress = progress
        self.network = network
        self.encoding = encoding
        self.waypoints = waypoints
        self.problem = progress.problem
        self.semantics = progress.settings.conflicts
        weighted = catalogue.is_weighted(self.problem, progress.settings)
        self.file = catalogue.file_name(encoding, weighted=weighted, waypoints=waypoints)

    @property
    def has_steps(self) -> bool:
        return self.encoding == "vanilla"

    @property
    def finds_every_plan(self) -> bool:
        """Whether each plan within a horizon is a model. Only then does a bound that it proves hold for all plans."""
        return self.has_steps and not self.progress.settings.assumptions

    @property
    def has_no_plan(self) -> bool:
        """Whether its attempts have shown that there is no plan of any length."""
        return False

    @property
    def is_struggling(self) -> bool:
        """Whether its attempts have cost, outside clingo, about as much as a rough plan would."""
        return False

    @abstractmethod
    def attempt(self, horizon: int | None) -> Attempt:
        """Finds a model whose makespan is at most the horizon, or proves that there is none."""

    @abstractmethod
    def widening_programs(self, horizon: int | None, *, whole: bool) -> Iterator[Grounded]:
        """Programs with ever more of the encoding's models. The last, with `whole` the only one, has them all."""

    @abstractmethod
    def cost_program(self, deadlines: Sequence[int], extra: Extra) -> Grounded:
        """A program that has at least the models in which each agent is done by its deadline."""

    def as_model_of_encoding(self, found: Success, deadlines: Sequence[int]) -> Success:
        """A model of the encoding that costs no more than this model of the cost program."""
        return found

    def rough_plan(self) -> Success | None:
        """A model at any horizon that the settings allow, if one is cheap to come by. Each call tries harder."""
        return None

    def improve(self) -> bool:
        """Works briefly at a better plan than the last one found, and offers it. Returns whether it has one."""
        return False

    def lower_cost(self) -> bool:
        """Finds the least sum of costs in a way of its own, or returns False if it has none."""
        return False

    def ground(
        self,
        facts: Iterable[str],
        agents: Sequence[int],
        horizon: int | None,
        extra: Extra,
        substitutes: Substitutes = (),
    ) -> Program:
        """Grounds the encoding on these facts. `substitutes` may replace its main file as well as its parts."""
        files = extra.files
        given = [facts, setting_facts(self.semantics, horizon), extra.facts]
        if self.waypoints:
            given.append([f"waypoints({self.waypoints})."])
        if self.encoding == "order-dc" and (horizon is not None or files):
            files += ("search/deadlines.lp",)
            given.append(self._end_events(agents))
        program = Program(
            ["--warn=none", *extra.arguments],
            differences=self.encoding == "order-dc",
            options=self.difference_options(),
            on_work=self.progress.count,
        )
        program.ground(chain(*given), chain(self.statements(substitutes), *map(_statements, files)))
        return program

    def statements(self, substitutes: Substitutes) -> Iterable[ast.AST]:
        return _statements(dict(substitutes).get(self.file, self.file), substitutes)

    def difference_options(self) -> dict[str, str]:
        """Where a sum of durations could wrap around in 32 bits, clingo-dl computes in doubles, which hold 53."""
        events = len(self.problem.agents) * len(self.problem.vertices) * (self.waypoints + 1)
        could_wrap = events * (self.network.longest + self.semantics.period + 1) > MAX_TIME // 2
        return {"propagate": "full", "rdl": "yes"} if could_wrap else {"propagate": "full"}

    def _end_events(self, agents: Sequence[int]) -> Iterator[str]:
        for agent in agents:
            name, start, goal = self.problem.agents[agent]
            if self.waypoints:
                first, last = f"({name},1,{start})", f"({name},{self.waypoints + 1},{goal})"
            else:
                first, last = f"({name},{start})", f"({name},{goal})"
            yield f"first_event({name},{first}). last_event({name},{last})."
