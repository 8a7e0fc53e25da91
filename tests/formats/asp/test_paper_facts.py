import pytest

from mapfviz.model.problem import Agent
from tests.formats.examples import opened, refusal


def test_vertices_agents_and_unweighted_edges_may_be_implicit():
    problem = opened("edge(u,v,4). edge(v,w). start(a,u). goal(a,w).").problem
    assert problem.vertex_set == {"u", "v", "w"}
    assert problem.edges == {("u", "v"): 4, ("v", "w"): 1}
    assert problem.agents == (Agent("a", "u", "w"),)
    assert problem.cells is None


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("edge(u,v). edge(u,u).", "Loops"),
        ("vertex((0,0)). vertex((1,0)).", "no edges"),
        ("edge(u,v). agent(a). start(a,u). goal(a,u). start(b,v). goal(b,v).", "such as b"),
    ],
)
def test_what_is_assumed_is_said(text, note):
    assert note in opened(text).notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("edge(u,v,1).\nedge(v, u, 0).", "line 2: The edge from v to u has the duration 0"),
        ("edge(u,v,slow).", "the duration slow"),
        ("edge(u,v,1). edge(u,v,2).", "two durations, 1 and 2"),
        ("vertex(u). edge(u,v).", "touches v, which is not a vertex"),
        ("edge(u,v). agent(a). start(a,u).", "Agent a has no goal"),
        ("edge(u,v). start(a,u). start(a,v). goal(a,v).", "Agent a has two starts, u and v"),
    ],
)
def test_bad_facts_name_the_line_or_the_agent(text, cause):
    assert cause in refusal(text)
