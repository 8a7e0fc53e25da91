"""Runs the counterexample search in a worker of its own."""

from collections.abc import Callable
from dataclasses import replace

from mapfviz.debugging.counterexample.report import DEFAULT_SECONDS, Examination, Report, report_of
from mapfviz.debugging.counterexample.search import search
from mapfviz.solver.settings import Settings
from mapfviz.solver.worker.job import Job


def find_counterexample(
    examination: Examination,
    *,
    time_limit: float = DEFAULT_SECONDS,
    memory_limit: int = Settings.memory_limit,
    on_progress: Callable[[Report], object] = lambda report: None,
) -> Report:
    """Equal trials give equal reports, unless a limit is reached. Raises InputError if clingo refuses the program."""
    Settings(constants=examination.constants, time_limit=time_limit, memory_limit=memory_limit)  # validates them
    latest = None

    def on_update(update: Report | str) -> None:
        nonlocal latest
        if isinstance(update, Report):
            on_progress(latest := update)

    outcome = Job(search, examination, time_limit=time_limit, memory_limit=memory_limit, on_update=on_update).outcome()
    return report_of(replace(outcome, value=outcome.value or latest), time_limit, memory_limit)
