"""The worker's side of `logic.ground_facts`."""

from collections.abc import Callable, Mapping, Sequence

import clingo

from mapfviz.formats.logic import Signature, Source, Table
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_VERTICES, require_at_most
from mapfviz.model.terms import split_term
from mapfviz.solver.program import Log, include_from_beside


def ground(
    sources: Sequence[Source],
    signatures: Sequence[Signature],
    constants: Mapping[str, str],
    report: Callable[[object], None],
) -> Table:
    log = Log()
    try:
        with log.explaining():
            control = _grounded(sources, constants, log)
    except InputError as error:
        raise _placed(error, sources) from None
    report("grounded")
    if control.is_conflicting:
        raise InputError("The program has no answer set: one of its integrity constraints fails.")
    require_at_most(sum(1 for _ in control.symbolic_atoms.by_signature("vertex", 1)), MAX_VERTICES, "vertices")
    return {signature: _facts(control, signature) for signature in signatures}


def _grounded(sources: Sequence[Source], constants: Mapping[str, str], log: Log) -> clingo.Control:
    definitions = [f"--const={name}={value}" for name, value in constants.items()]
    control = clingo.Control(["--warn=none", *definitions], logger=log)
    # clingo calls every text by one name, so the files are told apart by line numbers that run on.
    lines_before = 0
    for source in sources:
        if source.path:
            include_from_beside(source.path)
        control.add("base", [], "\n" * lines_before + source.text)
        lines_before += _line_count(source)
    control.ground([("base", [])])
    return control


def _line_count(source: Source) -> int:
    """One more than it has, since clingo blames an unfinished last statement on the line after."""
    return source.text.count("\n") + 2


def _placed(error: InputError, sources: Sequence[Source]) -> InputError:
    line = error.line or 0
    for source in sources:
        if 0 < line <= _line_count(source):
            return InputError(error.cause, source.name, min(line, source.text.rstrip().count("\n") + 1))
        line -= _line_count(source)
    return InputError(error.cause)


def _facts(control: clingo.Control, signature: Signature) -> list[tuple[str, ...]]:
    facts = []
    for atom in control.symbolic_atoms.by_signature(*signature):
        if not atom.is_fact:
            raise InputError(f"The program leaves open whether {atom.symbol} holds. An instance or a plan is facts.")
        facts.append(split_term(str(atom.symbol))[1])
    return facts
