"""Times whole `mapfviz solve` processes, and keeps the results in a file so that a benchmark can be resumed."""

import argparse
import json
import os
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import NamedTuple

LIMIT_SECONDS = 60


class Run(NamedTuple):
    """`megabytes` is the peak of the worker, as of its last report."""

    seconds: float
    megabytes: float
    status: str
    stopped: str | None
    makespan: int | None
    sum_of_costs: int | None
    moves: int | None
    optimal: bool
    lower_bound: int | None


def parse_arguments(description: str | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the folder with potsdam/, movingai/ and optima/")
    parser.add_argument("results", type=Path, help="a JSON lines file; the runs already in it are not repeated")
    parser.add_argument("--jobs", type=int, default=1, help="how many solves run at once")
    return parser.parse_args()


class Timer:
    def __init__(self, results: Path) -> None:
        self._results = results
        self._lock = threading.Lock()
        lines = results.read_text().splitlines() if results.exists() else []
        self._known = {command: Run(*run) for command, run in map(json.loads, lines)}

    def solve(self, *words: object, limit: float = LIMIT_SECONDS) -> Run:
        options = [*map(str, words), f"--time-limit={limit}", "--memory-limit=8000", "--json"]
        command = " ".join(options)
        if command not in self._known:
            self._known[command] = measure(options)
            with self._lock, self._results.open("a") as results:
                print(json.dumps([command, self._known[command]]), file=results)
        return self._known[command]


def measure(options: list[str], checkout: Path | None = None) -> Run:
    """With the code in that folder, or else with the installed one."""
    environment = os.environ | ({"PYTHONPATH": str(checkout)} if checkout else {})
    began = time.perf_counter()
    process = subprocess.run(
        [sys.executable, "-m", "mapfviz", "solve", *options],
        cwd=checkout,
        env=environment,
        capture_output=True,
        text=True,
    )
    seconds = time.perf_counter() - began
    if not process.stdout:
        raise SystemExit(process.stderr)
    result = json.loads(process.stdout)
    plan = result["plans"][0] if result["plans"] else {}
    return Run(
        min(seconds, LIMIT_SECONDS),
        result["statistics"]["peak_megabytes"],
        result["status"],
        result["stopped"],
        plan.get("makespan"),
        plan.get("sum_of_costs"),
        plan.get("moves"),
        plan.get("optimal", False),
        result["lower_bound"],
    )


def print_table(header: list[str], rows: list[list[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)
