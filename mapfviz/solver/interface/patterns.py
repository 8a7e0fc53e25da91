"""An atom with roles in place of some arguments, such as `at(robot(Agent),Vertex,Time)`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_NESTING
from mapfviz.model.terms import is_name, split_term
from mapfviz.solver.asp.lexer import substituted
from mapfviz.solver.interface.conventions import COORDINATES, MOVE_TIMES

ROLES = ("Agent", *COORDINATES, *MOVE_TIMES, "First", "Second", "Leg")
_ALL_ROLES = frozenset({*ROLES, *(half for pair in COORDINATES.values() for half in pair)})


def leaves(term: str) -> Iterator[str]:
    """The numbers, words and strings in a term, from left to right."""
    arguments = split_term(term)[1]
    if not arguments:
        yield term
    for argument in arguments:
        yield from leaves(argument)


def _bind(pattern: str, term: str, values: dict[str, str]) -> bool:
    if pattern in _ALL_ROLES:
        return values.setdefault(pattern, term) == term
    (name, wanted), (other, given) = split_term(pattern), split_term(term)
    if name != other or len(wanted) != len(given):
        return False
    return all(_bind(part, value, values) for part, value in zip(wanted, given, strict=True))


@dataclass(frozen=True)
class Pattern:
    """Valid once built, so its text can stand in a program. Coordinates that stand apart count as their one role."""

    text: str

    def __post_init__(self) -> None:
        ground = substituted(self.text, dict.fromkeys(_ALL_ROLES, "0"))
        if self.text.count("(") > MAX_NESTING or not (is_name(ground) and self.text[0].islower()):
            raise InputError(
                f"{self.text!r:.80} is no pattern for an output. Write an atom whose variables are among "
                f"{', '.join(ROLES)}, such as at(Agent,Vertex,Time)."
            )

    @cached_property
    def signature(self) -> tuple[str, int]:
        name, arguments = split_term(self.text)
        return name, len(arguments)

    @cached_property
    def roles(self) -> frozenset[str]:
        roles = _ALL_ROLES.intersection(leaves(self.text))
        for whole, halves in COORDINATES.items():
            if roles.issuperset(halves):
                roles = roles.difference(halves) | {whole}
        return roles

    @cached_property
    def _flat_roles(self) -> tuple[str, ...]:
        """The arguments, if each is a role of its own. Most patterns are so, and match much faster."""
        arguments = split_term(self.text)[1]
        return arguments if len(_ALL_ROLES.intersection(arguments)) == len(arguments) else ()

    @property
    def needs_cells(self) -> bool:
        return "Step" in self.roles or not self.roles.issubset(leaves(self.text))

    def match(self, atom: str) -> dict[str, str] | None:
        values: dict[str, str] = {}
        if not atom.startswith(self.signature[0]):
            return None
        if self._flat_roles:
            name, terms = split_term(atom)
            if (name, len(terms)) != self.signature:
                return None
            values = dict(zip(self._flat_roles, terms, strict=True))
        elif not _bind(self.text, atom, values):
            return None
        for whole, (x, y) in COORDINATES.items():
            if x in values and y in values:
                values[whole] = f"({values[x]},{values[y]})"
        return values

    def fill(self, **roles: object) -> str:
        values = {role: str(value) for role, value in roles.items()}
        return substituted(self.text, values | _halves(values) if self.needs_cells else values)


def _halves(values: Mapping[str, str]) -> dict[str, str]:
    pairs = ((halves, split_term(values.get(whole, ""))[1]) for whole, halves in COORDINATES.items())
    return {half: value for halves, numbers in pairs for half, value in zip(halves, numbers, strict=False)}
