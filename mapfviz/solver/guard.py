"""Refuses `#include` and `#script` before clingo sees a text: its parser opens included files on its own.

The text is read as clingo's lexer reads it, so a directive inside a comment or a string is let through.
"""

import re
import unicodedata
from collections.abc import Iterator

from mapfviz.model.errors import InputError

_STRING = r'"(?:[^\\"\n]|\\["\\n])*+"'
_NOTABLE = r"%\*|(?:%|#!)[^\n]*|#include|#script|#theory|[^\x00-\x7f]"
_IN_CODE = re.compile(rf'{_STRING}|"|{_NOTABLE}')
_IN_THEORY_DEFINITION = re.compile(rf'["{{}}.]|{_NOTABLE}')
_IN_BLOCK_COMMENT = re.compile(r"\*%|%\*|%[^\n]*")
_UNSENDABLE = re.compile(r"[\x00\ud800-\udfff]")
_REASONS = {
    "#include": "#include is not allowed here, since it could read any file. Paste that file's text instead.",
    "#script": "#script is not allowed, since it could run any code.",
    '"': (
        'This " starts no valid string. A string ends on its line, knows only the escapes \\", \\\\ and \\n, '
        "and cannot stand in a #theory definition."
    ),
}


def _suspects(text: str) -> Iterator[re.Match[str]]:
    """Directives, stray quotes and non-ASCII characters outside comments and strings.

    Block comments nest, and may hold line comments. Within `#theory ... .` clingo knows no strings, so a quote
    there could hide a directive from a reader that does.
    """
    comments = braces = position = 0
    code = _IN_CODE
    while token := (_IN_BLOCK_COMMENT if comments else code).search(text, position):
        position = token.end()
        word = token[0]
        if word in ("%*", "*%"):
            comments += 1 if word == "%*" else -1
        elif word in ("{", "}"):
            braces = max(0, braces + (1 if word == "{" else -1))
        elif word == "#theory":
            code = _IN_THEORY_DEFINITION
        elif word == "." and not braces:
            code = _IN_CODE
        elif word in _REASONS or not word[0].isascii():
            yield token


def _describe(character: str) -> str:
    return f"U+{ord(character):04X} {unicodedata.name(character, '').lower()}".strip()


def require_safe(text: str, source: str, *, allow_include: bool = False) -> None:
    """Also refuses stray non-ASCII characters: clingo quotes them byte by byte, which its Python API cannot decode."""

    def refusal(cause: str, token: re.Match[str]) -> InputError:
        return InputError(cause, source, text.count("\n", 0, token.start()) + 1)

    if token := _UNSENDABLE.search(text):
        raise refusal(f"A program cannot hold the character {_describe(token[0])}.", token)
    for token in _suspects(text):
        if token[0] not in _REASONS:
            cause = f"The character {token[0]} ({_describe(token[0])}) may stand only in a comment or a string."
            raise refusal(cause, token)
        if not (allow_include and token[0] == "#include"):
            raise refusal(_REASONS[token[0]], token)
