"""What an encoding needs and nothing gives, and a start for an adapter that would give it."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from clingo.ast import ASTType

from mapfviz.model.problem import Extras
from mapfviz.solver.asp.decoding import EXPECTED
from mapfviz.solver.asp.excerpt import Excerpt
from mapfviz.solver.asp.syntax import Signature, spelled
from mapfviz.solver.interface.conventions import HORIZON, SORTS
from mapfviz.solver.interface.feed import Feed, predicate_of
from mapfviz.solver.interface.outline import SHOWN, Rule
from mapfviz.solver.interface.output import Output
from mapfviz.solver.interface.sorts import sorts_of
from mapfviz.solver.result import Gap, GapKind

Key = TypeVar("Key")
_DOMAINS = {"agent": ("A", "agent({})"), "vertex": ("U", "vertex({})"), "number": ("T", "{} = 0..horizon")}


def close_name(name: str, names: Iterable[str]) -> str | None:
    others = sorted(set(names) - {name})
    # difflib rates a short word with two letters exchanged as far off.
    shuffled = [other for other in others if len(name) > 2 and sorted(other) == sorted(name)]
    return next(iter(shuffled or difflib.get_close_matches(name, others, n=1, cutoff=0.75)), None)


class Needs:
    """Rules in parts that are not grounded count too, so that all that is missing is said at once."""

    def __init__(self, feed: Feed, output: Output | None, extras: Extras | None) -> None:
        self._feed, self._outline, self._output = feed, feed.outline, output
        self._values = {**self._outline.definitions, **(extras.constants if extras else {}), **feed.constants}
        every = [*feed.rules, *self._outline.idle_rules]
        self._rules = [rule for rule in every if not self._switched_off(rule)]
        self._known = {head for rule in every for head in rule.heads} | feed.given
        self._known |= set(map(predicate_of, extras.facts if extras else ()))

    def _switched_off(self, rule: Rule) -> bool:
        return any(self._values.get(name, name) != self._values.get(value, value) for name, value in rule.switches)

    @property
    def predicates(self) -> dict[Signature, Rule]:
        """Each with the first rule that reads it. An output that no rule derives is a fault, and no input."""
        answers = {pattern.signature for pattern in self._output.patterns} if self._output else set()
        known = self._known | self._outline.optional | answers
        return _first_rules((each, rule) for rule in self._rules for each in rule.reads if each not in known)

    @property
    def constants(self) -> dict[str, Rule]:
        known = {*self._values, HORIZON, self._feed.horizon_constant}
        return _first_rules((name, rule) for rule in self._rules for name in sorted(rule.numbers - known))

    def gaps(self) -> list[Gap]:
        gaps = [*self._parts(), *self._inputs()]
        name = self._outline.listing.files[0].name
        if self._output is None:
            if not gaps:
                advice = "Name the output's pattern, such as at(Agent,Vertex,Time), or derive one in an adapter."
                gaps.append(Gap("output", "output", f"No atoms that give a plan were found. {EXPECTED} {advice}", name))
        elif self._output.kind == "order" and not (self._output.turns or self._output.times) and self._orders_events:
            text = "No atoms say who goes first at a vertex. Derive resolve(First,Second,Vertex) in an adapter."
            gaps.append(Gap("output", "resolve/3", text, name))
        return gaps

    @property
    def _orders_events(self) -> bool:
        return self._outline.differences or any(rule.statement.ast_type == ASTType.Edge for rule in self._rules)

    def _gap(self, kind: GapKind, name: str, text: str, where: Excerpt) -> Gap:
        return Gap(kind, name, text, where.file or self._outline.listing.files[0].name, where.line)

    def _parts(self) -> Iterator[Gap]:
        for heading, where in self._outline.idle_parts.items():
            example = heading._replace(parameters=(HORIZON,) * len(heading.parameters))
            advice = f"If it is to run, name it among the parts to ground: {example}."
            yield self._gap(
                "part", heading.name, f"Nothing grounds the part {heading} ({where.place}). {advice}", where
            )

    def _inputs(self) -> Iterator[Gap]:
        for predicate, rule in self.predicates.items():
            where = self._outline.excerpt(rule.statement)
            close = self.close_predicate(predicate)
            text = f"Nothing gives {spelled(predicate)} ({where.place})" + (
                f"; {spelled(close)} is close." if close else "."
            )
            yield self._gap("predicate", spelled(predicate), text, where)
        for name, rule in self.constants.items():
            where = self._outline.excerpt(rule.statement)
            close_constant = close_name(name, [*self._values, HORIZON])
            advice = f"; {close_constant} is close." if close_constant else f". Set it with #const {name} = VALUE."
            yield self._gap(
                "constant", name, f"Nothing gives the constant {name} ({where.place}) a value{advice}", where
            )
        calls = _first_rules((function, each) for each in self._rules for function in sorted(each.functions))
        for name, rule in calls.items():
            where = self._outline.excerpt(rule.statement)
            text = f"@{name} ({where.place}) needs a script, and none is run. Compute it by rules instead."
            yield self._gap("function", f"@{name}", text, where)

    def close_predicate(self, predicate: Signature) -> Signature | None:
        """One that may have been meant: spelled much the same, or else with an argument more or less."""
        name, arity = predicate
        known = self._known - {(SHOWN, 1)}
        if close := close_name(name, (other for other, its_arity in known if its_arity == arity)):
            return close, arity
        return next((other for other in ((name, arity + 1), (name, arity - 1)) if other in known), None)

    def switch_notes(self) -> Iterator[str]:
        """Such as for the paper's `m=fc`, when `m` has no value."""
        tests = ((name, value) for rule in self._feed.rules for name, value in rule.switches)
        unset: dict[str, list[str]] = {}
        for name, value in tests:
            if name not in self._values and value not in self._values:
                unset.setdefault(name, []).append(f"{name}={value}")
        for name, settings in unset.items():
            needed = " or ".join(dict.fromkeys(settings))
            yield f"The constant {name} has no value, so the rules that need {needed} are off."

    def adapter(self) -> str:
        """Comments, with a guess for each rule where the arguments' sorts allow one."""
        sorts = sorts_of(self._rules, self._output.patterns if self._output else (), asprilo=self._feed.asprilo)
        lines = [
            "% An adapter: rules that join your encoding to mapfviz.",
            "% It can read vertex(U), edge(U,V), agent(A),",
            "% start(A,U), goal(A,U) and horizon(H).",
            "% Finish each rule, and take away its %.",
        ]
        for (name, arity), rule in self.predicates.items():
            row = [sorts.get((name, arity, place)) for place in range(arity)]
            lines += [
                "",
                f"% {name}/{arity} is read in {self._outline.excerpt(rule.statement).place}.",
                f"% {_guess(name, row, rule)}",
            ]
        is_guessed = any(":- start(" in line for line in lines)
        if not (self._feed.asprilo or is_guessed or ("start", 2) in self._outline.readers):
            lines += ["", "% No rule reads start/2. Place the agents, as in", "% at(A,U,0) :- start(A,U)."]
        lines += [line for name in self.constants for line in ("", f"% #const {name} = ... .")]
        if self._output is None or (self._output.kind == "order" and not self._output.turns):
            own = ", ".join(map(spelled, sorted(self._outline.shown | self._outline.shown_terms))) or "your atoms"
            rules = ["resolve(A,B,U)"] if self._output else ["at(A,U,T)", "move(A,U,V,T)"]
            lines += ["", f"% The answer, from {own}. One rule is enough.", *(f"% {head} :- ... ." for head in rules)]
        return "\n".join(lines) + "\n"


