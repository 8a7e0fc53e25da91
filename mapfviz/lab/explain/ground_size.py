"""Why is it slow? Grounds the encoding rule by rule, in the order of its dependencies, and counts what comes out."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from time import perf_counter

import clingo
import networkx as nx
from clingo import ast
from clingo.ast import AST, ASTType

from mapfviz.lab import syntax
from mapfviz.lab.explain.built_in import horizon_for
from mapfviz.lab.explain.findings import GroundSize, PredicateSize, RuleSize
from mapfviz.lab.subject import Subject
from mapfviz.model.problem import Problem
from mapfviz.solver.program import Program
from mapfviz.solver.settings import Settings, UserEncoding

MOST_STATEMENTS = 2_000_000

_COPY = "mapfviz_copy_"


class _TooLargeError(Exception):
    pass


class _Counter(clingo.Observer):
    statements = literals = 0

    def _count(self, literals: int) -> None:
        self.statements += 1
        self.literals += literals
        if self.statements >= MOST_STATEMENTS:
            raise _TooLargeError

    def rule(self, choice: bool, head: Sequence[int], body: Sequence[int]) -> None:
        self._count(len(head) + len(body))

    def weight_rule(self, choice: bool, head: Sequence[int], lower_bound: int, body: Sequence[tuple[int, int]]) -> None:
        self._count(len(head) + len(body))

    def minimize(self, priority: int, literals: Sequence[tuple[int, int]]) -> None:
        self._count(len(literals))

    def external(self, atom: int, value: clingo.TruthValue) -> None:
        self._count(1)

    def acyc_edge(self, node_u: int, node_v: int, condition: Sequence[int]) -> None:
        self._count(len(condition))

    def heuristic(
        self, atom: int, type_: clingo.HeuristicType, bias: int, priority: int, condition: Sequence[int]
    ) -> None:
        self._count(1 + len(condition))


def _groups(rules: Sequence[AST]) -> list[list[int]]:
    """The rules that must be grounded together since they feed each other, each group after those that feed it."""
    graph: nx.DiGraph[int | syntax.Signature] = nx.DiGraph()
    for index, rule in enumerate(rules):
        graph.add_node(index)
        heads = syntax.derived_by(rule)
        read = list(map(syntax.signature, syntax.atoms_in([rule])))
        for atom in syntax.atoms_in(syntax.head_literals(rule)):
            read.remove(syntax.signature(atom))
        graph.add_edges_from([(index, head) for head in heads] + [(predicate, index) for predicate in read])
    components = nx.condensation(graph)
    members = (components.nodes[component]["members"] for component in nx.topological_sort(components))
    return [group for nodes in members if (group := sorted(node for node in nodes if isinstance(node, int)))]


def _copy(rule: AST, index: int) -> AST:
    """A rule with as many instances as the given one. Its head is renamed, or gringo would skip known facts."""
    if rule.ast_type != ASTType.Rule or rule.head.ast_type != ASTType.Literal:
        return rule
    head = rule.head
    return rule.update(
        head=syntax.literal_of(
            ast.Function(
                head.location, _COPY, [ast.SymbolicTerm(head.location, clingo.Number(index)), head.atom.symbol], False
            )
        )
    )


def _predicates(program: Program) -> tuple[PredicateSize, ...]:
    atoms = program.control.symbolic_atoms
    sizes = []
    for name, arity, positive in atoms.signatures:
        if name != _COPY and (facts := [atom.is_fact for atom in atoms.by_signature(name, arity, positive)]):
            sizes.append(PredicateSize(f"{'' if positive else '-'}{name}/{arity}", sum(facts), len(facts) - sum(facts)))
    return tuple(sorted(sizes, key=lambda size: (-size.facts - size.open_atoms, size.predicate)))


def measure(
    problem: Problem,
    encoding: UserEncoding,
    settings: Settings,
    *,
    report: Callable[[GroundSize | str], None] = lambda update: None,
) -> GroundSize:
    """A worker's task. Before each rule it reports the sizes so far, so that one that never ends is named."""
    subject = Subject(encoding, settings.conflicts, settings.constants)
    horizon, notes = horizon_for(subject, problem, settings)
    groups = _groups(subject.rules)
    parts = []
    for group in groups:
        parts += [ast.Program(subject.rules[group[0]].location, f"group{group[0]}", [])]
        parts += [subject.rules[index] for index in group]
        for index in group if len(group) > 1 else ():
            parts += [
                ast.Program(subject.rules[index].location, f"copy{index}", []),
                _copy(subject.rules[index], index),
            ]
    program, counter = subject.program(), _Counter()
    program.control.register_observer(counter, replace=True)
    subject.ground(program, problem, horizon, parts)
    found = GroundSize(horizon, notes=notes)

    def ground(part: str, index: int) -> RuleSize:
        counter.statements = counter.literals = 0
        with program.log.explaining():
            program.control.ground([(f"{part}{index}", [])])
        return RuleSize(subject.excerpt(subject.rules[index]), counter.statements, counter.literals)

    for group in groups:
        pending = tuple(subject.excerpt(subject.rules[index]) for index in group)
        report(replace(found, unfinished=pending))
        report(f"Grounding {', '.join(rule.place for rule in pending)}.")
        began = perf_counter()
        try:
            sizes = [ground("group", group[0])]
        except _TooLargeError:
            note = f"Counting stopped at {MOST_STATEMENTS:,} ground rules from one place."
            return replace(found, unfinished=pending, notes=(*notes, note))
        if len(group) > 1:
            sizes = [ground("copy", index) for index in group]
        rules = sorted((*found.rules, *sizes), key=lambda size: (-size.statements, size.rule))
        found = replace(found, rules=tuple(rules), seconds=found.seconds + perf_counter() - began)
    report(found)
    return replace(found, predicates=_predicates(program), remarks=tuple(program.log.remarks))
