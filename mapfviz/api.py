"""The Python API's functions, which take the command line's spellings. `mapfviz` itself exports them."""

from dataclasses import replace
from os import PathLike
from typing import Any

from mapfviz.formats.asp.encoding_files import encoding_at
from mapfviz.formats.reading import InputFile, ReadOptions, read
from mapfviz.model import checker, schedule
from mapfviz.model.checker import Conflict
from mapfviz.model.errors import InputError
from mapfviz.model.order import EventOrder
from mapfviz.model.plan import Plan
from mapfviz.model.problem import Problem
from mapfviz.model.semantics import Semantics
from mapfviz.solver import run
from mapfviz.solver.result import Result
from mapfviz.solver.settings import Corrections, Settings, UserEncoding


def load(*paths: str | PathLike[str], **options: Any) -> Problem:
    """One instance from its files, in any supported format. Options: `agents`, `two_way`, `swap_xy`, `goals`."""
    opened = read([InputFile.at(str(path)) for path in paths], ReadOptions(**options))
    opened.choices.require_settled()
    return opened.problem


def load_plan(problem: Problem, *paths: str | PathLike[str]) -> Plan:
    """The first plan in the files, in any supported format."""
    solutions = read([InputFile.at(str(path)) for path in paths], onto=problem).solutions
    if not solutions:
        raise InputError("The files hold no plan.", ", ".join(map(str, paths)))
    return solutions[0].plan


def solve(problem: Problem, *, conflicts: str = "swap", **options: Any) -> Result:
    """Takes the options of `mapfviz solve`, with underscores. `encoding` may also be a UserEncoding, or paths."""
    said = {part: options.pop(f"encoding_{part}", None) for part in ("input", "horizon", "output", "parts")}
    corrections = Corrections(**said, strict=options.pop("strict", False))
    if "assume" in options:
        options["assumptions"] = options.pop("assume")
    encoding = options.get("encoding")
    if isinstance(encoding, PathLike) or (isinstance(encoding, str) and encoding.endswith(".lp")):
        encoding = [encoding]
    if isinstance(encoding, list | tuple) and encoding:
        options["encoding"] = encoding_at(encoding, corrections)
    elif isinstance(encoding, UserEncoding) and corrections != Corrections():
        options["encoding"] = replace(encoding, corrections=corrections)
    return run.solve(problem, Settings(conflicts=Semantics.parse(conflicts), **options))


def check(problem: Problem, plan: Plan, conflicts: str = "swap") -> tuple[Conflict, ...]:
    """What is wrong with the plan, earliest first."""
    return checker.check(problem, plan, Semantics.parse(conflicts))


def earliest_plan(problem: Problem, order: EventOrder, conflicts: str = "swap") -> Plan:
    """The plan in which each event happens as early as the order allows. Raises DeadlockError if none does."""
    return schedule.earliest_plan(problem, order, Semantics.parse(conflicts))
