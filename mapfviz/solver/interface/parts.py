"""`#program` parts. A part's parameters become variables of its rules, so that the tools see only plain rules."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from mapfviz.model.errors import InputError
from mapfviz.model.terms import is_name, split_term
from mapfviz.solver.asp import syntax
from mapfviz.solver.asp.lexer import printed_atoms
from mapfviz.solver.asp.program import Part
from mapfviz.solver.asp.syntax import NOWHERE
from mapfviz.solver.interface.conventions import CHECK_PART, STEP_PART

STEP_MARKS = {STEP_PART: "mapfviz_step", CHECK_PART: "mapfviz_check"}
"""The constant that holds the current step in each part of the incremental mode, and so marks that part's rules."""
_CLOSING = "mapfviz_closing"


class Heading(NamedTuple):
    name: str
    parameters: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.name + (f"({','.join(self.parameters)})" if self.parameters else "")


def chosen_parts(text: str) -> dict[tuple[str, int], tuple[str, ...]]:
    """The values for each part's parameters, from a list such as `reach, plan(horizon)`."""
    terms = split_term(f"({''.join(printed_atoms(text))})")[1]
    if not all(is_name(term) and term[0].islower() for term in terms):
        raise InputError(f"{text!r:.80} is no list of program parts, such as reach, plan(horizon).")
    return {(name, len(values)): values for name, values in map(split_term, terms)}


class _Replacer(ast.Transformer):
    def __init__(self, terms: Mapping[str, AST]) -> None:
        self._terms = terms

    def visit_SymbolicTerm(self, term: AST) -> AST:
        other = self._terms.get(syntax.constant_name(term) or "")
        return term if other is None else other.update(location=term.location)


def bound(statement: AST, values: Mapping[str, str]) -> AST:
    """The statement with a variable for each of these parameters, and a literal that gives it the value."""
    if not values:
        return statement
    variables = {name: ast.Variable(NOWHERE, f"Mapfviz_{name}") for name in values}
    statement = _Replacer(variables)(statement)
    body = list(statement.body)
    for name, value in values.items():
        guard = ast.Guard(ast.ComparisonOperator.Equal, ast.SymbolicTerm(NOWHERE, clingo.parse_term(value)))
        body.append(ast.Literal(NOWHERE, ast.Sign.NoSign, ast.Comparison(variables[name], [guard])))
    return statement.update(body=body)


def unrolled(statement: AST, horizon: int) -> AST:
    """A rule of the incremental mode for all steps at once."""

    def steps(first: int) -> AST:
        return ast.Interval(NOWHERE, *(ast.SymbolicTerm(NOWHERE, clingo.Number(end)) for end in (first, horizon)))

    return _Replacer({STEP_MARKS[STEP_PART]: steps(1), STEP_MARKS[CHECK_PART]: steps(0)})(statement)


def staged(rules: Iterable[AST], closing: Iterable[AST]) -> list[AST]:
    """Each rule in its part of the incremental mode, and the `closing` ones in a part that comes after all steps."""
    statements = []
    for rule in rules:
        text = str(rule)
        mark = next((mark for mark in STEP_MARKS.values() if mark in text), None)
        statements += [ast.Program(NOWHERE, mark or "base", [ast.Id(NOWHERE, mark)] if mark else []), rule]
    return [*statements, ast.Program(NOWHERE, _CLOSING, []), *(it for it in closing if it.ast_type != ASTType.Program)]


def stages(horizon: int) -> list[Part]:
    """Step by step as clingo does it, so a rule cannot see the atoms of later steps."""
    steps: list[Part] = [(mark, (step,)) for step in range(1, horizon + 1) for mark in STEP_MARKS.values()]
    return [("base", ()), (STEP_MARKS[CHECK_PART], (0,)), *steps, (_CLOSING, ())]
