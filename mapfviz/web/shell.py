"""The frame around every page: navigation, the sidebar, notices, and the work that the browser keeps."""

import logging
from contextlib import suppress

import streamlit as st

from mapfviz.model.errors import InputError
from mapfviz.resources import FRONTEND
from mapfviz.web.components import storage
from mapfviz.web.components.map_editor import receive_edits
from mapfviz.web.pages.debug.code_editor import receive_code
from mapfviz.web.pages.workbench import show_workbench
from mapfviz.web.session import state
from mapfviz.web.sidebar.notices import show_notice
from mapfviz.web.sidebar.opening import open_at_start
from mapfviz.web.sidebar.panel import show_sidebar
from mapfviz.web.text import show_error
from mapfviz.web.widgets import receive_changes


# These pages are imported on their first visit, so that the app starts without the charts' libraries.
def _show_debug() -> None:
    from mapfviz.web.pages.debug import page

    page.show()


def _show_compare() -> None:
    from mapfviz.web.pages import compare

    compare.show()


def _show_lessons() -> None:
    from mapfviz.web.pages import course

    course.show()


_PAGES = (
    ("Workbench", "grid_on", show_workbench),
    ("Debug", "bug_report", _show_debug),
    ("Compare", "bar_chart", _show_compare),
    ("Lessons", "school", _show_lessons),
)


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
    st.set_page_config("mapfviz", FRONTEND / "icon.svg", layout="wide", initial_sidebar_state=290)
    st.logo(FRONTEND / "logo.svg", size="large", icon_image=FRONTEND / "icon.svg")
    st.html(FRONTEND / "page.css")
    pages = [
        st.Page(show, title=title, icon=f":material/{icon}:", url_path=title.lower()) for title, icon, show in _PAGES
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
