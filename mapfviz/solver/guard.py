"""Refuses `#include` and `#script` before clingo sees a text: its parser opens included files on its own."""

import re
from collections.abc import Iterator

from mapfviz.model.errors import InputError

_IN_CODE = re.compile(r'"(?:[^\\"\n]|\\["\\n])*"|%\*|(?:%|#!)[^\n]*|#include|#script')
_IN_BLOCK_COMMENT = re.compile(r"\*%|%\*|%[^\n]*")
_REASONS = {
    "#include": "#include is not allowed here, since it could read any file. Paste that file's text instead.",
    "#script": "#script is not allowed, since it could run any code.",
}


def _directives(text: str) -> Iterator[re.Match[str]]:
    """Reads comments and strings as clingo's lexer does: block comments nest, and may hold line comments."""
    depth = position = 0
    while token := (_IN_BLOCK_COMMENT if depth else _IN_CODE).search(text, position):
        position = token.end()
        if token[0] == "%*":
            depth += 1
        elif token[0] == "*%":
            depth -= 1
        elif token[0] in _REASONS:
            yield token


def require_safe(text: str, source: str, *, allow_include: bool = False) -> None:
    if "\0" in text:
        raise InputError("A program cannot hold a NUL character.", source, text.count("\n", 0, text.index("\0")) + 1)
    for directive in _directives(text):
        if not (allow_include and directive[0] == "#include"):
            raise InputError(_REASONS[directive[0]], source, text.count("\n", 0, directive.start()) + 1)
