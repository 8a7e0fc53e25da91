"""The options that name an instance and a plan, shared by the commands that take them."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace

from mapfviz.cli.solving import constants_of
from mapfviz.formats.reading import GOAL_RULES, InputFile, Opened, ReadOptions, read
from mapfviz.model.checker import check
from mapfviz.model.errors import InputError
from mapfviz.model.semantics import SWAP, Semantics
from mapfviz.solver.settings import UserEncoding


def add_instance_arguments(parser: argparse.ArgumentParser, *, optional: bool = False) -> None:
    parser.add_argument(
        "files", nargs="*" if optional else "+", metavar="FILE", help="one instance: a file, or a .map with its .scen"
    )
    parser.add_argument("--agents", type=int, metavar="K", help="take only the first K agents")
    add_reading_arguments(parser)


def add_reading_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--two-way", action="store_true", help="read every edge as leading both ways")
    parser.add_argument("--swap-xy", action="store_true", help="swap x and y in every start and goal")
    parser.add_argument("--goals", choices=GOAL_RULES, help="how asprilo's robots get goals (default: first that fits)")


def add_plan_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--plan", action="append", default=[], help="a plan; repeat it for one spread over files")


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


def reading_options(arguments: argparse.Namespace, agents: int | None) -> ReadOptions:
    constants = constants_of(getattr(arguments, "constants", ()))  # only the commands that solve have -c
    return ReadOptions(agents, arguments.two_way, arguments.goals, swap_xy=arguments.swap_xy, constants=constants)


def open_files(arguments: argparse.Namespace, plans: Sequence[str] = (), conflicts: Semantics = SWAP) -> Opened:
    """Whatever the files hold, with its notes printed."""
    files = [InputFile.at(path) for path in (*arguments.files, *plans)]
    opened = read(files, reading_options(arguments, arguments.agents), conflicts=conflicts)
    print_notes(opened.notes)
    if opened.choices.suggest_two_way:
        print_notes(["--two-way reads them so."])
    return opened


def require_solvable(opened: Opened, encodings: Iterable[str | UserEncoding]) -> None:
    """An encoding that reads asprilo's own facts finds the goals in them, so they need no assignment."""
    read_init = all(
        isinstance(each, UserEncoding) and any("init(" in it.text for it in each.files) for each in encodings
    )
    replace(opened.choices, goals_missing=opened.choices.goals_missing and not read_init).require_settled()


def open_instance(arguments: argparse.Namespace, encoding: str | UserEncoding) -> Opened:
    """An instance that is fit to solve. Without files, it is the one that the encoding's files hold."""
    if not arguments.files:
        if not isinstance(encoding, UserEncoding):
            raise InputError("Name the instance's file.")
        arguments.files = [file.name for file in encoding.files if file.path]
    opened = open_files(arguments)
    require_solvable(opened, [encoding])
    if opened.encoding and not isinstance(encoding, UserEncoding):
        print_notes([f"The encoding in {opened.encoding.name} is not used. Pass an encoding with --encoding."])
    if not opened.problem.agents:
        print_notes(["The instance has no agents."])
    return opened


def open_plan(arguments: argparse.Namespace, conflicts: Semantics = SWAP) -> Opened:
    """The instance with at least one plan, from `--plan` or from among its files, checked under `conflicts`."""
    plans = arguments.plan
    opened = open_files(arguments, plans, conflicts)
    opened.choices.require_settled()
    # A workspace's own plan gives way to one that is asked for.
    solutions = opened.solutions
    if opened.workspace and opened.workspace.plan:
        asked_for = tuple(solution for solution in solutions if solution.plan != opened.workspace.plan)
        solutions = asked_for or (replace(solutions[0], conflicts=check(opened.problem, solutions[0].plan, conflicts)),)
    if not solutions:
        cause = "The file holds no plan." if plans else "No plan was given. Name its file with --plan."
        raise InputError(cause, ", ".join(plans) or None)
    return replace(opened, solutions=solutions)
