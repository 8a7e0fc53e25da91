"""The one way in: any files, in any order, become a problem with its checked plans."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import TYPE_CHECKING

from mapfviz.formats.asp.printed_model import PrintedModel
from mapfviz.formats.common import directions
from mapfviz.formats.common.drafts import Draft, Timetable
from mapfviz.formats.common.files import blaming
from mapfviz.formats.common.grids import transposed
from mapfviz.formats.common.read_options import GOAL_RULES, Choices, ReadOptions
from mapfviz.formats.contents import Contents, Found, Part, Team
from mapfviz.input_file import InputFile
from mapfviz.model.errors import InputError
from mapfviz.model.limits import MAX_AGENTS, MAX_TIME
from mapfviz.model.problem import Agent, Problem
from mapfviz.model.semantics import SWAP, Semantics
from mapfviz.solver.result import Solution
from mapfviz.solver.settings import UserEncoding

if TYPE_CHECKING:
    from mapfviz.formats.native.workspace import Workspace

__all__ = ["GOAL_RULES", "Choices", "InputFile", "Opened", "ReadOptions", "read"]

_NO_OPTIONS = ReadOptions()


@dataclass(frozen=True)
class Opened:
    """`notes` are plain sentences on what was assumed. `workspace` and `encoding` are there if a file held one.

    `title` names the instance after its file, and is empty if the files held none and `onto` served.
    """

    problem: Problem
    solutions: tuple[Solution, ...]
    workspace: "Workspace | None"
    encoding: UserEncoding | None
    notes: tuple[str, ...]
    choices: Choices
    title: str


def read(
    files: Sequence[InputFile],
    options: ReadOptions = _NO_OPTIONS,
    *,
    onto: Problem | None = None,
    conflicts: Semantics = SWAP,
) -> Opened:
    """Plans, agents or an encoding that come without a map go `onto` that problem.

    Plans are checked under `conflicts`, except that the plan in a workspace is checked under its own setting.
    """
    contents = Contents.of(files, options)
    saved = _only(contents.workspaces, "a workspace")
    encoding = _only(contents.encodings, "an encoding")
    graph = _only(contents.graphs, "a map")
    base = graph.part if graph else onto
    if base is None:
        raise _no_map(contents)
    team = _only(contents.teams, "agents") or _implied_team(contents, base)
    problem, choices = _with_agents(base, team, contents)
    if graph:
        _note_other_map(graph.source, team, contents.notes)
        if directions.has_one_way_edges(problem):
            problem, choices = _with_directions(problem, choices, contents)
    if (extras := contents.extras) and (extras.facts or extras.constants or contents.encodings):
        # asprilo's facts state the robots too, so they hold only if all were taken as they stand.
        is_whole = len(problem.agents) == len(team.part.agents) and not options.swap_xy
        is_true = is_whole or not any(fact.startswith("init(") for fact in extras.facts)
        problem = replace(problem, extras=extras._replace(fingerprint=problem.fingerprint if is_true else ""))
    solutions = []
    for draft in contents.drafts:
        own_plan = saved is not None and draft.source == saved.source
        semantics = saved.part.settings.conflicts if saved and own_plan else conflicts
        solutions.append(_checked(draft, problem, semantics, contents.notes))
    workspace = replace(saved.part, problem=problem) if saved else None
    title = PurePath(graph.source.split(", ")[0]).stem if graph else ""
    return Opened(
        problem,
        tuple(solutions),
        workspace,
        encoding.part if encoding else None,
        tuple(dict.fromkeys(contents.notes)),
        choices,
        (workspace.title if workspace else "") or title,
    )


def _only(found: Sequence[Found[Part]], what: str) -> Found[Part] | None:
    if len(found) > 1:
        raise InputError(f"Both {found[0].source} and {found[1].source} hold {what}. Open one instance at a time.")
    return found[0] if found else None


def _no_map(contents: Contents) -> InputError:
    if contents.teams:
        team = contents.teams[0]
        wanted = f"its map, {team.part.map_name}" if team.part.map_name else "their vertices and edges"
        return InputError(f"The file holds only agents. Open it together with {wanted}.", team.source)
    if contents.drafts:
        return InputError("The file holds only a plan. Open it together with its map.", contents.drafts[0].source)
    if contents.encodings:
        return InputError("The file holds an encoding and no instance.", contents.encodings[0].source)
    return InputError("There is no instance to open.")


def _implied_team(contents: Contents, base: Problem) -> Found[Team]:
    """The agents when no file lists any: those of the current problem, or else those of the plan."""
    if base.agents or not contents.drafts:
        # Agents named as a scenario's rows may be more than a plan for its first few covers.
        from_scenario = all(agent.name == str(index) for index, agent in enumerate(base.agents))
        return Found("", Team(base.agents, is_scenario=from_scenario and _planned_agents(contents) is not None))
    draft = contents.drafts[0]
    with blaming(draft.source):
        agents = draft.part.agents()
    contents.notes.append(f"The agents, with their starts and goals, were taken from the plan in {draft.source}.")
    return Found(draft.source, Team(agents))


def _planned_agents(contents: Contents) -> int | None:
    """How many of a scenario's first rows the plan is for."""
    for draft in contents.drafts[:1]:
        if isinstance(draft.part, Timetable) and (draft.part.numbered or contents.teams):
            numbers = [int(name) for name in draft.part.visits if name.isascii() and name.isdigit()]
            return max(numbers) + 1 if numbers else len(draft.part.visits)
        if contents.teams and isinstance(draft.part, PrintedModel):
            numbers = [int(name) for name, _, _ in draft.part.agents() if name.isascii() and name.isdigit()]
            return max(numbers) + 1 if numbers else None
    return None


