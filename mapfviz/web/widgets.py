"""Ties widgets to values that live elsewhere, so that opening a file or a link updates them too."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st


@dataclass
class _Tie:
    key: str
    shown: object


def tied(name: str, value: object, on_change: Callable[[Any], object], parameter: str = "value") -> dict[str, Any]:
    """Arguments for a widget that shows `value`, passed as `parameter`, and reports each change.

    A value from elsewhere gives a new widget. Setting the old one's state would reach the browser only if that very
    run were drawn, and otherwise the browser would report the old value as the user's choice.
    """
    ties: dict[str, _Tie] = st.session_state.setdefault("ties", {})
    if name not in ties or ties[name].shown != value:
        ties[name] = _Tie(f"{name}-{secrets.token_hex(4)}", value)
    tie = ties[name]

    def report() -> None:
        # Streamlit also calls back for a widget that has just left the page, when the browser still mentions it.
        chosen = st.session_state.get(tie.key, tie.shown)
        if chosen != tie.shown:
            tie.shown = chosen
            on_change(chosen)

    return {"key": tie.key, parameter: value, "on_change": report}


def tied_choice(name: str, options: Sequence[Any], value: object, on_change: Callable[[Any], object]) -> dict[str, Any]:
    """The same for a select box."""
    return tied(name, value, on_change, "index") | {"options": options, "index": options.index(value)}
