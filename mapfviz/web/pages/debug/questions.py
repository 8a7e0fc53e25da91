"""Runs a tool's job, and remembers what it was asked about, since the user goes on editing."""

from typing import Any, NamedTuple

import streamlit as st

from mapfviz.model.problem import Problem
from mapfviz.solver.result import describe_stop
from mapfviz.solver.settings import Settings, UserEncoding
from mapfviz.solver.worker.job import Task
from mapfviz.web.jobs import background
from mapfviz.web.pages.debug.annotations import Annotation, of_error
from mapfviz.web.pages.debug.starts import current_encoding
from mapfviz.web.session import state


class Question(NamedTuple):
    """The first arguments of each explaining task."""

    problem: Problem
    encoding: UserEncoding
    settings: Settings


class Reply(NamedTuple):
    """`stop` says in words why `value` is only what had been found so far, or is empty."""

    question: Question
    value: Any
    stop: str

    @property
    def current(self) -> bool:
        return self.question == current_question()


def current_question() -> Question:
    """Only the settings that bear on the answer, so that changing another does not outdate it."""
    workspace = state.workspace()
    chosen = workspace.settings
    settings = Settings(conflicts=chosen.conflicts, horizon=chosen.horizon, constants=chosen.constants)
    return Question(workspace.problem, current_encoding(), settings)


def ask(name: str, task: Task, *arguments: object) -> None:
    question = st.session_state[f"{name}-question"] = current_question()
    seconds = st.session_state[f"{name}-seconds"] = background.within_limits(state.workspace().settings).time_limit
    background.start(name, task, *question, *arguments, time_limit=seconds)


def is_open(name: str) -> bool:
    """Whether the job has not been started for what is on screen."""
    return background.ticket(name) is None or st.session_state.get(f"{name}-question") != current_question()


def follow(name: str, label: str) -> Reply | None:
    """Shows the job's progress or its error, and gives its answer once there is one."""
    outcome = background.follow(name, label)
    if outcome is None:
        return None
    question: Question = st.session_state[f"{name}-question"]
    stop = outcome.stopped and describe_stop(
        outcome.stopped, st.session_state[f"{name}-seconds"], background.MAX_MEGABYTES
    )
    return Reply(question, outcome.value, stop or "")


def errors_of(name: str) -> list[Annotation]:
    ticket, question = background.ticket(name), st.session_state.get(f"{name}-question")
    return of_error(ticket.error) if ticket and question and question.encoding == current_encoding() else []


def show_outdated() -> None:
    st.warning("**Out of date:** something has changed since this was asked. Ask again.", icon=":material/history:")
