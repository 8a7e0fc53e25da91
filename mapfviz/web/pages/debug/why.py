"""The explanations of one instance: why is there no model, why not this plan, and why this wrong one."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from mapfviz.debugging.diagnosis import why_no_model, why_not_this_plan, why_wrong
from mapfviz.debugging.explain.explanation import Explanation, Instance
from mapfviz.solver.result import Result, Solution
from mapfviz.web.components.player import show_illustration
from mapfviz.web.jobs import background
from mapfviz.web.pages.debug import questions
from mapfviz.web.pages.debug.annotations import Annotation, of_gaps, of_pointer, of_reasons, of_remarks
from mapfviz.web.pages.debug.inspection import offer_adapter
from mapfviz.web.pages.debug.reasons import (
    choose_marked,
    headed,
    highlights_of,
    offer_hint,
    show_listing,
    show_summaries,
)
from mapfviz.web.pages.verdict import show_verdict, verdict_on
from mapfviz.web.pages.workbench import show_current_plan
from mapfviz.web.session import state
from mapfviz.web.session.desk import Run
from mapfviz.web.text import escape
from mapfviz.web.widgets import tied

_NO_MODEL = "debug-no-model"
_THIS_PLAN = "debug-this-plan"
_WRONG = "debug-wrong"
_BUILT_IN = "debug-built-in"
_SOURCE = "debug-source"
_SOURCES = ("vanilla", "order-dc")


def _show_explanation(answer: questions.Reply, *, current: bool) -> Explanation | None:
    """Gives the explanation if it is about what is on screen."""
    found: Explanation | None = answer.value
    if not current:
        questions.show_outdated()
        return None
    if found is None:
        st.warning(escape(f"{answer.stop} Nothing was proved. Try a smaller instance, or ask why it is slow."))
        return None
    show = {"none": st.success, "encoding": st.error}.get(found.cause, st.warning)
    show(headed(found.pointer, "", f"{found.message} {found.pointer.text}".strip()))
    show_summaries(found.reasons, found.about_agents, only_cycles=bool(found.pointer.suspects))
    if notes := [*found.notes, *([f"{answer.stop} This is what had been proved by then."] if answer.stop else [])]:
        st.caption(escape(" ".join(notes)))
    return found


def _offer_help(found: Explanation | None, key: str) -> None:
    if found:
        offer_hint(found.pointer)
        offer_adapter(found.interface if found.cause == "inconclusive" else None, key)


def _annotations(name: str, found: Explanation | None, marked: Sequence[Instance]) -> list[Annotation]:
    if found is None:
        return questions.errors_of(name)
    if found.cause == "inconclusive":
        return of_gaps(found.interface)
    rules = of_pointer(found.pointer) if found.pointer.suspects else of_reasons(found.reasons, marked)
    return [*rules, *of_remarks(found.remarks)]


def show_no_model(*, unasked: bool = False) -> list[Annotation]:
    problem, _, settings = questions.current_question()
    with st.container(key="findings"):
        row = st.container(horizontal=True, wrap=False)
        if questions.is_open(_NO_MODEL) if unasked else row.button("Why is there no model?", type="primary"):
            questions.ask(_NO_MODEL, why_no_model)
        answer = questions.follow(_NO_MODEL, "Explaining")
        found = answer and _show_explanation(answer, current=answer.current)
        if not background.ticket(_NO_MODEL):
            st.caption("Finds a few agents and rules that cannot hold together, and says whether a plan exists.")
    with row:
        _offer_help(found, _NO_MODEL)
        reasons = found.reasons if found else ()
        # Where lines are suspected, a list of the constraints that only notice their slip would distract from them.
        is_pointed = bool(found and found.pointer.suspects)
        instances, cycle = choose_marked([it for it in reasons if it.cycle or not is_pointed], f"{_NO_MODEL}-marked")
    problem, solution = (found.problem or problem, found.solution) if found else (problem, None)
    if cycle:
        problem, solution = cycle.problem, cycle.candidate
    highlights = highlights_of(instances, found.agents or () if found else ())
    show_illustration(problem, solution, settings.conflicts, key=f"{_NO_MODEL}-player", highlights=highlights)
    show_listing(reasons)
    return _annotations(_NO_MODEL, found, instances)


def show_wrong_model(solution: Solution, horizon: int | None) -> list[Annotation]:
    if questions.is_open(_WRONG) or st.session_state.get(f"{_WRONG}-model") != solution:
        st.session_state[f"{_WRONG}-model"] = solution
        questions.ask(_WRONG, why_wrong, solution, horizon)
    answer = questions.follow(_WRONG, "Explaining")
    return _annotations(_WRONG, answer and _show_explanation(answer, current=answer.current), ())


def _take_plan_of(encoding: str) -> None:
    problem, _, settings = questions.current_question()
    asked = st.session_state[f"{_BUILT_IN}-asked"] = (problem, replace(settings, encoding=encoding, constants={}))
    background.start_solve(_BUILT_IN, *asked)


def _follow_built_in() -> None:
    """Its plan becomes the current one. vanilla is asked unprompted, once, where there is none."""
    desk, asked = state.desk(), st.session_state.get(f"{_BUILT_IN}-asked")
    is_asked = bool(asked and background.ticket(_BUILT_IN) and asked[0] is desk.workspace.problem)
    if not is_asked and not desk.solving and (desk.variants.is_blank or desk.is_stale):
        _take_plan_of(_SOURCES[0])
    elif not is_asked:
        return
    problem, settings = st.session_state[f"{_BUILT_IN}-asked"]
    result: Result | None = background.follow(_BUILT_IN, f"Solving with {settings.encoding}")
    if result and result.solutions:
        background.forget(_BUILT_IN)
        desk.show_run(Run(problem, settings, result))
        desk.view = "Watch"
    elif result:
        st.warning(escape(result.message))


def show_this_plan() -> list[Annotation]:
    desk = state.desk()
    with st.container(key="findings"):
        row = st.container(horizontal=True, wrap=False)
        _follow_built_in()
        shown = None if desk.is_stale else desk.variants.shown
        if row.button("Why not this plan?", type="primary", disabled=shown is None) and shown:
            st.session_state[f"{_THIS_PLAN}-asked"] = shown.plan
            questions.ask(_THIS_PLAN, why_not_this_plan, shown)
        choice = tied(_SOURCE, None, _take_plan_of, "index")
        label = "Take the plan of…"
        row.selectbox(label, _SOURCES, placeholder=label, label_visibility="collapsed", **choice)
        answer = questions.follow(_THIS_PLAN, "Explaining")
        current = bool(answer and answer.current and shown and st.session_state[f"{_THIS_PLAN}-asked"] == shown.plan)
        found = answer and _show_explanation(answer, current=current)
        if not background.ticket(_THIS_PLAN):
            st.caption("Names the rules that reject the plan below. You can change it first, or draw one.")
        with row:
            _offer_help(found, _THIS_PLAN)
        instances, _ = choose_marked(found.reasons if found else (), f"{_THIS_PLAN}-marked")
        verdict = verdict_on(desk)
        if verdict and not found and (desk.variants.is_altered or desk.variants.refusal or desk.is_stale):
            show_verdict(verdict)
    show_current_plan(verdict, highlights_of(instances, seek=True))
    show_listing(found.reasons if found else ())
    return _annotations(_THIS_PLAN, found, instances)
