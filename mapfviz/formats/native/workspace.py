"""One versioned JSON document that holds all of a user's work."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import PurePath
from typing import Any

from mapfviz.formats.common.document import Node, parse_json, require_shallow
from mapfviz.formats.common.files import blaming, excerpt
from mapfviz.formats.native.instance_json import instance_json, layout_json, read_problem
from mapfviz.formats.native.plan_json import read_visits
from mapfviz.input_file import InputFile
from mapfviz.model.errors import InputError
from mapfviz.model.plan import Plan
from mapfviz.model.problem import Assignment, Extras, Problem
from mapfviz.model.semantics import Semantics
from mapfviz.model.terms import is_name, to_name
from mapfviz.solver.settings import Corrections, Settings, Source, UserEncoding

FORMAT = "mapfviz-workspace"
VERSION = 2
_WHOLE_SETTINGS = ("horizon", "waypoints", "models", "memory_limit")


@dataclass(frozen=True)
class Workspace:
    """`user_encoding` is the text in the editor, whether or not the settings choose it.

    `plan_goals` are those of the plan's goals that are not the problem's, as where goals are anonymous.
    """

    problem: Problem
    settings: Settings = field(default_factory=Settings)
    user_encoding: UserEncoding | None = None
    plan: Plan | None = None
    title: str = ""
    plan_goals: Mapping[str, str] = field(default_factory=dict)

    def holding(self, plan: Plan | None, solved: Problem) -> "Workspace":
        """With a plan for the problem `solved`, which differs from the workspace's in its goals at most."""
        own = set(self.problem.agents)
        goals = {agent.name: agent.goal for agent in solved.agents if plan and agent not in own}
        return replace(self, plan=plan, plan_goals=goals)


def workspace_json(workspace: Workspace) -> dict[str, Any]:
    settings = workspace.settings
    visits = workspace.plan.visits if workspace.plan else {}
    plan = {"visits": {agent: [visit._asdict() for visit in stops] for agent, stops in visits.items()}}
    goals = {"goals": dict(workspace.plan_goals)} if workspace.plan and workspace.plan_goals else {}
    extras = workspace.problem.extras
    encodings = [each for each in (settings.encoding, workspace.user_encoding) if isinstance(each, UserEncoding)]
    is_plain = not (extras or goals or settings.assumptions) and all(
        not each.others and each.corrections == Corrections() for each in encodings
    )
    return {
        "format": FORMAT,
        "version": 1 if is_plain else VERSION,  # the least that holds it, so that older releases open what they can
        "title": workspace.title,
        "instance": instance_json(workspace.problem),
        "layout": layout_json(workspace.problem),
        "settings": {
            "encoding": _encoding_json(settings.encoding),
            "conflicts": str(settings.conflicts),
            "objective": settings.objective,
            "plain": settings.plain,
            "constants": dict(settings.constants),
            "time_limit": settings.time_limit,
            **{key: getattr(settings, key) for key in _WHOLE_SETTINGS},
            **({"assumptions": list(settings.assumptions)} if settings.assumptions else {}),
        },
        "user_encoding": _encoding_json(workspace.user_encoding),
        "plan": {**plan, **goals} if workspace.plan else None,
        **({"extras": _extras_json(extras)} if extras else {}),
    }


def _extras_json(extras: Extras) -> dict[str, Any]:
    files = [PurePath(name).name for name in extras.files]
    document = {"facts": extras.facts, "constants": dict(extras.constants), "files": files}
    assignment = {"assignment": extras.assignment._asdict()} if extras.assignment else {}
    return {**document, "fingerprint": extras.fingerprint, **assignment}


def _encoding_json(encoding: UserEncoding | str | None) -> object:
    """Never the path: it would tell where the author keeps files, and let the reader's copy `#include` them."""
    if not isinstance(encoding, UserEncoding):
        return encoding
    document: dict[str, object] = {"name": encoding.name, "text": encoding.text}
    if encoding.others:
        document["others"] = [{"name": file.name, "text": file.text} for file in encoding.others]
    if encoding.corrections != Corrections():
        document["interface"] = asdict(encoding.corrections)
    return document


