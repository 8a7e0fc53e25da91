"""Says what the plan on show is, what was proved, and whether that still holds for the drawing."""

from dataclasses import replace

import streamlit as st

from mapfviz.model.words import counted
from mapfviz.solver.result import Result, Solution
from mapfviz.web.session import state
from mapfviz.web.text import escape


def costs(solution: Solution) -> str:
    return f"makespan {solution.plan.makespan:,}, sum of costs {solution.plan.sum_of_costs:,}"


def _findings(solution: Solution) -> str:
    found = [counted(len(solution.conflicts), "conflict")] if solution.conflicts else []
    found += [f"{counted(len(solution.defects), 'defect')} in the answer set"] if solution.defects else []
    return f"{costs(solution)}, {' and '.join(found) or 'no conflicts'}"


def _words(run: state.Run, solution: Solution | None) -> str:
    if solution and run.opened:
        return f"Opened plan: {_findings(solution)} under {run.settings.conflicts}."
    if solution and run.result.status == "solved" and (model := state.session().model):
        return f"Model {model + 1:,} of {len(run.result.solutions):,}: {_findings(solution)}."
    if run.problem.extras and not run.problem.current_extras and run.result.interface:
        return " ".join([run.result.message, *run.result.interface.notes])
    return run.result.message


def _outdated(run: state.Run) -> str:
    if state.is_stale():
        return "Out of date: the drawing has changed."
    settings = state.workspace().settings
    if run.opened or replace(settings, time_limit=run.settings.time_limit) == run.settings:
        return ""
    return f"From earlier settings ({run.settings.encoding_name}, {run.settings.conflicts})."


def show_verdict(run: state.Run, solution: Solution | None) -> None:
    words = escape(_words(run, solution))
    with st.container(key="verdict"):
        if outdated := _outdated(run):
            st.warning(f"**{escape(outdated)}** {words}", icon=":material/history:")
        elif run.result.status == "inconclusive":
            st.warning(words, icon=":material/help:")
        elif solution and solution.valid:
            st.success(words, icon=":material/check_circle:")
        elif solution or run.result.status == "unsolvable":
            st.error(words, icon=":material/block:")
        else:
            st.warning(words, icon=":material/hourglass_bottom:" if run.result.stopped else ":material/search_off:")


def best_so_far(result: Result, objective: str) -> str:
    """The figures of a solve that is still running."""
    parts = []
    if len(result.solutions) > 1:
        parts.append(f"{counted(len(result.solutions), 'model')} so far.")
    elif result.solutions:
        parts.append(f"Best so far: {costs(result.solutions[0])}.")
    if result.lower_bound is not None:
        parts.append(
            f"Lower bound on the {'sum of costs' if objective == 'soc' else 'makespan'}: {result.lower_bound:,}."
        )
    return " ".join(parts)
