"""The child side of `job.Job`: runs one task under a deadline and a memory cap.

It reads one pickled request and writes pickled (kind, value) messages. It imports little, to start fast.
"""

import gc
import importlib
import os
import pickle
import sys
import threading
import time

from mapfviz.model.errors import InputError
from mapfviz.solver.worker.systems import cap_memory

EXIT_DEADLINE = 97
EXIT_MEMORY = 98
_GRACE_SECONDS = 1.0


def _exit_when_orphaned(requests: int) -> None:
    while os.read(requests, 1):
        pass
    os._exit(1)


def _exit_after(seconds: float) -> None:
    time.sleep(min(seconds + _GRACE_SECONDS, 1e8))
    os._exit(EXIT_DEADLINE)


def main(preload: list[str]) -> None:
    gc.set_threshold(50_000)  # searches build many small tuples and few cycles
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not corrupt the channel
    requests = os.fdopen(os.dup(0), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # on Windows, a pending read of standard input blocks loading a DLL

    def send(kind: str, value: object) -> None:
        channel.write(pickle.dumps((kind, value)))
        channel.flush()

    for module in preload:
        importlib.import_module(module)
    task, arguments, time_limit, memory_limit = pickle.load(requests)
    threading.Thread(target=_exit_when_orphaned, args=(requests.fileno(),), daemon=True).start()
    threading.Thread(target=_exit_after, args=(time_limit,), daemon=True).start()
    try:
        cap_memory(memory_limit)
        send("value", task(*arguments, report=lambda update: send("update", update)))
    except InputError as error:
        send("error", error)
    except MemoryError:
        os._exit(EXIT_MEMORY)
    except Exception:
        sys.excepthook(*sys.exc_info())
        os._exit(1)
    os._exit(0)  # freeing a large ground program takes seconds
