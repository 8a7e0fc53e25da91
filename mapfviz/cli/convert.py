"""`mapfviz convert`: writes an instance, or with `--plan` a plan, in another format."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from mapfviz.cli.instance import (
    add_instance_arguments,
    add_pattern_argument,
    add_plan_argument,
    open_files,
    open_plan,
    print_notes,
)
from mapfviz.cli.status import ExitStatus
from mapfviz.formats.common.files import write_file
from mapfviz.formats.native.workspace import Workspace, dump_workspace
from mapfviz.formats.reading import Opened
from mapfviz.formats.writing import FORMAT_LABELS, OutputFile, Written, path_for, stem_for, write_instance, write_plan
from mapfviz.model.semantics import Semantics
from mapfviz.solver.settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser)
    add_plan_argument(parser)
    add_pattern_argument(parser)
    parser.add_argument("--conflicts", default="swap", help="the setting that times a plan given as an event order")
    parser.add_argument("--to", required=True, choices=FORMAT_LABELS, help="the format to write")
    add_output_argument(parser)


def add_output_argument(parser: argparse.ArgumentParser) -> None:
    where = "the file to write (default: standard output); MovingAI writes OUT.map and OUT.scen"
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=where)


def run(arguments: argparse.Namespace) -> ExitStatus:
    conflicts = Semantics.parse(arguments.conflicts)
    if arguments.plan or arguments.to == "lacam":
        opened = open_plan(arguments, conflicts)
        if len(opened.solutions) > 1:
            print_notes([f"Only the first of the {len(opened.solutions):,} plans is written."])
        print_notes(opened.caveats)
        written = write_plan(opened.problem, opened.solutions[0], arguments.to)
    else:
        opened = open_files(arguments, conflicts=conflicts)
        if arguments.to == "json":
            written = _as_workspace(opened, conflicts)
        else:
            written = write_instance(opened.problem, arguments.to, stem_for(arguments.output, opened.title))
            print_notes(_left_out(opened))
    save(written, arguments.output)
    return ExitStatus.OK


def _as_workspace(opened: Opened, conflicts: Semantics) -> Written:
    saved = opened.workspace or Workspace(opened.problem, Settings(conflicts=conflicts))
    workspace = replace(saved, user_encoding=opened.encoding or saved.user_encoding, title=opened.title)
    first = next(iter(opened.solutions), None)
    losses = ("The plan has defects that a workspace cannot hold, and is left out.",) if first and first.defects else ()
    if first:
        workspace = workspace.holding(None if losses else first.plan, first.solved(opened.problem))
    return Written((OutputFile("workspace.json", dump_workspace(workspace)),), losses)


def _left_out(opened: Opened) -> list[str]:
    notes = ["Only the instance is written. To convert the plan, name it with --plan."] if opened.solutions else []
    if assignment := opened.problem.assignment:
        notes.append(f"asprilo's goals are written as one assignment: {assignment.words}.")
    if opened.workspace or opened.encoding:
        notes.append("Settings and encodings are lost: only --to json holds them.")
    return notes


def save(written: Written, output: Path | None) -> None:
    print_notes(written.losses)
    for file in written.files:
        if output is None:
            sys.stdout.flush()
            sys.stdout.buffer.write(file.text.encode())  # UTF-8 on every system, as a file would be
        else:
            write_file(path := path_for(file, output), file.text)
            print_notes([f"Wrote {path}."] * (path.name == file.name and path.suffix in (".map", ".scen")))
