"""The tool of the lesson that builds an encoding: the next task, and a ghost that the text so far allows."""

import streamlit as st

from mapfviz.debugging.building import STEPS, BuildProgress, judge_build
from mapfviz.debugging.examine import QUICK_INSTANCES
from mapfviz.model.problem import Problem
from mapfviz.model.semantics import SWAP
from mapfviz.solver.result import describe_stop
from mapfviz.web.components.player import show_illustration
from mapfviz.web.jobs import background
from mapfviz.web.pages.debug import judge
from mapfviz.web.pages.debug.after_run import JUDGE
from mapfviz.web.pages.debug.annotations import Annotation, of_error, of_remarks
from mapfviz.web.pages.debug.starts import current_encoding
from mapfviz.web.text import escape

_JOB = "debug-steps"
_HORIZON = 6
_SECONDS = 20
_PATIENCE_SECONDS = 1.2  # an answer this quick needs no further rerun


def show_steps(problem: Problem) -> list[Annotation]:
    """Each new text is judged unasked. While it has no verdict, the last task stays."""
    encoding, ticket = current_encoding(), background.ticket(_JOB)
    if ticket is None or st.session_state.get(f"{_JOB}-asked") != encoding:
        st.session_state[f"{_JOB}-asked"] = encoding
        ticket = background.start(_JOB, judge_build, encoding, problem, _HORIZON, time_limit=_SECONDS)
        ticket.finished.wait(_PATIENCE_SECONDS)
    task, answer = st.container(key="steps"), st.container(key="ghost")
    with answer:
        outcome = background.follow(_JOB, "Judging")
        if outcome and outcome.stopped:
            st.warning(escape(describe_stop(outcome.stopped, _SECONDS, background.MAX_MEGABYTES)))
    progress: BuildProgress | None = outcome and outcome.value
    if progress and progress.done is not None:
        st.session_state[f"{_JOB}-done"] = progress.done
    done: int = st.session_state.get(f"{_JOB}-done", 0)
    with task:
        _show_task(done, is_current=progress is not None and progress.done is not None)
    if progress is None:
        return of_error(ticket.error)
    if progress.done == len(STEPS):
        judge.judge_once(JUDGE, QUICK_INSTANCES, _SECONDS)
        return judge.show_judge(JUDGE)
    (answer.warning if progress.done is not None else answer.error)(escape(progress.message))
    show_illustration(progress.problem or problem, progress.solution, SWAP, key=f"{_JOB}-player", atoms=True)
    blamed = [Annotation("blamed", first, last, "This rejects a valid plan.") for first, last in progress.lines]
    return [*blamed, *of_remarks(progress.remarks)]


def _show_task(done: int, *, is_current: bool) -> None:
    if done == len(STEPS):
        if is_current:
            st.progress(1.0, f"**All {done} steps are passed.** The last test is on many other instances.")
        return
    step = STEPS[done]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.progress(done / len(STEPS), f"**Step {done + 1} of {len(STEPS)}: {step.title}**")
        with st.popover("Hint", icon=":material/lightbulb:", width="content", key=f"{_JOB}-hint-{done}"):
            st.code(step.rules, language=None)
    st.markdown(step.task)
