"""Starts worker processes, on demand or one ahead of time. It imports little, so that a command can do so first."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from mapfviz.resources import PACKAGE
from mapfviz.solver.worker.systems import kill_family, on_windows

# mapfviz comes from where the parent has it, whichever copy is installed. That folder and the working one stay off
# the path, so that neither shadows a library.
_BOOT = """
import importlib.machinery, importlib.util, sys
spec = importlib.machinery.PathFinder.find_spec("mapfviz", [sys.argv[1]])
sys.modules["mapfviz"] = package = importlib.util.module_from_spec(spec)
spec.loader.exec_module(package)
from mapfviz.solver.worker.child import main
main(sys.argv[2:])
"""
_NEW_PROCESS_GROUP = 0x200  # subprocess has the name on Windows only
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
        # Ctrl-C is for the parent, which then keeps what the worker has found.
        start_new_session=True,
        creationflags=_NEW_PROCESS_GROUP if on_windows() else 0,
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
                kill_family(unused)
