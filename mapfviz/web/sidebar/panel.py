"""The sidebar, which every page shares: what to solve, how, and the files."""

from functools import partial

import streamlit as st

from mapfviz.formats.native.workspace import Workspace
from mapfviz.model.errors import InputError
from mapfviz.solver import catalogue
from mapfviz.web.jobs import background
from mapfviz.web.session import state
from mapfviz.web.sidebar.instance_choice import show_generator, show_instance_choice
from mapfviz.web.sidebar.notices import show_choices
from mapfviz.web.sidebar.opening import show_upload_box
from mapfviz.web.sidebar.saving import show_downloads, show_link
from mapfviz.web.sidebar.solver_settings import show_further_options, show_main_options
from mapfviz.web.text import escape, show_error

_PATIENCE_SECONDS = 0.7  # a solve this quick is shown without a flash of progress before it


def show_sidebar() -> bool:
    """Returns whether it has just started a solve."""
    workspace = state.workspace()
    with st.sidebar:
        show_instance_choice(workspace)
        with st.container(key="choices"):
            show_choices()
        with st.container():
            show_main_options(workspace.settings)
        _show_solve_button(workspace)
        show_further_options(workspace.settings)
        show_upload_box()
        with st.container(horizontal=True, key="file-buttons", gap="xsmall", wrap=False):
            pressed = [
                dialog
                for label, dialog in (("Generate", show_generator), ("Save", show_downloads), ("Share", show_link))
                if st.button(label, width="stretch")
            ]
    with st.container():
        for dialog in pressed[:1]:
            dialog()
    return _solve_if_pressed()


def _show_solve_button(workspace: Workspace) -> None:
    objection = None
    try:
        catalogue.require_supported(workspace.problem, workspace.settings)
    except InputError as error:
        objection = error
    with st.container(key="solve"):
        st.button(
            "Solve",
            type="primary",
            width="stretch",
            disabled=objection is not None or not workspace.problem.agents,
            on_click=partial(setattr, state.session(), "solve_pressed", True),
        )
        if objection:
            show_error(objection)
        for warning in () if objection else catalogue.warnings(workspace.problem, workspace.settings):
            st.warning(escape(warning))


def _solve_if_pressed() -> bool:
    """Not in the button's callback, which runs before the strokes and settings that came with the click are in."""
    session = state.session()
    if not session.solve_pressed:
        return False
    state.start_solve()
    session.solve_pressed = False
    if ticket := background.ticket(state.SOLVE):
        ticket.finished.wait(_PATIENCE_SECONDS)
    return True
