"""Why not this plan? Fixes the plan's atoms, and names the rules that then cannot hold."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from clingo.ast import AST

from mapfviz.debugging.explain.explanation import Culprit, Explanation, Instance, Reason
from mapfviz.debugging.explain.inquiry import Inquiry
from mapfviz.debugging.explain.minimal import minimal
from mapfviz.debugging.plan_atoms import order_signature, resolve_atoms, timed_moves, untimed_moves
from mapfviz.debugging.user_program import UserProgram
from mapfviz.model.checker import check
from mapfviz.model.errors import InputError
from mapfviz.model.plan import Plan
from mapfviz.model.problem import Problem
from mapfviz.model.terms import integer_of, split_term
from mapfviz.solver.asp import syntax
from mapfviz.solver.result import Solution
from mapfviz.solver.settings import Settings, UserEncoding

_MOST_VIOLATIONS = 12


def explain(
    problem: Problem,
    encoding: UserEncoding,
    settings: Settings,
    plan: Plan,
    *,
    report: Callable[[Explanation | str], None] = lambda update: None,
) -> Explanation:
    """A worker's task. It reports the `Explanation` so far after each reason."""
    if set(plan.visits) != {agent.name for agent in problem.agents}:
        raise InputError("The plan does not have the agents of this instance.")
    user = UserProgram(encoding, settings.conflicts, settings.constants)
    user.require_single_legs()
    solution = Solution(plan, check(problem, plan, settings.conflicts))
    horizon = None
    if user.timed or user.reads_horizon:
        horizon = plan.makespan if (given := settings.given_horizon) is None else given
    found = _before_solving(user, solution, horizon)
    if found.cause in ("horizon", "path-based"):
        return found

    report("Grounding your encoding.")
    times = _fixed_times(plan) if user.differences and not user.timed else ([], [])
    inquiry = Inquiry(user, problem, horizon, *times)
    for reason in _reasons(inquiry, user, plan):
        report(found := replace(found, reasons=(*found.reasons, reason)))
    if found.reasons:
        return found
    model = None if user.timed else inquiry.model(inquiry.rules)
    if model and solution.valid and not _has_order(model[0], plan):
        message = (
            "No rule rejects these routes, but the model that has them does not order the agents as the plan does. "
            "Check that resolve/3 is derived for each vertex that two agents share."
        )
        return replace(found, cause="undecided", message=message)
    what = "this plan" if user.timed or user.differences else "this plan's routes and order"
    if solution.conflicts:
        return replace(found, cause="encoding", message=f"The encoding accepts {what}, although it is not valid.")
    return replace(found, cause="none", message=f"No rule rejects it: the encoding has a model with {what}.")


def _has_order(model: Solution, plan: Plan) -> bool:
    return model.valid and order_signature(model.plan) == order_signature(plan)


def _before_solving(user: UserProgram, solution: Solution, horizon: int | None) -> Explanation:
    """What holds if the encoding turns out to reject the plan."""
    plan = solution.plan
    notes = () if horizon is None else (f"The horizon was {horizon}.",)
    found = Explanation("encoding", "The plan is valid, but the encoding rejects it.", horizon, solution, notes=notes)
    if horizon is not None and plan.makespan > horizon:
        message = f"The plan ends at time {plan.makespan}, after the horizon {horizon}."
        return replace(found, cause="horizon", message=message, notes=())
    if not user.timed and not plan.path_based:
        message = "The plan is not path-based: an agent visits a vertex twice, which move/3 cannot express."
        return replace(found, cause="path-based", message=message)
    if solution.conflicts:
        message = f"The encoding is right to reject this plan. {solution.conflicts[0].message}"
        return replace(found, cause="plan", message=message)
    return found


def _fixed_times(plan: Plan) -> tuple[list[str], list[AST]]:
    """Facts and rules that hold the clingo-dl variables to the plan. Names go into facts, out of reach of #const."""
    facts = [
        f"mapfviz_arrival(({agent},{visit.vertex}),{visit.arrive})."
        for agent, visits in plan.visits.items()
        for visit in visits
    ]
    rules = """
        &diff{ 0 - Event } <= -T :- mapfviz_arrival(Event,T).
        &diff{ Event - 0 } <= T :- mapfviz_arrival(Event,T), T > 0.
    """
    return facts, syntax.parse_own(rules)