def _with_agents(base: Problem, team: Found[Team], contents: Contents) -> tuple[Problem, Choices]:
    stock, count = team.part.agents, contents.options.agents
    if count is not None and count > len(stock):
        raise InputError(f"{count:,} agents were asked for, but there are only {len(stock):,}.", team.source or None)
    if count is None and team.part.is_scenario:
        count = _planned_agents(contents) or contents.options.default_agents
        if count is not None and count < len(stock):
            contents.notes.append(f"The first {count:,} of the {len(stock):,} agents were taken.")
    agents = _transposed(stock[:count]) if contents.options.swap_xy else stock[:count]
    choices = replace(team.part.choices, available_agents=len(stock))
    try:
        return (base if agents == base.agents else replace(base, agents=agents)), choices
    except InputError as error:
        if (
            team.part.axes_open
            and not contents.options.swap_xy
            and _usable_prefix(_transposed(agents), base) == len(agents)
        ):
            contents.notes.append(f"{error.cause} They were read swapped.")
            return replace(base, agents=_transposed(agents)), replace(choices, swap_guessed=True)
        usable = _usable_prefix(agents, base)
        hint = f" Take only the first agents: up to {usable:,} fit." if team.part.is_scenario and usable else ""
        raise InputError(error.cause + hint, team.source or None) from None


def _transposed(agents: Sequence[Agent]) -> tuple[Agent, ...]:
    return tuple(Agent(name, transposed(start), transposed(goal)) for name, start, goal in agents)


def _usable_prefix(agents: Sequence[Agent], graph: Problem) -> int:
    starts: set[str] = set()
    goals: set[str] = set()
    for _, start, goal in agents[:MAX_AGENTS]:
        if start in starts or goal in goals or not {start, goal} <= graph.vertex_set:
            break
        starts.add(start)
        goals.add(goal)
    return len(starts)


def _note_other_map(map_source: str, team: Found[Team], notes: list[str]) -> None:
    wanted = team.part.map_name
    if wanted and team.source != map_source and PurePath(wanted).stem.lower() != PurePath(map_source).stem.lower():
        notes.append(f"{team.source} was made for the map {wanted}, but is opened with {map_source}.")


def _with_directions(problem: Problem, choices: Choices, contents: Contents) -> tuple[Problem, Choices]:
    if contents.options.two_way:
        return directions.two_way(problem), replace(choices, one_way=True)
    if agent := directions.agent_helped_by_two_way(problem):
        contents.notes.append(
            f"Edges are directed, so agent {agent.name} cannot reach its goal {agent.goal}. "
            "It could if they were read as two-way."
        )
    return problem, replace(choices, one_way=True, suggest_two_way=agent is not None)


def _checked(draft: Found[Draft], problem: Problem, semantics: Semantics, notes: list[str]) -> Solution:
    with blaming(draft.source):
        solution = draft.part.solution(problem, semantics, notes)
        for agent, visits in solution.plan.visits.items():
            for time in (time for visit in visits for time in (visit.arrive, visit.depart or 0)):
                if not 0 <= time <= MAX_TIME:
                    raise InputError(f"Agent {agent} has the time {time}; times run from 0 to the limit of 32 bits.")
    return solution
