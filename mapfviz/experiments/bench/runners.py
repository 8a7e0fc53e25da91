"""Runs trials, here or on a Dask cluster, and gives each measurement as soon as it is made."""

import time
from collections import deque
from collections.abc import Callable, Generator, Sequence

from mapfviz.experiments.bench.trials import Measurement, Trial
from mapfviz.model.errors import InputError
from mapfviz.solver.run import SolveJob

Measurements = Generator[Measurement, None, None]

_POLL_SECONDS = 0.01
_CONNECT_SECONDS = 10


def run_locally(trials: Sequence[Trial], processes: int) -> Measurements:
    """Closing the generator, or an interrupt, ends the runs that are under way."""
    waiting = deque(trials)
    running: dict[SolveJob, Trial] = {}
    try:
        while waiting or running:
            finished = next((job for job in running if job.done), None)
            try:
                if finished:
                    trial = running.pop(finished)
                    yield trial.measure(finished.result())
                elif waiting and len(running) < processes:
                    trial = waiting.popleft()
                    running[SolveJob(*trial.task)] = trial
                else:
                    time.sleep(_POLL_SECONDS)
            except InputError as error:
                yield trial.refusal(error)
    finally:
        for job in running:
            job.cancel()


def run_on_cluster(trials: Sequence[Trial], scheduler: str, tell: Callable[[str], object]) -> Measurements:
    """A Dask worker starts a solver process for each trial, so the limits hold there as they do here."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError("--scheduler needs Dask. Install mapfviz with its extra: mapfviz[cluster].") from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {scheduler}: {error}") from None
    with client:
        if not client.nthreads():
            tell("The scheduler has no workers yet. The runs wait for one.")
        futures = [client.submit(Trial.run, trial, pure=False) for trial in trials]
        for future in as_completed(futures, loop=client.loop):
            try:
                row = future.result()
            except Exception as error:  # a lost worker, a lost scheduler, or a worker without mapfviz
                advice = "Every worker needs this version of mapfviz. Repeat the command to go on."
                raise InputError(f"The cluster failed a run: {error!r}. {advice}") from None
            yield row
