"""The worker's side of `logic.ground_facts`."""

from collections.abc import Callable, Mapping, Sequence

import clingo

from mapfviz.formats.asp.atom_table import Signature, Table
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_VERTICES, require_at_most
from mapfviz.model.terms import split_term
from mapfviz.solver.asp.listing import Listing
from mapfviz.solver.asp.messages import Log


def ground(
    listing: Listing,
    signatures: Sequence[Signature],
    constants: Mapping[str, str],
    report: Callable[[object], None],
) -> Table:
    log = Log(listing)
    definitions = [f"--const={name}={value}" for name, value in constants.items()]
    with log.explaining():
        control = clingo.Control(["--warn=none", *definitions], logger=log)
        for piece in listing.pieces:
            control.add("base", [], piece.text)
        control.ground([("base", [])])
    report("grounded")
    if control.is_conflicting:
        raise InputError("The program has no answer set: one of its integrity constraints fails.")
    require_at_most(sum(1 for _ in control.symbolic_atoms.by_signature("vertex", 1)), MAX_VERTICES, "vertices")
    return {signature: _facts(control, signature) for signature in signatures}


def _facts(control: clingo.Control, signature: Signature) -> list[tuple[str, ...]]:
    facts = []
    for atom in control.symbolic_atoms.by_signature(*signature):
        if not atom.is_fact:
            raise InputError(f"The program leaves open whether {atom.symbol} holds. An instance or a plan is facts.")
        facts.append(split_term(str(atom.symbol))[1])
    return facts
