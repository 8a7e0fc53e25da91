"""Ties widgets to values that live elsewhere, so that opening a file or a link updates them too."""

from collections.abc import Callable
from typing import Any

import streamlit as st


def bound(key: str, value: object, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and reports each change."""
    # Writing an unchanged value would overwrite what the user is typing.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}
