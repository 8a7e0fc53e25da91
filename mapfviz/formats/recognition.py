"""Recognises a format by a file's content, never by its name."""

import re
from contextlib import suppress
from typing import Literal

from mapfviz.model.errors import InputError
from mapfviz.solver.asp.lexer import code_of

Kind = Literal[
    "json", "map", "scenario", "class project", "paths", "tracker", "pibt", "cbs", "lacam", "yaml", "clingo", "program"
]

_HEAD_CHARACTERS = 4000
_PREAMBLE = re.compile(r"(?:\s++|#(?![a-z])[^\n]*+)*+")
_SETTINGS = r"(?:(?:\w++[ \t]*+=|#)[^\n]*+\s*+)"
_TITLES = r"(?:[^\n(%:{]*+\n){0,5}?"  # above a spreadsheet's header
_OPENINGS: tuple[tuple[Kind, str], ...] = (
    ("json", r'\{\s*(?:"|\}|\Z)|\[\s*(?:[]{"]|\[\s*[][0-9]|\Z)|//'),
    ("map", r"(?:type|height|width)[ \t:=]+[\w.-]+[ \t]*(?:\n|\Z)|(?:map|[.@#GSEOTW]+)[ \t]*(?:\n|\Z)"),
    ("class project", r"[0-9]+[ \t]+[0-9]+[ \t]*\n\s*[.@]"),
    ("scenario", r"version[ \t]+[0-9]|[0-9]+[ \t]+(?=[^\n]*[a-z])\S[^\n]*?(?:[ \t]+-?[0-9.]+){6}"),
    ("cbs", r"agent[ \t]*[0-9]+[ \t]*:\s*(?:\(|agent)"),
    (
        "tracker",
        _TITLES + r"(?=[^\n]*(?:agents|solution_|map_name))(?=[\w \"]*[,;\t])"
        r"(?:[\w \"]*+[,;\t])*[ \"]*(?:solution_plan|path)[ \"]*(?:[,;\t\n]|\Z)",
    ),
    ("lacam", rf"{_SETTINGS}*+[0-9]+[ \t]*:[ \t]*\(|{_SETTINGS}*?(?:solution|solved|starts|goals)[ \t]*="),
    ("pibt", rf"{_SETTINGS}*?(?:map_file|random_problem)[ \t]*="),
    ("clingo", r"(?:%[ \t]*)?(?:py)?clingo(?:-dl)? version [0-9][^\n]*\n(?:[^\n]*\n)*?(?:%[ \t]*)?solving\.\.\."),
    ("clingo", r"answer:[ \t]*[0-9]"),
)
_YAML = r"---|%YAML|[\"']?[\w-]+[\"']?[ \t]*:(?:\s|\Z)(?!\s*-?\w+\()|\{\s*(?:map|roadmap|agents|schedule)\s*:"
_YAML_KEY = re.compile(
    r"(?:^|[{,])[ \t\"']*+(?:map|roadmap|agents|schedule|format|plans|visits)[\"']?[ \t]*:", re.I | re.M
)
_CLINGO_LINE = re.compile(r"^[ \t]*+(?:Answer: [0-9]|ANSWER\s*?$|(?:UN)?SATISFIABLE|OPTIMUM FOUND|UNKNOWN\s*?$)", re.M)
_BARE_ATOMS = re.compile(r"[a-z]\w*\(\S*\)(?:\s+[a-z]\w*\(|\s*\Z)")
_NUMBER_MATRIX = re.compile(r"(?:[0-9]+[ \t,;]*)++(?:\n|\Z)")
_ONLY_TERRAIN = re.compile(r"[.@#\s]*+")
_PRINTED_PATH = re.compile(r"^[^\n\[{%]*+\[(?:\s*+\[|None,)*+\s*+\(\s*+(?:[0-9]|np\.|numpy\.)", re.M)
_FIRST_STATEMENT = re.compile(r"\s*+(?:\Z|-?_*[a-z][\w']*+\s*+(?:[(.;|]|:-)|#[a-z]|[0-9\s<=]*+\{|&|:[-~])")
_LINE_OF_A_PROGRAM = re.compile(r"\s*+(?:-?\w++\(.*\)\s*+\.|#[a-z])|.*(?<!\[):[-~]")
_LINES_TO_JUDGE = 200


def unrecognised(hint: str = "") -> InputError:
    return InputError(
        f"The format is not recognised{hint}. mapfviz reads instances as facts, MovingAI maps and scenarios, asprilo, "
        "the MAPF class project, PIBT, YAML and workspaces; and plans from clingo, asprilo, the class project, LaCAM, "
        "CBS, timed paths, YAML, the League of Robot Runners, the MAPF Tracker and its own JSON."
    )


def recognise(text: str) -> Kind:
    preamble = _PREAMBLE.match(text)
    head = text[preamble.end() if preamble else 0 :][:_HEAD_CHARACTERS].replace("\xa0", " ")
    if not head:
        if text.strip() and "." in text and _ONLY_TERRAIN.fullmatch(text):  # each row begins with a wall
            return "map"
        raise InputError("The file is empty.")
    for kind, opening in _OPENINGS:
        if re.match(opening, head, re.IGNORECASE):
            return kind
    if re.match(_YAML, head, re.IGNORECASE) and _YAML_KEY.search(text):
        return "yaml"
    if head.startswith("<") and not _has_clingo_line(text):
        raise InputError("This is HTML or XML, which mapfviz does not read. If it is a download, fetch the raw file.")
    if _NUMBER_MATRIX.match(head):
        raise unrecognised(": it is a table of numbers, another format than a MovingAI map with its rows of . and @")
    if _has_clingo_line(text) or (_BARE_ATOMS.match(head.replace(", ", ",")) and "." not in text):
        return "clingo"
    if "[" in text and _PRINTED_PATH.search(code_of(text)):
        return "paths"
    if not _is_program(code_of(text)):
        if re.match(_YAML, head, re.IGNORECASE):
            from mapfviz.formats.common.yaml_document import NotYamlError, parse_yaml

            with suppress(NotYamlError):
                parse_yaml(text)  # names a limit or a forbidden tag, whatever the keys are
        raise unrecognised()
    return "program"


def _is_program(code: str) -> bool:
    """One with a slip in its first statement is told by its other lines, so that it gets clingo's error."""
    if _FIRST_STATEMENT.match(code):
        return True
    lines = [line[:_HEAD_CHARACTERS] for line in code.split("\n") if line.strip()][:_LINES_TO_JUDGE]
    return 3 * sum(bool(_LINE_OF_A_PROGRAM.match(line)) for line in lines) >= len(lines)


def _has_clingo_line(text: str) -> bool:
    """A program may quote clingo's output in a block comment."""
    return any(word in text for word in ("Answer", "ANSWER", "SATISFIABLE", "OPTIMUM", "UNKNOWN")) and bool(
        _CLINGO_LINE.search(code_of(text))
    )
