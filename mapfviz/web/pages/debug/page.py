"""The Debug page: the code editor, and beside it one of the tools with its map."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import streamlit as st

from mapfviz.web.jobs import background
from mapfviz.web.pages.debug.after_run import JUDGE, show_run
from mapfviz.web.pages.debug.annotations import Annotation
from mapfviz.web.pages.debug.code_editor import TOOL, show_code_editor
from mapfviz.web.pages.debug.file_tabs import show_upload
from mapfviz.web.pages.debug.inspection import show_reading
from mapfviz.web.pages.debug.judge import show_judge
from mapfviz.web.pages.debug.slow import show_slow
from mapfviz.web.pages.debug.starts import start_from, starts
from mapfviz.web.pages.debug.why import show_no_model, show_this_plan
from mapfviz.web.session import state
from mapfviz.web.text import showing_errors
from mapfviz.web.widgets import tied

_SOLVING = "debug-solving"
_TOOLS: dict[str, Callable[[], list[Annotation]]] = {
    "Run": show_run,
    "No model?": show_no_model,
    "This plan?": show_this_plan,
    "Counterexample": partial(show_judge, JUDGE),
    "Slow?": show_slow,
}


def _open_tool(tool: str | None) -> None:
    if tool:
        st.session_state[TOOL] = tool


def _show_files() -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
        choice = tied("debug-start", None, lambda chosen: start_from(starts()[chosen]), "index")
        st.selectbox("Start from", starts(), placeholder="Start from…", label_visibility="collapsed", **choice)
        show_upload()
    show_reading()


def _follow_solve() -> None:
    """A solve that the sidebar has started is shown, whichever tool was open."""
    ticket = background.ticket(state.SOLVE)
    if ticket and ticket is not st.session_state.get(_SOLVING):
        _open_tool("Run")
    st.session_state[_SOLVING] = ticket


def show() -> None:
    _follow_solve()
    st.html(Path(__file__).with_name("debug.css"))
    tool: str = st.session_state.get(TOOL, "Run")
    annotations: list[Annotation] = []
    with st.container(key="debug"):
        code, tools = st.columns([47, 53])
    with code:
        _show_files()
    with tools:
        choice = tied(TOOL, tool, _open_tool, "default")
        with st.container(key="debug-tools"):
            st.segmented_control("Tool", _TOOLS, required=True, label_visibility="collapsed", width="stretch", **choice)
        with st.container(key=f"debug-{list(_TOOLS).index(tool)}"), showing_errors():
            annotations = _TOOLS[tool]()
    with code:  # last, since the tool says which lines to mark
        show_code_editor(annotations)
