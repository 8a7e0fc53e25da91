"""The short form of benchmarks/suspects.py."""

from itertools import islice

from tests.debugging.slipped import outcome, slipped


def test_the_slipped_rule_is_among_the_first_two_suspects():
    ranks = []
    for name in ("moves", "time first", "incremental", "asprilo"):
        outcomes = (outcome(line, program, instances=60) for line, _, program in slipped(name, seed=2))
        ranks += islice((rank for rank in outcomes if rank is not None), 3)
    assert sum(rank in (1, 2) for rank in ranks) >= 0.9 * len(ranks)
