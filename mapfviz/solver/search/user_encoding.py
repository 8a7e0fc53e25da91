"""Runs a user's encoding as written, and keeps its wrong models too."""

import re
from collections.abc import Sequence
from dataclasses import replace

import clingo
from clingo import ast

from mapfviz.model.terms import split_term
from mapfviz.solver.asp.decoding import decode
from mapfviz.solver.asp.facts import INPUT_PREDICATES, problem_facts, setting_facts
from mapfviz.solver.asp.lexer import code_of
from mapfviz.solver.asp.listing import Listing
from mapfviz.solver.asp.messages import Log
from mapfviz.solver.asp.program import Program, needs_differences, parse
from mapfviz.solver.search.progress import Progress
from mapfviz.solver.settings import MAX_MODELS, UserEncoding

_EXTRA_HORIZONS = 12


def reads_horizon(statements: Sequence[ast.AST]) -> bool:
    code = code_of("\n".join(map(str, statements)))
    return bool(re.search(r"(?<![\w'])horizon(?![\w'])", code))


def run_user_encoding(progress: Progress, encoding: UserEncoding, least_makespan: int) -> None:
    """Without a given horizon, an encoding that reads one is tried from the least possible makespan upwards."""
    settings = progress.settings
    listing = Listing(encoding.files)
    log = Log(listing)
    statements = parse(listing, log)
    given = settings.given_horizon
    horizons: Sequence[int | None] = [given]
    if given is None and reads_horizon(statements):
        horizons = range(least_makespan, 2 * least_makespan + _EXTRA_HORIZONS + 1)
    progress.note(f"{encoding.name} ran as written, with no pruning.")
    for horizon in horizons:
        progress.set(horizon=horizon)
        _solve(progress, statements, log, horizon)
        if progress.solutions:
            return
    where = f" at any horizon from {horizons[0]} to {horizons[-1]}" if len(horizons) > 1 else ""
    where = where or (f" at horizon {given}" if given is not None else "")
    message = f"{encoding.name} has no stable model{where}. That does not show that the instance has no plan."
    progress.set(status="no-plan", scope="encoding", message=message, exhausted=True)


def _solve(progress: Progress, statements: Sequence[ast.AST], log: Log, horizon: int | None) -> None:
    problem, settings = progress.problem, progress.settings
    at_horizon = "" if horizon is None else f" at horizon {horizon}"
    progress.announce(f"{log.source}: grounding{at_horizon}")
    program = Program(differences=needs_differences(statements), log=log, on_work=progress.count)
    facts = [*problem_facts(problem), *setting_facts(settings.conflicts, horizon)]
    program.ground(facts, statements, {**settings.constants, **({} if horizon is None else {"horizon": str(horizon)})})
    progress.set(remarks=tuple(log.remarks))
    progress.announce(f"{log.source}: solving{at_horizon}")

    can_move = any(True for arity in (3, 4) for _ in program.control.symbolic_atoms.by_signature("move", arity))

    def on_model(model: clingo.Model) -> bool:
        atoms, assignment = program.answer(model, hidden_too=True)
        own = [atom for atom in atoms if _predicate(atom) not in INPUT_PREDICATES]
        solution = decode(problem, settings.conflicts, own, assignment)
        if can_move:  # then a model without moves is a plan in which all stay put, and not an unknown format
            solution = replace(solution, defects=tuple(fault for fault in solution.defects if fault.kind != "no-plan"))
        if model.cost and settings.models == 1:
            progress.note("Its #minimize statements were optimised; the last model found is shown.")
            progress.add(solution, alone=True)
            return True
        progress.add(solution)
        return len(progress.solutions) < (settings.models or MAX_MODELS)

    result = program.solve(on_model)
    if settings.models != 1:
        progress.set(exhausted=result.exhausted, stopped=None if result.exhausted or settings.models else "models")


def _predicate(atom: str) -> tuple[str, int]:
    name, arguments = split_term(atom)
    return name, len(arguments)
