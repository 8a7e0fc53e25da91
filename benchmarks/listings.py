"""The default solver beside the paper's listings as printed, on the paper's generator.

Both are whole `mapfviz solve` processes. A run that is cut counts with its limit.
"""

import argparse
import tempfile
from pathlib import Path
from statistics import geometric_mean

from benchmarks.timing import measure, print_table
from tests.paper import listings_in

# Our encoding, and the numbers of the listings that make it up. Number 7 is the rule for a start on the goal.
CONFIGURATIONS = {
    "vanilla": ([1], ["-c", "m=fc"]),
    "order-ac": ([2, 3, 4], []),
    "order-dc": ([2, 3, 6, 7], ["-c", "m=vf"]),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paper", type=Path, help="the paper's LaTeX source")
    parser.add_argument("instances", type=Path, help="the folder potsdam/")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each run")
    arguments = parser.parse_args()
    listings, table = listings_in(arguments.paper), []
    with tempfile.TemporaryDirectory() as folder:
        for encoding, (numbers, constants) in CONFIGURATIONS.items():
            file = Path(folder) / f"{encoding}.lp"
            file.write_text("\n".join(listings[number - 1] for number in numbers), encoding="utf-8")
            pairs = []
            for path in sorted(arguments.instances.glob("*.lp")):
                common = [str(path), "--conflicts=follow", f"--time-limit={arguments.limit}", "--json"]
                ours = measure([*common, f"--encoding={encoding}"])
                horizon = [f"--horizon={ours.makespan or ours.lower_bound}"] if encoding == "vanilla" else []
                pairs.append((ours, measure([*common, f"--encoding={file}", *constants, *horizon])))
                print(encoding, path.stem, *(f"{run.status} {run.seconds:.2f}" for run in pairs[-1]), flush=True)
            decided = [sum(not run.stopped for run in runs) for runs in zip(*pairs, strict=True)]
            ratio = geometric_mean(theirs.seconds / ours.seconds for ours, theirs in pairs)
            table.append([f"`{encoding}`", *decided, f"{ratio:.1f}"])
    print_table(["Encoding", "Decided", "Decided, listings", "Times sooner"], table)


if __name__ == "__main__":
    main()
