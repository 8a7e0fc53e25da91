"""Keeps each session's work in its own browser, so that it outlives a reload and a restart of the server."""

import json
from dataclasses import dataclass

import streamlit as st

from mapfviz.formats.common.document import parse_json
from mapfviz.formats.native.workspace import Workspace, read_workspace, require_version, workspace_json
from mapfviz.model.errors import InputError
from mapfviz.web.components import bridge
from mapfviz.web.session import state

_KEY = "storage"
_STATE = "storage-state"
_VERSION = 1


@dataclass
class _Storage:
    """`launch` identifies the files that the server was started with. `saved` is `workspace` as text."""

    launch: str
    from_link: bool
    workspace: Workspace | None = None
    saved: str | None = None


def begin(launch: str, *, from_link: bool) -> None:
    st.session_state[_STATE] = _Storage(launch, from_link)


def has_begun() -> bool:
    return _STATE in st.session_state


def _storage() -> _Storage:
    storage: _Storage = st.session_state[_STATE]
    return storage


def receive_saved_work() -> None:
    bridge.receive(_KEY, _apply)


def _apply(operation: bridge.Operation) -> None:
    session = state.session()
    if operation["session"] != session.token:  # for the session that a restart ended, or only to wake this one
        return
    if operation.get("failed"):
        session.notice = state.Notice(error="The browser cannot keep this work over a reload. Use Save to keep it.")
        return
    if operation["saved"] and not session.restored:
        try:
            _restore(operation["saved"], same_tab=operation["sameTab"])
        except InputError as error:
            session.notice = state.Notice(error=f"The work that this browser had kept cannot be restored. {error}")
    session.restored = True


def _restore(saved: str, *, same_tab: bool) -> None:
    storage, session = _storage(), state.session()
    document = parse_json(saved)
    require_version(document["version"].integer(), _VERSION, "saved work")
    workspace = read_workspace(document["workspace"])
    is_reload = same_tab and not storage.from_link and document["launch"].text() == storage.launch
    if session.openings and not is_reload:
        session.set_aside(workspace)
        return
    state.resume(workspace, "Watch" if document["view"].text() == "Watch" else "Draw")
    stamp = document["last_edit"].text()  # text, since a document's integers have 32 bits
    session.last_edit = int(stamp) if stamp.isdecimal() else 0


def keep_work() -> None:
    """Draws the invisible component that does the keeping."""
    storage, session = _storage(), state.session()
    saved = None
    if session.restored:
        if not _is_same(workspace := state.workspace(), storage.workspace):
            storage.saved, storage.workspace = json.dumps(workspace_json(workspace)), workspace
        header = {"version": _VERSION, "launch": storage.launch, "view": session.view}
        header["last_edit"] = str(session.last_edit)
        # Joined as text, because a large map takes long to convert and seldom changes.
        saved = f'{json.dumps(header)[:-1]}, "workspace": {storage.saved}}}'
    data = {"session": session.token, "restored": session.restored, "saved": saved}
    bridge.mount("shell/main.js", data, key=_KEY)


def _is_same(workspace: Workspace, other: Workspace | None) -> bool:
    return other is not None and workspace.problem is other.problem and workspace == other
