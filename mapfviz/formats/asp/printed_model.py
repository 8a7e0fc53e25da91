"""An answer set from a file, as the draft of a plan."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from mapfviz.formats.asp.atom_table import Table
from mapfviz.formats.asp.logic import atoms_of
from mapfviz.model.problem import Agent, Problem
from mapfviz.model.semantics import Semantics
from mapfviz.model.terms import integer_of
from mapfviz.solver.asp.decoding import PLAN_PREDICATES, decode
from mapfviz.solver.result import Solution


@dataclass(frozen=True)
class PrintedModel:
    """`atoms` are all that clingo printed; without them the table's moves stand for the answer set."""

    table: Table
    atoms: Sequence[str] = ()

    def agents(self) -> tuple[Agent, ...]:
        """An agent that never moves leaves no trace in an answer set."""
        stages: dict[str, dict[int, list[tuple[str, str]]]] = defaultdict(lambda: defaultdict(list))
        moves = (
            [(name, leg, source, target) for name, leg, source, target in self.table["leg_move", 4]]
            or [(name, time, source, target) for name, source, target, time in self.table["move", 4]]
            or [(name, "0", source, target) for name, source, target in self.table["move", 3]]
        )
        for name, stage, source, target in moves:
            stages[name][integer_of(stage) or 0].append((source, target))
        return tuple(
            Agent(name, _ends(steps[min(steps)])[0], _ends(steps[max(steps)])[1]) for name, steps in stages.items()
        )

    def solution(self, problem: Problem, semantics: Semantics, notes: list[str]) -> Solution:
        return decode(problem, semantics, self.atoms or atoms_of(self.table, PLAN_PREDICATES))


def _ends(path: Sequence[tuple[str, str]]) -> tuple[str, str]:
    """The first and last vertex of a path whose edges come in any order."""
    sources, targets = (set(side) for side in zip(*path, strict=True))
    return min(sources - targets or sources), min(targets - sources or targets)
