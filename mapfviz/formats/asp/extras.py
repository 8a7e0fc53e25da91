"""What an instance's program holds besides the graph and the agents. A user's encoding may need it."""

import re
from collections.abc import Mapping, Sequence

from mapfviz.formats.asp.atom_table import Table
from mapfviz.formats.asp.logic import READ_PREDICATES, atoms_of
from mapfviz.model.problem import Extras
from mapfviz.model.terms import is_name
from mapfviz.solver.asp.lexer import STRING, code_of, printed_atoms
from mapfviz.solver.settings import Source

_DEFINITION = re.compile(rf"#const\s++([\w']++)\s*+=((?:{STRING}|[^.\"])++)\.")


def extras_of(table: Table, sources: Sequence[Source], overrides: Mapping[str, str], *, with_facts: bool) -> Extras:
    """Without `with_facts`, as for a file that holds an encoding too, the other facts are that encoding's."""
    constants = {}
    for source in (source for source in sources if "#const" in source.text):
        for name, spelled in _DEFINITION.findall(code_of(source.text, hidden=["comment"])):
            if is_name(value := overrides.get(name, "".join(printed_atoms(spelled)))):
                constants[name] = value
    others = [signature for signature in table if with_facts and signature not in READ_PREDICATES]
    return Extras(tuple(atoms_of(table, [("init", 2), *others])), constants, tuple(source.name for source in sources))
