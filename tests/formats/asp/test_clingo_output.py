"""Reads what the installed clingo and clingo-dl really print."""

import subprocess
import sys

import pytest

from mapfviz.solver.catalogue import source
from tests.formats.examples import FACTS, PLANS, TEE, TEE_PLAN, opened


def printed(program, text, *options):
    command = [sys.executable, "-m", program, "0", *options]
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False).stdout


@pytest.mark.parametrize("style", ["--outf=0", "-V0", "--outf=1", "--outf=2"])
@pytest.mark.parametrize(
    ("program", "encoding", "extra"),
    [("clingo", "vanilla", "horizon(3)."), ("clingo", "order-ac", ""), ("clingodl", "order-dc", "")],
)
def test_the_output_of_a_real_run(program, encoding, extra, style):
    output = printed(program, f"{FACTS} conflicts(swap). {extra}\n{source(encoding)}", style)
    solutions = opened(output, onto=TEE).solutions
    assert TEE_PLAN in [solution.plan for solution in solutions]
    assert all(solution.valid for solution in solutions)


def test_an_answer_that_shows_the_instance_needs_no_other_file():
    result = opened(printed("clingo", FACTS + PLANS["facts"]))
    assert set(result.problem.agents) == set(TEE.agents)
    assert result.solutions[0].plan == TEE_PLAN


def test_after_an_optimisation_the_best_answer_comes_first():
    slower = PLANS["bare atoms"].replace("(0,0),3)", "(0,0),9)")
    text = f"Answer: 1\n{slower}\nOptimization: 9\nAnswer: 2\n{PLANS['bare atoms']}\nOptimization: 3\nOPTIMUM FOUND\n"
    assert [solution.plan.makespan for solution in opened(text, onto=TEE).solutions] == [3, 9]
