"""Finds the atoms in which an encoding answers, and what each of their arguments means.

The documented predicates come first, even if another would give better plans: a slip must not be read away.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product

from clingo.ast import ASTType

from mapfviz.model.semantics import SWAP
from mapfviz.model.terms import integer_of, split_term
from mapfviz.solver.interface import conventions
from mapfviz.solver.interface.conventions import MOVE_NAMES, POSITION_NAMES, TURN_NAMES
from mapfviz.solver.interface.outline import Outline
from mapfviz.solver.interface.output import Output
from mapfviz.solver.interface.patterns import Pattern
from mapfviz.solver.interface.sorts import sorts_of
from mapfviz.solver.interface.trial import AGENTS, JUNCTION, LEAST_HORIZON, Shape, TrialRun, shapes_of

_HORIZONS = range(LEAST_HORIZON, LEAST_HORIZON + 4)
_SAMPLES = {"agent": AGENTS[0], "vertex": JUNCTION.vertices[0], "number": "1"}
_STANDARD = (conventions.TIMED_MOVES, conventions.ASPRILO_MOVES)


def documented_output(outline: Outline) -> Output | None:
    """By the names alone. A predicate that is only read counts if none is derived."""
    for predicates in (outline.derivers.keys() | outline.shown_terms, outline.readers):
        for predicate, text in conventions.DOCUMENTED.items():
            if predicate in predicates:
                output = Output.parse(text)
                has_times = output.kind == "order" and outline.differences
                return replace(output, times=Pattern(conventions.TIMES)) if has_times else output
    return None


class Answers:
    """What the trial run shows of the output."""

    def __init__(self, trial: TrialRun) -> None:
        self._trial, self._outline = trial, trial.feed.outline
        self._has_horizon = trial.feed.horizon != "none"

    @cached_property
    def _run(self) -> tuple[int, list[list[str]]]:
        """The least horizon with models, in which the first and the last step are likely both in use."""
        for horizon in _HORIZONS if self._has_horizon else _HORIZONS[:1]:
            if models := self._trial.models(horizon):
                return horizon, models
        return LEAST_HORIZON, []

    @cached_property
    def _shapes(self) -> list[Shape]:
        given = self._trial.feed.given
        derived = self._outline.derivers.keys() | self._outline.shown_terms
        shapes = shapes_of(self._trial.atoms(self._run[0]))
        return [shape for shape in shapes if shape.signature in derived - given]

    def output(self) -> Output | None:
        documented = documented_output(self._outline)
        if documented and documented.kind == "legs":
            return documented
        is_order = self._outline.differences or ("resolve", 3) in self._outline.readers
        is_order |= any(rule.statement.ast_type == ASTType.Edge for rule in self._outline.rules)
        searches = [self._timed, self._ordered]
        if is_order and not self._has_horizon:
            searches = [self._in_legs, self._ordered, self._timed]
        elif is_order and documented and documented.kind == "order":
            searches.reverse()
        # With a slip, the documented moves may have no ground atom to judge by.
        if documented and not any(shape.signature == documented.main.signature for shape in self._shapes):
            if documented.timed or not self._has_horizon:
                return documented
            searches = [self._timed]
        return next(filter(None, (search() for search in searches)), documented) or self._from_rules()

    def _from_rules(self) -> Output | None:
        """A slip can keep a choice from being grounded at all. Its sorts still tell what it would have held."""
        asprilo = Pattern(conventions.ASPRILO_MOVES)
        if asprilo.signature in self._outline.derivers.keys() | self._outline.shown_terms:
            return Output(asprilo)
        rules = self._trial.feed.rules
        sorts = sorts_of(rules, asprilo=self._trial.feed.asprilo)
        chosen = sorted({head for rule in rules if rule.is_choice for head in rule.heads})
        for name, arity in chosen if self._has_horizon else ():
            terms = [_SAMPLES.get(sorts.get((name, arity, place), ""), "unknown") for place in range(arity)]
            (shape,) = shapes_of({f"{name}({','.join(terms)})": False})
            if "unknown" not in terms and (patterns := self._likeliest_first(shape)):
                return Output(patterns[0])
        return None

    def positions(self) -> Pattern | None:
        """The predicate that says where each agent is, which an encoding of moves keeps for itself."""
        found = [
            (shape.signature[0] not in POSITION_NAMES, not self._is_clean(Output(pattern)), pattern.text)
            for shape in self._shapes
            for pattern in shape.patterns(*conventions.TIMED_FORMS)
            if "Vertex" in pattern.roles and shape.signature not in self._outline.shown_terms
            if not self._only_restates_input(shape)
        ]
        is_unusual, is_faulty, text = min(found, default=(True, True, ""))
        return None if is_unusual and is_faulty else Pattern(text)

    def _only_restates_input(self, shape: Shape) -> bool:
        """Such as asprilo's position(R,C,0), in an encoding that keeps later positions under another name."""
        given = self._trial.feed.given
        return all(given.issuperset(rule.reads) for rule in self._outline.derivers[shape.signature])

    def legs(self, output: Output) -> range:
        numbers = {
            number
            for atom in self._trial.atoms(LEAST_HORIZON)
            if (values := output.main.match(atom)) and (number := integer_of(values["Leg"])) is not None
        }
        return range(min(numbers), max(numbers) + 1) if numbers else range(1, 3)

    def misses_the_starts(self, output: Output) -> bool:
        """Whether every model, read so, is wrong from time 0, as where time runs backwards or begins at 1."""

        def begins_wrongly(atoms: list[str]) -> bool:
            solution = output.solution(self._trial.problem, SWAP, atoms)
            jumps = (it for it in solution.conflicts if it.kind == "illegal-move")
            return 0 in [*(it.time for it in solution.defects), *(it.time for it in jumps)]

        models = self._run[1]
        return output.timed and bool(models) and all(map(begins_wrongly, models))

    def _is_clean(self, output: Output) -> bool:
        """Whether each model, read so, moves the agents along edges to the goals in time."""
        horizon, models = self._run
        problem = self._trial.problem
        for atoms in models:
            solution = output.solution(problem, SWAP, atoms)
            ends = {visits[-1].vertex for visits in solution.plan.visits.values()}
            faults = {"illegal-move"} if output.timed else {"illegal-move", "vertex", "swap"}
            if solution.defects or any(conflict.kind in faults for conflict in solution.conflicts):
                return False
            if ends != {agent.goal for agent in problem.agents}:
                return False
            if output.timed and self._has_horizon and solution.plan.makespan > horizon:
                return False
        return bool(models)

    def _timed(self) -> Output | None:
        ranked = []
        for shape in self._shapes:
            patterns = self._likeliest_first(shape)
            is_standard = any(pattern.text in _STANDARD for pattern in patterns)
            if not patterns or not (shape.is_open or is_standard):
                continue
            clean = next((pattern for pattern in patterns if self._is_clean(Output(pattern))), None)
            is_usual = shape.signature[0] in (*MOVE_NAMES, *POSITION_NAMES)
            is_shown = shape.signature in self._outline.shown | self._outline.shown_terms
            is_chosen = any(rule.is_choice for rule in self._outline.derivers.get(shape.signature, ()))
            if clean or is_usual or is_shown or is_chosen:
                rank = (is_standard, is_shown and is_usual, is_chosen and is_usual, bool(clean), is_shown, is_chosen)
                ranked.append((rank, is_usual, (clean or patterns[0]).text))
        return Output(Pattern(max(ranked)[-1])) if ranked else None

    def _likeliest_first(self, shape: Shape) -> list[Pattern]:
        patterns = shape.patterns(*conventions.TIMED_FORMS)
        if not patterns:
            return []
        horizon, models = self._run
        name, times = shape.signature[0], shape.numbers
        used = [
            it
            for it in shapes_of(dict.fromkeys((a for atoms in models for a in atoms), True))
            if it.skeleton == shape.skeleton
        ]
        in_use = {row[shape.columns[-1][1][0]] for it in used for row in it.rows}
        # No move arrives at time 0. Without a model, one that could may be just the slip.
        departs = 0 in in_use if in_use else 0 in times and (max(times) < horizon or shape.signature != ("move", 4))
        arguments = (pair for rule in self._outline.derivers.get(shape.signature, ()) for pair in rule.arguments)
        has_start = any(slot[:2] == shape.signature and term == "0" for slot, term in arguments)
        stands = name in POSITION_NAMES or (name not in MOVE_NAMES and (has_start or {0, horizon} <= times))
        return sorted(
            (pattern for pattern in patterns if "Arrival" not in pattern.roles or self._outline.reads_durations),
            key=lambda pattern: (
                ("Vertex" in pattern.roles) != stands,
                self._is_against_edges(pattern),
                ("Departure" in pattern.roles) != departs,
            ),
        )

    def _is_against_edges(self, pattern: Pattern) -> bool:
        """Whether a rule gives it for an edge from To to From. In the documented moves, that would be a slip."""
        roles = split_term(pattern.text)[1]
        if pattern.signature[0] == "move" or not {"From", "To"} <= set(roles):
            return False
        for rule in self._outline.derivers.get(pattern.signature, ()):
            terms = dict(rule.arguments[::-1])
            ends = [terms[*pattern.signature, roles.index(role)] for role in ("To", "From")]
            if any(ends == [terms.get(("edge", arity, place)) for place in (0, 1)] for arity in (2, 3)):
                return True
        return False

    def _is_against_starts(self, pattern: Pattern) -> bool:
        """Whether a rule makes an agent second at its own start. In the documented turns, that would be a slip."""
        roles = split_term(pattern.text)[1]
        if pattern.signature[0] == TURN_NAMES[0] or "Second" not in roles:
            return False
        rules = (dict(rule.arguments[::-1]) for rule in self._outline.derivers.get(pattern.signature, ()))
        return any(terms.get(("start", 2, 0)) == terms[*pattern.signature, roles.index("Second")] for terms in rules)

    def _open_patterns(self, form: conventions.Form, names: Sequence[str]) -> Iterator[Pattern]:
        def rank(shape: Shape) -> tuple[int, bool]:
            name = shape.signature[0]
            return names.index(name) if name in names else len(names), shape.signature not in self._outline.shown

        shapes = sorted((shape for shape in self._shapes if shape.is_open and shape.patterns(form)), key=rank)
        for shape in shapes[:1] if shapes and shapes[0].signature[0] == names[0] else shapes:
            yield from sorted(
                shape.patterns(form), key=lambda it: self._is_against_edges(it) or self._is_against_starts(it)
            )

    def _ordered(self) -> Output | None:
        turns: list[Pattern | None] = [*self._open_patterns(conventions.TURN_FORM, TURN_NAMES)]
        if ("resolve", 3) in self._outline.readers.keys() | self._outline.derivers.keys():
            turns = [it for it in turns if it and it.signature == ("resolve", 3)] or [Pattern(conventions.TURNS)]
        values = shapes_of({atom: True for atoms in self._run[1] for atom in atoms if atom.startswith("dl(")})
        times: list[Pattern | None] = [
            pattern for shape in values for pattern in shape.patterns(conventions.TIMES_FORM)
        ]
        if self._outline.differences and (not values or Pattern(conventions.TIMES) in times):
            times = [Pattern(conventions.TIMES)]
        routes = self._open_patterns(conventions.PATH_FORM, MOVE_NAMES)
        readings = [Output(*each) for each in product(routes, turns or [None], times or [None])]
        # Given the times, a plan is right whichever way round the turns are read.
        return self._best(sorted(readings, key=lambda output: not self._is_clean(replace(output, times=None))))

    def _in_legs(self) -> Output | None:
        routes = self._open_patterns(conventions.LEG_FORM, MOVE_NAMES)
        turns = self._open_patterns(conventions.LEG_TURN_FORM, TURN_NAMES)
        outputs = [Output(*each) for each in product(routes, turns)]
        return self._best([replace(output, first_leg=self.legs(output).start) for output in outputs])

    def _best(self, outputs: Sequence[Output]) -> Output | None:
        return next(filter(self._is_clean, outputs), outputs[0] if outputs else None)