def _guess(name: str, row: Sequence[str | None], reader: Rule) -> str:
    if None in row or not row:
        written = {
            place: term for (its, arity, place), term in reader.arguments[::-1] if (its, arity) == (name, len(row))
        }
        arguments = [
            term if term.isalnum() and term[0].isupper() else f"X{place + 1}" for place, term in sorted(written.items())
        ]
        return f"{name}({','.join(arguments)}) :- ... ." if row else f"{name}."
    if list(row) == ["number"]:
        return f"{name}(1..H) :- horizon(H)."
    variables = [_DOMAINS[sort or ""][0] + "'" * row[:place].count(sort) for place, sort in enumerate(row)]
    inputs = [
        f"{other}({','.join(variables)})" for other, sorts in SORTS.items() if sorts[: max(2, len(row))] == tuple(row)
    ]
    domains = ", ".join(_DOMAINS[sort or ""][1].format(variable) for sort, variable in zip(row, variables, strict=True))
    inputs.sort(key=lambda atom: -difflib.SequenceMatcher(None, name, atom).ratio())
    return f"{name}({','.join(variables)}) :- {inputs[0] if inputs else domains}."


def _first_rules(pairs: Iterable[tuple[Key, Rule]]) -> dict[Key, Rule]:
    first: dict[Key, Rule] = {}
    for key, rule in pairs:
        first.setdefault(key, rule)
    return first
