"""The one way out: an instance or a plan in a chosen format, with what that format loses."""

import json
from collections.abc import Callable
from pathlib import Path

from mapfviz.formats.asp import paper_facts
from mapfviz.formats.common.files import OutputFile, Written
from mapfviz.formats.external import asprilo, asprilo_plans, class_project, lacam, movingai, robot_yaml
from mapfviz.formats.native.result_json import solution_json
from mapfviz.formats.native.workspace import Workspace, dump_workspace
from mapfviz.model.errors import InputError
from mapfviz.model.plan import Plan
from mapfviz.model.problem import Problem
from mapfviz.solver.result import Solution

__all__ = ["FORMAT_LABELS", "INSTANCE_FORMATS", "PLAN_FORMATS", "OutputFile", "Written", "write_instance", "write_plan"]


def _write_workspace(problem: Problem, stem: str) -> Written:
    return Written((OutputFile(f"{stem}.json", dump_workspace(Workspace(problem))),))


_INSTANCE_WRITERS: dict[str, Callable[[Problem, str], Written]] = {
    "lp": paper_facts.write_instance,
    "movingai": movingai.write_instance,
    "asprilo": asprilo.write_instance,
    "class-project": class_project.write_instance,
    "yaml": robot_yaml.write_instance,
    "json": _write_workspace,
}
_PLAN_WRITERS: dict[str, Callable[[Problem, Plan, str], Written]] = {
    "lp": paper_facts.write_plan,
    "asprilo": asprilo_plans.write_plan,
    "lacam": lacam.write_plan,
}
_PAIR_SUFFIXES = (".map", ".scen")
INSTANCE_FORMATS = tuple(_INSTANCE_WRITERS)
PLAN_FORMATS = (*_PLAN_WRITERS, "json")
FORMAT_LABELS = {
    "lp": "Facts",
    "movingai": "MovingAI",
    "asprilo": "asprilo",
    "class-project": "Class project",
    "yaml": "YAML",
    "lacam": "LaCAM",
    "json": "JSON",
}


def stem_for(output: Path | None, default: str) -> str:
    """A scenario names its map, so the name has to be known before writing."""
    if output is None:
        return default
    return output.stem if output.suffix.lower() in _PAIR_SUFFIXES else output.name


def path_for(file: OutputFile, output: Path) -> Path:
    """MovingAI's two files lie side by side."""
    return output.parent / file.name if file.name.endswith(_PAIR_SUFFIXES) else output


def write_instance(problem: Problem, to: str, stem: str = "instance") -> Written:
    """`stem` names the files. Raises InputError if the format cannot hold the instance at all."""
    if to not in INSTANCE_FORMATS:
        raise InputError(f"An instance cannot be written as {to}. Use {', '.join(INSTANCE_FORMATS)}.")
    return _INSTANCE_WRITERS[to](problem, stem)


def write_plan(problem: Problem, solution: Solution, to: str, stem: str = "plan") -> Written:
    if to not in PLAN_FORMATS:
        raise InputError(f"A plan cannot be written as {to}. Use {', '.join(PLAN_FORMATS)}.")
    if to == "json":
        return Written((OutputFile(f"{stem}.json", json.dumps({"plans": [solution_json(solution)]}) + "\n"),))
    files, losses = _PLAN_WRITERS[to](problem, solution.plan, stem)
    if solution.defects or any(conflict.kind == "illegal-move" for conflict in solution.conflicts):
        losses += ("The plan has illegal moves, which may read back differently.",)
    return Written(files, losses)
