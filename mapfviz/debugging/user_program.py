"""A user's encoding as the debugging tools see it: its rules, and what kind of encoding it is. Use it in a worker."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

from clingo import ast
from clingo.ast import AST, ASTType

from mapfviz.debugging.diagnostics import checked_statements
from mapfviz.debugging.excerpt import Excerpt
from mapfviz.model.errors import InputError
from mapfviz.model.problem import Problem
from mapfviz.model.semantics import Semantics
from mapfviz.solver.asp import syntax
from mapfviz.solver.asp.facts import problem_facts, setting_facts
from mapfviz.solver.asp.listing import Listing
from mapfviz.solver.asp.messages import Log
from mapfviz.solver.asp.program import Program, needs_differences
from mapfviz.solver.search.user_encoding import reads_horizon
from mapfviz.solver.settings import UserEncoding

OUTPUT = "mapfviz_output"  # wraps each atom or shown term that makes up the plan

_DECLARATIONS = (ASTType.Definition, ASTType.Defined, ASTType.TheoryDefinition)
_ABOUT_OUTPUT = (ASTType.ShowSignature, ASTType.ShowTerm, ASTType.ProjectAtom, ASTType.ProjectSignature)
_PLAN_ATOMS = {("move", 4): "move(A,U,V,T)", ("move", 3): "move(A,U,V)", ("resolve", 3): "resolve(A,B,U)"}


class UserProgram:
    """`timed` tells a time-step encoding (`move/4`) from an order encoding. `weighted` says that it reads durations."""

    def __init__(self, encoding: UserEncoding, conflicts: Semantics, constants: Mapping[str, str]) -> None:
        self.encoding, self.conflicts, self.constants = encoding, conflicts, constants
        self.listing = Listing(encoding.files)
        statements = list(_grounded(checked_statements(self.listing, Log(self.listing))))
        self._preamble = syntax.parse_own("") + [each for each in statements if each.ast_type in _DECLARATIONS]
        self.rules = [each for each in statements if each.ast_type not in _DECLARATIONS + _ABOUT_OUTPUT]
        self.differences = needs_differences(statements)
        self._shows = [each for each in statements if each.ast_type == ASTType.ShowTerm]

        atoms = list(syntax.atoms_in(statements))
        shown = {syntax.signature(term) for show in self._shows for term in syntax.functions_of(show.term)}
        self._heads = {head for rule in self.rules for head in syntax.derived_by(rule)}
        self.derived = shown | self._heads
        self.has_legs = ("leg_move", 4) in self.derived
        mentioned = shown | set(map(syntax.signature, atoms))
        self.weighted = any(syntax.signature(atom) == ("edge", 3) and str(atom.arguments[2]) != "_" for atom in atoms)
        self.reads_horizon = reads_horizon(statements)
        moves = {arity for name, arity in self.derived if name == "move"} & {3, 4}
        moves = moves or {arity for name, arity in mentioned if name == "move"} & {3, 4}
        self.timed = 4 in moves if moves else self.reads_horizon

    def require_single_legs(self) -> None:
        if self.has_legs:
            cause = "This tool reads plans from move/3 or move/4, and does not take encodings with waypoints."
            raise InputError(cause, self.encoding.name)

    def output_rules(self) -> list[AST]:
        """Rules that collect the plan's atoms under one predicate, and show nothing else."""
        wanted = [("move", 4)] if self.timed else [("move", 3), ("resolve", 3)]
        text = "".join(
            f"{OUTPUT}({_PLAN_ATOMS[each]}) :- {_PLAN_ATOMS[each]}." for each in wanted if each in self._heads
        )
        rules = syntax.parse_own(f"{text} #defined {OUTPUT}/1. #show {OUTPUT}/1. #project {OUTPUT}/1.")
        for show in self._shows:
            if any(syntax.signature(term) in wanted for term in syntax.functions_of(show.term)):
                head = syntax.literal_of(ast.Function(show.location, OUTPUT, [show.term], False))
                rules.append(ast.Rule(show.location, head, show.body))
        return rules

    def program(self, arguments: Sequence[str] = ()) -> Program:
        """Optimisation is off: the tools ask which models exist, not which are best."""
        log = Log(self.listing)
        return Program(["--opt-mode=ignore", *arguments], differences=self.differences, log=log)

    def ground(
        self, program: Program, problem: Problem, horizon: int | None, rules: Iterable[AST], facts: Iterable[str] = ()
    ) -> Program:
        facts = chain(problem_facts(problem), setting_facts(self.conflicts, horizon), facts)
        program.ground(facts, chain(self._preamble, rules), self.constants_at(horizon))
        return program

    def constants_at(self, horizon: int | None) -> dict[str, str]:
        return {**self.constants} if horizon is None else {**self.constants, "horizon": str(horizon)}

    def excerpt(self, statement: AST, replacements: Iterable[tuple[ast.Location, str]] = ()) -> Excerpt:
        """The statement as the user wrote it, with the given stretches of it replaced."""
        begin, end = statement.location
        (name, first), last = self.listing.place(begin.line), self.listing.place(end.line).line
        file = None if name == self.encoding.name else name
        lines = self.listing.file_at(begin.line).text.encode().split(b"\n")[first - 1 : last]

        def offset(position: ast.Position) -> int:
            return sum(len(line) + 1 for line in lines[: position.line - begin.line]) + position.column - 1

        text = b"\n".join(lines)[: offset(end)]
        for location, value in sorted(set(replacements), reverse=True):
            text = text[: offset(location.begin)] + value.encode() + text[offset(location.end) :]
        return Excerpt(first, last, text[offset(begin) :].decode(errors="replace"), file)


def _grounded(statements: Iterable[AST]) -> Iterator[AST]:
    """Only the part `base` is ever grounded."""
    in_base = True
    for statement in statements:
        if statement.ast_type == ASTType.Program:
            in_base = statement.name == "base" and not statement.parameters
        elif in_base or statement.ast_type in _DECLARATIONS:
            yield statement
