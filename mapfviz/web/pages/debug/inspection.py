"""Has a worker look over each version of the encoding, says how it was read, and lets the user correct that."""

from dataclasses import replace
from typing import Any

import streamlit as st

from mapfviz.debugging.diagnostics import Inspection, inspect
from mapfviz.model.errors import InputError
from mapfviz.solver.result import Interface
from mapfviz.solver.settings import INPUTS
from mapfviz.web.jobs import background
from mapfviz.web.pages.debug.file_tabs import add_file
from mapfviz.web.pages.debug.questions import current_question
from mapfviz.web.pages.debug.starts import current_encoding
from mapfviz.web.session import state
from mapfviz.web.text import escape, show_error
from mapfviz.web.widgets import tied, tied_choice

_JOB = "code-check"
_ASKED = "code-checked"
_LAST_INTERFACE = "code-interface"
_SECONDS = 10
_PATIENCE_SECONDS = 0.7  # a job this quick is shown without another rerun
_INFERRED = "as inferred"


@st.fragment(run_every=0.5)
def _await_inspection() -> None:
    if (ticket := background.ticket(_JOB)) is None or ticket.done:
        st.rerun()


def _inspected() -> object:
    problem, encoding, settings = current_question()
    return encoding, settings.constants, problem.extras, problem.current_extras is None


def inspection() -> Inspection | InputError | None:
    """Of the text on screen, once the user has one of their own. A run of that text says as much, and spares it."""
    question, run, ticket = current_question(), state.desk().run, background.ticket(_JOB)
    if ticket is None or st.session_state.get(_ASKED) != _inspected():
        if state.desk().solving or state.workspace().user_encoding is None:
            return None
        if run and run.settings.encoding == question.encoding and run.result.interface and not state.desk().is_stale:
            return Inspection((), run.result.interface)
        st.session_state[_ASKED] = _inspected()
        ticket = background.start(_JOB, inspect, *question, time_limit=_SECONDS)
        ticket.finished.wait(_PATIENCE_SECONDS)
    return (ticket.error or ticket.answer.value) if ticket.done else None


def follow_inspection() -> None:
    """At most once a page: reruns it when the worker has answered."""
    if (ticket := background.ticket(_JOB)) and not ticket.done:
        _await_inspection()


def _correct(part: str, value: str | bool | None) -> None:
    encoding = current_encoding()
    said: dict[str, Any] = {part: (value.strip() or None) if isinstance(value, str) else value}
    try:
        state.set_user_encoding(replace(encoding, corrections=replace(encoding.corrections, **said)))
    except InputError as error:
        state.session().notice = state.Notice(error=str(error))


def _show_corrections(interface: Interface | None) -> None:
    said = current_encoding().corrections

    def field(part: str, label: str, example: str, inferred: str | None) -> None:
        tie = tied(f"interface-{part}", getattr(said, part) or "", lambda text: _correct(part, text))
        st.text_input(label, placeholder=inferred or "", help=f"Leave it empty to have it inferred. {example}", **tie)

    def choose_input(choice: str) -> None:
        _correct("input", None if choice == _INFERRED else choice)

    choice = tied_choice("interface-input", [_INFERRED, *INPUTS], said.input or _INFERRED, choose_input)
    st.selectbox("It takes", format_func=lambda key: INPUTS.get(key, key), **choice)
    horizon_help = "A constant such as `n`, a fact such as `makespan/1`, `incmode` or `none`."
    field("horizon", "Its horizon is", horizon_help, interface.horizon if interface else None)
    output_help = "A pattern such as `at(Agent,Vertex,Time)`, `go(Agent,To,Departure)` or `do(Agent,Step,Arrival)`."
    field("output", "It gives", output_help, interface.output if interface else None)
    field("parts", "Parts to ground", "The `#program` parts, such as `reach, plan(horizon)`.", "base")
    strict = tied("interface-strict", said.strict, lambda chosen: _correct("strict", chosen))
    st.toggle("Strict: infer nothing", help="Only the documented predicates count.", **strict)


def show_reading() -> None:
    """While a new version is being looked over, the last reading stays, so that the editor does not jump."""
    found = inspection()
    if isinstance(found, Inspection) and found.interface:
        st.session_state[_LAST_INTERFACE] = found.interface
    interface: Interface | None = st.session_state.get(_LAST_INTERFACE)
    is_current = isinstance(found, Inspection) and found.interface is not None
    with st.container(key="reading", horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
        if isinstance(found, InputError):
            show_error(found)
        elif interface:
            label = "Read as" if is_current else "Last read as"
            st.caption(f"**{label}:** {escape(' '.join([interface.summary, *interface.notes]))}")
        else:
            st.caption("How the encoding is read is said here once you edit or run it.")
        with st.popover("Correct", help="Say what the encoding takes and gives", width="content"):
            _show_corrections(interface)


def offer_adapter(interface: Interface | None, key: str) -> None:
    if interface and interface.adapter:
        hint = "Opens a second file with a start for the rules that join your encoding to mapfviz."
        st.button(
            "Start an adapter", key=f"{key}-adapter", help=hint, on_click=add_file, args=("adapter", interface.adapter)
        )
