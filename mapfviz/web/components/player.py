"""The player in the app. It plays in the browser; only what-ifs and rechecks come back here."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import streamlit as st

from mapfviz.figures.charts.timeline import MOST_VERTICES, agent_timeline, vertex_timeline
from mapfviz.figures.scene.analysis import PlanAnalysis
from mapfviz.figures.scene.atoms import atom_data
from mapfviz.figures.scene.map_data import map_data
from mapfviz.figures.scene.player_data import Highlights, edge_numbers, scene
from mapfviz.model.problem import Problem
from mapfviz.model.semantics import Semantics
from mapfviz.solver.result import Solution
from mapfviz.web.components.bridge import Operation, mount, receive
from mapfviz.web.session.variants import Variants


class _Showing:
    """One player's plan and what-ifs, with all that is derived from them, which is kept across reruns."""

    def __init__(self, problem: Problem, solution: Solution | None, conflicts: Semantics, serial: int) -> None:
        self.given = (problem, solution, conflicts)
        self.serial = serial
        self.variants = Variants(problem, solution, conflicts)
        self.atoms: dict[str, Any] | None = None
        self.derive()

    def derive(self) -> None:
        variants = self.variants
        shown = variants.solution(variants.semantics)
        self.analysis = PlanAnalysis(variants.problem, shown, variants.semantics) if shown else None
        self.scene = scene(self.analysis) if self.analysis else None
        rechecked = variants.semantics != variants.original_semantics
        self.solution = variants.solution(variants.original_semantics) if rechecked else shown
        self.outdated = False

    def apply(self, operation: Operation) -> None:
        # What was meant for a plan that has since been replaced is dropped.
        if operation["serial"] == self.serial:
            self.outdated = True
            self.variants.apply(operation)

    def what_if_data(self) -> dict[str, Any]:
        variants, analysis = self.variants, self.analysis
        original, refusal = variants.original, variants.refusal
        return {
            "conflicts": str(variants.semantics),
            "givenConflicts": str(variants.original_semantics),
            "changes": [{"words": change.words, "request": change.request} for change in variants.changes],
            "before": original and {"makespan": original.plan.makespan, "sumOfCosts": original.plan.sum_of_costs},
            "refusal": refusal and refusal.words,
            "cycle": edge_numbers(analysis, refusal.cycle) if analysis and refusal else [],
        }


def show_player(
    problem: Problem,
    solution: Solution | None,
    conflicts: Semantics,
    *,
    key: str,
    corridors: Mapping[str, Sequence[str]] | None = None,
    overlay: str | None = None,
    highlights: Highlights | None = None,
    atoms: bool = False,
    height: int | None = None,
) -> Solution | None:
    """Returns the plan on screen, after any what-ifs or drawing by hand, as checked under `conflicts`.

    `atoms` adds the atom browser, and `overlay` names the predicate that it first lays over the map, such as `at/3`.
    Without a `height` in pixels, the player reaches to the bottom of the window.
    """
    problem = solution.solved(problem) if solution else problem
    showing: _Showing | None = st.session_state.get(f"{key}-showing")
    if showing is None or showing.given != (problem, solution, conflicts):
        showing = _Showing(problem, solution, conflicts, showing.serial + 1 if showing else 0)
        st.session_state[f"{key}-showing"] = showing
    receive(key, showing.apply)
    if showing.outdated:
        showing.derive()
    with_atoms = (atoms or overlay) and solution and not showing.variants.changes
    if with_atoms and solution and showing.atoms is None:
        showing.atoms = atom_data(problem, solution.atoms)
    data = {
        "serial": showing.serial,
        "map": map_data(problem),
        "scene": showing.scene,
        "whatIf": showing.what_if_data(),
        "corridors": list((corridors or {}).items()),
        "highlights": asdict(highlights or Highlights()),
        "atoms": showing.atoms if with_atoms else None,
        "overlay": overlay,
        "height": height,
    }
    mount("player/main.js", data, key=key)
    if showing.analysis:
        _show_timeline(showing.analysis, key)
    return showing.solution


def _show_timeline(analysis: PlanAnalysis, key: str) -> None:
    section = st.expander("Timeline", key=f"{key}-timeline", on_change="rerun")
    if not section.open:
        return
    with section:
        rows = st.radio("A row for each", ["agent", "vertex"], horizontal=True, key=f"{key}-timeline-rows")
        figure = agent_timeline(analysis) if rows == "agent" else vertex_timeline(analysis)
        st.plotly_chart(figure, key=f"{key}-timeline-chart", config={"displaylogo": False})
        if rows == "vertex" and len({event.vertex for event in analysis.arrivals}) > MOST_VERTICES:
            st.caption(f"These are the {MOST_VERTICES} vertices with the most visits.")