def _reasons(inquiry: Inquiry, user: UserProgram, plan: Plan) -> Iterator[Reason]:
    """Reasons that share no rule, until the other rules accept the plan."""
    moves = timed_moves(plan) if user.timed else untimed_moves(plan)
    outputs = inquiry.outputs()
    if absent := sorted(moves - set(outputs)):
        message = "The plan needs atoms that are not in the ground program: no rule can derive them."
        yield _about_atoms(user, message, absent)
        return
    wishes = _wishes(outputs, plan, moves)
    if (impossible := inquiry.blame(list(wishes))) is not None:
        if literals := [wishes[wish] for wish in minimal(impossible, inquiry.blame)]:
            message = "Even without any constraint, the rules have no model in which the plan's atoms are like this."
            yield replace(_about_atoms(user, message, literals), minimal=True)
        else:
            yield Reason("Even without any constraint, the rules have no model at all. Ask why there is no model.")
        return
    inquiry.settle(wishes)
    remaining = inquiry.rules
    if inquiry.blame(remaining) is None:
        return
    # With the plan's own turns given too, the rule that merely demands some turn is not blamed along with the rest.
    turns = [outputs[atom] for atom in sorted(resolve_atoms(plan)) if atom in outputs]
    if inquiry.blame(turns) is None:
        inquiry.settle(turns)
    while failing := inquiry.blame(remaining):
        rules = minimal(failing, inquiry.blame)
        yield _rejection(inquiry, rules)
        remaining = [rule for rule in remaining if rule not in rules]


def _wishes(outputs: Mapping[str, int], plan: Plan, moves: frozenset[str]) -> dict[int, str]:
    """Just the plan's moves, and no turn against its order. Waits, as moves to the same vertex, are left open."""
    reversed_turns = resolve_atoms(plan, reverse=True)
    wishes = {}
    for atom, literal in outputs.items():
        name, arguments = split_term(atom)
        if atom in moves:
            wishes[literal] = atom
        elif atom in reversed_turns or (name == "move" and arguments[1] != arguments[2]):
            wishes[-literal] = f"not {atom}"
    return wishes


def _about_atoms(user: UserProgram, message: str, literals: Sequence[str]) -> Reason:
    """Blames the rules that have the atoms' predicates in their heads."""
    terms = {literal: split_term(literal.removeprefix("not ")) for literal in literals}
    culprits = []
    for rule in user.rules:
        derived = syntax.derived_by(rule)
        if own := [literal for literal, (name, arguments) in terms.items() if (name, len(arguments)) in derived]:
            listed = tuple(_on_map(literal, *terms[literal]) for literal in own[:_MOST_VIOLATIONS])
            culprits.append(Culprit(user.excerpt(rule), "rule", listed, len(own)))
    return Reason(message if culprits else f"{message} The first is {literals[0]}.", tuple(culprits))


def _on_map(text: str, name: str, arguments: tuple[str, ...]) -> Instance:
    if name == "resolve":
        return Instance(text, arguments[:2], arguments[2:])
    agent, source, target, *time = arguments
    return Instance(text, (agent,), (source, target), ((source, target),), integer_of(time[0]) if time else None)


def _rejection(inquiry: Inquiry, rules: Sequence[int]) -> Reason:
    candidates = inquiry.instances_of(rules)
    instances = list(minimal(inquiry.blame(candidates) or [], inquiry.blame))
    if len(instances) > 1:
        who = "This rule rejects" if len(rules) == 1 else "These rules together reject"
        message = f"{who} the plan, by a minimal set of {len(instances):,} ground instances."
        return Reason(message, inquiry.culprits(rules, instances), minimal=True, cycle=inquiry.cycle(rules))
    while len(instances) < _MOST_VIOLATIONS:
        failing = inquiry.blame([candidate for candidate in candidates if candidate not in instances])
        if not failing or len(another := minimal(failing, inquiry.blame)) > 1:
            break
        instances += another
    if len(instances) == 1:
        return Reason("This rule rejects the plan.", inquiry.culprits(rules, instances), minimal=True)
    more = " There may be more." if len(instances) == _MOST_VIOLATIONS else ""
    return Reason(f"This rule rejects the plan, by each instance listed.{more}", inquiry.culprits(rules, instances))
