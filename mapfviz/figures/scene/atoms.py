"""An answer set as the data of the atom browser. The values tell which argument is an agent, a vertex or a time."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from typing import Any

from mapfviz.figures.scene.map_data import fingerprint
from mapfviz.model.problem import Problem
from mapfviz.model.terms import integer_of, split_term

_MOST_ATOMS = 20_000  # of each predicate

_AGENT, _VERTEX, _TIME, _OTHER = "agent", "vertex", "time", "other"

# A number could be anything, so the predicates with an agreed meaning are not guessed at.
_KNOWN = {
    "move/4": (_AGENT, _VERTEX, _VERTEX, _TIME),
    "move/3": (_AGENT, _VERTEX, _VERTEX),
    "resolve/3": (_AGENT, _AGENT, _VERTEX),
    "leg_move/4": (_AGENT, _OTHER, _VERTEX, _VERTEX),
    "leg_resolve/4": (_AGENT, _AGENT, _OTHER, _VERTEX),
    "waypoint/3": (_AGENT, _OTHER, _VERTEX),
    "vertex/1": (_VERTEX,),
    "edge/2": (_VERTEX, _VERTEX),
    "edge/3": (_VERTEX, _VERTEX, _OTHER),
    "duration/3": (_VERTEX, _VERTEX, _OTHER),
    "horizon/1": (_OTHER,),
}

_Names = Mapping[str, Set[str]]


def atom_data(problem: Problem, atoms: Sequence[str]) -> dict[str, Any]:
    """For each predicate, its atoms as [text, agents, vertices, time]."""
    names = {_AGENT: frozenset(agent.name for agent in problem.agents), _VERTEX: problem.vertex_set}
    by_signature: dict[str, list[tuple[str, tuple[str, ...]]]] = defaultdict(list)
    for atom in atoms:
        name, arguments = split_term(atom)
        by_signature[f"{name}/{len(arguments)}"].append((atom, arguments))
    predicates = []
    for signature, found in sorted(by_signature.items()):
        rows = {atom: tuple(_leaves(arguments, names)) for atom, arguments in found[:_MOST_ATOMS]}
        roles = _KNOWN.get(signature) or _roles(list(rows.values()), names)
        listed = [[atom, *_meaning(row, roles, names)] for atom, row in rows.items()]
        predicates.append({"name": signature, "count": len(found), "atoms": listed})
    return {"predicates": predicates, "id": fingerprint(predicates)}


def _leaves(arguments: Sequence[str], names: _Names) -> Iterator[str]:
    """Looks inside compound arguments, such as the (Agent,Vertex) of `dl/2`."""
    for argument in arguments:
        inner = () if any(argument in known for known in names.values()) else split_term(argument)[1]
        parts = list(_leaves(inner, names))
        is_container = any(part in known and integer_of(part) is None for part in parts for known in names.values())
        is_event = len(inner) == 2 and inner[0] in names[_AGENT] and inner[1] in names[_VERTEX]
        yield from parts if is_container or is_event else [argument]


def _roles(rows: Sequence[Sequence[str]], names: _Names) -> list[str]:
    """Columns of numbers are taken in the usual order: an agent, vertices, and last a time."""
    columns = [set(column) for column in zip(*rows, strict=False)]
    roles: list[str] = []
    for index, values in enumerate(columns):
        numeric = all(integer_of(value) is not None for value in values)
        fitting = [role for role, known in names.items() if (values <= known if numeric else values & known)]
        fresh = [role for role in fitting if role not in roles]
        if numeric and index == len(columns) - 1 and _VERTEX not in fresh and (index or not fresh):
            roles.append(_TIME)
        else:
            roles.append((fresh or fitting[-1:] or [_OTHER])[0])
    return roles


def _meaning(row: Sequence[str], roles: Sequence[str], names: _Names) -> tuple[list[str], list[str], int | None]:
    def having(wanted: str) -> list[str]:
        return [value for value, role in zip(row, roles, strict=False) if role == wanted]

    agents, vertices = ([value for value in having(role) if value in names[role]] for role in (_AGENT, _VERTEX))
    return agents, vertices, next(map(integer_of, having(_TIME)), None)
