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
    """The `signatures` must be facts. Of any other predicate, the facts are taken."""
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
    table = {signature: _facts(control, signature) for signature in signatures}
    for name, arity, is_positive in control.symbolic_atoms.signatures:
        if is_positive and (name, arity) not in table:
            atoms = control.symbolic_atoms.by_signature(name, arity)
            table[name, arity] = [split_term(str(atom.symbol))[1] for atom in atoms if atom.is_fact]
    return table


def _facts(control: clingo.Control, signature: Signature) -> list[tuple[str, ...]]:
    facts = []
    for atom in control.symbolic_atoms.by_signature(*signature):
        if not atom.is_fact:
            raise InputError(f"The program leaves open whether {atom.symbol} holds. An instance or a plan is facts.")
        facts.append(split_term(str(atom.symbol))[1])
    return facts
