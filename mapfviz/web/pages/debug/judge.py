"""One button that compares the encoding in the editor with the definitions, and plays any counterexample."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import streamlit as st

from mapfviz.debugging.counterexample.report import DEFAULT_SECONDS, Counterexample, Examination, Report, report_of
from mapfviz.debugging.counterexample.search import search
from mapfviz.model.semantics import Semantics
from mapfviz.web.components.player import show_player
from mapfviz.web.jobs import background
from mapfviz.web.pages.debug.annotations import Annotation, of_error, of_reasons, of_remarks
from mapfviz.web.pages.debug.questions import show_outdated
from mapfviz.web.pages.debug.reasons import highlights_of, show_listing, show_summaries
from mapfviz.web.pages.debug.starts import current_encoding
from mapfviz.web.session import state
from mapfviz.web.text import escape


class Judgement(NamedTuple):
    """`report` is None until the text on screen has been judged. `annotations` are for the code editor."""

    report: Report | None
    annotations: list[Annotation]


def show_judge(
    conflicts: Semantics,
    *,
    key: str,
    constants: Mapping[str, str] | None = None,
    durations: bool | None = None,
    height: int | None = None,
) -> Judgement:
    """`durations` is as in `Examination`, and `height` is that of the counterexample's player."""
    examination = Examination(current_encoding(), conflicts, constants or {}, durations=durations)
    seconds = min(DEFAULT_SECONDS, background.MAX_SECONDS)
    with st.container(key="findings"):
        row = st.container(horizontal=True, vertical_alignment="center", wrap=False)
        if row.button("Find a counterexample", type="primary", key=f"{key}-start"):
            st.session_state[f"{key}-examination"] = examination
            background.start(key, search, examination, time_limit=seconds)
        outcome = background.follow(key, "Comparing")
        ticket, current = background.ticket(key), st.session_state.get(f"{key}-examination") == examination
        if ticket is None:
            st.caption(
                f"Compares the encoding's models with the plans that the definitions give under {conflicts}, on "
                f"{examination.instances:,} small instances. It takes about ten seconds."
            )
        if outcome is None:
            return Judgement(None, of_error(ticket.error if ticket and current else None))
        report = report_of(outcome, seconds, background.MAX_MEGABYTES)
        asked: Examination = st.session_state[f"{key}-examination"]
        if current:
            _show_report(report)
        else:
            show_outdated()
    if found := report.counterexample:
        _show_counterexample(found, asked.conflicts, key, height)
        hint = "Makes it the workspace's instance, to run the encoding on. Undo in the drawing brings yours back."
        row.button("Use this instance", key=f"{key}-use", help=hint, on_click=_use, args=(found, asked.conflicts))
    if not current:
        return Judgement(None, [])
    return Judgement(report, [*of_reasons(found.rejections if found else ()), *of_remarks(report.remarks)])


def _show_report(report: Report) -> None:
    found = report.counterexample
    show = st.error if found else st.success if report.verdict == "agrees" else st.warning
    show(f"**{report.verdict.capitalize()}.** {escape(found.reason if found else report.message)}")
    show_summaries(found.rejections if found else ())
    if notes := [*([found.about_instance] if found else []), *report.notes]:
        st.caption(escape(" ".join(notes)))


def _show_counterexample(found: Counterexample, conflicts: Semantics, key: str, height: int | None) -> None:
    instances = [each for reason in found.rejections for culprit in reason.culprits for each in culprit.instances]
    show_player(
        found.problem,
        found.solution,
        conflicts,
        key=f"{key}-player",
        highlights=highlights_of(instances),
        atoms=bool(found.solution.atoms),
        height=height,
    )
    show_listing(found.rejections)
    with st.expander("The instance as facts"):
        st.code(found.facts, language=None)


def _use(found: Counterexample, conflicts: Semantics) -> None:
    settings = replace(state.workspace().settings, conflicts=conflicts, horizon=found.horizon)
    state.open_problem(found.problem, [found.solution], title="Counterexample", settings=settings)
