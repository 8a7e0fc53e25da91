"""Why is there no model? Narrows the failure down to few agents, rules and ground instances, and names its cause."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from clingo.ast import AST

from mapfviz.debugging.excerpt import places_of
from mapfviz.debugging.explain import not_this_plan
from mapfviz.debugging.explain.built_in import ask, horizon_for
from mapfviz.debugging.explain.explanation import Cause, Culprit, Explanation, Reason
from mapfviz.debugging.explain.inquiry import Inquiry
from mapfviz.debugging.explain.minimal import minimal, shrinking
from mapfviz.debugging.user_program import UserProgram
from mapfviz.model.problem import Agent, Problem
from mapfviz.solver.asp import syntax
from mapfviz.solver.result import Solution
from mapfviz.solver.settings import Settings, UserEncoding

MOST_MINIMISED = 600  # each ground instance costs a solve, and nobody reads more


class _Verdict(NamedTuple):
    cause: Cause
    message: str
    solution: Solution | None = None


def explain(
    problem: Problem,
    encoding: UserEncoding,
    settings: Settings,
    *,
    report: Callable[[Explanation | str], None] = lambda update: None,
) -> Explanation:
    """A worker's task. It reports lines of progress, and each `Explanation` as far as it has been proved."""
    for update in _steps(problem, UserProgram(encoding, settings.conflicts, settings.constants), settings):
        report(update)
        if isinstance(update, Explanation):
            found = update
    return found


def _steps(problem: Problem, user: UserProgram, settings: Settings) -> Iterator[Explanation | str]:
    horizon, notes = horizon_for(user, problem, settings)
    if problem.weighted and not user.weighted:
        notes += ("This instance has durations, and the encoding reads none from edge/3.",)
    at = "" if horizon is None else f" at horizon {horizon}"
    yield "Solving with your encoding."
    program = user.ground(user.program(), problem, horizon, user.rules)
    found = Explanation("undecided", f"The encoding has no model{at}.", horizon, notes=notes)
    found = replace(found, remarks=tuple(program.log.remarks))
    if program.solve().satisfiable:
        yield replace(found, cause="none", message=f"The encoding does have a model on this instance{at}.")
        return
    yield found
    yield "Asking the built-in encodings whether a plan exists."
    causes = _causes(problem, user, settings, horizon)
    yield (found := replace(found, **next(causes)._asdict()))

    def failing(agents: Sequence[Agent]) -> Sequence[Agent] | None:
        fewer = replace(problem, agents=tuple(agents))
        return None if user.ground(user.program(), fewer, horizon, user.rules).solve().satisfiable else agents

    yield "Looking for the fewest agents that have no model."
    for agents in shrinking(problem.agents, failing, monotone=False):
        yield (found := replace(found, agents=tuple(agent.name for agent in agents)))
    yield (found := replace(found, agents_minimal=True))
    yield "Looking for the rules that cannot hold together."
    for reason in _reasons(user, replace(problem, agents=tuple(agents)), horizon):
        yield (found := replace(found, reasons=(reason,)))
    if found.solution and not user.has_legs:
        yield "Looking for the rules that reject the valid plan."
        rejection = not_this_plan.explain(
            problem, user.encoding, replace(settings, horizon=horizon), found.solution.plan
        )
        if rules := [culprit.rule for reason in rejection.reasons for culprit in reason.culprits]:
            yield replace(found, message=f"{found.message} The one shown fails at {places_of(rules)}.")
    yield "Asking the built-in encodings whether any other plan exists."
    for verdict in causes:
        yield replace(found, **verdict._asdict())


def _causes(problem: Problem, user: UserProgram, settings: Settings, horizon: int | None) -> Iterator[_Verdict]:
    """The first verdict is about the plans that the encoding is meant to find. Later ones may never come."""
    kind = "plan" if user.timed else "path-based plan"
    within = "" if horizon is None else f" within horizon {horizon}"
    alike = ask(problem, settings, "vanilla" if user.timed else "order-dc", horizon=horizon)
    if alike.solutions:
        message = f"The encoding is at fault: it has no model, although a valid {kind} exists{within}."
        yield _Verdict("encoding", message, alike.solutions[0])
        return
    if alike.status == "limit":
        yield _Verdict("undecided", f"The encoding has no model. Whether a {kind} exists{within} was not decided.")
        return
    cause: Cause = "path-based" if horizon is None else "undecided"
    yield _Verdict(cause, f"No {kind} exists{within}. Whether any other plan does has not been decided.")
    if horizon is not None and not user.timed and (longer := ask(problem, settings, "order-dc")).solutions:
        message = f"The horizon is too short: no {kind} exists{within}, but a longer one does."
        yield _Verdict("horizon", message, longer.solutions[0])
        return
    other = ask(problem, settings, objective="makespan" if user.timed else "any")
    if other.status == "unsolvable":
        yield _Verdict("unsolvable", f"No encoding should have a model here. {other.message}")
    elif other.solutions and user.timed:
        best = other.solutions[0]
        which = "the least makespan is" if best.optimal else "there is one of makespan"
        message = f"The horizon is too short: no plan exists{within}, and {which} {best.plan.makespan}."
        yield _Verdict("horizon", message, best)
    elif other.solutions:
        message = (
            "No path-based plan exists. Other plans do, in which an agent visits a vertex twice: "
            "those take time steps or enough waypoints."
        )
        yield _Verdict("path-based", message, other.solutions[0])


def _reasons(user: UserProgram, problem: Problem, horizon: int | None) -> Iterator[Reason]:
    """The same reason, more exact each time."""
    inquiry = Inquiry(user, problem, horizon)
    rules = minimal(inquiry.blame(inquiry.rules) or [], inquiry.blame)
    if not rules:
        yield _without_conditions(user, problem, horizon)
        return
    message = "This rule cannot hold." if len(rules) == 1 else "This minimal set of rules cannot hold together."
    yield Reason(message, inquiry.culprits(rules))
    cycle = inquiry.cycle(rules)
    instances = inquiry.blame(inquiry.instances_of(rules)) or []
    yield Reason(
        f"{message} Its ground instances were not reduced to a minimal set.",
        inquiry.culprits(rules, instances),
        cycle=cycle,
    )
    if len(instances) > MOST_MINIMISED:
        return
    instances = minimal(instances, inquiry.blame)
    message += f" Neither can a minimal set of {len(instances):,} ground instances." if len(instances) > 1 else ""
    yield Reason(message, inquiry.culprits(rules, instances), minimal=True, cycle=cycle)


def _without_conditions(user: UserProgram, problem: Problem, horizon: int | None) -> Reason:
    def failing(rules: Sequence[AST]) -> Sequence[AST] | None:
        return None if user.ground(user.program(), problem, horizon, rules).solve().satisfiable else rules

    rules = minimal([rule for rule in user.rules if syntax.derived_by(rule)], failing, monotone=False)
    message = (
        "No constraint is to blame: these rules have no model on their own. Look for an atom that depends on its "
        "own negation, or that is derived together with its classical negation."
    )
    return Reason(message, tuple(Culprit(user.excerpt(rule), "rule") for rule in rules), minimal=True)
