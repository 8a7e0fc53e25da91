"""What an encoding's syntax tree tells: its rules, what they derive and read, and what else the files hold."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from clingo import ast
from clingo.ast import AST, ASTType

from mapfviz.model.terms import integer_of
from mapfviz.solver.asp import syntax
from mapfviz.solver.asp.excerpt import Excerpt, excerpt_at
from mapfviz.solver.asp.lexer import code_of
from mapfviz.solver.asp.listing import Listing
from mapfviz.solver.asp.messages import Log
from mapfviz.solver.asp.program import checked_statements, needs_differences
from mapfviz.solver.asp.syntax import Signature
from mapfviz.solver.interface.conventions import ASPRILO, INSTANCE, QUERY, STEP_PART
from mapfviz.solver.interface.parts import STEP_MARKS, Heading, bound, chosen_parts
from mapfviz.solver.settings import UserEncoding

SHOWN = "mapfviz_shown"  # `#show TERM : BODY` becomes a rule with this head
_DECLARATIONS = (ASTType.Definition, ASTType.Defined, ASTType.TheoryDefinition)
_IGNORED = (ASTType.ProjectAtom, ASTType.ProjectSignature)
_ARITHMETIC = (ASTType.Interval, ASTType.BinaryOperation)
_EQUALITIES = (ast.ComparisonOperator.Equal, ast.ComparisonOperator.NotEqual)
_COPY = re.compile(r"(\w+)\((\w+),(\w+)(,\w+)?\) :- (\w+)\((\w+),(\w+)(,\w+)?\)\.")


@dataclass(eq=False)
class Rule:
    """`numbers` are the constants that it counts or calculates with, and `switches` its tests such as `m=fc`.

    `parameters` holds the values of its part's parameters. `arguments` pairs each argument of an atom with its term.
    """

    statement: AST
    parameters: Mapping[str, str]
    heads: set[Signature] = field(default_factory=set)
    reads: list[Signature] = field(default_factory=list)
    constants: set[str] = field(default_factory=set)
    numbers: set[str] = field(default_factory=set)
    counters: set[str] = field(default_factory=set)  # the variables that it calculates with
    switches: list[tuple[str, str]] = field(default_factory=list)
    functions: set[str] = field(default_factory=set)
    arguments: list[tuple[tuple[str, int, int], str]] = field(default_factory=list)

    @classmethod
    def of(cls, statement: AST, parameters: Mapping[str, str]) -> "Rule":
        rule = cls(as_rule(statement, parameters), parameters)
        rule._note(rule.statement, calculating=False)
        for atom in syntax.atoms_in(syntax.head_literals(rule.statement)):
            rule.heads.add(syntax.signature(atom))
            rule.reads.remove(syntax.signature(atom))
        return rule

    def _note(self, node: AST, *, calculating: bool) -> None:
        kind = node.ast_type
        if kind == ASTType.Variable:
            self.counters.update([node.name] if calculating else [])
            return
        if kind == ASTType.SymbolicTerm:
            if (name := syntax.constant_name(node)) and name not in STEP_MARKS.values():
                self.constants.add(name)
                self.numbers.update([name] if calculating else [])
            return
        if kind == ASTType.SymbolicAtom:
            for atom in syntax.functions_of(node.symbol):
                self.reads.append(predicate := syntax.signature(atom))
                self.arguments += [((*predicate, place), str(term)) for place, term in enumerate(atom.arguments)]
        elif kind == ASTType.Comparison:
            self._note_comparison(node)
        elif kind == ASTType.Function and node.external:
            self.functions.add(node.name)
        for child in syntax.children(node):
            self._note(child, calculating=kind in _ARITHMETIC)

    def _note_comparison(self, comparison: AST) -> None:
        guard = comparison.guards[0]
        names = [syntax.constant_name(term) for term in (comparison.term, guard.term)]
        if guard.comparison not in _EQUALITIES:
            self.numbers.update(filter(None, names))
        elif names[0] and guard.comparison == _EQUALITIES[0] and guard.term.ast_type == ASTType.SymbolicTerm:
            self.switches.append((names[0], str(guard.term)))
        if comparison.term.ast_type == ASTType.Variable and guard.term.ast_type in _ARITHMETIC:
            self.counters.add(comparison.term.name)

    @property
    def is_plain(self) -> bool:
        return bool(self.statement.ast_type == ASTType.Rule and self.statement.head.ast_type == ASTType.Literal)

    @property
    def is_choice(self) -> bool:
        return bool(self.heads) and not self.is_plain

    @property
    def number(self) -> int | None:
        """Of a fact such as `makespan(7)`."""
        return (
            integer_of(self.arguments[0][1]) if self.is_plain and len(self.arguments) == len(self.heads) == 1 else None
        )


def as_rule(statement: AST, parameters: Mapping[str, str]) -> AST:
    if statement.ast_type == ASTType.ShowTerm:
        head = syntax.literal_of(ast.Function(statement.location, SHOWN, [statement.term], False))
        statement = ast.Rule(statement.location, head, statement.body)
    return bound(statement, parameters)


class Outline:
    """`rules` are those that run. `own_instance` and `idle_parts` are what the files hold besides."""

    def __init__(self, encoding: UserEncoding) -> None:
        self.listing = Listing(encoding.files)
        self.corrections = corrections = encoding.corrections
        statements = checked_statements(self.listing, Log(self.listing))
        self.differences = needs_differences(statements)
        self.declarations = [each for each in statements if each.ast_type in _DECLARATIONS]
        self.definitions = {it.name: str(it.value) for it in self.declarations if it.ast_type == ASTType.Definition}
        self.optional = {(each.name, each.arity) for each in self.declarations if each.ast_type == ASTType.Defined}
        self.shown = {(each.name, each.arity) for each in statements if each.ast_type == ASTType.ShowSignature}
        headings = [_heading(each) for each in statements if each.ast_type == ASTType.Program]
        has_steps = any(name == STEP_PART and len(parameters) == 1 for name, parameters in headings)
        self.incremental = corrections.horizon == "incmode" or (
            has_steps and corrections.horizon is None and not corrections.strict
        )
        self.rules: list[Rule] = []
        self.idle_rules: list[Rule] = []
        self.idle_parts: dict[Heading, Excerpt] = {}
        self._sort_into_parts(statements)
        self.own_instance = [] if corrections.strict else _instance_among(self.rules)
        self.rules = [rule for rule in self.rules if rule not in self.own_instance]
        self.derivers: dict[Signature, list[Rule]] = defaultdict(list)
        self.readers: dict[Signature, list[Rule]] = defaultdict(list)
        for rule in self.rules:
            for table, predicates in ((self.derivers, rule.heads), (self.readers, dict.fromkeys(rule.reads))):
                for predicate in predicates:
                    table[predicate].append(rule)
        self.derivers, self.readers = dict(self.derivers), dict(self.readers)

    def _sort_into_parts(self, statements: Iterable[AST]) -> None:
        chosen = {("base", 0): (), **chosen_parts(self.corrections.parts or "")}
        if self.incremental:
            chosen |= {(name, 1): (mark,) for name, mark in STEP_MARKS.items()}
        for statement in statements:
            if statement.ast_type == ASTType.Program:
                opening, heading = statement, _heading(statement)
                values = chosen.get((heading.name, len(heading.parameters)))
            elif statement.ast_type in (*_DECLARATIONS, *_IGNORED, ASTType.ShowSignature):
                continue
            elif values is not None:
                rule = Rule.of(statement, dict(zip(heading.parameters, values, strict=True)))
                if not (self.incremental and statement.ast_type == ASTType.External and QUERY in rule.heads):
                    self.rules.append(rule)
            elif self.corrections.parts is None:
                self.idle_parts.setdefault(heading, self.excerpt(opening))
                self.idle_rules.append(Rule.of(statement, dict.fromkeys(heading.parameters, "0")))

    def excerpt(self, statement: AST, replacements: Iterable[tuple[ast.Location, str]] = ()) -> Excerpt:
        return excerpt_at(self.listing, statement.location, replacements)

    @property
    def constants(self) -> set[str]:
        """Those in the rules, and those that these are defined by."""
        names = {name for rule in self.rules for name in rule.constants}
        for _ in self.definitions:
            names |= {
                word for name in names for word in re.findall(r"[a-z][\w']*", code_of(self.definitions.get(name, "")))
            }
        return names

    @property
    def shown_terms(self) -> set[Signature]:
        heads = (rule.statement.head.atom.symbol.arguments[0] for rule in self.derivers.get((SHOWN, 1), ()))
        return {syntax.signature(term) for head in heads for term in syntax.functions_of(head)}

    @property
    def reads_asprilo(self) -> bool:
        """An adapter may make `init/2` out of the paper's facts, and some call the start `init/2`."""
        arguments = (pair for rule in self.readers.get(ASPRILO, ()) for pair in rule.arguments)
        is_adapted = any(not INSTANCE.isdisjoint(rule.reads) for rule in self.derivers.get(ASPRILO, ()))
        return not is_adapted and any(slot == (*ASPRILO, 0) and term.startswith("object(") for slot, term in arguments)

    @property
    def reads_durations(self) -> bool:
        terms = (term for rule in self.rules for slot, term in rule.arguments if slot == ("edge", 3, 2))
        return not self.makes_own_edge3 and any(term != "_" for term in terms)

    @property
    def _derives_edge2(self) -> bool:
        return any(("edge", 3) in rule.reads for rule in self.derivers.get(("edge", 2), ()))

    @property
    def makes_own_edge3(self) -> bool:
        """Then its third argument need not be a duration."""
        return not self._derives_edge2 and any(
            ("edge", 3) not in rule.reads for rule in self.derivers.get(("edge", 3), ())
        )

    @property
    def makes_edges_two_way(self) -> bool:
        """Whether some predicate holds each edge in both directions."""
        short = (rule.statement for rule in self.rules if rule.is_plain and len(rule.statement.body) == 1)
        copies = [match.groups() for rule in short for each in rule.unpool() if (match := _COPY.fullmatch(str(each)))]
        held = {(("edge", 3), False)} | (set() if self._derives_edge2 else {(("edge", 2), False)})
        for _ in copies:
            for head, x, y, head_third, body, u, v, body_third in copies:
                source, target = (body, 3 if body_third else 2), (head, 3 if head_third else 2)
                if {x, y} == {u, v} and u != v:
                    held |= {(target, is_reversed != (x != u)) for other, is_reversed in held if other == source}
        return any((predicate, not is_reversed) in held for predicate, is_reversed in held)


def _heading(statement: AST) -> Heading:
    return Heading(statement.name, tuple(parameter.name for parameter in statement.parameters))


def _instance_among(rules: list[Rule]) -> list[Rule]:
    """If facts place agents or vertices, the rules that state the instance. One that only rewrites it stays."""
    for inputs in ({ASPRILO}, INSTANCE):
        stating = [rule for rule in rules if rule.is_plain and rule.heads & inputs]
        if inputs == {ASPRILO}:
            stating = [rule for rule in stating if rule.arguments[0][1].startswith("object(")]
        if any(not rule.reads for rule in stating):
            return [rule for rule in stating if not (len(rule.statement.body) == 1 and set(rule.reads) & inputs)]
    return []
