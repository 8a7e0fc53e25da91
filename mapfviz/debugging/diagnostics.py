"""clingo's objections to a program, found without running it."""

from collections.abc import Callable

from clingo.ast import AST, ASTType

from mapfviz.model.errors import InputError
from mapfviz.solver.asp.listing import Listing
from mapfviz.solver.asp.messages import Log
from mapfviz.solver.asp.program import Program, needs_differences, parse
from mapfviz.solver.result import Remark
from mapfviz.solver.settings import UserEncoding


def checked_statements(listing: Listing, log: Log) -> list[AST]:
    """Raises InputError for a syntax error and for an unsafe variable."""
    statements = parse(listing, log)
    # clingo checks every part of a program, but grounds only `base`.
    shelved = [
        each.update(name=f"not_{each.name}") if each.ast_type == ASTType.Program else each for each in statements
    ]
    Program(differences=needs_differences(statements), log=log).ground([], shelved)
    return statements


def errors_in(encoding: UserEncoding, *, report: Callable[[str], None] = lambda update: None) -> list[Remark]:
    """A worker's task."""
    log = Log()
    try:
        listing = Listing(encoding.files)
        checked_statements(listing, log := Log(listing))
    except InputError as error:
        errors = [remark for remark in log.remarks if remark.severity == "error"]
        return errors or [
            Remark("error", error.line, error.cause, None if error.source == encoding.name else error.source)
        ]
    return []
