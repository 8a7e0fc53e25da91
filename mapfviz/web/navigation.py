"""The app's pages by title, so that one can lead to another."""

from collections.abc import Sequence

import streamlit as st

_PAGES = "pages"


def choose_page(pages: Sequence[st.Page]) -> st.Page:
    st.session_state[_PAGES] = {page.title: page for page in pages}
    return st.navigation(list(pages), position="top")


def go_to(title: str) -> None:
    """Ends the run."""
    st.switch_page(st.session_state[_PAGES][title])
