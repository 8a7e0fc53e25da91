"""From the atoms that an encoding answers with to a plan, and back."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Literal

from mapfviz.model.checker import check
from mapfviz.model.errors import InputError
from mapfviz.model.order import order_of
from mapfviz.model.plan import Plan, Visit, visits_of
from mapfviz.model.problem import Problem
from mapfviz.model.semantics import Semantics
from mapfviz.model.terms import cell_name, cell_of, integer_of, split_term
from mapfviz.solver.asp.decoding import decode
from mapfviz.solver.asp.lexer import printed_atoms
from mapfviz.solver.interface import conventions
from mapfviz.solver.interface.patterns import Pattern
from mapfviz.solver.result import Defect, Solution

Kind = Literal["moves", "positions", "order", "legs"]
Values = Mapping[str, str]
_USUAL_ORDER = [Pattern(text) for text in (conventions.PATH_MOVES, conventions.TURNS, conventions.TIMES)]
_USUAL_LEGS = [Pattern(text) for text in conventions.LEGS.split(", ")]


def _fits(pattern: Pattern, *forms: conventions.Form) -> bool:
    return any(pattern.roles == set(roles) for form in forms for roles in form.roles)


@dataclass(frozen=True)
class Output:
    """`main` gives the routes. An order has `turns` or clingo-dl's `times` too, and legs may have their `stops`."""

    main: Pattern
    turns: Pattern | None = None
    times: Pattern | None = None
    stops: Pattern | None = None
    first_leg: int = 1

    @classmethod
    def parse(cls, text: str) -> "Output":
        """From patterns with commas between them, that of the routes first."""
        main, *others = map(Pattern, split_term(f"({''.join(printed_atoms(text))})")[1] or [text])
        if not _fits(main, *conventions.TIMED_FORMS, conventions.PATH_FORM, conventions.LEG_FORM):
            raise InputError(
                f"{main.text} does not give a plan. It needs Agent, and then Vertex and Time for positions; or To "
                "or Step, with Time, Departure or Arrival, for moves; or From and To for paths."
            )
        output = cls(main)
        for other in others:
            if not output.timed and other.signature == ("dl", 2) and _fits(other, conventions.TIMES_FORM):
                output = replace(output, times=other)
            elif output.kind == "legs" and _fits(other, conventions.STOP_FORM):
                output = replace(output, stops=other)
            elif not output.timed and other.roles == {"First", "Second", "Vertex"} | (main.roles & {"Leg"}):
                output = replace(output, turns=other)
            else:
                raise InputError(f"{other.text} does not go with {main.text}. Paths may have {conventions.TURNS}.")
        return output

    def __str__(self) -> str:
        return ", ".join(pattern.text for pattern in (*self.patterns, self.times) if pattern)

    @property
    def patterns(self) -> list[Pattern]:
        """Those of atoms."""
        return [pattern for pattern in (self.main, self.turns, self.stops) if pattern]

    @property
    def kind(self) -> Kind:
        roles = self.main.roles
        if "Leg" in roles:
            return "legs"
        return "positions" if "Vertex" in roles else "order" if roles.isdisjoint(conventions.MOVE_TIMES) else "moves"

    @property
    def timed(self) -> bool:
        return self.kind in ("moves", "positions")

    def solution(self, problem: Problem, semantics: Semantics, atoms: Iterable[str]) -> Solution:
        """The checked plan. clingo-dl's values come among the atoms, as `dl/2`."""
        atoms = tuple(atoms)
        routes = matches_of(self.main, atoms)
        if self.kind == "positions":
            plan, defects = _walks(problem, routes)
            return Solution(plan, check(problem, plan, semantics), atoms=atoms, defects=tuple(defects))
        usual = _timed_moves(problem, routes) if self.timed else self._order_atoms(routes, atoms)
        solution = decode(problem, semantics, usual)
        # The format is known, so a model without moves is a plan in which all stay put.
        return replace(solution, atoms=atoms, defects=tuple(it for it in solution.defects if it.kind != "no-plan"))

    def _order_atoms(self, routes: list[Values], atoms: tuple[str, ...]) -> Iterator[str]:
        usual = _USUAL_LEGS if self.kind == "legs" else _USUAL_ORDER
        third = self.stops if self.kind == "legs" else self.times
        for pattern, matches in zip(
            usual, (routes, matches_of(self.turns, atoms), matches_of(third, atoms)), strict=True
        ):
            for values in matches:
                leg = (integer_of(values.get("Leg", "")) or 0) - self.first_leg + 1
                yield pattern.fill(**{**values, "Leg": leg})

    def route_atoms(self, solution: Solution, horizon: int | None) -> frozenset[str]:
        """The atoms of `main` that a model with this plan has. It may have some for waits too."""
        plan = solution.plan
        if self.kind == "positions":
            return position_atoms(self.main, plan, horizon or 0)
        return frozenset(
            self.main.fill(**_move_roles(agent, here, there), Leg=self._leg(solution, agent, step + 1))
            for agent, visits in plan.visits.items()
            for step, (here, there) in enumerate(pairwise(visits))
        )

    def _leg(self, solution: Solution, agent: str, step: int) -> int:
        """The leg in which the agent makes its move into this visit."""
        return self.first_leg + sum(stop < step for stop in solution.waypoints.get(agent, ()))

    def turn_atoms(self, solution: Solution, *, reverse: bool = False) -> frozenset[str]:
        """Who goes first, for every pair at every vertex; or else the opposite. Legs order only their own visits."""
        atoms = set()
        for turn in order_of(solution.plan, every_pair=True).turns if self.turns else ():
            legs = {self._leg(solution, event.agent, event.step) for event in turn}
            first, second = turn[::-1] if reverse else turn
            if self.turns and (self.kind == "order" or len(legs) == 1):
                atoms.add(self.turns.fill(First=first.agent, Second=second.agent, Vertex=first.vertex, Leg=min(legs)))
        return frozenset(atoms)

    def contradicts(self, atom: str, plan: Plan, horizon: int | None) -> bool:
        """Whether an atom that is none of the plan's `route_atoms` must be false. A wait need not be."""
        if (values := self.main.match(atom)) is None:
            return False
        if self.kind == "positions":
            return (integer_of(values["Time"]) or 0) <= (horizon or 0)
        if "Step" in values:
            return values["Step"] != "(0,0)"
        if "From" in values:
            return values["From"] != values["To"]
        depart = _departure(values, 1) or 0
        return not any(
            vertex == values["To"] and arrive <= depart and (leave is None or depart < leave)
            for vertex, arrive, leave in plan.visits.get(values["Agent"], ())
        )


