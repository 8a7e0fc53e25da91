"""Writes ground instances in the user's own words, and finds the agents, vertices and times that they speak of."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from mapfviz.debugging.explain.explanation import Instance
from mapfviz.debugging.user_program import UserProgram
from mapfviz.model.problem import Edge, Problem
from mapfviz.model.terms import integer_of, split_term
from mapfviz.solver.asp import syntax
from mapfviz.solver.asp.lexer import substituted

Values = Mapping[str, str]
Argument = tuple[str, int, int]  # a predicate's name and arity, and a position

_KNOWN_SORTS = {
    "vertex": ["vertex"],
    "agent": ["agent"],
    "horizon": ["time"],
    "start": ["agent", "vertex"],
    "goal": ["agent", "vertex"],
    "edge": ["vertex", "vertex"],
    "move": ["agent", "vertex", "vertex", "time"],
    "resolve": ["agent", "agent", "vertex"],
}


def _uses(statement: AST) -> list[tuple[Argument, str]]:
    """The variables that stand alone as an argument of an atom."""
    return [
        ((*syntax.signature(atom), position), term.name)
        for atom in syntax.atoms_in([statement])
        for position, term in enumerate(atom.arguments)
        if term.ast_type == ASTType.Variable and term.name != "_"
    ]


def _sorts(rules: Iterable[AST]) -> dict[Argument, str]:
    """What each argument holds, spread from the input and output predicates along shared variables.

    Agents, vertices and times may all be numbers, so a value alone does not tell.
    """
    uses = [_uses(rule) for rule in rules]
    sorts = {
        (name, arity, position): sort
        for name, row in _KNOWN_SORTS.items()
        for arity in range(1, 5)
        for position, sort in enumerate(row[:arity])
    }
    known = 0
    while known < (known := len(sorts)):
        for in_rule in uses:
            of_variable = {variable: sorts[argument] for argument, variable in in_rule if argument in sorts}
            sorts = {argument: of_variable[name] for argument, name in in_rule if name in of_variable} | sorts
    return sorts


def _evaluated(term: AST, values: Values) -> str | None:
    try:
        text = substituted(str(term), values)
        return str(clingo.parse_term(text, logger=lambda code, message: None))
    except RuntimeError:
        return None


def _replacements(node: AST, values: Values) -> Iterator[tuple[ast.Location, str]]:
    if node.ast_type in (ASTType.Variable, ASTType.SymbolicTerm):
        if str(node) in values:
            yield node.location, values[str(node)]
    elif node.ast_type == ASTType.BinaryOperation and (number := _evaluated(node, values)):
        yield node.location, number
    else:
        for child in syntax.children(node):
            yield from _replacements(child, values)


def _parts(term: str) -> Iterator[str]:
    yield term
    for argument in split_term(term)[1]:
        yield from _parts(argument)


def _operands(term: AST, values: Values) -> Iterator[str]:
    """The clingo-dl variables in a theory term, from left to right."""
    if term.ast_type == ASTType.TheoryUnparsedTerm and (len(term.elements) > 1 or term.elements[0].operators):
        for element in term.elements:
            yield from _operands(element.term, values)
    elif (value := _evaluated(term, values)) and integer_of(value) is None:
        yield value


class Instantiator:
    def __init__(self, user: UserProgram, problem: Problem, horizon: int | None) -> None:
        self._user, self._problem = user, problem
        self._constants = user.constants_at(horizon)
        self._sorts = _sorts(user.rules)

    def instance(self, statement: AST, bindings: Values) -> Instance:
        values = {**self._constants, **bindings}
        typed = [(self._sorts.get(argument), values[name]) for argument, name in _uses(statement) if name in values]
        names = [part for value in bindings.values() for part in _parts(value) if integer_of(part) is None]

        def named(sort: str, known: Iterable[str]) -> tuple[str, ...]:
            candidates = [value for its_sort, value in typed if its_sort == sort] + names
            return tuple(dict.fromkeys(value for value in candidates if value in known))

        times = [time for sort, value in typed if sort == "time" and (time := integer_of(value)) is not None]
        return Instance(
            self._user.excerpt(statement, _replacements(statement, values)).text,
            named("agent", [agent.name for agent in self._problem.agents]),
            named("vertex", self._problem.vertex_set),
            tuple(self._edges(statement, values)),
            max(times, default=None),
        )

    def _edges(self, statement: AST, values: Values) -> Iterator[Edge]:
        for atom in syntax.atoms_in([statement]):
            if syntax.signature(atom) in (("move", 3), ("move", 4)):
                edge = (_evaluated(atom.arguments[1], values) or "", _evaluated(atom.arguments[2], values) or "")
                if edge in self._problem.edges:
                    yield edge

    def ends(self, statement: AST, bindings: Values) -> Sequence[str]:
        """The earlier and the later node of an `#edge` or a `&diff`; fewer if it bounds one variable alone."""
        values = {**self._constants, **bindings}
        if statement.ast_type == ASTType.Edge:
            return [end for node in (statement.node_u, statement.node_v) if (end := _evaluated(node, values))]
        head = statement.head
        terms = [term for element in head.elements for term in element.terms] + [head.guard.term]
        operands = [operand for term in terms for operand in _operands(term, values)]
        return operands[::-1] if head.guard.operator_name in (">", ">=") else operands
