"""One versioned JSON document that holds all of a user's work."""

import json
from dataclasses import dataclass, field
from typing import Any

from mapfviz.formats.common.document import Node, parse_json
from mapfviz.formats.common.files import blaming
from mapfviz.formats.native.instance_json import instance_json, layout_json, read_problem
from mapfviz.formats.native.plan_json import read_visits
from mapfviz.input_file import InputFile
from mapfviz.model.errors import InputError
from mapfviz.model.plan import Plan
from mapfviz.model.problem import Problem
from mapfviz.model.semantics import Semantics
from mapfviz.solver.settings import Settings, UserEncoding

FORMAT = "mapfviz-workspace"
VERSION = 1
_WHOLE_SETTINGS = ("horizon", "waypoints", "models", "memory_limit")


@dataclass(frozen=True)
class Workspace:
    """`user_encoding` is the text in the editor, whether or not the settings choose it."""

    problem: Problem
    settings: Settings = field(default_factory=Settings)
    user_encoding: UserEncoding | None = None
    plan: Plan | None = None
    title: str = ""


def workspace_json(workspace: Workspace) -> dict[str, Any]:
    settings = workspace.settings
    visits = workspace.plan.visits if workspace.plan else {}
    plan = {"visits": {agent: [visit._asdict() for visit in stops] for agent, stops in visits.items()}}
    return {
        "format": FORMAT,
        "version": VERSION,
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
        },
        "user_encoding": _encoding_json(workspace.user_encoding),
        "plan": plan if workspace.plan else None,
    }


def _encoding_json(encoding: UserEncoding | str | None) -> object:
    """Never the path: it would tell where the author keeps files, and let the reader's copy `#include` them."""
    return {"name": encoding.name, "text": encoding.text} if isinstance(encoding, UserEncoding) else encoding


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
    return Workspace(
        read_problem(document["instance"], layout),
        read_settings(settings),
        _read_encoding(document["user_encoding"]) if document["user_encoding"].present else None,
        Plan(read_visits(document["plan"]["visits"])) if document["plan"].present else None,
        document["title"].text() if document["title"].present else "",
    )


def _read_encoding(node: Node) -> UserEncoding:
    return UserEncoding(node["text"].text(), node["name"].text())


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
    return Settings(plain=node["plain"].flag(), constants=constants, **values)
