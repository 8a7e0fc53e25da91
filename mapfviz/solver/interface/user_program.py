"""A user's encoding, read as its author meant it and ready to run. Use it in a worker: reading it grounds it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from pathlib import PurePath

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from mapfviz.model.checker import check
from mapfviz.model.plan import Plan
from mapfviz.model.problem import Problem
from mapfviz.model.semantics import Semantics
from mapfviz.model.terms import integer_of
from mapfviz.model.words import listed
from mapfviz.solver.asp import syntax
from mapfviz.solver.asp.decoding import decode
from mapfviz.solver.asp.excerpt import Excerpt, places_of
from mapfviz.solver.asp.program import Program
from mapfviz.solver.interface import asprilo_goals, description
from mapfviz.solver.interface.answers import Answers, documented_output
from mapfviz.solver.interface.conventions import HORIZON, TIMED_MOVES
from mapfviz.solver.interface.feed import Feed, predicate_of, require_plain_grid
from mapfviz.solver.interface.gaps import Needs
from mapfviz.solver.interface.horizons import horizon_of
from mapfviz.solver.interface.outline import SHOWN, Outline
from mapfviz.solver.interface.output import Output
from mapfviz.solver.interface.patterns import Pattern
from mapfviz.solver.interface.sorts import Slot, sorts_of
from mapfviz.solver.interface.trial import LEAST_HORIZON, TrialRun, own_number, unwrapped
from mapfviz.solver.result import Gap, Interface, Solution
from mapfviz.solver.settings import UserEncoding

OUTPUT = "mapfviz_output"  # wraps each atom or shown term that makes up the plan


class UserProgram:
    """With a `problem`, what its files hold besides the graph and the agents counts as given.

    `input` is a key of INPUTS. If no output could be read, `is_readable` is false and `output` is the documented one.
    Without a `trial`, which may never end, only the horizon is inferred.
    """

    def __init__(
        self,
        encoding: UserEncoding,
        conflicts: Semantics,
        constants: Mapping[str, str],
        problem: Problem | None = None,
        *,
        trial: bool = True,
    ) -> None:
        self.encoding, self.conflicts, self._problem = encoding, conflicts, problem
        self.outline = outline = Outline(encoding)
        said = encoding.corrections
        self._extras = extras = problem.current_extras if problem else None
        own_facts = extras.facts if extras else ()
        asprilo = said.input.startswith("asprilo") if said.input else not said.strict and outline.reads_asprilo
        feed = Feed(outline, asprilo, "none", {**(extras.constants if extras else {}), **constants})
        feed = replace(feed, horizon=horizon_of(feed, own_facts))
        self.feed = replace(feed, constants=constants)
        self.rules = [rule.statement for rule in self.feed.rules]
        self._trial = TrialRun(feed, own_facts)
        self._answers = Answers(self._trial)
        if said.output:
            output: Output | None = Output.parse(said.output)
        else:
            output = documented_output(outline) if said.strict or not trial else self._answers.output()
        self.is_readable = output is not None
        self.output = output or Output.parse(TIMED_MOVES)
        self.legs = self._answers.legs(self.output) if trial and self.output.kind == "legs" else range(1, 2)
        self.output = replace(self.output, first_leg=self.legs.start)
        self.input = said.input or ("facts" if said.strict or not trial else self._inferred_input())
        self.needs = Needs(self.feed, self.output if output else None, extras)

    def _inferred_input(self) -> str:
        if self.feed.asprilo:
            return "asprilo-anonymous" if self._trial.has_anonymous_goals() else "asprilo"
        if self.is_readable and (
            self.output.main.needs_cells or self._trial.needs_cells(self.output.main, LEAST_HORIZON)
        ):
            return "grid"
        return "two-way" if self.outline.makes_edges_two_way else "facts"

    def under(self, conflicts: Semantics) -> "UserProgram":
        other = copy(self)
        other.conflicts = conflicts
        return other

    @property
    def timed(self) -> bool:
        return self.output.timed

    @property
    def reads_horizon(self) -> bool:
        return self.feed.horizon != "none"

    @property
    def on_grids(self) -> bool:
        return self.input in ("grid", "asprilo", "asprilo-anonymous")

    @property
    def anonymous(self) -> bool:
        return self.input == "asprilo-anonymous"

    @property
    def reads_extras(self) -> bool:
        return bool(self._extras and not self.outline.readers.keys().isdisjoint(map(predicate_of, self._extras.facts)))

    @property
    def sets_own_goals(self) -> bool:
        """Then what is known of the problem's goals need not hold for its plans."""
        return self.anonymous or (self.feed.asprilo and self.reads_extras)

    @property
    def optimises(self) -> bool:
        return any(rule.ast_type == ASTType.Minimize for rule in self.rules)

    @cached_property
    def positions(self) -> Pattern | None:
        if self.output.kind == "positions":
            return self.output.main
        return self._answers.positions() if self.timed else None

    @cached_property
    def sorts(self) -> dict[Slot, str]:
        return sorts_of(
            self.feed.rules, filter(None, [*self.output.patterns, self.positions]), asprilo=self.feed.asprilo
        )

    @cached_property
    def interface(self) -> Interface:
        output = self.output if self.is_readable else None
        inferred = dict(description.inferred(self.input, self.feed, output))
        gaps = (*self.needs.gaps(), *self._misfits())
        if not gaps and "output" in inferred and self._answers.misses_the_starts(self.output):
            text = (
                f"Read as {self.output.main.text}, its models do not set out from the starts at time 0, so that "
                "reading may be wrong. Name the output's pattern, or derive move(Agent,From,To,Time) in an adapter."
            )
            gaps = (Gap("reading", "output", text, self.encoding.name),)
        is_adaptable = any(gap.kind in ("predicate", "constant", "output") for gap in gaps)
        return Interface(
            self.input,
            self.feed.horizon,
            str(output) if output else None,
            description.summary(self.input, self.feed, output),
            inferred,
            gaps,
            tuple(self._notes()),
            self.needs.adapter() if is_adaptable else "",
            self.encoding.corrections.strict,
        )

    def _misfits(self) -> Iterator[Gap]:
        edges = self._problem.edges if self._problem and self.input == "two-way" else {}
        if one_way := next(((u, v) for u, v in edges if (v, u) not in edges), None):
            text = (
                f"The encoding makes every edge two-way, but here that from {one_way[0]} to {one_way[1]} is not. "
                "Open the instance with its edges read as two-way."
            )
            yield Gap("instance", "two-way edges", text, self.encoding.name)

    def _notes(self) -> Iterator[str]:
        if self.outline.own_instance and not self._is_own_instance:
            where = places_of(
                [
                    self.excerpt(rule.statement)
                    for rule in self.outline.own_instance[:: max(1, len(self.outline.own_instance) - 1)]
                ]
            )
            yield f"The encoding's own instance is set aside ({where.replace(' and ', ' to ')})."
        if self._problem and self._problem.extras and self._problem.extras.names and not self._extras:
            names = listed(self._problem.extras.names)
            instead = " asprilo's init/2 is made from the drawing instead." if self.feed.asprilo else ""
            yield f"The instance has been changed, so the encoding no longer gets {names} from its file.{instead}"
        yield from self.needs.switch_notes()

    @property
    def _is_own_instance(self) -> bool:
        return bool(
            self._extras
            and self.outline.own_instance
            and PurePath(self.encoding.name).name in [PurePath(name).name for name in self._extras.files]
        )

    @property
    def default_horizon(self) -> int | None:
        """The one that the encoding's own `#const` or fact gives."""
        in_facts = (rule.number for rule in self.feed.own_horizons)
        return next(in_facts, integer_of(self.outline.definitions.get(self.feed.horizon_constant or "", "")))

    def given_horizon(self, asked: int | None) -> int | None:
        """The one asked for, or else set by a constant of the user's, or else by the instance's file."""
        names = [self.feed.horizon_constant or HORIZON, HORIZON]
        found = [asked, *(integer_of(self.feed.constants.get(name, "")) for name in names)]
        if (extras := self._extras) and self.reads_horizon:
            found += [integer_of(extras.constants.get(name, "")) for name in names]
            found += [own_number(extras.facts, it) for it in (self.feed.horizon_fact, (HORIZON, 1)) if it]
            found += [self.default_horizon] if self._is_own_instance else []
        return next((horizon for horizon in found if horizon is not None), None)

    def require_statable(self, problem: Problem) -> None:
        """Raises InputError for an instance that the encoding's input cannot express."""
        reads_edges = any(name == "edge" for name, _ in self.outline.readers)
        if self.feed.asprilo:
            require_plain_grid(problem, f"{self.encoding.name} takes asprilo's init/2, which")
        elif self.on_grids and not (reads_edges and problem.cells):
            require_plain_grid(problem, f"{self.encoding.name} calculates with coordinates, which")

    @cached_property
    def output_rules(self) -> list[AST]:
        """Rules that collect the plan's atoms under one predicate, and show nothing else."""
        lines = [f"#defined {OUTPUT}/1. #defined {SHOWN}/1. #show {OUTPUT}/1. #project {OUTPUT}/1."]
        for pattern in self.output.patterns:
            lines.append(f"{OUTPUT}({pattern.text}) :- {SHOWN}({pattern.text}).")
            if pattern.signature in self.outline.derivers:
                lines.append(f"{OUTPUT}({pattern.text}) :- {pattern.text}.")
        return syntax.parse_own("\n".join(lines))

    def program(self, arguments: Sequence[str] = ()) -> Program:
        """Optimisation is off: the tools ask which models exist, not which are best."""
        return self.feed.program(["--opt-mode=ignore", *arguments])

    def ground(
        self,
        program: Program,
        problem: Problem,
        horizon: int | None,
        assembled: Sequence[AST] | None = None,
        facts: Iterable[str] = (),
    ) -> Program:
        """`assembled` comes from `feed.assembled`, and is the encoding as written if it is left out."""
        assembled = self.feed.assembled(self.rules) if assembled is None else assembled
        return self.feed.ground(program, assembled, problem, self.conflicts, horizon, facts)

    def atoms_of(self, program: Program, model: clingo.Model) -> list[str]:
        """All that the encoding derives or shows, with clingo-dl's values as `dl/2`."""
        atoms = (unwrapped(atom) for atom in map(str, model.symbols(atoms=True)))
        own = (it for it in atoms if not it.startswith("mapfviz_") and predicate_of(it) not in self.feed.given)
        return [*dict.fromkeys(own), *program.values(model)]

    def solution(self, problem: Problem, atoms: Iterable[str]) -> Solution:
        """The checked plan of a model."""
        if not self.is_readable:
            return decode(problem, self.conflicts, atoms)
        solution = self.output.solution(problem, self.conflicts, atoms)
        if self.feed.asprilo and any(conflict.kind == "goal" for conflict in solution.conflicts):
            ends = {agent: visits[-1].vertex for agent, visits in solution.plan.visits.items()}
            if len(problem.vertex_set.intersection(ends.values())) == len(ends) and self.meets_goals(
                problem, solution.plan
            ):
                return replace(
                    solution, goals=ends, conflicts=check(problem.with_goals(ends), solution.plan, self.conflicts)
                )
        return solution

    def meets_goals(self, problem: Problem, plan: Plan) -> bool:
        """An asprilo file sets its goals itself, and the problem holds just one way of assigning them."""
        ends = {agent: visits[-1].vertex for agent, visits in plan.visits.items()}
        if objects := asprilo_goals.stated_objects(problem):
            return asprilo_goals.meets_goals(objects, ends, anonymous=self.anonymous)
        return self.anonymous and set(ends.values()) == {agent.goal for agent in problem.agents}

    def excerpt(self, statement: AST, replacements: Iterable[tuple[ast.Location, str]] = ()) -> Excerpt:
        return self.outline.excerpt(statement, replacements)
