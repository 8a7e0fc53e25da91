import pytest

from mapfviz.formats.reading import InputFile, read
from mapfviz.model.errors import InputError
from mapfviz.model.semantics import FOLLOW
from mapfviz.solver.catalogue import source
from mapfviz.solver.settings import BUILT_IN_ENCODINGS
from tests.formats.examples import (
    FACTS,
    INSTANCES,
    MAP,
    PLANS,
    SCENARIO,
    TEE,
    TEE_PLAN,
    YAML,
    essence,
    opened,
    opened_at,
    refusal,
)


@pytest.mark.parametrize("kind", INSTANCES)
def test_every_format_gives_the_same_instance(kind):
    assert essence(opened(*INSTANCES[kind]).problem) == essence(TEE)


@pytest.mark.parametrize("kind", PLANS)
def test_every_format_gives_the_same_plan_in_any_order_of_files(kind):
    (solution,) = opened(PLANS[kind], SCENARIO, MAP).solutions
    assert solution.plan == TEE_PLAN
    assert solution.valid


@pytest.mark.parametrize("kind", [kind for kind in PLANS if kind != "asprilo"])
def test_a_plan_with_only_a_map_brings_its_agents(kind):
    result = opened(MAP, PLANS[kind])
    assert result.problem.agents == TEE.agents
    assert "taken from the plan" in result.notes[0]


def test_a_plan_alone_goes_onto_the_current_problem_and_is_checked():
    result = opened(PLANS["lacam"], onto=TEE, conflicts=FOLLOW)
    assert result.problem is TEE
    assert result.title == ""
    assert [conflict.kind for conflict in result.solutions[0].conflicts] == ["follow"]


def test_a_scenario_alone_goes_onto_the_current_map():
    assert opened(SCENARIO, onto=opened(MAP).problem).problem == TEE


def test_a_scenario_on_disk_finds_the_map_beside_it(tmp_path):
    (tmp_path / "tee.map").write_text(MAP)
    (tmp_path / "a.scen").write_text(SCENARIO.replace("tee.map", "maps/tee.map"))
    result = opened_at(tmp_path / "a.scen")
    assert (result.problem, result.title, result.notes) == (TEE, "tee", ())


@pytest.mark.parametrize("kind", ["lacam", "cbs", "clingo", "json", "yaml"])
def test_a_plan_takes_as_many_rows_of_a_scenario_as_it_has_agents(kind):
    longer = SCENARIO + "0\ttee.map\t3\t2\t0\t0\t1\t1\t2\n"
    result = opened(MAP, longer, PLANS[kind])
    assert result.problem == TEE
    assert "The first 2 of the 3 agents were taken." in result.notes


def test_a_plan_that_leaves_out_an_agent_of_an_instance_is_at_fault():
    (solution,) = opened(FACTS, "0:(0,0),\n1:(1,0),\n2:(2,0),").solutions
    assert [(conflict.kind, conflict.agents) for conflict in solution.conflicts] == [("goal", ("1",))]


def test_the_number_of_agents_can_be_chosen():
    assert opened(MAP, SCENARIO, agents=1).problem.agents == TEE.agents[:1]
    assert opened(YAML, agents=1).choices.available_agents == 2
    assert len(opened(MAP, SCENARIO, default_agents=1).problem.agents) == 1
    assert len(opened(MAP + SCENARIO, default_agents=1).problem.agents) == 2
    assert len(opened(FACTS, default_agents=1).problem.agents) == 2
    assert "3 agents were asked for, but there are only 2" in refusal(MAP, SCENARIO, agents=3)


def test_two_way_is_suggested_only_where_it_helps():
    line = "edge(u,v,3). start(a,{}). goal(a,{})."
    stuck = opened(line.format("v", "u"))
    assert stuck.choices.suggest_two_way
    assert "agent a cannot reach its goal u" in stuck.notes[0]
    free = opened(line.format("u", "v")).choices
    assert (free.one_way, free.suggest_two_way) == (True, False)
    assert opened(line.format("v", "u"), two_way=True).problem.edges == {("u", "v"): 3, ("v", "u"): 3}


@pytest.mark.parametrize("name", BUILT_IN_ENCODINGS)
def test_an_encoding_is_recognised_and_not_run(name):
    result = opened(FACTS, source(name))
    assert result.encoding.text == source(name)
    assert result.encoding.path is None
    assert result.problem == TEE


def test_an_encoding_with_a_syntax_error_or_other_predicates_still_opens():
    for text in ("{ move(A,U,V,T) : edge(U,V) :- agent(A)", "at(A,U,0) :- start(A,U)."):
        assert opened(text, onto=TEE).encoding.text == text


def test_one_file_with_an_instance_and_an_encoding_is_parted():
    result = opened(FACTS + source("order-dc"))
    assert result.problem == TEE
    assert "&diff" in result.encoding.text
    assert "start(0," not in result.encoding.text


@pytest.mark.parametrize(
    ("contents", "cause"),
    [
        ([" \n"], "file0.txt: The file is empty"),
        ([SCENARIO], "together with its map, tee.map"),
        ([PLANS["cbs"]], "only a plan"),
        ([MAP, YAML], "Both file0.txt and file1.txt hold a map"),
        ([FACTS, SCENARIO], "hold agents"),
        (["colour(red)."], "no instance, plan or encoding"),
        (["<!DOCTYPE html><html>"], "HTML"),
        (['{"colour": "red"}'], "no workspace, instance or plan"),
        ([MAP, PLANS["asprilo"]], "only directions"),
        ([FACTS, "Solving...\nUNSATISFIABLE\n"], "holds no answer"),
        ([FACTS, "Answer: 1\nmove(0,(0,0),(1\nSATISFIABLE"], "line 2: 'move(0,(0,0),(1' is not an atom"),
        ([FACTS, "agents=2\nsolved=0\nsolution=\n"], "holds no plan"),
        ([FACTS, "0:(0,0),(1,1),\n1:(1,0),\n"], "line 2: Time 1 lists 1 agents, not 2"),
        ([FACTS, "Agent 0: (0,0)->(0;1)"], "line 1: Expected pairs"),
    ],
)
def test_a_refusal_names_the_cause(contents, cause):
    assert cause in refusal(*contents)


def test_a_missing_file_is_bad_input(tmp_path):
    with pytest.raises(InputError, match=r"nowhere\.lp: The file cannot be read"):
        read([InputFile.at(tmp_path / "nowhere.lp")])
