"""Ties widgets to values that live elsewhere, so that opening a file or a link updates them too."""

import secrets
from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st


def bound(key: str, value: object, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that shows `value` and reports each change."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: on_change(st.session_state[key])}


def tied(name: str, value: object, on_change: Callable[[Any], object], parameter: str = "value") -> dict[str, Any]:
    """Arguments for a widget that shows `value`, passed as `parameter`, and reports each change.

    A value from elsewhere gives a new widget. Setting the old one's state would reach the browser only if that very
    run were drawn, and otherwise the browser would report the old value as the user's choice.
    """
    keys: dict[str, str] = st.session_state.setdefault("widget-keys", {})
    if name not in keys or st.session_state.get(keys[name], value) != value:
        keys[name] = f"{name}-{secrets.token_hex(4)}"
    key = keys[name]
    return {"key": key, parameter: value, "on_change": lambda: on_change(st.session_state[key])}


def tied_choice(name: str, options: Sequence[Any], value: object, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """The same for a select box."""
    return tied(name, value, on_change, "index") | {"options": options, "index": options.index(value)}
