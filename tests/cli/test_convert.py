import pytest

from mapfviz.formats.writing import INSTANCE_FORMATS, PLAN_FORMATS
from tests.formats.commands import mapfviz
from tests.formats.examples import FACTS, MAP, PLANS, TEE, TEE_PLAN, opened, opened_at


@pytest.mark.parametrize("to", INSTANCE_FORMATS)
def test_an_instance_on_standard_output_reads_back(tmp_path, to):
    ran = mapfviz(tmp_path, "convert", "tee.lp", "--to", to, tee_lp=FACTS)
    back = opened(ran.out).problem
    assert (ran.status, len(back.vertices), len(back.edges), len(back.agents)) == (0, 4, 6, 2)


@pytest.mark.parametrize("to", PLAN_FORMATS)
def test_a_plan_on_standard_output_reads_back(tmp_path, to):
    ran = mapfviz(tmp_path, "convert", "tee.map", "--plan", "p.txt", "--to", to, tee_map=MAP, p_txt=PLANS["cbs"])
    assert opened(ran.out, onto=TEE).solutions[0].plan == TEE_PLAN


@pytest.mark.parametrize("name", ["out.v2", "out.v2.map", "out.v2.scen"])
def test_movingai_is_a_pair_of_files(tmp_path, name):
    mapfviz(tmp_path, "convert", "tee.lp", "--to", "movingai", "-o", f"new/{name}", tee_lp=FACTS)
    assert opened_at(tmp_path / "new" / "out.v2.scen").problem == TEE


def test_a_loss_goes_to_standard_error(tmp_path):
    ran = mapfviz(tmp_path, "convert", "a.lp", "--to", "movingai", a_lp="edge((0,0),(1,0),5).")
    assert (ran.status, ran.out) == (0, "type octile\nheight 1\nwidth 2\nmap\n..\n")
    assert "Durations are lost" in ran.err
    assert "One-way edges are lost" in ran.err


def test_a_file_that_cannot_be_written_is_bad_input(tmp_path):
    ran = mapfviz(tmp_path, "convert", "tee.lp", "--to", "yaml", "-o", "tee.lp/out.yaml", tee_lp=FACTS)
    assert (ran.status, "cannot be written" in ran.err) == (2, True)
