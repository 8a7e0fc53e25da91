"""The frame around every page: navigation, the sidebar, notices, and the work that the browser keeps."""

import importlib
import logging
from contextlib import suppress
from functools import partial

import streamlit as st

from mapfviz.model.errors import InputError
from mapfviz.resources import PACKAGE
from mapfviz.web import state, storage
from mapfviz.web.debug.editor import receive_code
from mapfviz.web.editor import receive_edits
from mapfviz.web.notices import show_notice
from mapfviz.web.opening import open_at_start
from mapfviz.web.sidebar import show_sidebar
from mapfviz.web.text import show_error
from mapfviz.web.widgets import receive_changes

_FRONTEND = PACKAGE / "web" / "frontend"
# A page's module is imported on its first visit, so that the app starts without the charts' libraries.
_PAGES = (
    ("Workbench", "grid_on", "workbench:show_workbench"),
    ("Debug", "bug_report", "debug.page:show"),
    ("Compare", "bar_chart", "compare:show"),
    ("Lessons", "school", "lessons:show"),
)


def _show_page(place: str) -> None:
    module, function = place.split(":")
    getattr(importlib.import_module(f"mapfviz.web.{module}"), function)()


def _run(page: st.Page) -> None:
    try:
        page.run()
    except InputError as error:
        show_error(error)
    except Exception:  # the work must still be saved, and the other pages stay usable
        logging.getLogger(__name__).exception("Uncaught error on the page %s", page.title)
        show_error("This page has hit a fault in mapfviz. Your work is kept. The server's log has the details.")


def _leave_inherited_container() -> None:
    """A run that was queued behind a fragment's run inherits its container, and the browser crashes on that page."""
    with suppress(ImportError):  # these names are Streamlit's internals, and the app must start without them
        from streamlit.delta_generator_singletons import context_dg_stack, get_default_dg_stack_value

        context_dg_stack.set(get_default_dg_stack_value())


def main() -> None:
    _leave_inherited_container()
    st.set_page_config("mapfviz", _FRONTEND / "icon.svg", layout="wide", initial_sidebar_state=290)
    st.logo(_FRONTEND / "logo.svg", size="large", icon_image=_FRONTEND / "icon.svg")
    st.html(_FRONTEND / "page.css")
    pages = [
        st.Page(partial(_show_page, place), title=title, icon=f":material/{icon}:", url_path=title.lower())
        for title, icon, place in _PAGES
    ]
    page = st.navigation(pages, position="top")
    if not storage.has_begun():
        open_at_start()
    storage.receive_saved_work()
    receive_edits()
    receive_code()
    receive_changes()

    keeper = st.container(key="storage-place")
    restored = state.session().restored
    if not restored:
        with keeper:
            storage.keep_work()
    if show_sidebar() and page.title == "Compare":
        st.switch_page(pages[0])
    with st.container():
        show_notice()
    _run(page)
    if restored:  # last, so that saving neither delays the page nor misses what it has changed
        with keeper:
            storage.keep_work()
