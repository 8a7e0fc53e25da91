"""Mounts frontend modules as Streamlit components, and receives their operations (see common/channel.js)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from threading import Lock
from typing import Any

import streamlit as st

from mapfviz.figures import bundle

Operation = Mapping[str, Any]


@dataclass
class _Ledger:
    """The last operation applied. A component that is mounted afresh is a new sender, and counts from 1 again."""

    sender: str = ""
    number: int = 0
    lock: Lock = field(default_factory=Lock)  # an interrupted run may overlap with the next


def _ledger(key: str) -> _Ledger:
    ledger: _Ledger = st.session_state.setdefault(f"{key}-ledger", _Ledger())
    return ledger


@cache
def _component(entry: str) -> Callable[..., Any]:
    name = "mapfviz_" + entry.removesuffix(".js").replace("/", "_")
    return st.components.v2.component(name, js=bundle.script(entry), css=bundle.styles(entry))


def receive(key: str, apply: Callable[[Operation], None]) -> None:
    """Applies each operation of the component once, in order. Call it before building the component's data."""
    sent = (st.session_state.get(key) or {}).get("operations")
    if not sent:
        return
    ledger = _ledger(key)
    with ledger.lock:
        if ledger.sender != sent["sender"]:
            ledger.sender, ledger.number = sent["sender"], 0
        for number, operation in sent["pending"]:
            if number <= ledger.number:
                continue
            # Streamlit interrupts a run with a BaseException: only then is the operation tried again.
            try:
                apply(operation)
            except Exception:
                ledger.number = number
                raise
            ledger.number = number


def mount(entry: str, data: Mapping[str, Any], *, key: str) -> None:
    """Draws the module `entry`, a path under frontend/, styled by common/*.css and the style sheets beside it."""
    ledger = _ledger(key)
    acknowledged = {"sender": ledger.sender, "number": ledger.number}
    _component(entry)(key=key, data={**data, "acknowledged": acknowledged}, on_operations_change=lambda: None)
