"""The Debug page: the code editor, and beside it one of the tools with its map."""

import streamlit as st

from mapfviz.web.components.border import split
from mapfviz.web.pages.debug.code_editor import show_code_editor
from mapfviz.web.pages.debug.file_tabs import show_upload
from mapfviz.web.pages.debug.inspection import show_reading
from mapfviz.web.pages.debug.starts import STARTS, start_from, start_named
from mapfviz.web.pages.debug.tools import TOOLS, show_tools
from mapfviz.web.sidebar.notices import show_notice
from mapfviz.web.widgets import tied


def _show_files() -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
        choice = tied("debug-start", None, lambda chosen: start_from(start_named(chosen)), "index")
        st.selectbox("Start from", STARTS, placeholder="Start from…", label_visibility="collapsed", **choice)
        show_upload()
    with st.container():
        show_notice()
    show_reading()


def show() -> None:
    code, tools = split("debug", "Width of the editor")
    with code:
        _show_files()
    with tools:
        annotations = show_tools(TOOLS)
    with code:  # last, since the tool says which lines to mark
        show_code_editor(annotations)
