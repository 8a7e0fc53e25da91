"""The files of the encoding in the editor: which one is open, and adding, uploading and closing them."""

from collections.abc import Sequence
from itertools import count

import streamlit as st

from mapfviz.input_file import InputFile
from mapfviz.model.errors import InputError
from mapfviz.solver.asp.listing import is_included, main_file_first
from mapfviz.solver.settings import Source, UserEncoding
from mapfviz.web.pages.debug.starts import current_encoding, start_from
from mapfviz.web.session import state

_OPEN = "code-open-file"
_UPLOADS = "debug-uploads"


def open_file() -> Source:
    files = current_encoding().files
    return next((file for file in files if file.name == st.session_state.get(_OPEN)), files[0])


def switch_to(name: str) -> None:
    st.session_state[_OPEN] = name


def add_file(stem: str, text: str) -> None:
    encoding = current_encoding()
    names = (f"{stem}{f'-{number}' if number > 1 else ''}.lp" for number in count(1))
    name = next(name for name in names if all(name != file.name for file in encoding.files))
    start_from(encoding.with_files([*encoding.files, Source(name, text)]))
    switch_to(name)


def close_file(name: str) -> None:
    """A notice offers it back."""
    encoding = current_encoding()
    if rest := [file for file in encoding.files if file.name != name]:
        start_from(encoding.with_files(rest))


def _take(uploads: Sequence[Source], *, add: bool) -> None:
    """Files that the open ones include join them unasked."""
    encoding = current_encoding()
    if add or all(is_included(file.name, encoding.files) for file in uploads):
        start_from(encoding.with_files(list({file.name: file for file in (*encoding.files, *uploads)}.values())))
    else:
        files = main_file_first(uploads)
        start_from(UserEncoding("").with_files(files))
        switch_to(files[0].name)


def show_upload() -> None:
    number = st.session_state.get(_UPLOADS, 0)
    with st.popover("Upload", icon=":material/upload:", key=f"{_UPLOADS}-popover-{number}"):
        add = st.toggle("Add to the files that are open", key=f"{_UPLOADS}-add-{number}")
        uploads = st.file_uploader("All files of one encoding", accept_multiple_files=True, key=f"{_UPLOADS}-{number}")
    if uploads:
        try:
            _take([Source(each.name, InputFile(each.name, each.getvalue()).text()) for each in uploads], add=add)
        except InputError as error:
            state.session().notice = state.Notice(error=str(error))
        st.session_state[_UPLOADS] = number + 1  # a new key empties the box
        st.rerun()
