"""The encodings that editing can start from, and the original that changes are shown against."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

import streamlit as st

from mapfviz.solver import catalogue
from mapfviz.solver.settings import BUILT_IN_ENCODINGS, ORDER_ENCODINGS, Source, UserEncoding
from mapfviz.web.session import state

_SKELETONS = Path(__file__).parent / "skeletons"
_ORIGINALS = "code-originals"


def _built_in(encoding: str, *, weighted: bool = False, waypoints: int = 0) -> UserEncoding:
    name = catalogue.file_name(encoding, weighted=weighted, waypoints=waypoints)
    return UserEncoding(catalogue.source(encoding, weighted=weighted, waypoints=waypoints), f"my-{name}")


def _skeleton(name: str) -> UserEncoding:
    return UserEncoding((_SKELETONS / name).read_text(encoding="utf-8"), f"my-{name}")


@cache
def starts() -> dict[str, UserEncoding]:
    return {
        **{encoding: _built_in(encoding) for encoding in BUILT_IN_ENCODINGS},
        **{f"{encoding} with durations": _built_in(encoding, weighted=True) for encoding in ("vanilla", "order-dc")},
        **{f"{encoding} with a waypoint": _built_in(encoding, waypoints=1) for encoding in ORDER_ENCODINGS},
        "Skeleton: time steps": _skeleton("time-steps.lp"),
        "Skeleton: event order": _skeleton("event-order.lp"),
    }


def current_encoding() -> UserEncoding:
    """The user's own, which may not include the server's files; until there is one, a copy of the chosen built-in."""
    workspace = state.workspace()
    if workspace.user_encoding:
        return workspace.user_encoding.off_disk
    settings = workspace.settings
    encoding = settings.encoding_name if settings.encoding in BUILT_IN_ENCODINGS else "vanilla"
    return _built_in(encoding, weighted=catalogue.is_weighted(workspace.problem, settings))


def _originals() -> dict[str, str]:
    originals: dict[str, str] = st.session_state.setdefault(_ORIGINALS, {it.name: it.text for it in starts().values()})
    return originals


def original_of(file: Source) -> str:
    """The text that a file of this name had when it was opened."""
    return _originals().setdefault(file.name, file.text)


def set_originals(files: Iterable[Source]) -> None:
    _originals().update({file.name: file.text for file in files})


def start_from(encoding: UserEncoding) -> None:
    """Edits that this replaces are offered back."""
    earlier = state.workspace().user_encoding
    if earlier and earlier not in starts().values() and not set(earlier.files) <= set(encoding.files):
        state.displace_encoding(encoding)
    set_originals(file for file in encoding.files if file not in (earlier.files if earlier else ()))
    state.desk().error = None
    state.set_user_encoding(encoding)
    state.update_settings(objective="any", waypoints=0)  # an own encoding runs as written
