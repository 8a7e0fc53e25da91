"""Tests an encoding: finds a counterexample, tries the other conflict settings, and points at the fault."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import islice

from mapfviz.debugging.counterexample.cases import Case, Family, case_of, cases
from mapfviz.debugging.counterexample.comparison import Comparison, TooManyModelsError
from mapfviz.debugging.counterexample.report import DEFAULT_SECONDS, Counterexample, Examination, Report, report_of
from mapfviz.debugging.counterexample.search import UNFINISHED, Reporter, accusation, family_of, search
from mapfviz.debugging.explain import wrong_model
from mapfviz.debugging.explain.not_this_plan import explain_rejection
from mapfviz.debugging.suspects.ranking import ranked, slip_behind_gaps
from mapfviz.debugging.suspects.repairs import Workshop
from mapfviz.model.limits import MAX_DURATION
from mapfviz.model.semantics import EDGE_FOLLOW, FOLLOW, SWAP, Semantics
from mapfviz.model.terms import integer_of
from mapfviz.solver.interface.user_program import UserProgram
from mapfviz.solver.settings import Settings
from mapfviz.solver.worker.job import Job

QUICK_INSTANCES = 200
"""For an edit, for another conflict setting, and for the look that the app takes after each run."""
_MOST_PLANS = 5_000


def find_counterexample(
    examination: Examination,
    *,
    time_limit: float = DEFAULT_SECONDS,
    memory_limit: int = Settings.memory_limit,
    on_progress: Callable[[Report], object] = lambda report: None,
) -> Report:
    """Equal examinations give equal reports, unless a limit is reached. Raises InputError for a bad program."""
    Settings(constants=examination.constants, time_limit=time_limit, memory_limit=memory_limit)  # validates them
    latest = None

    def on_update(update: Report | str) -> None:
        nonlocal latest
        if isinstance(update, Report):
            on_progress(latest := update)

    outcome = Job(examine, examination, time_limit=time_limit, memory_limit=memory_limit, on_update=on_update).outcome()
    return report_of(replace(outcome, value=outcome.value or latest), time_limit, memory_limit)


def examine(examination: Examination, *, report: Reporter = lambda update: None) -> Report:
    """A worker's task. It reports lines of progress, and the `Report` that holds if it is stopped now."""
    report(Report(message=UNFINISHED))
    user = UserProgram(examination.encoding, examination.conflicts, examination.constants)
    result = search(user, examination, report)
    if (found := result.counterexample) is None:
        return result
    family = family_of(user, examination.durations)
    workshop = _workshop(user, examination, family, found)
    if user.interface.gaps:
        traced = cache(partial(_traced, user, found))
        if (pointer := slip_behind_gaps(user, workshop, lambda: traced().pointer)) is None:
            return replace(result, counterexample=None)
        found = replace(traced(), pointer=pointer)
        return replace(result, verdict=found.fault, message=accusation(user, found), counterexample=found)
    report(result := replace(result, counterexample=(found := _traced(user, found))))
    report("Trying the other conflict settings.")
    for other in _other_settings(user, family):
        if count := _agreeing(user.under(other), examination, family):
            message = f"{result.message} It would agree under {other}, where {count:,} instances showed no difference."
            report(result := replace(result, message=message, agrees_under=other))
            break
    return replace(result, counterexample=replace(found, pointer=ranked(user, workshop, found.pointer, report)))


def _suite(conflicts: Semantics, examination: Examination, family: Family) -> Iterator[Case]:
    return islice(cases(conflicts, examination.seed, family), min(examination.instances, QUICK_INSTANCES))


def _workshop(user: UserProgram, examination: Examination, family: Family, found: Counterexample) -> Workshop:
    failing = case_of(found.problem, user.conflicts, family, found.horizon if user.timed else None, _MOST_PLANS)
    assert failing, "the plans of a counterexample have been listed before"
    return Workshop(user, failing, _suite(user.conflicts, examination, family))


def _traced(user: UserProgram, found: Counterexample) -> Counterexample:
    if found.fault == "unsound":
        return replace(found, pointer=wrong_model.trace(user, found.problem, found.horizon, found.solution))
    explanation = explain_rejection(user, found.problem, found.horizon, found.solution)
    return replace(found, rejections=explanation.reasons, pointer=explanation.pointer)


def _other_settings(user: UserProgram, family: Family) -> Iterator[Semantics]:
    """One of each meaning. A number among the constants may be a safety period."""
    values = map(integer_of, {**user.outline.definitions, **user.feed.constants}.values())
    periods = sorted({2, *(value for value in values if value and 0 < value <= MAX_DURATION)})[:3]
    durations = (1, 2, 3) if family.weighted else (1,)
    seen = {tuple(map(user.conflicts.safety_period, durations))}
    for other in (SWAP, FOLLOW, EDGE_FOLLOW, *(Semantics("safety", period) for period in periods)):
        if (meaning := tuple(map(other.safety_period, durations))) not in seen:
            seen.add(meaning)
            yield other


def _agreeing(user: UserProgram, examination: Examination, family: Family) -> int:
    """How many instances were tried, or 0 if any differs."""
    comparison, count = Comparison(user), 0
    with suppress(TooManyModelsError):
        for case in _suite(user.conflicts, examination, family):
            if comparison.fault_in(case):
                return 0
            count += 1
        return count
    return 0
