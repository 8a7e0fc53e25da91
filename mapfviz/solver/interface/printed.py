"""Finds the plan among the atoms that clingo printed, in the forms that an encoding's output may have.

Of several readings, the documented one stands unless another leads every agent to its goal by legal moves.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, product

from mapfviz.model.errors import InputError
from mapfviz.model.problem import Agent, Problem
from mapfviz.model.semantics import SWAP
from mapfviz.model.terms import cell_of, integer_of, split_term
from mapfviz.solver.interface import conventions
from mapfviz.solver.interface.columns import AtomGroup, groups_of
from mapfviz.solver.interface.conventions import MOVE_NAMES, POSITION_NAMES, TURN_NAMES
from mapfviz.solver.interface.output import Output, Values, matches_of
from mapfviz.solver.interface.patterns import Pattern

_USUAL = (conventions.TIMED_MOVES, conventions.PATH_MOVES, conventions.POSITIONS)
_MOST_READINGS = 48  # of one predicate; only numbers that fit every role give more


def _time_of(values: Values) -> int:
    return next((integer_of(values[role]) or 0 for role in ("Leg", *conventions.MOVE_TIMES) if role in values), 0)


def trips(output: Output, atoms: Sequence[str]) -> tuple[Agent, ...]:
    """Where each agent begins and ends. There are none if the atoms do not say where a move begins."""
    stages: dict[str, dict[int, list[tuple[str, str]]]] = defaultdict(lambda: defaultdict(list))
    for values in matches_of(output.main, atoms):
        if source := values.get("From") or values.get("Vertex"):
            stages[values["Agent"]][_time_of(values)].append((source, values.get("To", source)))
    return tuple(
        Agent(name, _ends(steps[min(steps)])[0], _ends(steps[max(steps)])[1]) for name, steps in stages.items()
    )


def _ends(path: Sequence[tuple[str, str]]) -> tuple[str, str]:
    """The first and last vertex of a path whose edges come in any order."""
    sources, targets = (set(side) for side in zip(*path, strict=True))
    return min(sources - targets or sources), min(targets - sources or targets)


def output_among(answers: Sequence[Sequence[str]], problem: Problem) -> Output | None:
    """One reading for all the answers of a run, or None if no predicate reads as a plan."""
    groups = groups_of(dict.fromkeys(atom for atoms in answers for atom in atoms), problem)
    groups = [group for group in groups if group.name not in (*conventions.SORTS, conventions.ASPRILO[0])]
    routes = [group for group in groups if group.name not in ("dl", "waypoint", *TURN_NAMES)]
    if any(group.name == "leg_move" for group in groups):
        return Output.parse(conventions.LEGS)
    if any(map(_is_beyond_doubt, routes)):
        return Output.parse(conventions.TIMED_MOVES)
    for names in (MOVE_NAMES, POSITION_NAMES, ()):
        named = [group for group in routes if group.name in names or not names]
        for any_agents in (False, True) if problem.agents else (True,):
            readings = [it for group in named for it in islice(_readings(group, groups, any_agents), _MOST_READINGS)]
            if names and len(readings) == 1 and (not any_agents or readings[0].main.text in _USUAL):
                return readings[0]
            rated = [
                (rating, output)
                for output in readings
                if (rating := _rating(output, answers, problem, is_usual=bool(names), any_agents=any_agents))
            ]
            if rated:
                return min(rated, key=lambda pair: pair[0])[1]
        # Moves by the documented name are the plan even if they are nonsense, so that their faults are shown.
        if any(group.name == "move" and _is_documented_move(group) for group in named):
            return Output.parse(conventions.TIMED_MOVES)
    return None


def _is_beyond_doubt(group: AtomGroup) -> bool:
    """The usual case, which needs no other reading tried: the documented moves along edges that take one step."""
    agents, edges = {agent.name for agent in group.problem.agents}, group.problem.edges
    return (
        group.name == "move"
        and _is_documented_move(group)
        and all(
            agent in agents and edges.get((source, target)) == 1 and (integer_of(time) or 0) > 0
            for agent, source, target, time in group.rows
        )
    )


def _is_documented_move(group: AtomGroup) -> bool:
    def sort(term: str) -> tuple[bool, ...]:
        return cell_of(term) is None, integer_of(term) is None, term in conventions.DIRECTIONS

    return len(split_term(group.skeleton)[1]) == len(group.rows[0]) == 4 and any(
        source in group.problem.vertex_set and sort(source) == sort(target) and integer_of(time) is not None
        for _, source, target, time in group.rows
    )


def _readings(group: AtomGroup, groups: Sequence[AtomGroup], any_agents: bool) -> Iterator[Output]:
    """The likeliest first."""

    def patterns(form: conventions.Form, among: Sequence[AtomGroup]) -> list[Pattern | None]:
        return [pattern for each in among for pattern in each.patterns(form, any_agents=any_agents)] or [None]

    timed = [it for it in group.patterns(*conventions.TIMED_FORMS, any_agents=any_agents) if _is_plausible(it, group)]
    paths = [it for it in group.patterns(conventions.PATH_FORM, any_agents=any_agents) if _is_plausible(it, group)]
    if paths and group.name not in set(POSITION_NAMES) - {"path", "plan"}:
        others = [each for each in groups if each is not group and each.name != "dl"]
        turns = patterns(conventions.TURN_FORM, [each for each in others if each.name in TURN_NAMES] or others)
        if any(each.name == TURN_NAMES[0] for each in others):
            turns = [Pattern(conventions.TURNS)]
        times = patterns(conventions.TIMES_FORM, [each for each in groups if each.name == "dl"])
        if times == [None] and any(each.name == "dl" for each in groups):  # a pair of numbers looks like a cell
            times = [Pattern(conventions.TIMES)]
        for path, turn, time in product(paths, turns, times):
            yield Output(path, turn, time)
    yield from map(Output, sorted(timed, key=lambda it: ("Vertex" in it.roles) == (group.name in MOVE_NAMES)))


def _is_plausible(pattern: Pattern, group: AtomGroup) -> bool:
    """No move arrives at time 0, so a move at that time tells that times are departures. Positions begin then."""
    roles, text = pattern.roles, pattern.text
    if group.name == "move" and "From" in roles and 0 <= text.find("To") < text.find("From"):
        return False  # that would be a slip
    if roles.isdisjoint(conventions.MOVE_TIMES):
        return True
    has_zero = 0 in group.numbers_of(pattern, next(iter(roles.intersection(conventions.MOVE_TIMES))))
    if "Vertex" in roles:
        return has_zero and group.name != "move"
    if has_zero:
        return "Departure" in roles and not (group.name in POSITION_NAMES and roles == {"Agent", "To", "Departure"})
    return "Time" in roles or ("Arrival" in roles and group.problem.weighted)


def _rating(
    output: Output, answers: Sequence[Sequence[str]], problem: Problem, *, is_usual: bool, any_agents: bool
) -> tuple[bool, float, int] | None:
    """The less the better. None if an unusual predicate fits too badly to be taken for a plan."""
    atoms = next(atoms for atoms in answers if any(map(output.main.match, atoms)))
    if any_agents:
        agents, known = trips(output, atoms), problem
        if not agents:
            return None
        with suppress(InputError):
            problem = problem.with_agents(tuple(it._replace(goal=it.start) for it in agents))
        if problem is known:  # an agent begins in a wall, or two on one vertex
            return (True, len(atoms), 0) if is_usual else None
    solution = output.solution(problem, SWAP, atoms)
    kinds = [conflict.kind for conflict in solution.conflicts]
    broken = len(solution.defects) + kinds.count("illegal-move")
    missed = 0 if any_agents else kinds.count("goal")
    if not is_usual and (2 * broken > solution.plan.moves or not solution.plan.moves):
        return None
    is_documented = output.main.text in _USUAL
    # Who goes first can be told only by what it prevents.
    meetings = 0 if output.timed else kinds.count("vertex") + kinds.count("swap")
    return bool(broken or missed), (broken + missed) / (3 if is_documented else 1), meetings
