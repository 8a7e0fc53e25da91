import json

import pytest

from tests.formats.commands import mapfviz
from tests.formats.examples import FACTS, MAP, PLANS


def checked(folder, plan, *options):
    ran = mapfviz(folder, "check", "tee.lp", "--plan", "plan.txt", "--json", *options, tee_lp=FACTS, plan_txt=plan)
    return ran.status, json.loads(ran.out)


def test_a_valid_plan(tmp_path):
    ran = mapfviz(tmp_path, "check", "tee.map", "--plan", "plan.txt", tee_map=MAP, plan_txt=PLANS["cbs"])
    assert ran[:2] == (0, "The plan has no conflicts under swap: makespan 3, sum of costs 5.\n")
    assert "taken from the plan" in ran.err


@pytest.mark.parametrize(
    ("plan", "setting", "fault"),
    [
        ("0:(0,0),(1,1)\n1:(1,0),(1,0)\n2:(2,0),(0,0)", "swap", ("vertex", ["0", "1"], 1)),
        ("0:(0,0),(1,1)\n1:(0,0),(1,0)\n2:(1,0),(0,0)\n3:(2,0),(0,0)", "swap", ("swap", ["0", "1"], 2)),
        (PLANS["lacam"], "follow", ("follow", ["1", "0"], 2)),
        ("0:(0,0),(1,1)\n1:(2,0),(1,0)\n2:(2,0),(0,0)", "swap", ("illegal-move", ["0"], 1)),
        ("0:(0,0),(1,1)\n1:(1,0),(1,1)\n2:(2,0),(1,1)", "swap", ("goal", ["1"], 0)),
        (PLANS["facts"] + "move(0,(1,0),(1,1),2).", "swap", ("illegal-move", ["0"], 1)),
    ],
)
def test_each_kind_of_fault(tmp_path, plan, setting, fault):
    status, report = checked(tmp_path, plan, "--conflicts", setting)
    first = report["conflicts"][0]
    assert (status, (first["kind"], first["agents"], first["time"])) == (1, fault)


def test_the_output_of_solve_is_a_plan(tmp_path):
    solved = mapfviz(tmp_path, "solve", "tee.lp", "--json", tee_lp=FACTS)
    status, report = checked(tmp_path, solved.out)
    assert (status, report["conflicts"], report["makespan"]) == (0, [], json.loads(solved.out)["plans"][0]["makespan"])


def test_every_answer_is_checked(tmp_path):
    status, report = checked(tmp_path, PLANS["clingo"] + "Answer: 2\nmove(0,(0,0),(1,0),1)\n")
    assert (status, report["valid"], [plan["valid"] for plan in report["plans"]]) == (1, False, [True, False])


def test_a_workspace_is_checked_under_the_setting_asked_for(tmp_path):
    mapfviz(tmp_path, "convert", "a.lp", "--to", "json", "-o", "work.json", a_lp=FACTS + PLANS["facts"])
    assert [mapfviz(tmp_path, "check", "work.json", "--conflicts", name).status for name in ("swap", "follow")] == [
        0,
        1,
    ]


def test_no_plan_is_bad_input(tmp_path):
    assert mapfviz(tmp_path, "check", "tee.lp", tee_lp=FACTS).status == 2
