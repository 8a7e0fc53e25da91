import pytest

from mapfviz.figures.scene.atoms import atom_data
from mapfviz.model.problem import Agent, Problem
from tests.problems import PAPER

NUMBERED = Problem(("1", "2", "3"), {}, (Agent("1", "1", "2"), Agent("2", "2", "3")))


@pytest.mark.parametrize(
    ("problem", "atom", "meaning"),
    [
        (PAPER, "at(a,(0,1),1)", [["a"], ["(0,1)"], 1]),
        (PAPER, "move(b,(1,0),(1,1),4)", [["b"], ["(1,0)", "(1,1)"], 4]),
        (PAPER, "resolve(a,b,(1,1))", [["a", "b"], ["(1,1)"], None]),
        (PAPER, "dl((b,(1,1)),4)", [["b"], ["(1,1)"], 4]),
        (PAPER, "edge((0,1),(1,1),3)", [[], ["(0,1)", "(1,1)"], None]),
        (PAPER, "busy(cell((0,0)),2)", [[], ["(0,0)"], 2]),
        (PAPER, "done", [[], [], None]),
        (NUMBERED, "at(2,3,1)", [["2"], ["3"], 1]),
        (NUMBERED, "dl((1,2),1)", [["1"], ["2"], 1]),
        (NUMBERED, "start(1,2)", [["1"], ["2"], None]),
    ],
)
def test_arguments_are_recognised(problem, atom, meaning):
    (predicate,) = atom_data(problem, [atom])["predicates"]
    assert predicate["atoms"] == [[atom, *meaning]]


def test_a_huge_predicate_is_cut_but_counted():
    (predicate,) = atom_data(PAPER, [f"p({number})" for number in range(20_001)])["predicates"]
    assert (predicate["name"], predicate["count"], len(predicate["atoms"])) == ("p/1", 20_001, 20_000)
