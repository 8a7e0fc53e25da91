"""Makes one slip at a time in encodings of different styles, and counts how often its line is among the suspects.

A slip counts if clingo accepts it and the search does not agree; an inconclusive verdict is a miss. Slips that
ground without end are left out. Run from the repository's root: python -m benchmarks.suspects
"""

import argparse
import statistics
import sys
from time import perf_counter

from tests.debugging.slipped import STYLES, outcome, slipped

TARGET = 0.9


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=list(STYLES), help="the styles (default: all)")
    parser.add_argument("--slips", type=int, default=20, help="how many count for each style")
    parser.add_argument("--seed", type=int, default=3)
    arguments = parser.parse_args()
    all_ranks = []
    for name in arguments.names:
        ranks, seconds = [], []
        for line, rule, program in slipped(name, arguments.seed):
            began = perf_counter()
            if (rank := outcome(line, program)) is not None:
                ranks.append(rank)
                seconds.append(perf_counter() - began)
            if rank is not None and rank not in (1, 2):
                print(f"  missed, line {line}: {rule}", flush=True)
            if len(ranks) == arguments.slips:
                break
        first, second = ranks.count(1), ranks.count(2)
        print(
            f"{name}: {first} first and {second} second of {len(ranks)}; median {statistics.median(seconds):.1f} s",
            flush=True,
        )
        all_ranks += ranks
    share = sum(rank in (1, 2) for rank in all_ranks) / len(all_ranks)
    print(f"Among the first two suspects: {share:.1%} of {len(all_ranks)}")
    return int(share < TARGET)


if __name__ == "__main__":
    sys.exit(main())
