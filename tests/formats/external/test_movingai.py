import pytest

from mapfviz.model.problem import Frame
from tests.formats.examples import MAP, SCENARIO, TEE, opened, refusal


@pytest.mark.parametrize(
    "text",
    [
        "height 2\nwidth 3\nmap\nGsg\nt.W",
        "type octile\nwidth 3.0\nheight 2.0\nmap\n...\nO.o",
        "type octile\nheight 0\nwidth 0\nmap\n...\n@.@",
        "...\n@.@",
    ],
)
def test_maps_seen_in_the_wild(text):
    problem = opened(text).problem
    assert (problem.vertices, problem.edges, problem.agents) == (TEE.vertices, TEE.edges, ())
    assert problem.frame == Frame(0, 0, 3, 2)


@pytest.mark.parametrize(
    "text",
    [
        SCENARIO.removeprefix("version 1\n"),
        SCENARIO.replace("\t3\t2\t", "\t0\t0\t"),
        SCENARIO.replace("tee.map", "my maps/tee.map").replace("\t", " "),
        SCENARIO.replace("\t2\n", "\n"),
    ],
)
def test_scenarios_seen_in_the_wild(text):
    assert opened(MAP, text).problem == TEE


def test_a_scenario_for_another_map_is_pointed_out():
    assert opened(MAP, SCENARIO).notes == ("file1.txt was made for the map tee.map, but is opened with file0.txt.",)


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        ([MAP.replace("octile", "octile-corner")], "another format"),
        (["2,2\n1,1\n1,0\n"], "another format"),
        ([MAP.replace("@.@", "@x@")], "line 6: 'x' in column 2"),
        ([MAP.replace("@.@", "@.")], "line 6: The row has 2 cells, but the width is 3"),
        (["height 3\nwidth 2\nmap\n...\n..."], "Height and width seem to be swapped"),
        ([MAP.replace("height 2", "height 5")], "2 rows, but its height is 5"),
        ([MAP, SCENARIO + "0 tee.map 3 2 1"], "line 4: A scenario's row has 9 columns"),
        ([MAP, SCENARIO.replace("\t1\t1\t", "\t1.5\t1\t")], "line 3: Expected a whole number for the start's x"),
    ],
)
def test_a_refusal_names_the_place(contents, cause):
    assert cause in refusal(*contents)
