import clingo
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mapfviz.model.errors import InputError
from mapfviz.model.problem import Problem
from mapfviz.model.semantics import Semantics
from mapfviz.model.terms import is_name, label_of, to_name
from tests.problems import grid


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: grid("...", a="(0,0) (1,0)", b="(0,0) (2,0)"), "Agents a and b have the same start"),
        (lambda: grid("...", a="(0,0) (1,0)", b="(2,0) (1,0)"), "Agents a and b have the same goal"),
        (lambda: grid(".#.", a="(1,0) (2,0)"), r"start of agent a, \(1,0\), lies in a wall"),
        (lambda: grid("...", a="(0,0) (0,2)"), "off the map. Every start and goal would fit with x and y swapped"),
        (lambda: Problem(("u", "v"), {("u", "v"): 0}), "from u to v has the duration 0"),
        (lambda: Problem(("u", "v"), {("u", "v"): 2**30}), "limit of 1,000,000"),
        (lambda: Problem(("u",), {("u", "v"): 1}), "v, which is not a vertex"),
        (lambda: Problem(("u",), {("u", "u"): 1}), "is a loop"),
        (lambda: Problem(("u). evil(1",), {}), "not a term"),
        (lambda: Semantics.parse("safety=-1"), "not between 0 and"),
        (lambda: Semantics.parse("vertex"), "Use swap, edge-follow, follow or safety=D"),
    ],
)
def test_bad_problems_are_refused_with_the_cause(build, words):
    with pytest.raises(InputError, match=words):
        build()


@settings(derandomize=True, max_examples=500, deadline=None, database=None)
@given(st.text('ab_X01-(),"\\\n .é', max_size=9) | st.sampled_from(["not", "(a,)", "f(g(1),-2)", "2147483648", "f()"]))
def test_clingo_reads_any_name_back_as_itself(text):
    name = to_name(text)
    assert is_name(name)
    assert str(clingo.parse_term(name)) == name
    assert name == text or label_of(name) == text
