"""Refuses what clingo must not see: its parser opens included files on its own, and scripts could run any code."""

import re
import unicodedata

from mapfviz.model.errors import InputError
from mapfviz.solver.asp.lexer import tokens

_UNSENDABLE = re.compile(r"[\x00\ud800-\udfff]")
_REASONS = {
    "#include": 'An #include names a file in quotes and ends in a dot, as in #include "moves.lp".',
    "#script": "#script is not allowed, since it could run any code.",
    "stray quote": (
        'This " starts no valid string. A string ends on its line, knows only the escapes \\", \\\\ and \\n, '
        "and cannot stand in a #theory definition."
    ),
}


def _describe(character: str) -> str:
    return f"U+{ord(character):04X} {unicodedata.name(character, '').lower()}".strip()


def require_safe(text: str, source: str) -> None:
    """Also refuses stray non-ASCII characters: clingo quotes them byte by byte, which its Python API cannot decode."""

    def refusal(cause: str, position: int) -> InputError:
        return InputError(cause, source, text.count("\n", 0, position) + 1)

    if match := _UNSENDABLE.search(text):
        raise refusal(f"A program cannot hold the character {_describe(match[0])}.", match.start())
    for kind, start, _ in tokens(text):
        if kind == "not ASCII":
            character = f"{text[start]} ({_describe(text[start])})"
            raise refusal(f"The character {character} may stand only in a comment or a string.", start)
        if kind in _REASONS:
            raise refusal(_REASONS[kind], start)
