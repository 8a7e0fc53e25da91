"""The main view: draw an instance, or watch its plans."""

import time
from collections.abc import Callable

import streamlit as st

from mapfviz.formats.native.workspace import Workspace
from mapfviz.model.words import counted
from mapfviz.solver.result import Result, Solution
from mapfviz.solver.settings import UserEncoding
from mapfviz.web.components.map_editor import show_editor
from mapfviz.web.components.player import show_player
from mapfviz.web.jobs import background
from mapfviz.web.pages.details import show_details
from mapfviz.web.pages.verdict import best_so_far, show_verdict
from mapfviz.web.session import state
from mapfviz.web.sidebar.instance_choice import sample_of
from mapfviz.web.text import escape, show_error
from mapfviz.web.widgets import tied

_SECONDS_BETWEEN_PLANS = 2  # while solving, so that a better plan stays long enough to be seen


def show_workbench(height: int | None = None, explain: Callable[[], bool] = lambda: False) -> None:
    """Draws into the current container, at most once a page. Without a height it fills the window.

    `explain` draws under the verdict, and returns whether that takes the player's place.
    """
    session = state.session()
    solving = state.is_solving()
    run = _run_so_far() if solving else session.run
    solution = run.result.solutions[session.model] if run and run.result.solutions else None
    # Each part has a container of its own, since a component loses its state when an element appears above it.
    with st.container(key="toolbar", horizontal=True, vertical_alignment="center"):
        view = tied("view", session.view, lambda chosen: setattr(session, "view", chosen), "default")
        st.segmented_control("View", ["Draw", "Watch"], required=True, label_visibility="collapsed", **view)
        with st.container(key="status"):
            _show_status(run, solution, solving)
        if run and not solving and len(run.result.solutions) > 1:
            _show_pager(run.result)
        if run and not solving and session.view == "Watch":
            st.html('<a href="#details">Details ↓</a>', width="content")
    with st.container():
        is_explained = session.view == "Watch" and explain()
    with st.container():
        if session.view == "Draw":
            show_editor(height)
            return
        on_screen = None if is_explained else _show_plan(run, solution, height)
    if run and not solving:
        show_details(run, solution, on_screen)


def _run_so_far() -> state.Run | None:
    ticket, solving = background.ticket(state.SOLVE), state.session().solving
    work = ticket.work if ticket else None
    return state.Run(*solving, work.snapshot()) if solving and work else None


def _show_status(run: state.Run | None, solution: Solution | None, solving: bool) -> None:
    session = state.session()
    if solving:
        _show_progress(solution)
    elif session.error:
        with st.container(key="verdict"):
            show_error(session.error)
    elif run:
        show_verdict(run, solution)
    else:
        _show_introduction(session.workspace)


def _show_introduction(workspace: Workspace) -> None:
    problem = workspace.problem
    size = f"{counted(len(problem.vertices), 'vertex', 'vertices')} and {counted(len(problem.agents), 'agent')}."
    about = sample.description if (sample := sample_of(workspace)) else size
    hint = "Press **Solve** to find a plan." if problem.agents else "Add an agent, then press **Solve**."
    with st.container(key="introduction"):
        st.markdown(f"{escape(about)} {hint}")


def _show_progress(on_show: Solution | None) -> None:
    session = state.session()
    objective = session.solving[1].objective if session.solving else "any"
    shown_at = time.monotonic()

    def show_best(result: Result) -> None:
        st.markdown(escape(best_so_far(result, objective)))
        is_new = bool(result.solutions) and result.solutions[0] != on_show
        if is_new and time.monotonic() - shown_at > _SECONDS_BETWEEN_PLANS:
            st.rerun()

    with st.container(key="progress"):
        background.show_progress(state.SOLVE, "Solving", show_best)


def _show_pager(result: Result) -> None:
    session = state.session()
    count = len(result.solutions)
    number = tied("model", session.model + 1, lambda chosen: setattr(session, "model", chosen - 1))
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, width="content", gap="xsmall"):
        st.markdown("Model", width="content")
        st.number_input("Model number", 1, count, label_visibility="collapsed", width=135, **number)
        st.markdown(f"of {count:,}", width="content")


def _show_plan(run: state.Run | None, solution: Solution | None, height: int | None) -> Solution | None:
    workspace = state.workspace()
    # Where no plan could be read from the model, agents that stand still would look like the encoding's fault.
    if not (run and solution) or (run.result.interface and run.result.interface.output is None):
        return show_player(workspace.problem, None, workspace.settings.conflicts, key="player", height=height)
    problem = run.problem if state.is_stale() else workspace.problem  # the latter may have a newer layout
    corridors = run.result.corridors if state.session().corridors else None
    is_own = isinstance(run.settings.encoding, UserEncoding)
    return show_player(
        problem, solution, run.settings.conflicts, key="player", corridors=corridors, atoms=is_own, height=height
    )
