"""What each argument of each predicate holds. Agents, vertices and times may all be numbers, so values do not tell."""

from collections.abc import Iterable, Mapping, Sequence

from mapfviz.model.terms import integer_of, split_term
from mapfviz.solver.interface import conventions
from mapfviz.solver.interface.outline import Rule
from mapfviz.solver.interface.patterns import Pattern

Slot = tuple[str, int, int]  # a predicate's name and arity, and a position
_OF_ROLES = {
    **dict.fromkeys(("Agent", "First", "Second"), "agent"),
    **dict.fromkeys(("Vertex", "From", "To"), "vertex"),
    **dict.fromkeys(conventions.MOVE_TIMES, "number"),
}


def variable_sorts(rule: Rule, sorts: Mapping[Slot, str]) -> dict[str, str]:
    known = {term: sorts[slot] for slot, term in rule.arguments if slot in sorts and term[0].isupper()}
    return {
        term: sort for term, sort in (known | dict.fromkeys(rule.counters, "number")).items() if term.isidentifier()
    }


def sorts_of(rules: Sequence[Rule], patterns: Iterable[Pattern] = (), *, asprilo: bool = False) -> dict[Slot, str]:
    """`agent`, `vertex` or `number`, spread from the input and the output along shared variables."""
    sorts = {
        (name, arity, place): conventions.SORTS[name][place]
        for name, arity in (*(() if asprilo else conventions.INSTANCE), ("horizon", 1))
        for place in range(arity)
    }
    for pattern in patterns:
        roles = enumerate(split_term(pattern.text)[1])
        sorts |= {(*pattern.signature, place): _OF_ROLES[role] for place, role in roles if role in _OF_ROLES}
    known = 0
    while known < (known := len(sorts)):
        for rule in rules:
            of_variables = variable_sorts(rule, sorts)
            for slot, term in rule.arguments:
                if sort := of_variables.get(term) or ("number" if _is_numeric(term) else None):
                    sorts.setdefault(slot, sort)
    return sorts


def _is_numeric(term: str) -> bool:
    """clingo prints a sum or an interval in brackets, and a tuple with a comma."""
    return integer_of(term) is not None or (term.startswith("(") and "," not in term)
