"""`mapfviz render`: writes a plan as a player, an animation, a picture or a table."""

import argparse
import sys
from pathlib import Path

from mapfviz.cli.convert import write_file
from mapfviz.cli.instance import add_instance_arguments, add_plan_argument, open_instance, open_plan, print_notes
from mapfviz.cli.solving import add_solver_arguments, exit_status, run_solver, settings_of
from mapfviz.cli.status import ExitStatus
from mapfviz.figures.exports import EXPORTS, Export, Look
from mapfviz.figures.palette import THEMES
from mapfviz.figures.scene.analysis import PlanAnalysis
from mapfviz.model.errors import InputError

_ENDINGS = ", ".join(dict.fromkeys(Path(export.file_name).suffix for export in EXPORTS.values()))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_instance_arguments(parser)
    add_plan_argument(parser)
    add = parser.add_argument
    add("-o", "--output", required=True, type=Path, metavar="OUT", help=f"its ending picks the format: {_ENDINGS}")
    add("--view", choices=("map", "graph"), help="what an SVG shows (default: map)")
    add("--time", type=int, metavar="T", help="the time that the map's SVG shows (default: 0, with all conflicts)")
    add("--theme", choices=THEMES, default="light", help="the colours of a GIF or SVG (default: light)")
    add_solver_arguments(parser)


def run(arguments: argparse.Namespace) -> ExitStatus:
    export, settings = _export_of(arguments), settings_of(arguments)
    if arguments.plan:
        opened = open_plan(arguments, settings.conflicts)
        solutions = opened.solutions
    else:
        opened = open_instance(arguments, settings.encoding)
        result = run_solver(opened.problem, settings)
        print(result.message, file=sys.stderr)
        if not (solutions := result.solutions):
            return exit_status(result)
    analysis = PlanAnalysis(solutions[0].solved(opened.problem), solutions[0], settings.conflicts)
    if arguments.time is not None and not 0 <= arguments.time <= analysis.end:
        raise InputError(f"--time {arguments.time} is outside the plan, which runs from 0 to {analysis.end}.")
    if len(solutions) > 1:
        print_notes([f"The first of {len(solutions):,} plans is drawn."])
    write_file(arguments.output, export.content(analysis, Look(THEMES[arguments.theme], arguments.time)))
    print(f"Wrote {arguments.output}. {analysis.summary}.")
    return ExitStatus.OK if analysis.solution.valid else ExitStatus.FAULT


def _export_of(arguments: argparse.Namespace) -> Export:
    """Refuses what it can before a long solve begins."""
    output: Path = arguments.output
    ending = output.suffix.lower()
    if ending not in _ENDINGS.split(", "):
        raise InputError(f"The ending names no format. Use {_ENDINGS}.", str(output))
    if not output.parent.is_dir():
        raise InputError(f"The folder {output.parent} does not exist.", str(output))
    if arguments.view and ending != ".svg":
        raise InputError("--view is for an .svg file only.")
    name = (arguments.view or "map") if ending == ".svg" else ending[1:]
    if arguments.time is not None and name != "map":
        raise InputError("--time is for the map's .svg file only.")
    return EXPORTS[name]
