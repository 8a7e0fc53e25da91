"""Small files as courses have them, through the commands."""

import io
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.formats.commands import mapfviz

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"


@pytest.fixture
def run(tmp_path):
    shutil.copytree(FIXTURES / "courses", tmp_path, dirs_exist_ok=True)
    return lambda line, **files: mapfviz(tmp_path, *line.split(), **files)


def checked(run, line, **files):
    ran = run(f"check {line} --json", **files)
    report = json.loads(ran.out)
    assert ran.status == (not report["valid"])
    return report


def meetings(report):
    return [conflict["time"] for conflict in report["conflicts"] if conflict["kind"] == "vertex"]


@pytest.mark.parametrize(
    ("line", "time"),
    [
        ("course.lp --plan course-plan.json", 1),
        ("3x3.map --plan timed-collision.txt", 2),
        ("3x2.map --plan ends-in-collision.txt", 1),
    ],
)
def test_a_collision_is_found(run, line, time):
    report = checked(run, line)
    assert (report["agents"], meetings(report)) == (2, [time])
    assert not [conflict for conflict in report["conflicts"] if conflict["kind"] == "goal"]


@pytest.mark.parametrize(
    ("line", "figures", "said"),
    [
        ("3x3.map --plan timed-valid.txt", (4, 6), "waits"),
        ("anonymous.lp --plan anonymous-plan.lp", (1, 2), "asprilo's own condition"),
        ("renamed.yaml --plan renamed-plan.yaml", (1, 2), "paired in order"),
        ("3x2.map 3x2.scen --plan x-first.txt", (3, 4), "The column was read as the first"),
        ("3x2.map 3x2.scen --plan planviz.json", (3, 4), ""),
        ("3x2.map 3x2.scen --plan tracker.csv", (3, 4), ""),
        ("warehouse.lp --plan warehouse-plan.lp", (1, 1), "Only the movement was checked"),
    ],
)
def test_a_valid_plan_is_called_so(run, line, figures, said):
    report = checked(run, line)
    assert (report["valid"], report["makespan"], report["sum_of_costs"]) == (True, *figures)
    assert said in " ".join(report["notes"] + report["caveats"])


def test_the_verdict_itself_says_what_was_not_checked(run):
    assert run("check warehouse.lp --plan warehouse-plan.lp").out.endswith("Only the movement was checked.\n")


@pytest.mark.parametrize(
    "line",
    ["3x3.map 3x3.scen collision.txt", "3x2.map --plan ends-in-collision.txt", "3x3.map --plan three-on-a-cell.txt"],
)
def test_a_faulty_plan_is_drawn_as_given(run, tmp_path, line):
    assert run(f"render {line} -o o.html").status == 1
    assert "are both at" in (tmp_path / "o.html").read_text()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve moving-obstacle.yaml", "dynamic_obstacles"),
        ("solve overflow.lp", "mapfviz: overflow.lp, line 1: 65536*65536 is past the limit of 32 bits"),
        ("solve course.lp", "No agent was recognised"),
        ("solve 3x2.map ends-in-collision.txt", "no valid starts and goals"),
    ],
)
def test_no_verdict_on_what_was_not_understood(run, line, cause):
    ran = run(line)
    assert (ran.status, ran.out) == (2, "")
    assert cause in ran.err


@pytest.mark.parametrize(
    ("line", "figure", "value"),
    [
        ("nested-comment.lp", "makespan", 2),
        ("class-project.txt --objective soc", "sum_of_costs", 8),
        ("3x2.map pibt.txt", "makespan", 3),
    ],
)
def test_an_instance_is_solved(run, line, figure, value):
    assert json.loads(run(f"solve {line} --json").out)["plans"][0][figure] == value


def test_maps_are_converted_whole(run):
    assert run("convert hash-walls.txt --to movingai").out.split()[-3:] == ["@@@", "...", ".@."]
    assert run("convert emitter.map --to lp").out.count("vertex(") == 6
    assert run("convert class-project.txt --to class-project").out == "2 4\n. . . .\n@ . @ @\n2\n0 0 0 3\n0 3 0 0\n"


def test_a_plan_that_is_not_used_is_pointed_out(run):
    assert "The plan in the files is not used" in run("solve 3x3.map 3x3.scen collision.txt").err


@pytest.mark.parametrize("name", ["positions-only", "timed-move3", "departure-time", "two-way"])
def test_what_runs_can_be_piped_in(run, tmp_path, monkeypatch, name):
    facts = run("convert 3x2.map 3x2.scen --to lp").out
    command = [sys.executable, "-m", "clingo", "-", FIXTURES / f"conventions/{name}.lp", "-c", "horizon=3", "0"]
    printed = subprocess.run(command, input=facts.encode(), capture_output=True, check=False).stdout
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(printed)))
    plans = checked(run, "3x2.map 3x2.scen --plan -")["plans"]
    assert len(plans) == printed.count(b"Answer:")
    assert {(plan["valid"], plan["agents"], plan["makespan"]) for plan in plans} == {(True, 2, 3)}


def test_an_instance_can_be_piped_in(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1 2\n. .\n1\n0 0 0 9\n")))
    assert run("solve -").err.startswith("mapfviz: standard input: The goal of agent 0, (9,0), lies off the map")


APART = "".join(
    f"init(object({kind},{number}),value(at,{cell}))."
    for kind, cells in {
        "node": ["(1,1)", "(2,1)", "(1,3)", "(2,3)"],
        "robot": ["(1,1)", "(1,3)"],
        "destination": ["(2,3)", "(2,1)"],
    }.items()
    for number, cell in enumerate(cells, 1)
)


def test_no_plan_for_one_assignment_is_not_unsolvable(run, tmp_path):
    ran = run("solve apart.lp --json", apart_lp=APART)
    result = json.loads(ran.out)
    assert (ran.status, result["status"], result["scope"]) == (1, "no-plan", "assignment")
    assert "unsolvable" not in result["message"].lower()
    assert result["message"].endswith("one assignment of asprilo's goals: robot R goes to destination R.")
    assert "1 no-plan" in run("bench apart.lp --jobs 1").out
    assert "one assignment" in (tmp_path / "bench.csv").read_text()
    run("convert apart.lp --to json -o saved.json")
    assert json.loads(run("solve saved.json --json").out)["scope"] == "assignment"


def test_an_optimum_is_that_of_the_assignment(run):
    result = json.loads(run("solve anonymous.lp --objective soc --json").out)
    assert (result["plans"][0]["sum_of_costs"], result["scope"]) == (4, "assignment")
    assert "robot R goes to shelf R" in result["caveats"][0]


def test_a_chosen_assignment_binds_the_plan(run):
    report = checked(run, "anonymous.lp --plan anonymous-plan.lp --goals shelf")
    assert [conflict["kind"] for conflict in report["conflicts"]] == ["goal", "goal"]


def test_a_workspace_keeps_the_goals_that_its_plan_took(run):
    run("convert anonymous.lp anonymous-plan.lp --to json -o saved.json")
    report = checked(run, "saved.json")
    assert report["valid"]
    assert "goals of its own" in report["caveats"][0]


def test_bench_finds_the_class_projects_instances_in_a_folder(run, tmp_path):
    (tmp_path / "instances").mkdir()
    for name in ("class-project.txt", "collision.txt"):
        shutil.copy(tmp_path / name, tmp_path / "instances")
    assert "1 solved" in run("bench instances --jobs 1").out
