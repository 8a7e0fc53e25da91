"""What differs between Linux, macOS and Windows.

On Windows, a venv's python.exe only launches the real interpreter, so a worker is a process with its children.
psutil is imported late, since Linux does without it.
"""

import contextlib
import os
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import subprocess

    import psutil

_MEGABYTE = 2**20


def on_windows() -> bool:
    return sys.platform == "win32"


def caps_memory() -> bool:
    """Whether the system enforces `cap_memory`. Elsewhere the parent has to watch `resident_megabytes`."""
    return sys.platform == "linux"


def cap_memory(megabytes: int) -> None:
    if caps_memory():
        import resource

        with contextlib.suppress(ValueError):  # a stricter cap is already in force
            resource.setrlimit(resource.RLIMIT_AS, (megabytes * _MEGABYTE, megabytes * _MEGABYTE))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def _family(pid: int) -> "list[psutil.Process]":
    import psutil

    try:
        process = psutil.Process(pid)
        return [*process.children(recursive=True), process]
    except psutil.Error:
        return []


def resident_megabytes(pid: int) -> float:
    import psutil

    total = 0
    for member in _family(pid):
        with contextlib.suppress(psutil.Error):
            total += member.memory_info().rss
    return total / _MEGABYTE


def kill_family(process: "subprocess.Popen[bytes]") -> None:
    if process.poll() is not None:  # its number may be another's by now
        return
    if on_windows():
        import psutil

        for member in _family(process.pid):
            with contextlib.suppress(psutil.Error):
                member.kill()
    else:
        with contextlib.suppress(OSError):  # it has just ended
            os.killpg(process.pid, signal.SIGKILL)


def peak_megabytes() -> float:
    """Of this process. Outside Linux it is the present use, of which the caller keeps the largest."""
    if sys.platform == "linux":  # getrusage would count what the parent held when it forked
        return int(Path("/proc/self/status").read_bytes().split(b"VmHWM:")[1].split()[0]) / 1024
    import psutil

    return psutil.Process().memory_info().rss / _MEGABYTE
