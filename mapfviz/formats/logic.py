"""Turns logic programs into their facts: by a scan where they hold nothing else, otherwise by clingo in a worker."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple, cast

from mapfviz.formats.document import too_deep
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_AGENTS, MAX_NESTING, MAX_VERTICES
from mapfviz.solver.guard import require_safe
from mapfviz.solver.process import Job, describe_stop

Signature = tuple[str, int]
Table = dict[Signature, list[tuple[str, ...]]]
"""The argument tuples of each predicate, spelled as clingo prints them. An absent predicate has none."""

INSTANCE_PREDICATES = (("vertex", 1), ("edge", 2), ("edge", 3), ("agent", 1), ("start", 2), ("goal", 2))
MOVE_PREDICATES = (("move", 4), ("move", 3), ("leg_move", 4))
PLAN_PREDICATES = (*MOVE_PREDICATES, ("resolve", 3), ("dl", 2), ("leg_resolve", 4), ("waypoint", 3))
_READ_PREDICATES = (*INSTANCE_PREDICATES, *PLAN_PREDICATES, ("init", 2), ("occurs", 3))

# A larger file earns more of both.
_SECONDS, _SECONDS_PER_MEGABYTE = 30, 4
_MEMORY, _MEMORY_PER_MEGABYTE = 768, 100
_MAX_INTERVAL = 10 * MAX_VERTICES

_WORD = r"(?!not\b)[a-z]\w*+"
_LEAF = rf"(?:0|-?[1-9][0-9]{{0,8}}|{_WORD})"
_TERM = rf"({_LEAF}|\({_LEAF},{_LEAF}\))"
_PLAIN_FACT = re.compile(
    rf"(?:[ \t\n]++|%(?!\*)[^\n]*+|#program base\.(?!\.))*+"
    rf"(?:({_WORD})\({_TERM}(?:,{_TERM})?(?:,{_TERM})?(?:,{_TERM})?\)\.|\Z)",
    re.ASCII,
)
_COMMENT_OR_STRING = r'(?s)%\*.*?(?:\*%|\Z)|%[^\n]*|"(?:[^"\\\n]|\\[^\n])*+"?'


class Source(NamedTuple):
    name: str
    text: str
    path: Path | None = None


def blanked(text: str) -> str:
    """Spaces in place of the text, so that whatever follows keeps its line and column."""
    return "\n".join(" " * len(line) for line in text.split("\n"))


def code_of(text: str) -> str:
    """The program with its comments and strings blanked."""
    return re.sub(_COMMENT_OR_STRING, lambda match: blanked(match[0]), text)


def facts_of(sources: Sequence[Source], constants: Mapping[str, str]) -> Table:
    """The facts that the programs give together."""
    table = scan_plain_facts("\n".join(source.text for source in sources))
    return ground_facts(sources, constants) if table is None else table


def scan_plain_facts(text: str) -> Table | None:
    """None unless the text is only comments and simple facts that clingo would print as they stand."""
    found: dict[Signature, dict[tuple[str, ...], None]] = defaultdict(dict)
    position = 0
    while match := _PLAIN_FACT.match(text, position):
        if match.lastindex is None:
            return defaultdict(list, {key: list(found[key]) for key in _READ_PREDICATES if key in found})
        found[match[1], match.lastindex - 1][match.groups()[1 : match.lastindex]] = None
        position = match.end()
    return None


def ground_facts(sources: Sequence[Source], constants: Mapping[str, str]) -> Table:
    declared: set[str] = set()
    for source in sources:
        require_safe(source.text, source.name, allow_include=source.path is not None)
        code = code_of(source.text)
        _require_groundable(code, source.name)
        declared.update(re.findall(r"#const\s+([\w']+)", code))
    megabytes = sum(len(source.text) for source in sources) // 10**6
    time_limit = _SECONDS + _SECONDS_PER_MEGABYTE * megabytes
    memory_limit = _MEMORY + _MEMORY_PER_MEGABYTE * megabytes
    overrides = {name: value for name, value in constants.items() if name in declared}
    task = "mapfviz.formats.grounding:ground"
    outcome = Job(
        task, sources, _READ_PREDICATES, overrides, time_limit=time_limit, memory_limit=memory_limit
    ).outcome()
    if outcome.stopped:
        cause = (
            f"Grounding the file did not finish. {describe_stop(outcome.stopped, time_limit, memory_limit)} "
            f"An instance has a limit of {MAX_VERTICES:,} vertices and {MAX_AGENTS:,} agents."
        )
        raise InputError(cause, ", ".join(source.name for source in sources))
    return defaultdict(list, cast(Table, outcome.value))


def _require_groundable(code: str, source: str) -> None:
    """Refuses at once what would crash clingo, wrap around in it, or run into the memory cap."""

    def refuse(cause: str, match: re.Match[str]) -> InputError:
        return InputError(cause, source, code.count("\n", 0, match.start()) + 1)

    depths = accumulate(1 if bracket == "(" else -1 for bracket in re.findall(r"[()]", code))
    if max(depths, default=0) > MAX_NESTING:
        raise InputError(too_deep().cause, source)
    for number in re.finditer(r"(?<![\w'])[1-9][0-9]{9,}", code):
        if len(number[0]) > 10 or int(number[0]) >= 2**31:
            raise refuse(f"The number {number[0]:.30} is past the limit of 32 bits.", number)
    for interval in re.finditer(r"[(,;=]\s*+([0-9]{1,10})\s*+\.\.\s*+([0-9]{7,10})\s*+[),;.]", code):
        if int(interval[2]) - int(interval[1]) > _MAX_INTERVAL:
            limit = f"an instance has a limit of {MAX_VERTICES:,} vertices and {MAX_AGENTS:,} agents"
            raise refuse(f"The interval {interval[1]}..{interval[2]} is too large to ground: {limit}.", interval)


def locate(sources: Sequence[Source], atom: str) -> tuple[str | None, int | None]:
    """The file and line where the atom is spelled out, if it is."""
    for source in sources:
        compact = re.sub(r"[ \t]", "", source.text)
        if (index := compact.find(atom.replace(" ", ""))) >= 0:
            return source.name, compact.count("\n", 0, index) + 1
    return None, None


def atoms_of(table: Table, signatures: Sequence[Signature]) -> list[str]:
    return [f"{name}({','.join(arguments)})" for name, arity in signatures for arguments in table[name, arity]]
