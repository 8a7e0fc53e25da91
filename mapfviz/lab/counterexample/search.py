"""Runs the counterexample search in a worker of its own."""

from collections.abc import Callable
from dataclasses import replace

from mapfviz.lab.counterexample.report import DEFAULT_SECONDS, Report, Trial, report_of
from mapfviz.solver.process import Job
from mapfviz.solver.settings import Settings

TASK = "mapfviz.lab.counterexample.task:search"


def find_counterexample(
    trial: Trial,
    *,
    time_limit: float = DEFAULT_SECONDS,
    memory_limit: int = Settings.memory_limit,
    on_progress: Callable[[Report], object] = lambda report: None,
) -> Report:
    """Equal trials give equal reports, unless a limit is reached. Raises InputError if clingo refuses the program."""
    Settings(constants=trial.constants, time_limit=time_limit, memory_limit=memory_limit)  # validates them
    latest = None

    def on_update(update: Report | str) -> None:
        nonlocal latest
        if isinstance(update, Report):
            on_progress(latest := update)

    outcome = Job(TASK, trial, time_limit=time_limit, memory_limit=memory_limit, on_update=on_update).outcome()
    return report_of(replace(outcome, value=outcome.value or latest), time_limit, memory_limit)
