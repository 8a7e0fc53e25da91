"""clingo-dl, whose library does not load on every machine."""

import sys
from typing import Any

from mapfviz.model.errors import InputError


def difference_theory() -> Any:
    """A new instance of clingo-dl's theory. Raises an InputError that names the cause if it cannot be loaded."""
    try:
        from clingodl import ClingoDLTheory
    except (ImportError, OSError) as error:
        if sys.platform == "win32" and not isinstance(error, ModuleNotFoundError):
            remedy = "On Windows it needs Microsoft's Visual C++ redistributable; install that and try again."
        else:
            remedy = "Install the package clingo-dl again."
        raise InputError(f"clingo-dl cannot be loaded ({str(error).rstrip('.')}). {remedy}") from None
    return ClingoDLTheory()


def why_unavailable() -> str | None:
    try:
        difference_theory()
    except InputError as error:
        return error.cause
    return None
