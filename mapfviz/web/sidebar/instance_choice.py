"""The ways to get an instance without a file: a sample, a blank one, or the generator."""

import streamlit as st

from mapfviz.experiments.generator import KINDS, Recipe, generate
from mapfviz.formats.native.workspace import Workspace
from mapfviz.formats.samples import Sample, samples
from mapfviz.model.limits import MAX_AGENTS, MAX_DURATION
from mapfviz.model.problem import Frame, Problem, grid_problem
from mapfviz.solver.settings import Settings, UserEncoding
from mapfviz.web.session import state
from mapfviz.web.session.desk import same_instance
from mapfviz.web.text import showing_errors
from mapfviz.web.widgets import tied_choice

_BLANKS = {
    "Empty grid": grid_problem(((x, y) for y in range(6) for x in range(10)), frame=Frame(0, 0, 10, 6)),
    "Empty graph": Problem((), {}),
}
_LONGEST_SIDE = 500


def sample_of(workspace: Workspace) -> Sample | None:
    """The sample that is open, as long as its drawing is unchanged."""
    for sample in samples():
        if sample.title == workspace.title and same_instance(sample.problem, workspace.problem):
            return sample
    return None


def show_instance_choice(workspace: Workspace) -> None:
    titles = [*(sample.title for sample in samples()), *_BLANKS]
    current = workspace.title or "Untitled"
    if current in titles and not sample_of(workspace) and workspace.problem != _BLANKS.get(current):
        current += " (edited)"
    st.selectbox(
        "Instance",
        help="Opening a sample also sets the options that show its point. Your work stays in Recent.",
        **tied_choice("instance", titles if current in titles else [current, *titles], current, _open_titled),
    )


def _open_titled(title: str) -> None:
    if title in _BLANKS:
        state.open_problem(_BLANKS[title], title=title, settings=state.fresh_settings())
    for sample in samples():
        if sample.title == title:
            state.open_problem(sample.problem, title=title, settings=_settings_for(sample))


def _settings_for(sample: Sample) -> Settings:
    """Someone who runs their own encoding wants to try it on the sample."""
    encoding = state.workspace().settings.encoding
    return Settings(encoding, sample.settings.conflicts) if isinstance(encoding, UserEncoding) else sample.settings


@st.dialog("Generate a random instance")
def show_generator() -> None:
    last: Recipe = st.session_state.get("recipe", Recipe("room", 16, 11, 6))
    kind = st.segmented_control("Kind of map", list(KINDS), default=last.kind, required=True)
    left, middle, right = st.columns(3)
    width = left.number_input("Width", 1, _LONGEST_SIDE, last.width)
    height = middle.number_input("Height", 1, _LONGEST_SIDE, last.height)
    agents = right.number_input("Agents", 0, MAX_AGENTS, last.agents)
    left, middle, right = st.columns(3)
    seed = left.number_input("Seed", 0, 2**31, last.seed, help="The same values give the same instance.")
    longest = middle.number_input("Longest duration", 1, MAX_DURATION, last.max_duration)
    density, room_size = last.density, last.room_size
    if kind == "random":
        density = right.number_input("Free cells in %", 1, 100, density)
    if kind == "room":
        room_size = right.number_input("Room size", 1, _LONGEST_SIDE, room_size)
    if st.button("Generate and open", type="primary"):
        with showing_errors():
            recipe = Recipe(kind, width, height, agents, seed, density, room_size, longest)
            state.open_problem(generate(recipe), title=recipe.name, settings=state.fresh_settings())
            state.desk().in_recent = True
            st.session_state["recipe"] = recipe
            st.rerun()
