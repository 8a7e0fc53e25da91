"""Starts worker processes, on demand or one ahead of time. It imports little, so that a command can do so first."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from mapfviz.resources import PACKAGE

# The package goes last on the path, and the working folder not at all, so that neither shadows a library.
_BOOT = "import sys; sys.path.append(sys.argv[1]); from mapfviz.solver.worker import main; main(sys.argv[2:])"
# One arena keeps threads from reserving address space that counts against the cap.
_ENVIRONMENT = {"MALLOC_ARENA_MAX": "1", "OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "0"}

_spares: list[subprocess.Popen[bytes]] = []


def _spawn(*preload: str) -> subprocess.Popen[bytes]:
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _BOOT, str(PACKAGE.parent), *preload],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=os.environ | _ENVIRONMENT,
        start_new_session=True,
    )


def new_worker() -> subprocess.Popen[bytes]:
    return _spares.pop() if _spares else _spawn()


@contextmanager
def worker_warming_up(module: str) -> Iterator[None]:
    """The next job's worker imports `module` while the caller is still reading its input."""
    _spares.append(_spawn(module))
    try:
        yield
    finally:
        while _spares:
            with _spares.pop() as unused:
                unused.kill()
