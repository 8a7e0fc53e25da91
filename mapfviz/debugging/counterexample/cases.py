"""Pairs instances with horizons and with the plans that the definitions give for them."""

import random
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from mapfviz.debugging.counterexample.reference import TooManyPlansError, distances_to, path_based_plans, timed_plans
from mapfviz.debugging.counterexample.small_instances import random_instances, shapes
from mapfviz.model.plan import Plan
from mapfviz.model.problem import Problem
from mapfviz.model.semantics import Semantics

LONGEST_PERIOD = 100  # time steps are not tried beyond a safety period of this length

_MOST_PLANS_OF_A_SHAPE = 300
_MOST_PLANS = 100
_DEPTH = 3
_WEIGHTED_ROUNDS = 3
_SLACK = 5
_SHARE_WITHOUT_PLAN = 0.25


class Case(NamedTuple):
    """`horizon` is None if the plans are the path-based ones."""

    problem: Problem
    horizon: int | None
    plans: Sequence[Plan]


def case_of(problem: Problem, semantics: Semantics, horizon: int | None, most: int) -> Case | None:
    """None if there are too many plans to list."""
    with suppress(TooManyPlansError):
        if horizon is None:
            return Case(problem, None, path_based_plans(problem, semantics, most))
        return Case(problem, horizon, timed_plans(problem, semantics, horizon, most))
    return None


def _telling_cases(problem: Problem, semantics: Semantics, most: int, *, timed: bool, depth: int) -> list[Case]:
    """With time steps, the last horizon without a plan and the first `depth` with one, as far as they can be listed."""
    if not timed:
        return [case] if (case := case_of(problem, semantics, None, most)) else []
    bound = max(distances_to(problem, agent.goal).get(agent.start, 0) for agent in problem.agents)
    period = min(max(map(semantics.safety_period, problem.edges.values()), default=0), LONGEST_PERIOD)
    without: list[Case] = []
    found: list[Case] = []
    for horizon in range(max(0, bound - 1), bound + _SLACK + 2 * period):
        if (case := case_of(problem, semantics, horizon, most)) is None:
            break
        (found if case.plans else without).append(case)
        if len(found) == depth:
            break
    return without[-1:] + found


def cases(semantics: Semantics, seed: int, *, timed: bool, weighted: bool) -> Iterator[Case]:
    """An endless sequence that depends on nothing but the arguments."""
    generator = random.Random(seed)
    for durations in [None, *[generator] * (_WEIGHTED_ROUNDS if weighted else 0)]:
        for problem in shapes(durations):
            yield from _telling_cases(problem, semantics, _MOST_PLANS_OF_A_SHAPE, timed=timed, depth=_DEPTH)
    seen = set()
    for problem in random_instances(generator, weighted=weighted):
        identity = (problem.vertices, frozenset(problem.edges.items()), problem.agents)
        if identity not in seen:
            seen.add(identity)
            options = _telling_cases(problem, semantics, _MOST_PLANS, timed=timed, depth=generator.randint(1, _DEPTH))
            if generator.random() < _SHARE_WITHOUT_PLAN:
                yield from options[:1]
            else:
                yield from (case for case in options[-1:] if case.plans)
