from dataclasses import replace

from mapfviz.formats.native.workspace import Workspace, dump_workspace, load_workspace
from mapfviz.formats.reading import InputFile, read
from mapfviz.model.semantics import FOLLOW
from mapfviz.solver.settings import Settings
from mapfviz.web.session.desk import Desk
from mapfviz.web.session.edits import add_agent, remove_vertex
from tests.problems import PAPER

DRAW = {"kind": "draw", "routes": [["a", [["(0,2)", 3], ["(0,1)", 0]]]]}
CROWDED = add_agent(PAPER, "c", "(1,2)", "(0,1)")


def test_an_edit_stops_the_files_facts_but_remembers_them_and_undo_brings_them_back():
    problem = read([InputFile("a.lp", b"edge(1,2;2,3). start(a,1). goal(a,2). makespan(3).")]).problem
    desk = Desk(Workspace(problem))
    desk.change_problem(remove_vertex(problem, "3"))
    edited = desk.workspace.problem
    assert (edited.current_extras, edited.extras.names) == (None, ["makespan/1"])
    desk.travel(back=True)
    assert desk.workspace.problem.current_extras.facts == ("makespan(3)",)


def test_only_changed_work_goes_to_recent():
    desk = Desk(Workspace(PAPER))
    desk.open(Workspace(PAPER, title="second"))
    assert not desk.put_away
    desk.change_problem(CROWDED)
    desk.open(Workspace(PAPER, title="third"))
    assert [(each.workspace.title, each.workspace.problem) for each in desk.put_away] == [("second", CROWDED)]


def test_undo_across_an_opening_overwrites_no_entry():
    desk = Desk(Workspace(PAPER, title="first"))
    desk.open(Workspace(CROWDED, title="file"))
    desk.in_recent, entry = True, desk.entry
    desk.travel(back=True)
    assert (desk.workspace.title, desk.put_away[0].workspace.title) == ("first", "file")
    assert desk.put_away[0].entry == entry != desk.entry


def test_a_drawn_plan_follows_the_setting_and_is_set_aside_when_the_map_or_the_plan_changes():
    for overwrite in (lambda desk: desk.change_problem(CROWDED), lambda desk: desk.show_run(None)):
        desk = Desk(Workspace(PAPER))
        desk.variants.apply(DRAW)
        desk.workspace = replace(desk.workspace, settings=Settings(conflicts=FOLLOW))
        plan = desk.with_plan().plan
        assert (plan.visits["a"][0].depart, desk.variants.semantics) == (3, FOLLOW)
        overwrite(desk)
        assert (desk.with_plan().plan, [each.workspace.plan for each in desk.put_away]) == (None, [plan])


def test_a_plan_keeps_the_goals_that_it_took_until_the_drawing_changes():
    opened = read([InputFile("map", b"..."), InputFile("plan", b"0:(0,0),(2,0)\n1:(1,0),(1,0)")])
    desk = Desk(Workspace(PAPER))
    desk.open(Workspace(opened.problem), opened.solutions)
    again = Desk(load_workspace(dump_workspace(desk.with_plan())))
    assert [conflict.kind for conflict in again.variants.shown.conflicts] == ["vertex"]
    assert again.with_plan() == desk.with_plan()
    again.change_problem(opened.problem.with_goals({"1": "(2,0)"}))
    assert (again.with_plan().plan, again.with_plan().plan_goals) == (None, {})
