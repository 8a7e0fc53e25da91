"""Recognises a format by a file's content, never by its name."""

import re
from typing import Literal

from mapfviz.model.errors import InputError
from mapfviz.solver.asp.lexer import code_of

Kind = Literal["json", "map", "scenario", "cbs", "lacam", "yaml", "clingo", "program"]

_HEAD_CHARACTERS = 4000
_PREAMBLE = re.compile(r"(?:\s++|#(?![a-z])[^\n]*+)*+")
_OPENINGS: tuple[tuple[Kind, str], ...] = (
    ("json", r'\{\s*(?:"|\}|\Z)|\[|//'),
    ("map", r"(?:type|height|width)[ \t:=]+[\w.-]+[ \t]*(?:\n|\Z)|(?:map|[.@GSOTW]+)[ \t]*(?:\n|\Z)"),
    ("scenario", r"version[ \t]+[0-9]|[0-9]+[ \t]+\S[^\n]*?(?:[ \t]+-?[0-9.]+){6}"),
    ("cbs", r"agent[ \t]*[0-9]+[ \t]*:\s*\("),
    ("lacam", r"[0-9]+[ \t]*:[ \t]*\(|\w+[ \t]*=[^\n]*\n\s*(?:\w+[ \t]*=|[0-9]+[ \t]*:)"),
    ("clingo", r"(?:%[ \t]*)?(?:py)?clingo(?:-dl)? version [0-9][^\n]*\n(?:[^\n]*\n)*?(?:%[ \t]*)?solving\.\.\."),
    ("clingo", r"answer:[ \t]*[0-9]"),
    ("yaml", r"---|%YAML|[\"']?[\w-]+[\"']?[ \t]*:(?:\s|\Z)(?!\s*-?\w+\()|\{\s*(?:map|roadmap|agents|schedule)\s*:"),
)
_CLINGO_LINE = re.compile(r"^[ \t]*+(?:Answer: [0-9]|ANSWER\s*?$|(?:UN)?SATISFIABLE|OPTIMUM FOUND|UNKNOWN\s*?$)", re.M)
_BARE_ATOMS = re.compile(r"[a-z]\w*\(\S*\)(?:\s+[a-z]\w*\(|\s*\Z)")
_NUMBER_MATRIX = re.compile(r"(?:[0-9]+[ \t,;]*)++(?:\n|\Z)")


def recognise(text: str) -> Kind:
    preamble = _PREAMBLE.match(text)
    head = text[preamble.end() if preamble else 0 :][:_HEAD_CHARACTERS].replace("\xa0", " ")
    if not head:
        raise InputError("The file is empty.")
    for kind, opening in _OPENINGS:
        if re.match(opening, head, re.IGNORECASE):
            return kind
    if head.startswith("<"):
        raise InputError("This is HTML or XML, which mapfviz does not read. If it is a download, fetch the raw file.")
    if _NUMBER_MATRIX.match(head):
        raise InputError("This is a table of numbers, another format than a MovingAI map with its rows of . and @.")
    if _has_clingo_line(text) or (_BARE_ATOMS.match(head) and "." not in text):
        return "clingo"
    return "program"


def _has_clingo_line(text: str) -> bool:
    """A program may quote clingo's output in a block comment."""
    return any(word in text for word in ("Answer", "ANSWER", "SATISFIABLE", "OPTIMUM", "UNKNOWN")) and bool(
        _CLINGO_LINE.search(code_of(text))
    )
