"""Compares `auto` with published optima: 60 s a row up to 20 agents, and a few seconds beyond. Prints a table."""

import csv
from concurrent.futures import ThreadPoolExecutor

from timing import LIMIT_SECONDS, Run, Timer, parse_arguments, print_table

FEW_AGENTS = 20
SECONDS_FOR_MANY = 5

Row = dict[str, str]


def is_wrong(row: Row, run: Run) -> bool:
    """A bound above the optimum, a plan below it, or a claim of optimality away from it."""
    optimum = int(row["optimum"])
    cost = run.makespan if row["objective"] == "makespan" else run.sum_of_costs
    if run.status in ("unsolvable", "no-plan") or (run.lower_bound or 0) > optimum:
        return True
    return cost is not None and (cost < optimum or (run.optimal and cost != optimum))


def main() -> None:
    arguments = parse_arguments(__doc__)
    timer, folder = Timer(arguments.results), arguments.data / "optima"
    rows = list(csv.DictReader((folder / "optima.tsv").read_text().splitlines(), delimiter="\t"))

    def solve(row: Row) -> Run:
        options = [f"--{name}={row[name]}" for name in ("agents", "objective", "conflicts")]
        limit = LIMIT_SECONDS if int(row["agents"]) <= FEW_AGENTS else SECONDS_FOR_MANY
        return timer.solve(folder / row["map"], folder / row["scen"], *options, limit=limit)

    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(zip(rows, pool.map(solve, rows), strict=True))
    table: list[list[object]] = []
    for few, label in ((True, f"up to {FEW_AGENTS} agents, {LIMIT_SECONDS} s"), (False, f"more, {SECONDS_FOR_MANY} s")):
        part = [(row, run) for row, run in results if (int(row["agents"]) <= FEW_AGENTS) == few]
        proved = [run.seconds for _, run in part if run.optimal]
        table.append([label, len(part), len(proved), f"{max(proved):.1f} s", sum(is_wrong(*each) for each in part)])
    print_table(["Rows", "Count", "Proved optimal", "Slowest proof", "Wrong"], table)


if __name__ == "__main__":
    main()
