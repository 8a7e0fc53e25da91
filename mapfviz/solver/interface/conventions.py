"""What is known about how MAPF encodings are written. Names only break ties: a trial run comes first."""

from typing import NamedTuple

INSTANCE = frozenset({("vertex", 1), ("edge", 2), ("edge", 3), ("agent", 1), ("start", 2), ("goal", 2)})
ASPRILO = ("init", 2)
SETTINGS = frozenset({("horizon", 1), ("conflicts", 1), ("waypoints", 1)})
SORTS = {
    "vertex": ("vertex",),
    "agent": ("agent",),
    "horizon": ("number",),
    "start": ("agent", "vertex"),
    "goal": ("agent", "vertex"),
    "edge": ("vertex", "vertex", "number"),
}

OTHER_INPUTS = frozenset({("time", 1), ("robot", 1), ("node", 1), ("cell", 1), ("obstacle", 2), ("reach", 3)})
"""What other people's instances give. Where one is missing, that is no slip of the encoding's."""

HORIZON = "horizon"
HORIZON_NAMES = (
    *("makespan", "maxt", "max_t", "maxtime", "max_time", "maxstep", "maxsteps", "max_step", "max_steps", "lasttime"),
    *("bound", "limit", "n", "h", "t", "m", "k"),
)
"""In lower case, the likeliest first."""

STEP_PART, CHECK_PART, QUERY = "step", "check", ("query", 1)  # of clingo's incremental mode

TIMED_MOVES = "move(Agent,From,To,Time)"
PATH_MOVES = "move(Agent,From,To)"
POSITIONS = "at(Agent,Vertex,Time)"
TURNS = "resolve(First,Second,Vertex)"
TIMES = "dl((Agent,Vertex),Time)"
LEGS = "leg_move(Agent,Leg,From,To), leg_resolve(First,Second,Leg,Vertex), waypoint(Agent,Leg,Vertex)"
ASPRILO_MOVES = "occurs(object(robot,Agent),action(move,Step),Time)"
DOCUMENTED = {("leg_move", 4): LEGS, ("move", 4): TIMED_MOVES, ("move", 3): f"{PATH_MOVES}, {TURNS}"}
"""The output that counts without inference, by the predicate that tells of it."""

MOVE_NAMES = ("move", "occurs", "go", "goto", "moves", "action", "do", "exec")
POSITION_NAMES = ("at", "position", "pos", "on", "plan", "path", "loc", "location", "holds")
TURN_NAMES = ("resolve", "before", "first", "precedes", "order")
DIRECTIONS = frozenset({"up", "down", "left", "right", "north", "south", "east", "west", "wait", "stay"})

COORDINATES = {"Vertex": ("X", "Y"), "From": ("FromX", "FromY"), "To": ("ToX", "ToY"), "Step": ("DX", "DY")}
"""A role whose two numbers may stand apart."""
MOVE_TIMES = ("Time", "Departure", "Arrival")
"""Of a move, `Time` is one after its departure: on an edge of duration 1, its arrival."""


class Form(NamedTuple):
    """An atom with these `columns`, in any order, may be read with any of these `roles`, the likeliest first."""

    columns: tuple[str, ...]
    roles: tuple[tuple[str, ...], ...]


def _timed(*roles: str) -> tuple[tuple[str, ...], ...]:
    return tuple(("Agent", *roles, time) for time in MOVE_TIMES)


TIMED_FORMS = (
    Form(("agent", "cell", "cell", "number"), (*_timed("From", "To"), *_timed("To", "From"))),
    Form(("agent", "cell", "step", "number"), _timed("From", "Step")),
    Form(("agent", "step", "number"), _timed("Step")),
    Form(("agent", "cell", "number"), (("Agent", "Vertex", "Time"), *_timed("To"))),
)
PATH_FORM = Form(("agent", "cell", "cell"), (("Agent", "From", "To"), ("Agent", "To", "From")))
TURN_FORM = Form(("agent", "agent", "cell"), (("First", "Second", "Vertex"), ("Second", "First", "Vertex")))
TIMES_FORM = Form(("agent", "cell", "number"), (("Agent", "Vertex", "Time"),))
LEG_FORM = Form((*PATH_FORM.columns, "number"), tuple((*roles, "Leg") for roles in PATH_FORM.roles))
LEG_TURN_FORM = Form((*TURN_FORM.columns, "number"), tuple((*roles, "Leg") for roles in TURN_FORM.roles))
STOP_FORM = Form(("agent", "cell", "number"), (("Agent", "Vertex", "Leg"),))
