"""Turns logic programs into their facts: by a scan where they hold nothing else, otherwise by clingo in a worker."""

import re
import threading
from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import prod
from typing import cast

from mapfviz.formats.asp.atom_table import Signature, Table
from mapfviz.formats.common.document import require_shallow
from mapfviz.formats.common.files import blaming, excerpt
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_AGENTS, MAX_VERTICES
from mapfviz.model.terms import integer_of
from mapfviz.solver.asp.decoding import PLAN_PREDICATES
from mapfviz.solver.asp.lexer import LINE_COMMENT, code_of
from mapfviz.solver.asp.listing import Listing
from mapfviz.solver.interface.conventions import INSTANCE
from mapfviz.solver.result import describe_stop
from mapfviz.solver.settings import Source
from mapfviz.solver.worker.job import Job

INSTANCE_PREDICATES = tuple(sorted(INSTANCE))
READ_PREDICATES = (*INSTANCE_PREDICATES, *PLAN_PREDICATES, ("init", 2), ("occurs", 3))

# A larger file earns more of both.
_SECONDS, _SECONDS_PER_MEGABYTE = 20, 4
_MEMORY, _MEMORY_PER_MEGABYTE = 768, 100
_SECONDS_TO_COPY = 100  # taking a million facts out of clingo is slower than grounding them
_MAX_INTERVAL = 10 * MAX_VERTICES
_SIZE_LIMITS = f"An instance has a limit of {MAX_VERTICES:,} vertices and {MAX_AGENTS:,} agents."

_WORD = r"(?!not\b)[a-z]\w*+"
_LEAF = rf"(?:0|-?[1-9][0-9]{{0,8}}|{_WORD})"
_TERM = rf"({_LEAF}|\({_LEAF},{_LEAF}\))"
_PLAIN_FACT = re.compile(
    rf"(?:[ \t\n]++|{LINE_COMMENT}|#program base\.(?!\.))*+"
    rf"(?:({_WORD})\({_TERM}(?:,{_TERM})?(?:,{_TERM})?(?:,{_TERM})?\)\.|\Z)",
    re.ASCII,
)
_INTERVAL = r"\s*+(?<!\w)(\w++)\s*+\.\.\s*+(\w++)\s*+"


def facts_of(sources: Sequence[Source], constants: Mapping[str, str], notes: list[str] | None = None) -> Table:
    """The facts that the programs give together."""
    table = scan_plain_facts("\n".join(source.text for source in sources))
    return ground_facts(sources, constants, notes) if table is None else table


def scan_plain_facts(text: str) -> Table | None:
    """None unless the text is only comments and simple facts that clingo would print as they stand."""
    found: dict[Signature, dict[tuple[str, ...], None]] = defaultdict(dict)
    position = 0
    while match := _PLAIN_FACT.match(text, position):
        if match.lastindex is None:
            return defaultdict(list, {key: list(rows) for key, rows in found.items()})
        found[match[1], match.lastindex - 1][match.groups()[1 : match.lastindex]] = None
        position = match.end()
    return None


def ground_facts(sources: Sequence[Source], constants: Mapping[str, str], notes: list[str] | None = None) -> Table:
    from mapfviz.formats.asp.grounding import ground  # plain facts are read without importing clingo

    declared: set[str] = set()
    listing = Listing(sources)
    notes = [] if notes is None else notes
    may_overflow = False
    for source in listing.files:
        code = code_of(source.text)
        _require_groundable(code, source.name, constants)
        may_overflow |= bool(re.search(r"\*|[0-9]{8}", " ".join([code, *constants.values()])))
        if parts := re.findall(r"#program\s++(?!base\b)(\w++)", code):
            notes.append(f"{source.name}: the #program part {parts[0]:.40} is ignored. Only base is read.")
        declared.update(re.findall(r"#const\s+([\w']+)", code))
    megabytes = sum(len(source.text) for source in listing.files) // 10**6
    time_limit = _SECONDS + _SECONDS_PER_MEGABYTE * megabytes
    memory_limit = _MEMORY + _MEMORY_PER_MEGABYTE * megabytes
    overrides = {name: value for name, value in constants.items() if name in declared}
    grounded = threading.Event()
    job = Job(
        ground,
        listing,
        READ_PREDICATES,
        overrides,
        may_overflow,
        time_limit=time_limit + _SECONDS_TO_COPY,
        memory_limit=memory_limit,
        on_update=lambda _: grounded.set(),
    )
    if overdue := not job.wait(time_limit) and not grounded.is_set():
        job.cancel()
    outcome = job.outcome()
    if outcome.stopped:
        if overdue:
            reason = describe_stop("time", time_limit, memory_limit)
        else:
            reason = describe_stop(outcome.stopped, time_limit + _SECONDS_TO_COPY, memory_limit)
        names = ", ".join(source.name for source in sources)
        raise InputError(f"Reading did not finish. {reason} {_SIZE_LIMITS}", names)
    table, dropped = cast(tuple[Table, list[str]], outcome.value)
    notes += dropped
    return defaultdict(list, table)


def _require_groundable(code: str, source: str, constants: Mapping[str, str]) -> None:
    """Refuses at once what would crash clingo, wrap around in it, or run into the memory cap."""

    def refuse(cause: str, match: re.Match[str]) -> InputError:
        return InputError(cause, source, code.count("\n", 0, match.start()) + 1)

    with blaming(source):
        require_shallow(code)
    for number in re.finditer(r"(?<![\w'])[1-9][0-9]{9,}", code):
        if len(number[0]) > 10 or int(number[0]) >= 2**31:
            raise refuse(f"The number {number[0]:.30} is past the limit of 32 bits.", number)
    numbers = {**dict(re.findall(r"#const\s++(\w++)\s*+=\s*+([0-9]++)\s*+\.", code)), **constants}
    for run in re.finditer(rf"[(,;=]((?:{_INTERVAL},?){{1,4}})(?<!,)(?=[),;.])", code):
        ends = [[integer_of(numbers.get(end) or end) for end in pair] for pair in re.findall(_INTERVAL, run[1])]
        size = prod(max(0, last - first + 1) for first, last in ends if first is not None and last is not None)
        if size > _MAX_INTERVAL:
            raise refuse(f"{excerpt(run[1].strip())} has {size:,} values, too many to ground. {_SIZE_LIMITS}", run)


def locate(sources: Sequence[Source], atom: str) -> tuple[str | None, int | None]:
    """The file and line where the atom is spelled out, if it is."""
    for source in sources:
        compact = re.sub(r"[ \t]", "", source.text)
        if (index := compact.find(atom.replace(" ", ""))) >= 0:
            return source.name, compact.count("\n", 0, index) + 1
    return None, None


def atoms_of(table: Table, signatures: Sequence[Signature]) -> list[str]:
    return [
        f"{name}({','.join(arguments)})" if arity else name
        for name, arity in signatures
        for arguments in table[name, arity]
    ]
