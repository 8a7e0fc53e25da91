"""Runs an encoding on a tiny grid whose agents, columns, rows and times are all different numbers.

The numbers in an argument then tell what it holds, whatever the predicate is called and however it nests.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product

import clingo
from clingo.ast import AST, ASTType

from mapfviz.model.problem import Agent, Problem, grid_problem
from mapfviz.model.semantics import SWAP
from mapfviz.model.terms import cell_name, integer_of, split_term
from mapfviz.solver.asp.program import Program
from mapfviz.solver.asp.syntax import Signature, parse_own
from mapfviz.solver.interface.conventions import COORDINATES, Form
from mapfviz.solver.interface.feed import Feed, predicate_of
from mapfviz.solver.interface.gaps import close_name
from mapfviz.solver.interface.outline import SHOWN
from mapfviz.solver.interface.patterns import Pattern
from mapfviz.solver.interface.sorts import sorts_of

AGENTS, XS, YS = ("81", "82"), range(38, 47), range(58, 66)
# Both agents pass the middle of a T. That takes 3 steps, or 4 if one may not follow the other.
JUNCTION = grid_problem(
    [(41, 61), (42, 61), (43, 61), (42, 62)],
    [Agent(AGENTS[0], "(41,61)", "(43,61)"), Agent(AGENTS[1], "(42,62)", "(41,61)")],
)
LEAST_HORIZON = 3
_MOST_MODELS = 12
_MOST_CONFLICTS = 2_000
_NUMBER = re.compile(r"(?<=[(,])-?[0-9]+(?=[),])")
_SLOT = "\0"


def unwrapped(atom: str) -> str:
    return atom[len(SHOWN) + 1 : -1] if atom.startswith(f"{SHOWN}(") else atom


@dataclass
class Shape:
    """The atoms that differ only in their numbers. Each of `rows` holds those of one atom."""

    skeleton: str
    rows: list[tuple[int, ...]] = field(default_factory=list)
    is_open: bool = False

    @property
    def signature(self) -> Signature:
        return predicate_of(self.skeleton.replace(_SLOT, "0"))

    @cached_property
    def columns(self) -> list[tuple[str, tuple[int, ...]]]:
        """What each column holds, with its places among the numbers. A cell and a step take two."""
        kinds = [_kind_of(set(values)) for values in zip(*self.rows, strict=True)]
        places = {kind: [place for place, its in enumerate(kinds) if its == kind] for kind in ("x", "y", "delta")}
        deltas = places["delta"]
        if len(places["x"]) != len(places["y"]) or len(deltas) % 2:
            return []
        return [
            *(("agent", (place,)) for place, kind in enumerate(kinds) if kind == "agent"),
            *(("cell", pair) for pair in zip(places["x"], places["y"], strict=True)),
            *(("step", pair) for pair in zip(deltas[::2], deltas[1::2], strict=True)),
            *(("number", (place,)) for place, kind in enumerate(kinds) if kind == "number"),
        ]

    def patterns(self, *forms: Form) -> list[Pattern]:
        kinds = tuple(kind for kind, _ in self.columns)
        if not self.skeleton[0].islower():
            return []
        return [self._pattern(roles) for form in forms if form.columns == kinds for roles in form.roles]

    def _pattern(self, roles: Sequence[str]) -> Pattern:
        names: dict[int, str] = {}
        for role, (_, places) in zip(roles, self.columns, strict=True):
            names.update(zip(places, COORDINATES.get(role, (role,)), strict=True))
        text = self.skeleton
        for place in sorted(names):
            text = text.replace(_SLOT, names[place], 1)
        for whole, (x, y) in COORDINATES.items():
            text = re.sub(rf"(?<=[(,])\({x},{y}\)", whole, text)
        return Pattern(text)

    @property
    def numbers(self) -> set[int]:
        """Those of the last column, which may be times."""
        return {row[self.columns[-1][1][0]] for row in self.rows}


def _kind_of(values: set[int]) -> str:
    if set(map(str, values)) <= set(AGENTS):
        return "agent"
    if values <= set(XS) or values <= set(YS):
        return "x" if values <= set(XS) else "y"
    return "delta" if -1 in values and values <= {-1, 0, 1} else "number"


def shapes_of(atoms: dict[str, bool]) -> list[Shape]:
    """From each atom and whether it is a fact."""
    shapes: dict[str, Shape] = {}
    for atom, is_fact in atoms.items():
        skeleton = _NUMBER.sub(_SLOT, atom)
        shape = shapes.setdefault(skeleton, Shape(skeleton))
        shape.rows.append(tuple(map(int, _NUMBER.findall(atom))))
        shape.is_open |= not is_fact
    return list(shapes.values())


class TrialRun:
    """Predicates that nothing gives stand for one that is spelled alike, or else hold of everything.

    Constants without a value are 3.
    """

    def __init__(self, feed: Feed, own_facts: Sequence[str] = ()) -> None:
        outline = feed.outline
        unset = {name for rule in feed.rules for name in rule.numbers} - outline.definitions.keys()
        self.feed = replace(feed, constants={**dict.fromkeys(unset, str(LEAST_HORIZON)), **feed.constants})
        self.problem = JUNCTION
        if outline.reads_durations:
            self.problem = replace(JUNCTION, edges={**JUNCTION.edges, ("(42,61)", "(41,61)"): 2})
        self._own_facts = own_facts
        self._rules = [rule.statement for rule in feed.rules if rule.statement.ast_type != ASTType.Minimize]
        self._deriving = [rule.statement for rule in feed.rules if rule.heads]
        self._missing = sorted(outline.readers.keys() - outline.derivers.keys() - feed.given - outline.optional)
        known = outline.derivers.keys() | feed.given
        for name, arity in list(self._missing):
            if arity and (close := close_name(name, (other for other, its_arity in known if its_arity == arity))):
                terms = ",".join(f"X{place}" for place in range(arity))
                for rules in (self._rules, self._deriving):
                    rules.append(parse_own(f"{name}({terms}) :- {close}({terms}).")[1])
                self._missing.remove((name, arity))

    def _ground(self, rules: Sequence[AST], problem: Problem, horizon: int) -> Program:
        feed = self.feed
        stand_ins = self._stand_ins(problem, horizon)
        return feed.ground(feed.program(), feed.assembled(rules), problem, SWAP, horizon, stand_ins)

    def _stand_ins(self, problem: Problem, horizon: int) -> Iterator[str]:
        sorts = sorts_of(self.feed.rules, asprilo=self.feed.asprilo) if self._missing else {}
        for name, arity in self._missing:
            first = int(arity == 1 and f"{name}(0)" not in self._own_facts)
            domains: dict[str | None, Sequence[str]] = defaultdict(tuple)
            domains.update(agent=AGENTS, vertex=problem.vertices, number=[f"{first}..{horizon}"])
            for values in product(*(domains[sorts.get((name, arity, place))] for place in range(arity))):
                yield f"{name}({','.join(values)})."

    def atoms(self, horizon: int, problem: Problem | None = None) -> dict[str, bool]:
        """All that the rules could derive, each with whether it is a fact."""
        program = self._ground(self._deriving, problem or self.problem, horizon)
        return {unwrapped(str(atom.symbol)): atom.is_fact for atom in program.control.symbolic_atoms}

    def models(self, horizon: int, problem: Problem | None = None) -> list[list[str]]:
        """A few, with clingo-dl's values as `dl/2`."""
        program = self._ground(self._rules, problem or self.problem, horizon)
        found: list[list[str]] = []

        def keep(model: clingo.Model) -> bool:
            atoms = [unwrapped(str(symbol)) for symbol in model.symbols(atoms=True)]
            found.append([*atoms, *program.values(model)])
            return len(found) < _MOST_MODELS

        program.solve(keep, max_conflicts=_MOST_CONFLICTS)
        return found

    def needs_cells(self, pattern: Pattern, horizon: int) -> bool:
        """Whether the routes' atoms get fewer when the vertices are no longer pairs."""
        names = {vertex: f"v{number}" for number, vertex in enumerate(self.problem.vertices)}
        graph = Problem(
            tuple(names.values()),
            {(names[u], names[v]): duration for (u, v), duration in self.problem.edges.items()},
            tuple(Agent(name, names[start], names[goal]) for name, start, goal in self.problem.agents),
        )
        on_cells, on_names = (
            sum(bool(pattern.match(it)) for it in self.atoms(horizon, each)) for each in (None, graph)
        )
        return on_names < on_cells

    def has_anonymous_goals(self) -> bool:
        """Whether two robots may take each other's goals, although none may do without one.

        Goals out of reach are too far as well, in case a slip lets robots through walls. In case one keeps them from
        moving, they also begin on each other's goals.
        """
        cells = [(41, 61), (42, 61), (41, 65), (42, 65), (46, 63)]
        starts = [cell_name(*cells[0]), cell_name(*cells[2])]

        def has_model(horizon: int, *goals: int) -> bool:
            agents = map(Agent, AGENTS, starts, (cell_name(*cells[goal]) for goal in goals))
            return bool(self.models(horizon, grid_problem(cells, agents)))

        trials = ((LEAST_HORIZON, 3, 1), (0, 2, 0))
        return any(has_model(horizon, *goals) and not has_model(horizon, goals[1], 4) for horizon, *goals in trials)


def own_number(facts: Sequence[str], predicate: Signature) -> int | None:
    """The number in the one fact of this predicate."""
    numbers = [
        integer_of(split_term(fact)[1][0])
        for fact in facts
        if fact.startswith(f"{predicate[0]}(") and predicate_of(fact) == predicate
    ]
    return numbers[0] if len(numbers) == 1 else None