def dump_workspace(workspace: Workspace) -> str:
    """A line for each section."""
    sections = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in workspace_json(workspace).items())
    return "{\n" + ",\n".join(sections) + "\n}\n"


def load_workspace(content: str | bytes, source: str = "workspace") -> Workspace:
    text = content if isinstance(content, str) else InputFile(source, content).text()
    with blaming(source):
        return read_workspace(parse_json(text))


def require_version(version: int, newest: int, what: str) -> None:
    if version > newest:
        raise InputError(
            f"This {what} has version {version}, from a newer mapfviz. This one reads up to version {newest}: "
            "update it to open the work."
        )
    if version < 1:
        raise InputError(f"A {what} cannot have version {version}.")


def read_workspace(document: Node) -> Workspace:
    if document["format"].value != FORMAT:
        raise InputError(f'This is not a workspace: it lacks "format": "{FORMAT}".')
    require_version(document["version"].integer(), VERSION, "workspace")
    layout, settings = (Node(document[key].value or {}, key) for key in ("layout", "settings"))
    problem = read_problem(document["instance"], layout)
    return Workspace(
        replace(problem, extras=_read_extras(document["extras"])) if document["extras"].present else problem,
        read_settings(settings),
        _read_encoding(document["user_encoding"]) if document["user_encoding"].present else None,
        Plan(read_visits(document["plan"]["visits"])) if document["plan"].present else None,
        document["title"].text() if document["title"].present else "",
        _read_plan_goals(document["plan"]["goals"], problem) if document["plan"].present else {},
    )


def _read_goals(node: Node) -> dict[str, str]:
    return {to_name(agent): goal.name() for agent, goal in node.entries()}


def _read_plan_goals(node: Node, problem: Problem) -> dict[str, str]:
    problem.with_goals(goals := _read_goals(node))  # refuses a goal that is no vertex
    return goals


def _read_encoding(node: Node) -> UserEncoding:
    others = tuple(Source(file["name"].text(), file["text"].text()) for file in node["others"].elements())
    said = Node(node["interface"].value or {}, node["interface"].path)
    parts = {key: said[key].text() for key in ("input", "horizon", "output", "parts") if said[key].present}
    corrections = Corrections(**parts, strict=said["strict"].flag())
    return UserEncoding(node["text"].text(), node["name"].text(), None, others, corrections)


def _read_extras(node: Node) -> Extras:
    """They go into a program as they stand, so each must be a term and nothing more."""
    facts = tuple(fact.text() for fact in node["facts"].elements())
    constants = {name: value.text() for name, value in node["constants"].entries()}
    for term in (*facts, *constants, *constants.values()):
        require_shallow(term)
        if not is_name(term):
            raise InputError(f"{excerpt(term)} in {node.path} is not a term as clingo prints it.")
    files, given = tuple(name.text() for name in node["files"].elements()), node["assignment"]
    if not given.present:
        return Extras(facts, constants, files, node["fingerprint"].text())
    assignment = Assignment(given["words"].text(), _read_goals(given["goals"]), given["chosen"].flag())
    return Extras(facts, constants, files, node["fingerprint"].text(), assignment)


def read_settings(node: Node) -> Settings:
    """A setting that is left out has its default."""
    values: dict[str, Any] = {key: node[key].integer() for key in _WHOLE_SETTINGS if node[key].present}
    if (encoding := node["encoding"]).present:
        values["encoding"] = _read_encoding(encoding) if isinstance(encoding.value, dict) else encoding.text()
    if node["conflicts"].present:
        values["conflicts"] = Semantics.parse(node["conflicts"].text())
    if node["objective"].present:
        values["objective"] = node["objective"].text()
    if node["time_limit"].present:
        values["time_limit"] = node["time_limit"].number()
    constants = {name: value.text() for name, value in node["constants"].entries()}
    values["assumptions"] = pins = tuple(pin.text() for pin in node["assumptions"].elements())
    for pin in pins:
        require_shallow(pin)
    return Settings(plain=node["plain"].flag(), constants=constants, **values)
