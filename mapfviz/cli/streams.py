"""Keeps output in a legacy code page from failing, as redirected output does on Windows."""

import codecs
import io
import sys

_HANDLER = "mapfviz-respell"
_SPELLINGS = {"→": "->", "≤": "<=", "≺": "<", "−": "-", "–": "-", "×": "x", "…": "...", "α": "alpha", "σ": "sigma"}


def _respell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(_SPELLINGS.get(character) or ascii(character)[1:-1] for character in lacking), error.end


def tolerate_any_character() -> None:
    codecs.register_error(_HANDLER, _respell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)
