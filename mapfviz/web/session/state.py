"""What one browser session holds: its workspace, its undo history, and the plans on show.

These functions draw nothing. After calling one from the body of a page, `st.rerun()` brings the sidebar up to date.
"""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import streamlit as st

from mapfviz.formats.native.workspace import Workspace
from mapfviz.formats.reading import Choices, InputFile, ReadOptions
from mapfviz.formats.samples import samples
from mapfviz.model.checker import check
from mapfviz.model.errors import InputError
from mapfviz.model.problem import Problem
from mapfviz.solver.catalogue import require_supported
from mapfviz.solver.result import Result, Solution
from mapfviz.solver.settings import Settings, UserEncoding
from mapfviz.web.jobs import background
from mapfviz.web.session.history import History

SOLVE = "solve"  # the name of the session's solve in `background`

View = Literal["Draw", "Watch"]


@dataclass(frozen=True)
class Run:
    """A result with what it answers. An `opened` one came from a file or another page, and proves nothing."""

    problem: Problem
    settings: Settings
    result: Result
    opened: bool = False


@dataclass(frozen=True)
class OpenedFiles:
    """The files that were last opened, with all that it takes to read them again with other choices."""

    files: Sequence[InputFile]
    options: ReadOptions
    onto: Problem
    choices: Choices


@dataclass(frozen=True)
class Notice:
    """Plain text that stays above the workbench until it is dismissed."""

    notes: Sequence[str] = ()
    error: str = ""
    source: OpenedFiles | None = None


@dataclass
class Session:
    workspace: Workspace
    token: str = field(default_factory=secrets.token_hex)  # tells the browser that a restart began a new session
    history: History = field(default_factory=History)
    view: View = "Draw"
    run: Run | None = None
    model: int = 0
    corridors: bool = False
    solve_pressed: bool = False
    solving: tuple[Problem, Settings] | None = None
    error: InputError | None = None  # why the last solve gave no result
    notice: Notice = Notice()
    displaced: UserEncoding | None = None  # the user's encoding, after opening something has brought another
    openings: int = 0
    restored: bool = False  # whether the browser has handed over the work that it had saved
    last_edit: int = 0  # the stamp of the editor's latest operation

    def change_problem(self, problem: Problem) -> None:
        """Changes the drawing as one step that can be undone."""
        self.history.remember(self.workspace)
        if problem.extras is None and (extras := self.workspace.problem.extras):
            problem = replace(problem, extras=extras)  # so that the user can be told what is no longer passed on
        self.workspace = replace(self.workspace, problem=problem)

    def set_aside(self, earlier: Workspace) -> None:
        """Keeps earlier work within reach: its drawing by Undo, and its encoding in use or as `displaced`."""
        self.history.remember(earlier)
        if self.workspace.user_encoding is None:
            self.workspace = replace(self.workspace, user_encoding=earlier.user_encoding)
        elif earlier.user_encoding not in (None, self.workspace.user_encoding):
            self.displaced = earlier.user_encoding


def session() -> Session:
    if "session" not in st.session_state:
        st.session_state["session"] = Session(samples()[0].workspace)
    current: Session = st.session_state["session"]
    return current


def workspace() -> Workspace:
    """The work as it stands, with the plan on show if that still fits the drawing."""
    shown = solution()
    return replace(
        session().workspace,
        plan=shown.plan if shown and not (shown.defects or shown.goals) and not is_stale() else None,
    )


def run() -> Run | None:
    """The last finished solve, or the plans that were opened."""
    _collect_solve()
    return session().run


def solution() -> Solution | None:
    """The model that the user has paged to. It belongs to `run().problem`."""
    last = run()
    return last.result.solutions[session().model] if last and last.result.solutions else None


def is_stale() -> bool:
    """Whether the drawing has changed since the last run."""
    last = run()
    return last is not None and not same_instance(last.problem, session().workspace.problem)


def same_instance(one: Problem, other: Problem) -> bool:
    return one is other or (
        set(one.agents) == set(other.agents) and one.vertex_set == other.vertex_set and one.edges == other.edges
    )


def update_settings(**changes: Any) -> None:
    current = session()
    current.workspace = replace(current.workspace, settings=replace(current.workspace.settings, **changes))


def set_user_encoding(encoding: UserEncoding, *, select: bool = True) -> None:
    """Stores the user's own encoding. With `select`, Solve runs it from now on."""
    current = session()
    current.workspace = replace(current.workspace, user_encoding=encoding)
    if select or isinstance(current.workspace.settings.encoding, UserEncoding):
        update_settings(encoding=encoding)


def fresh_settings() -> Settings:
    """The settings to carry over to another instance: without those that were tuned to this one."""
    settings = session().workspace.settings
    is_sample = any(settings == sample.settings for sample in samples())
    return Settings() if is_sample else replace(settings, horizon=None, waypoints=0, models=1)


def open_workspace(opened: Workspace, solutions: Sequence[Solution] = ()) -> None:
    """Replaces the work and solves nothing. The user's encoding stays unless the new workspace has its own."""
    background.forget(SOLVE)
    current = session()
    earlier = current.workspace
    _show(current, opened, solutions)
    current.set_aside(earlier)


def resume(saved: Workspace, view: View) -> None:
    """Goes on with the work that the browser has kept."""
    current = session()
    error = current.notice.error
    _show(current, saved, ())
    current.history, current.view, current.notice = History(), view, Notice(error=error)


def _show(current: Session, opened: Workspace, solutions: Sequence[Solution]) -> None:
    settings = opened.settings
    if opened.plan and not solutions:
        solutions = [Solution(opened.plan, check(opened.problem, opened.plan, settings.conflicts))]
    in_use = settings.encoding if isinstance(settings.encoding, UserEncoding) else opened.user_encoding
    current.workspace = replace(opened, plan=None, user_encoding=in_use)
    shown = Result("solved", solutions=tuple(solutions))
    current.run = Run(opened.problem, settings, shown, opened=True) if solutions else None
    current.view = "Watch" if solutions else "Draw"
    current.model, current.solving, current.error, current.notice = 0, None, None, Notice()
    current.openings += 1


def open_problem(
    problem: Problem, solutions: Sequence[Solution] = (), *, title: str, settings: Settings | None = None
) -> None:
    """Opens an instance with its checked plans, if any. The settings stay unless others are given."""
    current = session().workspace
    open_workspace(replace(current, problem=problem, title=title, settings=settings or current.settings), solutions)


def start_solve() -> None:
    """Solves the workspace through the server's queue. The workbench shows the progress and then the result."""
    background.forget(SOLVE)
    current = session()
    problem, settings = current.workspace.problem, current.workspace.settings
    current.run, current.model, current.solving, current.error = None, 0, None, None
    current.notice = Notice(source=current.notice.source)
    try:
        require_supported(problem, settings)
    except InputError as error:
        current.error = error
        return
    current.solving = (problem, settings)
    current.view = "Watch"
    background.start_solve(SOLVE, problem, settings)


def is_solving() -> bool:
    _collect_solve()
    return session().solving is not None


def _collect_solve() -> None:
    current, ticket = session(), background.ticket(SOLVE)
    if ticket is None:
        current.solving = None
    elif current.solving and ticket.done:
        current.run = None if ticket.error else Run(*current.solving, ticket.answer)
        current.error, current.solving = ticket.error, None
