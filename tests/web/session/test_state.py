from mapfviz.formats.native.workspace import Workspace
from mapfviz.formats.reading import InputFile, read
from mapfviz.web.session.edits import remove_vertex
from mapfviz.web.session.state import Session


def test_an_edit_stops_the_files_facts_but_remembers_them_and_undo_brings_them_back():
    problem = read([InputFile("a.lp", b"edge(1,2;2,3). start(a,1). goal(a,2). makespan(3).")]).problem
    session = Session(Workspace(problem))
    session.change_problem(remove_vertex(problem, "3"))
    edited = session.workspace.problem
    assert (edited.current_extras, edited.extras.names) == (None, ["makespan/1"])
    assert session.history.undo(session.workspace).problem.current_extras.facts == ("makespan(3)",)
