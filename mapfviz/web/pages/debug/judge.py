"""One button that compares the encoding in the editor with the definitions, and plays any counterexample."""

from dataclasses import replace

import streamlit as st

from mapfviz.debugging.counterexample.report import (
    DEFAULT_INSTANCES,
    DEFAULT_SECONDS,
    Counterexample,
    Examination,
    Report,
    report_of,
)
from mapfviz.debugging.examine import examine
from mapfviz.model.semantics import Semantics
from mapfviz.web.components.player import show_illustration
from mapfviz.web.jobs import background
from mapfviz.web.pages.debug.annotations import Annotation, of_error, of_gaps, of_pointer, of_remarks
from mapfviz.web.pages.debug.inspection import offer_adapter
from mapfviz.web.pages.debug.questions import show_outdated
from mapfviz.web.pages.debug.reasons import headed, highlights_of, offer_hint, show_listing
from mapfviz.web.pages.debug.starts import current_encoding
from mapfviz.web.session import state
from mapfviz.web.text import escape


def _examination(instances: int = DEFAULT_INSTANCES) -> Examination:
    settings = state.workspace().settings
    return Examination(current_encoding(), settings.conflicts, settings.constants, instances=instances)


def _is_current(key: str) -> bool:
    asked: Examination | None = st.session_state.get(f"{key}-asked")
    return asked is not None and asked == _examination(asked.instances)


def start_judging(key: str, instances: int, seconds: float) -> None:
    st.session_state[f"{key}-asked"] = examination = _examination(instances)
    st.session_state[f"{key}-seconds"] = seconds = min(seconds, background.MAX_SECONDS)
    background.start(key, examine, examination, time_limit=seconds)


def judge_once(key: str, instances: int, seconds: float) -> None:
    """Starts unless the text on screen has been judged already, or is being."""
    if not (background.ticket(key) and _is_current(key)):
        start_judging(key, instances, seconds)


def report_on(key: str) -> Report | None:
    """Once the job has ended, even if it is about an earlier text."""
    ticket = background.ticket(key)
    if ticket is None or not ticket.done or ticket.error:
        return None
    return report_of(ticket.answer, st.session_state[f"{key}-seconds"], background.MAX_MEGABYTES)


def annotations_of(report: Report) -> list[Annotation]:
    if found := report.counterexample:
        return [*of_pointer(found.pointer), *of_remarks(report.remarks)]
    return of_gaps(report.interface) or of_remarks(report.remarks)


def show_judge(key: str, *, with_button: bool = True) -> list[Annotation]:
    """Gives what the code editor is to mark."""
    with st.container(key="findings"):
        row = st.container(horizontal=True, vertical_alignment="center", wrap=False)
        if with_button and row.button("Find a counterexample", type="primary", key=f"{key}-start"):
            start_judging(key, DEFAULT_INSTANCES, DEFAULT_SECONDS)
        background.follow(key, "Comparing")
        ticket, current = background.ticket(key), _is_current(key)
        if ticket is None:
            st.caption(
                "Compares the encoding's models with the plans that the definitions give under "
                f"{state.workspace().settings.conflicts}, on {DEFAULT_INSTANCES:,} small instances."
            )
        if (report := report_on(key)) is None:
            return of_error(ticket.error if ticket and current else None)
        if current:
            _show_report(report)
        else:
            show_outdated()
    conflicts: Semantics = st.session_state[f"{key}-asked"].conflicts
    with row:
        if current and report.verdict == "inconclusive":
            offer_adapter(report.interface, key)
        if found := report.counterexample:
            if current:
                offer_hint(found.pointer)
            hint = "Makes it the workspace's instance, to run the encoding on. Yours stays in Recent."
            st.button("Use this instance", key=f"{key}-use", help=hint, on_click=_use, args=(found, conflicts))
    if found:
        _show_counterexample(found, conflicts, key)
        st.caption(escape(" ".join([found.about_instance, *report.notes])))
    return annotations_of(report) if current else []


def fault_in_words(report: Report, found: Counterexample, lead: str = "") -> str:
    """As Markdown."""
    heading = f"{report.verdict.capitalize()} under {state.workspace().settings.conflicts}."
    elsewhere = f"It would agree under {report.agrees_under}." if report.agrees_under else ""
    sentences = [
        lead,
        found.reason if found.fault == "unsound" or not found.pointer.text else "",
        found.pointer.text,
        elsewhere,
    ]
    return headed(found.pointer, heading, " ".join(filter(None, sentences)))


def _show_report(report: Report) -> None:
    if found := report.counterexample:
        lead = (
            "This model on a small instance is wrong."
            if found.fault == "unsound"
            else "No model gives this valid plan on a small instance."
        )
        st.error(fault_in_words(report, found, lead))
        return
    show = st.success if report.verdict == "agrees" else st.warning
    show(f"**{report.verdict.capitalize()}.** {escape(report.message)}")
    if report.notes:
        st.caption(escape(" ".join(report.notes)))


def _show_counterexample(found: Counterexample, conflicts: Semantics, key: str) -> None:
    instances = [each for reason in found.rejections for culprit in reason.culprits for each in culprit.instances]
    show_illustration(
        found.problem,
        found.solution,
        conflicts,
        key=f"{key}-player",
        highlights=highlights_of(instances),
        atoms=bool(found.solution.atoms),
    )
    show_listing(found.rejections)
    with st.expander("The instance as facts"):
        st.code(found.facts, language=None)


def _use(found: Counterexample, conflicts: Semantics) -> None:
    settings = replace(state.workspace().settings, conflicts=conflicts, horizon=found.horizon, assumptions=())
    state.open_problem(found.problem, [found.solution], title="Counterexample", settings=settings)
