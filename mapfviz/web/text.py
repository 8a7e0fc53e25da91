"""Keeps users' text from being read as Markdown, which Streamlit applies to labels, alerts, captions and toasts."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from mapfviz.model.errors import InputError

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Emoji codes, bare links and arrows are recognised after escapes are resolved, so those need an invisible break.
_STILL_ACTIVE = re.compile(r"(?<=:)(?=\S)|(?<=www)(?=\.)|(?<=@)(?=[\w-]+\.)|(?<=[-<>~])(?=[-=>])", re.IGNORECASE)
_INDENT = re.compile(r"^[ \t]+", re.MULTILINE)
_WORD_JOINER = "\u2060"


def escape(text: object) -> str:
    """Markdown that shows the text as it is."""
    lines = "\n".join(str(text).splitlines())
    escaped = _PUNCTUATION.sub(r"\\\g<0>", _STILL_ACTIVE.sub(_WORD_JOINER, lines))
    return _INDENT.sub(lambda indent: "\u00a0" * len(indent[0]), escaped).replace("\n", "  \n")


def show_error(error: object) -> None:
    st.error(escape(error), icon=":material/error:")


@contextmanager
def showing_errors() -> Iterator[None]:
    """Ends the block at bad input and shows the message in its place."""
    try:
        yield
    except InputError as error:
        show_error(error)
