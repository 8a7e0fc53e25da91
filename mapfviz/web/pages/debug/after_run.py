"""The Run tool: the workbench, and under its verdict whichever explanation fits the run.

A look at small instances starts with each run, since it needs neither the run's answer nor its instance.
"""

import streamlit as st

from mapfviz.debugging.counterexample.report import Report
from mapfviz.debugging.examine import QUICK_INSTANCES
from mapfviz.solver.settings import UserEncoding
from mapfviz.web.jobs import background
from mapfviz.web.pages.debug import judge
from mapfviz.web.pages.debug.annotations import Annotation, of_gaps
from mapfviz.web.pages.debug.code_editor import TOOL
from mapfviz.web.pages.debug.inspection import offer_adapter
from mapfviz.web.pages.debug.reasons import offer_hint
from mapfviz.web.pages.debug.slow import show_slow
from mapfviz.web.pages.debug.starts import current_encoding
from mapfviz.web.pages.debug.why import show_no_model, show_wrong_model
from mapfviz.web.pages.workbench import show_workbench
from mapfviz.web.session import state
from mapfviz.web.text import escape

JUDGE = "debug-judge"


def show_run() -> list[Annotation]:
    with st.container():
        run = state.desk().run
        if run and not run.opened and not isinstance(run.settings.encoding, UserEncoding):
            st.caption(escape(f"This is the answer of {run.settings.encoding}. Press Run for that of your encoding."))
    annotations: list[Annotation] = []
    show_workbench(lambda: _explain(annotations), with_notice=False)
    return annotations


def _is_current() -> bool:
    """Whether the solve that is under way, or the last one, is of what is on screen."""
    desk = state.desk()
    run, now = desk.run, desk.workspace.settings
    is_shown = run and not (run.opened or desk.is_stale or desk.variants.is_altered)
    ran = desk.solving[1] if desk.solving else run.settings if run and is_shown else None
    return ran is not None and (ran.encoding, ran.conflicts, ran.horizon) == (
        current_encoding(),
        now.conflicts,
        now.horizon,
    )


def _explain(annotations: list[Annotation]) -> bool:
    """Adds what the editor is to mark, and returns whether the explanation brings a picture of its own."""
    run, solution = state.desk().run, state.desk().model_shown
    if not _is_current():
        return False
    judge.judge_once(JUDGE, QUICK_INSTANCES, state.workspace().settings.time_limit)
    report = judge.report_on(JUDGE)
    if report and report.counterexample:
        if solution is None:
            annotations += judge.show_judge(JUDGE, with_button=False)
            return True
        annotations += _show_suspects(report, is_valid=solution.valid)
    elif run and run.result.status == "limit" and run.result.stopped != "cancel":
        annotations += show_slow(unasked=True)
        return True
    elif report is None:
        background.follow(JUDGE, "Trying small instances")
    elif run and run.result.status == "inconclusive":
        offer_adapter(run.result.interface, "run")
        annotations += of_gaps(run.result.interface)
    elif run and run.result.status == "no-plan" and run.result.scope != "assumptions":
        annotations += show_no_model(unasked=True)
        return True
    elif run and solution and not solution.valid:
        with st.container(key="findings"):
            annotations += show_wrong_model(solution, run.result.horizon)
    elif run and report.verdict == "agrees":
        count = report.tried.instances
        st.caption(
            escape(f"On {count:,} small instances too, it gives the expected plans under {run.settings.conflicts}.")
        )
    return False


def _show_suspects(report: Report, *, is_valid: bool) -> list[Annotation]:
    assert report.counterexample
    lead = "This plan is valid, but a small instance shows a fault:" if is_valid else "On a small instance:"
    with st.container(key="findings"):
        st.error(judge.fault_in_words(report, report.counterexample, lead))
        with st.container(horizontal=True, wrap=False):
            offer_hint(report.counterexample.pointer)
            st.button("See the small instance", on_click=st.session_state.update, args=({TOOL: "Counterexample"},))
    return judge.annotations_of(report)