def position_atoms(pattern: Pattern, plan: Plan, horizon: int) -> frozenset[str]:
    return frozenset(
        pattern.fill(Agent=agent, Vertex=vertex, Time=time)
        for agent, visits in plan.visits.items()
        for vertex, arrive, depart in visits
        for time in range(arrive, (horizon if depart is None else depart) + 1)
    )


def matches_of(pattern: Pattern | None, atoms: Iterable[str]) -> list[Values]:
    return [values for atom in atoms if (values := pattern.match(atom))] if pattern else []


def _move_roles(agent: str, here: Visit, there: Visit) -> dict[str, object]:
    depart, (x, y), (next_x, next_y) = here.depart or 0, cell_of(here.vertex) or (0, 0), cell_of(there.vertex) or (0, 0)
    places = {"From": here.vertex, "To": there.vertex, "Step": cell_name(next_x - x, next_y - y)}
    return {"Agent": agent, **places, "Time": depart + 1, "Departure": depart, "Arrival": there.arrive}


def _departure(move: Values, duration: int) -> int | None:
    role = next(role for role in conventions.MOVE_TIMES if role in move)
    time = integer_of(move[role])
    return None if time is None else time - {"Time": 1, "Departure": 0, "Arrival": duration}[role]


def _target(move: Values, source: str) -> str:
    cell, step = cell_of(source), cell_of(move.get("Step", ""))
    return cell_name(cell[0] + step[0], cell[1] + step[1]) if cell and step else move.get("To") or move["Step"]


def _timed_moves(problem: Problem, moves: list[Values]) -> Iterator[str]:
    """As `move/4`. A move that does not say where it begins does so where the agent is."""
    places = {name: start for name, start, _ in problem.agents}
    timed = [(time, move) for move in moves if (time := _departure(move, 1)) is not None]
    for _, at_once in groupby(sorted(timed, key=lambda pair: pair[0]), key=lambda pair: pair[0]):
        before = dict(places)
        for _, move in at_once:
            agent = move["Agent"]
            source = move.get("From") or before.get(agent, agent)
            places[agent] = target = _target(move, source)
            if "From" in move or target != source:
                depart = _departure(move, problem.edges.get((source, target), 1)) or 0
                yield f"move({agent},{source},{target},{depart + 1})"


def _walks(problem: Problem, positions: list[Values]) -> tuple[Plan, list[Defect]]:
    """After its last position an agent stays where it is."""
    seen: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for values in positions:
        if (time := integer_of(values["Time"])) is not None and time >= 0:
            seen[values["Agent"]][time].append(values["Vertex"])
    visits, defects = {}, []
    for name, start, _ in problem.agents:
        sightings: list[tuple[int, str]] = []
        seen[name].setdefault(0, [])
        for time, vertices in sorted(seen[name].items()):
            then, before = sightings[-1] if sightings else (-1, start)
            vertex = min(vertices, key=lambda vertex: (vertex == before, vertex), default=start)
            if len(vertices) > 1:
                message = f"Agent {name} is in two places at time {time}: {' and '.join(sorted(vertices))}."
                defects.append(Defect("two-places", message, (name,), tuple(vertices), time))
            elif not vertices or time - then > problem.edges.get((before, vertex), 1):
                message = f"Agent {name} is nowhere at time {then + 1}."
                defects.append(Defect("nowhere", message, (name,), (before,), then + 1))
            sightings.append((time, vertex))
        visits[name] = visits_of(sightings)
    return Plan(visits), defects
