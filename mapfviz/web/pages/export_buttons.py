"""The downloads of a plan as pictures and tables."""

from functools import partial

import streamlit as st

from mapfviz.figures.exports import EXPORTS, Look
from mapfviz.figures.palette import THEMES
from mapfviz.figures.scene.analysis import PlanAnalysis
from mapfviz.model.problem import Problem
from mapfviz.model.semantics import Semantics
from mapfviz.solver.result import Solution


def show_exports(problem: Problem, solution: Solution, conflicts: Semantics) -> None:
    """At most once a page. A file is made only when its button is pressed."""
    analysis = PlanAnalysis(problem, solution, conflicts)
    downloads = st.container(horizontal=True)
    theme = st.radio("Colours of the GIF and the SVGs", list(THEMES), horizontal=True, key="export-theme")
    for name, export in EXPORTS.items():
        downloads.download_button(
            export.label,
            partial(export.content, analysis, Look(THEMES[theme])),
            export.file_name,
            export.media_type,
            key=f"export-{name}",
            on_click="ignore",
            icon=":material/download:",
        )
