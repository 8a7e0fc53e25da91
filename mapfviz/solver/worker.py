"""The child side of `process.Job`: runs one task under a deadline and a memory cap.

It reads one pickled request and writes pickled (kind, value) messages. It imports little, to start fast.
"""

import contextlib
import gc
import importlib
import os
import pickle
import sys
import threading
import time

from mapfviz.model.errors import InputError

EXIT_DEADLINE = 97
EXIT_MEMORY = 98
_GRACE_SECONDS = 1.0


def _cap_memory(megabytes: int) -> None:
    """Where the system has no such cap, the parent's watch on resident memory is the only one."""
    if sys.platform == "linux":
        import resource

        with contextlib.suppress(ValueError):  # a stricter cap is already in force
            resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _exit_when_orphaned() -> None:
    while os.read(0, 1):
        pass
    os._exit(1)


def _exit_after(seconds: float) -> None:
    time.sleep(min(seconds + _GRACE_SECONDS, 1e8))
    os._exit(EXIT_DEADLINE)


def main(preload: list[str]) -> None:
    gc.set_threshold(50_000)  # searches build many small tuples and few cycles
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not corrupt the channel

    def send(kind: str, value: object) -> None:
        channel.write(pickle.dumps((kind, value)))
        channel.flush()

    for module in preload:
        importlib.import_module(module)
    task, arguments, time_limit, memory_limit = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_exit_when_orphaned, daemon=True).start()
    threading.Thread(target=_exit_after, args=(time_limit,), daemon=True).start()
    module, name = task.split(":")
    try:
        function = getattr(importlib.import_module(module), name)
        _cap_memory(memory_limit)
        send("value", function(*arguments, report=lambda update: send("update", update)))
    except InputError as error:
        send("error", error)
    except MemoryError:
        os._exit(EXIT_MEMORY)
    except Exception:
        sys.excepthook(*sys.exc_info())
        os._exit(1)
    os._exit(0)  # freeing a large ground program takes seconds
