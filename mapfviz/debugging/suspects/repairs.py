"""Tries edits of an encoding until the counterexample search agrees. Its work is set by counts, never by the clock."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain

import clingo
from clingo import ast
from clingo.ast import AST, ASTType

from mapfviz.debugging.counterexample.cases import Case
from mapfviz.debugging.counterexample.comparison import Comparison, TooManyModelsError
from mapfviz.debugging.explain.explanation import Hint
from mapfviz.debugging.suspects.slips import RuleText, Vocabulary
from mapfviz.model.errors import InputError
from mapfviz.solver.interface.conventions import INSTANCE
from mapfviz.solver.interface.gaps import close_name
from mapfviz.solver.interface.outline import SHOWN, Rule, as_rule
from mapfviz.solver.interface.sorts import variable_sorts
from mapfviz.solver.interface.user_program import UserProgram

_MOST_TRIES = 4_000
_MOST_MODELS = 1_000
_LEAST_RULES, _GROWTH = 1_000, 5


class _TooLargeError(Exception):
    """An edit may well make the grounding endless."""


class _Meter(clingo.Observer):
    def __init__(self, most: int) -> None:
        self.rules, self.most = 0, most

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self.rules += 1
        if self.rules > self.most:
            raise _TooLargeError


class Workshop:
    """An edit is a repair if no difference shows on the `failing` case, nor on the `suite`."""

    def __init__(self, user: UserProgram, failing: Case, suite: Iterable[Case]) -> None:
        self._user = user
        self._suite = list(suite)
        self._cases = [failing, *self._suite]
        self._tries = 0
        self._tried: set[tuple[Rule, str]] = set()

    def repair(self, rule: Rule, edits: Callable[[RuleText], Iterable[str]]) -> Hint | None:
        user = self._user
        where = user.excerpt(rule.statement)
        self._tried.add((rule, where.text))
        for text in edits(RuleText(where.text, self._vocabulary(rule))):
            if (rule, text) not in self._tried and (new := _statements(text, rule)) is not None:
                self._tried.add((rule, text))
                rules = chain.from_iterable(new if other is rule else [other.statement] for other in user.feed.rules)
                if self._agrees(rules):
                    return Hint(where.file or user.encoding.name, where.line, where.text, text, len(self._suite))
        return None

    def addition(self, texts: Iterable[str]) -> Hint | None:
        for text in texts:
            if (new := _statements(text, None)) and self._agrees([*self._user.rules, *new]):
                return Hint(self._user.encoding.name, None, "", text, len(self._suite))
        return None

    def _agrees(self, rules: Iterable[AST]) -> bool:
        """A case that fails one edit is likely to fail the next, so it moves to the front."""
        self._tries += 1
        if self._tries > _MOST_TRIES:
            return False
        meter = _Meter(0)
        comparison = Comparison(self._user, rules, lambda program: program.control.register_observer(meter))
        for index, case in enumerate(self._cases):
            meter.rules, meter.most = 0, _most_rules(case, len(self._user.rules))
            try:
                if comparison.fault_in(case, most_models=_MOST_MODELS + 30 * len(case.plans)) is None:
                    continue
            except (InputError, TooManyModelsError, _TooLargeError):
                pass
            self._cases.insert(min(index, 1), self._cases.pop(index))
            return False
        return True

    def _vocabulary(self, rule: Rule) -> Vocabulary:
        user, outline = self._user, self._user.outline
        given = user.feed.given if user.feed.asprilo else INSTANCE
        known = (outline.derivers.keys() | given) - {(SHOWN, 1)}
        renamings: dict[str, list[str]] = {}
        for name, arity in {*rule.reads, *rule.heads}:
            others = {other for other, its_arity in known | outline.readers.keys() if its_arity == arity}
            is_odd = (name, arity) not in known or (name, arity) not in outline.readers
            alike = [other for other, its_arity in given if its_arity == arity and (name, arity) in given]
            again = [name] * (is_odd and any(other == name and its_arity != arity for other, its_arity in known))
            renamings[name] = [*filter(None, [close_name(name, others)]), *sorted(set(alike) - {name}), *again]
        horizon = user.feed.horizon_constant or next(iter(rule.parameters), None)
        for name in rule.constants - {horizon}:
            close = close_name(name, [*outline.constants, *outline.definitions, "horizon"])
            renamings.setdefault(name, list(filter(None, [close])))
        rows = {it: [user.sorts.get((*it, place)) for place in range(it[1])] for it in sorted(known)}
        return Vocabulary(variable_sorts(rule, user.sorts), rows, horizon, renamings)


def _most_rules(case: Case, rules: int) -> int:
    problem = case.problem
    events = len(problem.agents) * (len(problem.vertices) + len(problem.edges))
    return _LEAST_RULES + _GROWTH * rules * events * ((case.horizon or events) + 1)


def _statements(text: str, original: Rule | None) -> list[AST] | None:
    """None for a syntax error."""
    parsed: list[AST] = []
    try:
        ast.parse_string(text, parsed.append, logger=lambda code, message: None)
    except (RuntimeError, UnicodeError):
        return None
    rules = (each for each in parsed[1:] if each.ast_type != ASTType.Comment)
    return [as_rule(each, original.parameters if original else {}) for each in rules if "body" in each.child_keys]
