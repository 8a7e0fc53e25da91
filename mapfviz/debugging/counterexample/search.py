"""The counterexample search as it runs in a worker. Its work is set by counts and never by the clock."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from clingo.ast import ASTType

from mapfviz.debugging.counterexample.cases import LONGEST_PERIOD, Case, cases
from mapfviz.debugging.counterexample.comparison import MOST_MODELS, Comparison, TooManyModelsError
from mapfviz.debugging.counterexample.report import Counterexample, Examination, Report, Tried
from mapfviz.debugging.counterexample.shrinking import shrink
from mapfviz.debugging.explain.not_this_plan import explain
from mapfviz.debugging.user_program import UserProgram
from mapfviz.solver.asp.decoding import EXPECTED
from mapfviz.solver.settings import Settings

_SUMMARIES = {
    "unsound": "The encoding has a model that it should not have.",
    "incomplete": "The encoding misses a plan.",
}


def search(examination: Examination, *, report: Callable[[Report | str], None] = lambda update: None) -> Report:
    """Reports lines of progress, and the `Report` that holds if the search is stopped now."""
    user = UserProgram(examination.encoding, examination.conflicts, examination.constants)
    user.require_single_legs()
    weighted = user.weighted if examination.durations is None else examination.durations
    comparison = Comparison(user)
    so_far = Report(
        message="Not even the first instance, of two vertices, was finished: the grounding may be endless.",
        compared="all plans of the horizon" if user.timed else "path-based plans",
        notes=tuple(_notes(user)),
    )
    report(so_far)
    suite = cases(examination.conflicts, examination.seed, timed=user.timed, weighted=weighted)
    for case in islice(suite, examination.instances):
        try:
            found = comparison.fault_in(case)
        except TooManyModelsError:
            message = (
                f"On one small instance the encoding has more than {MOST_MODELS:,} models, too many to read. "
                "Look for a choice that has no bearing on the plan."
            )
            return replace(so_far, message=message, stopped="models")
        so_far = replace(so_far, remarks=tuple(comparison.remarks or ()))
        if found:
            report("Found a difference; making the instance smaller.")
            for smaller in shrink(comparison, found):
                report(so_far := _with_counterexample(so_far, smaller))
            return _with_counterexample(so_far, _with_rejections(examination, smaller))
        tried = _counted(so_far.tried, case)
        so_far = replace(so_far, tried=tried, message=f"No difference had shown on {tried}.")
        report(so_far)
        report(f"{tried.instances:,} of {examination.instances:,} instances agree.")
    if not so_far.tried.plans:
        return replace(so_far, message="None of the instances tried has a plan, so nothing was compared.")
    message = f"The encoding gives exactly the expected plans on {so_far.tried}. This is a test, not a proof."
    return replace(so_far, verdict="agrees", message=message)


def _with_counterexample(report: Report, found: Counterexample) -> Report:
    return replace(report, verdict=found.fault, message=_SUMMARIES[found.fault], counterexample=found)


def _with_rejections(examination: Examination, found: Counterexample) -> Counterexample:
    if found.fault == "unsound":
        return found
    settings = Settings(conflicts=examination.conflicts, horizon=found.horizon, constants=examination.constants)
    return replace(
        found, rejections=explain(found.problem, examination.encoding, settings, found.solution.plan).reasons
    )


def _counted(tried: Tried, case: Case) -> Tried:
    problem = case.problem
    return Tried(
        tried.instances + 1,
        tried.without_plan + (not case.plans),
        tried.plans + len(case.plans),
        max(tried.vertices, len(problem.vertices)),
        max(tried.agents, len(problem.agents)),
        max([tried.duration, *problem.edges.values()]),
        None if case.horizon is None else max(tried.horizon or 0, case.horizon),
    )


def _notes(user: UserProgram) -> Iterator[str]:
    if not user.derived & {("move", 3), ("move", 4)}:
        yield f"No rule derives move/3 or move/4. {EXPECTED}"
    if user.timed and not user.reads_horizon:
        yield (
            "The encoding reads neither horizon/1 nor the constant horizon, so it cannot follow the horizons tried. "
            "If it has a constant n for this, add: #const n = horizon."
        )
    if user.timed and user.conflicts.period > LONGEST_PERIOD:
        yield f"Safety periods above {LONGEST_PERIOD} outlast the horizons tried, so their exact end is not tested."
    if any(rule.ast_type == ASTType.Minimize for rule in user.rules):
        yield "Optimisation statements were ignored: all models are compared, not only the best."
