"""The code editor. It edits the workspace's own encoding, and has clingo look over each version."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePath

import streamlit as st

from mapfviz.debugging.diagnostics import errors_in
from mapfviz.model.limits import MAX_FILE_BYTES
from mapfviz.web.components import bridge
from mapfviz.web.jobs import background
from mapfviz.web.pages.debug.annotations import Annotation, of_error, of_remarks
from mapfviz.web.pages.debug.starts import current_encoding, original_of
from mapfviz.web.session import state

TOOL = "debug-tool"  # the key under which the Debug page keeps its open tool

_KEY = "code"
_CHECK = "code-check"
_CHECKED = "code-checked"
_CHECK_SECONDS = 10
_PATIENCE_SECONDS = 0.7  # a job this quick is shown without another rerun


def receive_code() -> None:
    """Takes in what was typed. The shell calls it before anything reads the workspace."""
    if state.session().restored:  # or the work that the browser has kept would overwrite newer keystrokes
        bridge.receive(_KEY, _apply)


def _apply(operation: bridge.Operation) -> None:
    session, before = state.session(), current_encoding()
    original_of(before)
    # A browser's text can hold half a surrogate pair, which cannot be stored or sent back.
    encoding = replace(before, text=str(operation["text"])[:MAX_FILE_BYTES].encode(errors="replace").decode())
    if encoding == before and not operation.get("run"):
        return
    state.set_user_encoding(encoding)
    state.update_settings(objective="any", waypoints=0)  # an own encoding runs as written
    session.error = None
    if operation.get("run"):
        st.session_state[TOOL] = "Run"
        state.start_solve()
        ticket = background.ticket(state.SOLVE)
    else:
        st.session_state[_CHECKED] = encoding
        ticket = background.start(_CHECK, errors_in, encoding, time_limit=_CHECK_SECONDS)
    if ticket:
        ticket.finished.wait(_PATIENCE_SECONDS)


@st.fragment(run_every=0.5)
def _await_check() -> None:
    if (ticket := background.ticket(_CHECK)) is None or ticket.done:
        st.rerun()


def _clingos_messages() -> list[Annotation]:
    """Those of the last check and the last run, as long as they are about the text on screen."""
    encoding, run, error = current_encoding(), state.run(), state.session().error
    found = of_error(error if error and error.source == encoding.name else None)
    if run and getattr(run.settings.encoding, "text", None) == encoding.text:
        found += of_remarks(run.result.remarks)
    if (ticket := background.ticket(_CHECK)) and st.session_state.get(_CHECKED) == encoding:
        if ticket.done:
            found += of_remarks(ticket.answer.value or ())
        else:
            _await_check()
    return found


def show_code_editor(
    annotations: Iterable[Annotation] = (), *, original: str | None = None, height: int | None = None
) -> None:
    """At most once a page. `original` is what Changes compares with; without a height it fills the window."""
    encoding = current_encoding()
    place = st.container()
    messages = dict.fromkeys([*annotations, *_clingos_messages()])
    data = {
        "name": PurePath(encoding.name).name,
        "text": encoding.text,
        "original": original_of(encoding) if original is None else original,
        "annotations": [annotation._asdict() for annotation in messages],
        "height": height,
    }
    with place:
        bridge.mount("code/main.js", data, key=_KEY)
