"""clingo's objections to a program, found without running it."""

from collections.abc import Callable

from clingo import ast

from mapfviz.model.errors import InputError
from mapfviz.solver.program import Log, Program, needs_differences, parse
from mapfviz.solver.result import Remark
from mapfviz.solver.settings import UserEncoding


def errors_in(encoding: UserEncoding, *, report: Callable[[str], None] = lambda update: None) -> list[Remark]:
    """A worker's task. It finds what the guard refuses, syntax errors and unsafe variables."""
    log = Log(encoding.name, encoding.path)
    try:
        statements = parse(encoding, log)
        # Without its `#program` lines the text falls into a part that is checked, but never grounded.
        unparted = [statement for statement in statements if statement.ast_type != ast.ASTType.Program]
        unused = [part.update(name="unused") for part in statements[:1]]
        Program(differences=needs_differences(statements), log=log).ground([], unused + unparted)
    except InputError as error:
        errors = [remark for remark in log.remarks if remark.severity == "error"]
        return errors or [Remark("error", error.line, error.cause)]
    return []
