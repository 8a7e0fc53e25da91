"""The editor component, and what its operations do to the session."""

from dataclasses import dataclass

import streamlit as st

from mapfviz.figures.scene.map_data import map_data
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_AGENTS, MAX_DURATION
from mapfviz.model.problem import Problem
from mapfviz.model.terms import label_of
from mapfviz.web.components import bridge
from mapfviz.web.session import state
from mapfviz.web.session.edits import apply_edit

_KEY = "editor"


@dataclass
class _Remark:
    """What the editor has to say about the operation with this stamp."""

    stamp: int
    text: str


def receive_edits() -> None:
    """Call this before anything reads the drawing. Strokes wait until the browser's saved work is back."""
    if state.session().restored:
        bridge.receive(_KEY, _apply)


def _apply(operation: bridge.Operation) -> None:
    session = state.session()
    # After a restart the browser sends its last operations again, and the saved work may hold them already.
    if operation["stamp"] <= session.last_edit:
        return
    remark = ""
    if operation["kind"] in ("undo", "redo"):
        state.desk().travel(back=operation["kind"] == "undo")
    else:
        remark = _edit(operation)
    session.last_edit = operation["stamp"]
    if remark:
        st.session_state["editor-remark"] = _Remark(operation["stamp"], remark)


def _edit(operation: bridge.Operation) -> str:
    before = state.workspace().problem
    try:
        after = apply_edit(before, operation["kind"], operation["arguments"])
    except InputError as error:
        return str(error)
    if (after, after.frame, after.positions) != (before, before.frame, before.positions):
        state.desk().change_problem(after)
    return _about_lost_agents(before, after)


def _about_lost_agents(before: Problem, after: Problem) -> str:
    if len(after.agents) == len(before.agents):
        return ""
    lost = [label_of(name) for name, *places in before.agents if not after.vertex_set.issuperset(places)]
    return f"Removed with their start or goal: {', '.join(lost)}. Undo brings them back." if lost else ""


def show_editor() -> None:
    session, desk = state.session(), state.desk()
    remark = st.session_state.get("editor-remark")
    data = {
        "map": map_data(desk.workspace.problem) if session.restored else None,
        "session": session.token,
        "opening": session.openings,
        "lastEdit": session.last_edit,
        "canUndo": bool(desk.history.past),
        "canRedo": bool(desk.history.future),
        "remark": remark and {"stamp": remark.stamp, "text": remark.text},
        "limits": {"agents": MAX_AGENTS, "duration": MAX_DURATION},
    }
    bridge.mount("editor/main.js", data, key=_KEY)
