"""The Debug page: the code editor, and beside it one of the tools with its map."""

from pathlib import Path

import streamlit as st

from mapfviz.input_file import InputFile
from mapfviz.model.errors import InputError
from mapfviz.solver.settings import UserEncoding
from mapfviz.web.jobs import background
from mapfviz.web.pages.debug.annotations import Annotation
from mapfviz.web.pages.debug.code_editor import TOOL, show_code_editor
from mapfviz.web.pages.debug.judge import show_judge
from mapfviz.web.pages.debug.slow import show_slow
from mapfviz.web.pages.debug.starts import start_from, starts
from mapfviz.web.pages.debug.why import ask_no_model, show_no_model, show_this_plan
from mapfviz.web.pages.workbench import show_workbench
from mapfviz.web.session import state
from mapfviz.web.text import escape, showing_errors
from mapfviz.web.widgets import tied

_SOLVING = "debug-solving"
_UPLOADS = "debug-uploads"


def _ask_why() -> None:
    _open_tool("No model?")
    ask_no_model()


def _show_run() -> list[Annotation]:
    with st.container():
        run = state.run()
        if run and not run.opened and not isinstance(run.settings.encoding, UserEncoding):
            st.caption(escape(f"This is the answer of {run.settings.encoding}. Press Run for that of your encoding."))
        elif run and run.result.status == "no-plan" and not state.is_stale():
            st.button("Ask why", icon=":material/help:", on_click=_ask_why)
    show_workbench()
    return []


def _show_counterexample() -> list[Annotation]:
    settings = state.workspace().settings
    return show_judge(settings.conflicts, key="debug-judge", constants=settings.constants).annotations


_TOOLS = {
    "Run": _show_run,
    "No model?": show_no_model,
    "This plan?": show_this_plan,
    "Counterexample": _show_counterexample,
    "Slow?": show_slow,
}


def _open_tool(tool: str | None) -> None:
    if tool:
        st.session_state[TOOL] = tool


def _show_files() -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
        choice = tied("debug-start", None, lambda chosen: start_from(starts()[chosen]), "index")
        st.selectbox("Start from", starts(), placeholder="Start from…", label_visibility="collapsed", **choice)
        uploads = st.session_state.get(_UPLOADS, 0)
        with st.popover("Upload", icon=":material/upload:", key=f"{_UPLOADS}-popover-{uploads}"):
            upload = st.file_uploader("An encoding to edit", key=f"{_UPLOADS}-{uploads}")
    if upload:
        try:
            start_from(UserEncoding(InputFile(upload.name, upload.getvalue()).text(), upload.name))
        except InputError as error:
            state.session().notice = state.Notice(error=str(error))
        st.session_state[_UPLOADS] = uploads + 1  # a new key empties the box
        st.rerun()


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
