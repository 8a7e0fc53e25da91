"""Opens what comes from outside: uploads, the files named on the command line, and links."""

import hashlib
import sys
import threading
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import streamlit as st

from mapfviz.formats.native.link import unpack_link
from mapfviz.formats.reading import InputFile, ReadOptions, read
from mapfviz.model.errors import InputError
from mapfviz.model.problem import Problem
from mapfviz.model.words import listed
from mapfviz.solver.settings import UserEncoding
from mapfviz.web.components import storage
from mapfviz.web.jobs import background
from mapfviz.web.session import state

LINK_PARAMETER = "w"
_FIRST_OPTIONS = ReadOptions(default_agents=10)
_READERS = threading.BoundedSemaphore(
    background.WORKERS
)  # reading facts takes a worker, but should not wait for solves


def open_at_start() -> None:
    """Runs once in each session. A link comes before the command line's files."""
    link = st.query_params.get(LINK_PARAMETER)
    paths = sys.argv[1:] if Path(sys.argv[0]).name == "app.py" else []  # a test runner has arguments of its own
    files: list[InputFile] = []
    try:
        files = [InputFile.at(path) for path in paths]
        if link:
            _open_link(link)
        elif files:
            _open(files, _FIRST_OPTIONS, state.workspace().problem)
    except InputError as error:
        state.session().notice = state.Notice(error=str(error))
    storage.begin(hashlib.sha256(b"".join(file.data for file in files)).hexdigest(), from_link=bool(link))
    if link:
        del st.query_params[LINK_PARAMETER]  # or a reload would throw away all changes since


def _open_link(link: str) -> None:
    workspace = replace(unpack_link(link), plan=None)
    state.open_workspace(workspace)
    state.desk().in_recent = True
    notes = ["The link brought its own encoding. It runs only when you press Solve; the Debug page shows its text."]
    state.session().notice = state.Notice(notes if isinstance(workspace.settings.encoding, UserEncoding) else [])


def _open(files: Sequence[InputFile], options: ReadOptions, onto: Problem) -> None:
    current, fresh = state.workspace(), state.fresh_settings()
    with _READERS:
        opened = read(files, options, onto=onto, conflicts=current.settings.conflicts)
        if opened.title and opened.solutions and fresh.conflicts != current.settings.conflicts:
            opened = read(files, options, onto=onto, conflicts=fresh.conflicts)
    notes = list(opened.notes)
    if opened.workspace:
        state.open_workspace(replace(opened.workspace, title=opened.title), opened.solutions, opened.caveats)
    elif opened.title:
        state.open_problem(opened.problem, opened.solutions, title=opened.title, settings=fresh, caveats=opened.caveats)
    elif opened.solutions or opened.problem is not current.problem:
        state.open_problem(opened.problem, opened.solutions, title=current.title, caveats=opened.caveats)
    if opened.encoding:
        state.displace_encoding(opened.encoding)
        state.set_user_encoding(opened.encoding)
        names = listed(file.name for file in opened.encoding.files)
        notes.append(f"{names} {'are' if opened.encoding.others else 'is'} now your encoding. Press Solve to run it.")
    desk = state.desk()
    desk.in_recent, desk.opened_own_plan = True, desk.opened_own_plan or bool(opened.solutions)
    state.session().notice = state.Notice(notes, source=state.OpenedFiles(files, options, onto, opened.choices))


def _refusal(error: InputError) -> state.Notice:
    words = f"{str(error).rstrip('.')}. Your work is unchanged."
    return state.Notice(error=words, source=state.session().notice.source)


def revise(source: state.OpenedFiles, **changes: Any) -> None:
    """Reads the same files again with other choices. Unless they were edited, that makes no new entry in Recent."""
    desk = state.desk()
    entry = None if desk.is_changed else desk.entry
    try:
        _open(source.files, replace(source.options, **changes), source.onto)
    except InputError as error:
        state.session().notice = _refusal(error)
    desk.entry = entry or desk.entry


def _open_uploads(files: list[InputFile]) -> None:
    """Files that could not be opened get a second chance with the next ones: a scenario may come before its map."""
    names = {file.name for file in files}
    waiting = [file for file in st.session_state.get("unopened", []) if file.name not in names]
    for attempt in [waiting + files, files] if waiting else [files]:
        try:
            _open(attempt, _FIRST_OPTIONS, state.workspace().problem)
        except InputError as error:
            state.session().notice = _refusal(error)
        else:
            st.session_state["unopened"] = []
            return
    st.session_state["unopened"] = files


def show_upload_box() -> None:
    """A new key empties the box, so that the next files do not mix with these."""
    emptied = st.session_state.get("uploads", 0)
    uploads = st.file_uploader(
        "Open files",
        accept_multiple_files=True,
        key=f"upload-{emptied}",
        help="Instances (facts, MovingAI .map and .scen, asprilo, the class project, YAML), plans from clingo and "
        "other solvers, an encoding or a saved workspace. "
        "Give several at once, or one after the other.",
    )
    if uploads:
        with st.spinner("Reading"):
            _open_uploads([InputFile(upload.name, upload.getvalue()) for upload in uploads])
            st.session_state["uploads"] = emptied + 1
        st.rerun()
