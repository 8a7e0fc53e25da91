"""Mutants of the built-in encodings, and a judge of them that shares nothing with the counterexample search.

The judge has instances of its own, runs clingo directly, and compares a mutant with its original rather than with
the definitions. It grounds a complete graph once, and picks each instance by assumptions.
"""

import random
import re
from functools import cache
from itertools import islice, pairwise, permutations

import clingo
from clingo import ast
from clingodl import ClingoDLTheory

from mapfviz.model.problem import Agent, Problem
from mapfviz.model.semantics import Semantics
from mapfviz.solver.asp.decoding import decode
from mapfviz.solver.asp.facts import setting_facts
from mapfviz.solver.catalogue import source

UNIT_SETTINGS = ("swap", "follow", "safety=1")
WEIGHTED_SETTINGS = ("swap", "follow", "edge-follow", "safety=2")
BUILT_INS = {
    "vanilla": (source("vanilla"), UNIT_SETTINGS),
    "vanilla-weighted": (source("vanilla", weighted=True), WEIGHTED_SETTINGS),
    "order-ac": (source("order-ac"), UNIT_SETTINGS),
    "order-asp": (source("order-asp"), UNIT_SETTINGS),
    "order-dc": (source("order-dc"), UNIT_SETTINGS),
    "order-dc-weighted": (source("order-dc", weighted=True), WEIGHTED_SETTINGS),
}
# Patterns in clingo's own spelling of a rule, and what a slip of the pen makes of them.
SLIPS = [
    (r" \+ 1\b|\+1\b", "+2"),
    (r"-1\b", "-2"),
    (r" != ", " = "),
    (r" <= ", " < "),
    (r"\b1 < ", "2 < "),
    (r"\b1 >= ", "2 >= "),
    (r" < ", " = "),
    (r"\bnot ", "not not "),
    (r"U,V", "V,U"),
    (r"A,B", "B,A"),
    (r"E,F", "F,E"),
    (r"; [^;{}]*\.$", "."),
    (r"\b1\b", "2"),
    (r"\b0\b", "1"),
    (r" (:-?) (.*)\.$", r" \1 \2; agent(b)."),
]
_VERTICES, _AGENTS = "pqrst", "abcd"


def _statements(text):
    statements = []
    ast.parse_string(text, statements.append, logger=lambda code, message: None)
    return [statement for statement in statements if statement.ast_type != ast.ASTType.Comment]


def mutants(name, slips_per_rule):
    """(description, program) for each rule removed, and for each rule altered by the first slips that fit it."""
    statements = _statements(BUILT_INS[name][0])
    lines = list(map(str, statements))
    for index, rule in enumerate(lines):
        if statements[index].ast_type in (ast.ASTType.Rule, ast.ASTType.Edge):
            altered = dict.fromkeys(re.sub(pattern, slip, rule, count=1) for pattern, slip in SLIPS)
            fitting = list(islice((new for new in altered if new != rule and _is_accepted(new)), slips_per_rule))
            assert fitting, rule
            for new in ["", *fitting]:
                yield f"{rule} => {new or 'removed'}", "\n".join([*lines[:index], new, *lines[index + 1 :]])


def _is_accepted(text):
    try:
        _grounded(text)
    except RuntimeError:
        return False
    return True


def _grounded(text):
    # With its equivalence preprocessing, clingo 5.8 can lose an #edge.
    control = clingo.Control(["0", "--eq=0"], logger=lambda code, message: None)
    if "&diff" not in text:
        control.add(text)
        control.ground()
        return control, None
    theory = ClingoDLTheory()
    theory.register(control)
    with ast.ProgramBuilder(control) as builder:
        for statement in _statements(text):
            theory.rewrite_ast(statement, builder.add)
    control.ground([("base", [])])
    theory.prepare(control)
    return control, theory


@cache
def _listed_instances(count, weighted):
    return list(_instances(count, weighted))


def _instances(count, weighted):
    """Each agent's walk is laid into the graph, so that most instances have plans. Every fifth is a ring."""
    generator = random.Random(11)
    for number in range(count):
        size = generator.randint(1, 4 if number % 2 else 2)
        starts, goals = generator.sample(_VERTICES, size), generator.sample(_VERTICES, size)
        if number % 5 == 0:
            starts = generator.sample(_VERTICES, generator.randint(2, 4))
            goals = starts[1:] + starts[:1]
        agents = tuple(map(Agent, _AGENTS, starts, goals))
        edges = generator.sample(list(permutations(_VERTICES, 2)), generator.randint(0, 4))
        for _, start, goal in agents[number % 7 == 0 :]:
            edges += pairwise([start, *generator.sample(_VERTICES, generator.randint(0, 2) * (number % 5 > 0)), goal])
        durations = {(u, v): generator.choice([1, 1, 2, 3]) if weighted else 1 for u, v in edges if u != v}
        yield Problem(tuple(_VERTICES), durations, agents), generator.randint(1, 5 if weighted else 3)


def _models(name, text, setting, count):
    """For each instance, the problem and an iterator over its models, as move atoms with any turns and times."""
    weighted = name.endswith("weighted")
    control, theory = _grounded(
        f"""{text}
        {"".join(setting_facts(Semantics.parse(setting)))}
        vertex({";".join(_VERTICES)}). name({";".join(_AGENTS)}).
        #external given(edge(U,V,1..{3 if weighted else 1})) : vertex(U), vertex(V), U != V. [free]
        #external given(agent(A);start(A,U);goal(A,U)) : name(A), vertex(U). [free]
        #external given(horizon(1..{5 if weighted else 3})). [free]
        edge(U,V,D) :- given(edge(U,V,D)).  edge(U,V) :- given(edge(U,V,_)).  horizon(H) :- given(horizon(H)).
        agent(A) :- given(agent(A)).  start(A,U) :- given(start(A,U)).  goal(A,U) :- given(goal(A,U)).
    """.replace("#show at/3.", "")
    )
    inputs = {str(atom.symbol.arguments[0]): atom.literal for atom in control.symbolic_atoms.by_signature("given", 1)}
    spell = cache(str)
    for problem, horizon in _listed_instances(count, weighted):
        facts = {f"edge({u},{v},{duration})" for (u, v), duration in problem.edges.items()} | {f"horizon({horizon})"}
        for agent, start, goal in problem.agents:
            facts |= {f"agent({agent})", f"start({agent},{start})", f"goal({agent},{goal})"}
        with control.solve([lit if fact in facts else -lit for fact, lit in inputs.items()], yield_=True) as models:
            yield (
                problem,
                (
                    (
                        frozenset(map(spell, model.symbols(shown=True))),
                        frozenset(
                            (spell(variable), value) for variable, value in (theory.assignment(0) if theory else ())
                        ),
                    )
                    for model in models
                ),
            )


def _plan(problem, setting, model):
    solution = decode(problem, Semantics.parse(setting), sorted(model[0]), dict(model[1]))
    return tuple(solution.plan.visits.values()), solution.defects


@cache
def _plans_of_original(name, setting, count):
    listing = _models(name, BUILT_INS[name][0], setting, count)
    return [{model: _plan(problem, setting, model) for model in models} for problem, models in listing]


def changes_the_plans(name, text, setting, count):
    for known, (problem, models) in zip(
        _plans_of_original(name, setting, count), _models(name, text, setting, count), strict=True
    ):
        expected, found = set(known.values()), set()
        for model in models:
            found.add(plan := known.get(model) or _plan(problem, setting, model))
            if plan not in expected:
                return True
        if found != expected:
            return True
    return False
