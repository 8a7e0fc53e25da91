import pytest

from tests.formats.examples import YAML, opened, refusal

ROADMAP = """roadmap:
  undirected: {}
  edges: [[A, no], [no, 1e3]]
agents: [{{name: Ann, start: A, goal: 1e3}}]
"""


def test_a_roadmap_keeps_its_names_and_directions():
    assert opened(ROADMAP.format("False")).problem.edges == {('"A"', "no"): 1, ("no", '"1e3"'): 1}
    assert len(opened(ROADMAP.format("True")).problem.edges) == 4


def test_a_schedule_on_a_roadmap():
    plan = "schedule:\n  Ann: [{v: A, t: 0}, {v: no, t: 1}, {v: 1e3, t: 2}]"
    assert opened(ROADMAP.format("True"), plan).solutions[0].valid


def test_aliases_are_followed():
    text = "map: {dimensions: [2, 1]}\nagents: [{start: &here [1, 0], goal: *here}]"
    assert opened(text).problem.agents == (("agent0", "(1,0)", "(1,0)"),)


def test_a_misspelt_key_is_pointed_out():
    assert "'obstacle' is ignored" in opened(YAML.replace("obstacles", "obstacle")).notes[0]


def test_spaces_that_do_not_break_are_spaces():
    assert opened(YAML.replace(" ", "\xa0")).problem == opened(YAML).problem


def test_an_obstacle_off_the_map_is_pointed_out():
    assert "swapped" in opened("map: {dimensions: [3, 2], obstacles: [[1, 2]]}").notes[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (YAML.replace("goal: [0, 0]", "potentialGoals: [[0, 0]]"), "choosing among goals is not supported"),
        (YAML.replace("goal: [0, 0]", ""), "no value for agents[1].goal"),
        (YAML.replace("[3, 2]", "[3]"), "Expected 2 values for map.dimensions"),
        (YAML.replace("  dimensions", "\tdimensions"), "line 2: This is not valid YAML"),
        (YAML.replace("python/tuple", "python/object/apply:max"), "line 5: The tag"),
        (YAML + "agents: []", "line 11: The key 'agents' is listed twice"),
        ("map: &loop [*loop]", "refers to nothing"),
        ("roadmap: {allow_wait_actions: false}", "not supported"),
    ],
)
def test_a_refusal_names_the_place(text, cause):
    assert cause in refusal(text)
