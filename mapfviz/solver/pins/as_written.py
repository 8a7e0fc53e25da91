"""A built-in encoding as its handout has it, read like a user's encoding."""

from dataclasses import replace

from mapfviz.model.errors import InputError
from mapfviz.model.problem import Problem
from mapfviz.model.words import listed
from mapfviz.solver import catalogue
from mapfviz.solver.asp.syntax import spelled
from mapfviz.solver.interface.patterns import Pattern
from mapfviz.solver.interface.user_program import UserProgram
from mapfviz.solver.pins.pinning import predicate_in, predicates_of
from mapfviz.solver.settings import Corrections, Settings

_POSITIONS = Pattern("at(Agent,Vertex,Time)")


def read_handout(encoding: str, settings: Settings, problem: Problem) -> UserProgram:
    """No trial run is needed. Ground it on a problem without `extras`, whose constants are not meant for it."""
    files = replace(catalogue.handout(encoding, settings, problem), corrections=Corrections(strict=True))
    user = UserProgram(files, settings.conflicts, {}, trial=False)
    user.positions, user.legs = _POSITIONS if user.timed else None, range(1, settings.waypoints + 2)
    return user


def encoding_with_pins(preferred: str, settings: Settings, problem: Problem) -> str:
    """What `auto` runs under pins: the encoding that has their predicates, the `preferred` one if both do."""
    wanted = set(map(predicate_in, settings.assumptions))
    others = [] if settings.waypoints else [name for name in ("vanilla", "order-dc") if name != preferred]
    for encoding in (preferred, *others):
        if wanted <= predicates_of(read_handout(encoding, settings, problem), problem):
            return encoding
    raise InputError(
        f"No encoding that auto runs has {listed(sorted(map(spelled, wanted)))}, as the pins need. "
        "vanilla has at/3 and move/4, order-dc has move/3 and resolve/3, and with waypoints it has leg_move/4, "
        "leg_resolve/4 and waypoint/3."
    )
