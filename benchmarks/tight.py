"""Small tight maps: how near the default's makespan is to the best known, and how many optima are proved.

The best known makespan is the least of any run here. Each time is that of a whole `mapfviz solve` process.
"""

import argparse
import tempfile
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from release import CHECKOUT, released
from tight_maps import Case, cases
from timing import Run, measure, print_table

from mapfviz.formats.writing import write_instance


class Row(NamedTuple):
    """The runs on one map. `earlier` is the default of another commit."""

    name: str
    default: Run
    by_makespan: Run
    by_sum: Run
    earlier: Run | None

    @property
    def ratio(self) -> float:
        runs = (self.default, self.by_makespan, self.by_sum, self.earlier)
        best = min(run.makespan for run in runs if run and run.makespan is not None)
        return float("inf") if self.default.makespan is None else self.default.makespan / max(best, 1)


def run_case(case: Case, folder: Path, limit: float, earlier: Path | None) -> Row:
    (file,) = write_instance(case.problem, "lp", case.name).files
    (folder / file.name).write_text(file.text)
    options = [str(folder / file.name), f"--conflicts={case.conflicts}", f"--time-limit={limit}", "--json"]
    by_makespan, by_sum = (measure([*options, f"--objective={name}"], CHECKOUT) for name in ("makespan", "soc"))
    if earlier is None:
        return Row(case.name, measure(options, CHECKOUT), by_makespan, by_sum, None)
    # These runs are so short that only the fastest of several says anything. Runs sort by their time.
    ours, theirs = zip(*((measure(options, CHECKOUT), measure(options, earlier)) for _ in range(3)), strict=True)
    return Row(case.name, min(ours), by_makespan, by_sum, min(theirs))


def summary(kind: str, rows: Sequence[Row]) -> list[object]:
    ratios = [row.ratio for row in rows]
    proved = sum(row.by_makespan.optimal for row in rows), sum(row.by_sum.optimal for row in rows)
    too_long = sum(ratio > 1.5 for ratio in ratios)
    return [kind, len(rows), f"{geometric_mean(ratios):.2f}", f"{max(ratios):.2f}", too_long, *proved]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--maps", type=int, default=140)
    parser.add_argument("--seed", type=int, default=9000, help="that of the first map")
    parser.add_argument("--limit", type=float, default=5, help="seconds for each solve")
    parser.add_argument("--commit", help="also times the default of this commit")
    arguments = parser.parse_args()
    other = released(arguments.commit) if arguments.commit else nullcontext()
    rows = []
    with other as earlier, tempfile.TemporaryDirectory() as folder:
        for case in cases(arguments.maps, arguments.seed):
            rows.append(row := run_case(case, Path(folder), arguments.limit, earlier))
            print(
                f"{row.name}: {row.default.makespan} in {row.default.seconds:.2f} s, ratio {row.ratio:.2f}", flush=True
            )
    kinds: dict[str, list[Row]] = {}
    for row in rows:
        kinds.setdefault(row.name.partition("-")[0], []).append(row)
    header = ["Kind", "Maps", "Mean ratio", "Worst ratio", "Over 1.5", "Makespan proved", "Sum of costs proved"]
    print_table(header, [summary(kind, each) for kind, each in (*kinds.items(), ("all", rows))])
    if times := [row.default.seconds / row.earlier.seconds for row in rows if row.earlier]:
        print(f"The default takes {geometric_mean(times):.2f} times as long as that commit's.")
        print(f"It takes over twice as long on {sum(time > 2 for time in times)} maps, and {max(times):.2f} at worst.")


if __name__ == "__main__":
    main()
