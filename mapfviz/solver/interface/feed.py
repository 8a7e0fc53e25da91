"""Gives an encoding an instance and a horizon in the form that it takes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from clingo import ast
from clingo.ast import AST

from mapfviz.model.errors import InputError
from mapfviz.model.problem import Problem, grid_problem
from mapfviz.model.semantics import Semantics
from mapfviz.model.terms import split_term
from mapfviz.solver.asp.facts import problem_facts, setting_facts
from mapfviz.solver.asp.lexer import printed_atoms
from mapfviz.solver.asp.messages import Log
from mapfviz.solver.asp.program import Program
from mapfviz.solver.asp.syntax import NOWHERE, Signature
from mapfviz.solver.interface import parts
from mapfviz.solver.interface.asprilo_facts import init_facts
from mapfviz.solver.interface.conventions import ASPRILO, HORIZON, INSTANCE, QUERY, SETTINGS
from mapfviz.solver.interface.outline import Outline, Rule


def predicate_of(atom: str) -> Signature:
    name, arguments = split_term(atom)
    return name, len(arguments)


@dataclass(frozen=True)
class Feed:
    """`horizon` is spelled as in `Corrections`. `constants` are the user's, and override the instance's."""

    outline: Outline
    asprilo: bool
    horizon: str
    constants: Mapping[str, str] = field(default_factory=dict)

    @property
    def horizon_constant(self) -> str | None:
        return None if self.horizon in ("none", "incmode") or self.horizon_fact else self.horizon

    @property
    def horizon_fact(self) -> Signature | None:
        return (self.horizon[:-2], 1) if self.horizon.endswith("/1") else None

    @cached_property
    def own_horizons(self) -> list[Rule]:
        """The encoding's facts that fix the horizon, which give way to the one that is asked for."""
        named = {self.horizon_fact} if self.outline.corrections.strict else {self.horizon_fact, (HORIZON, 1)}
        return [rule for rule in self.outline.rules if rule.heads & named and rule.number is not None]

    @cached_property
    def rules(self) -> list[Rule]:
        return [rule for rule in self.outline.rules if rule not in self.own_horizons]

    @cached_property
    def given(self) -> frozenset[Signature]:
        """The predicates that mapfviz supplies. An encoding that derives one of these names means its own by it."""
        derived = {head for rule in self.rules for head in rule.heads}
        instance = {ASPRILO, *(INSTANCE - derived)} if self.asprilo else set(INSTANCE)
        instance -= {("edge", 3)} if self.outline.makes_own_edge3 else set()
        horizon = [self.horizon_fact, QUERY if self.outline.incremental else None]
        return frozenset({*instance, *(SETTINGS - derived), ("conflicts", 1), *filter(None, horizon)})

    def program(self, arguments: Sequence[str] = ()) -> Program:
        log = Log(self.outline.listing, self.outline.derivers.keys() if self.outline.incremental else ())
        return Program(arguments, differences=self.outline.differences, log=log)

    def assembled(self, rules: Iterable[AST], closing: Iterable[AST] = ()) -> list[AST]:
        """A program to `ground`. In the incremental mode, the `closing` rules see the atoms of all steps."""
        body = parts.staged(rules, closing) if self.outline.incremental else chain(rules, closing)
        return [ast.Program(NOWHERE, "base", []), *self.outline.declarations, *body]

    def ground(
        self,
        program: Program,
        assembled: Sequence[AST],
        problem: Problem,
        conflicts: Semantics,
        horizon: int | None,
        facts: Iterable[str] = (),
    ) -> Program:
        stages = parts.stages(horizon or 0) if self.outline.incremental else [("base", ())]
        facts = chain(self.facts(problem, conflicts, horizon), facts)
        program.ground(facts, assembled, self.constants_at(problem, horizon), stages)
        return program

    def constants_at(self, problem: Problem, horizon: int | None) -> dict[str, str]:
        constants = {**(extras.constants if (extras := problem.current_extras) else {}), **self.constants}
        if horizon is not None:
            constants |= dict.fromkeys({HORIZON, self.horizon_constant or HORIZON}, str(horizon))
        return constants

    def facts(self, problem: Problem, conflicts: Semantics, horizon: int | None) -> Iterator[str]:
        own = extras.facts if (extras := problem.current_extras) else ()
        if self.asprilo and not any(fact.startswith("init(") for fact in own):
            yield from init_facts(problem, [agent.name for agent in problem.agents])
        yield from self._instance_facts(problem)
        settled = {("conflicts", 1), *([(HORIZON, 1), self.horizon_fact] if horizon is not None else [])}
        yield from (f"{fact}." for fact in own if predicate_of(fact) not in settled)
        yield from setting_facts(conflicts)
        for name, _ in self.given & {(HORIZON, 1), QUERY, self.horizon_fact} if horizon is not None else ():
            yield f"{name}({horizon})."
        needs_waypoints = ("waypoints", 1) in self.given and ("waypoints", 1) in self.outline.readers
        if needs_waypoints and not any(fact.startswith("waypoints(") for fact in own):
            yield "waypoints(1)."

    def _instance_facts(self, problem: Problem) -> Iterable[str]:
        """Beside asprilo's, only those that are read."""
        if not self.asprilo:
            return problem_facts(problem, durations=("edge", 3) in self.given)
        wanted = self.given & INSTANCE & self.outline.readers.keys()
        facts = (fact for line in problem_facts(problem) for fact in printed_atoms(line)) if wanted else ()
        return (fact for fact in facts if predicate_of(fact[:-1]) in wanted)


def require_plain_grid(problem: Problem, who: str) -> None:
    """For an encoding that finds the neighbours by their coordinates."""
    if problem.cells is None:
        raise InputError(f"{who} can state only grids, and the vertices here are not all pairs (x,y). Open a grid.")
    plain = grid_problem(problem.cells.values()).edges
    if missing := sorted(plain.keys() - problem.edges.keys()):
        fault = f"missing edges, such as that from {missing[0][0]} to {missing[0][1]}: it joins all neighbouring cells"
    elif further := sorted(problem.edges.keys() - plain.keys()):
        fault = f"an edge between cells that are not neighbours, such as {further[0][0]} and {further[0][1]}"
    elif problem.weighted:
        fault = "durations"
    else:
        return
    raise InputError(f"{who} cannot state {fault}. Open or draw a plain grid.")
