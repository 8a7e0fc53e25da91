"""The row of tools beside the code editor, and the one that is open."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import streamlit as st

from mapfviz.web.jobs import background
from mapfviz.web.pages.debug.after_run import JUDGE, show_run
from mapfviz.web.pages.debug.annotations import Annotation
from mapfviz.web.pages.debug.code_editor import TOOL
from mapfviz.web.pages.debug.judge import show_judge
from mapfviz.web.pages.debug.slow import show_slow
from mapfviz.web.pages.debug.why import show_no_model, show_this_plan
from mapfviz.web.session import state
from mapfviz.web.text import showing_errors
from mapfviz.web.widgets import tied

_SOLVING = "debug-solving"
_SCENE = "debug-scene"
Tool = Callable[[], list[Annotation]]
TOOLS: dict[str, Tool] = {
    "Run": show_run,
    "No model?": show_no_model,
    "This plan?": show_this_plan,
    "Counterexample": partial(show_judge, JUDGE),
    "Slow?": show_slow,
}


def _open_tool(tool: str | None) -> None:
    if tool:
        st.session_state[TOOL] = tool


def _follow_desk(first: str) -> None:
    """Answers about another desk's encoding go. A solve that has just begun is shown, whichever tool was open."""
    scene, ticket = state.session().scene, state.solve_ticket()
    if st.session_state.get(_SCENE) != scene:
        background.forget_all("debug-")
        _open_tool(first)
    elif ticket and ticket is not st.session_state.get(_SOLVING):
        _open_tool("Run")
    st.session_state[_SCENE], st.session_state[_SOLVING] = scene, ticket


def show_tools(tools: Mapping[str, Tool]) -> list[Annotation]:
    """Gives what the code editor is to mark."""
    names = list(tools)
    _follow_desk(names[0])
    st.html(Path(__file__).with_name("debug.css"))
    tool: str = st.session_state[TOOL]
    annotations: list[Annotation] = []
    with st.container(key="debug"):
        choice = tied(TOOL, tool, _open_tool, "default")
        with st.container(key="debug-tools"):
            st.segmented_control("Tool", names, required=True, label_visibility="collapsed", width="stretch", **choice)
        with st.container(key=f"debug-{names.index(tool)}"), showing_errors():
            annotations = tools[tool]()
    return annotations
