"""`mapfviz test-encoding`: compares an encoding with the definitions on small instances."""

import argparse
import json
from textwrap import indent

from tqdm import tqdm

from mapfviz.cli.instance import print_notes
from mapfviz.cli.solving import constants_of, print_remarks
from mapfviz.cli.status import ExitStatus
from mapfviz.debugging.counterexample.launch import find_counterexample
from mapfviz.debugging.counterexample.report import (
    DEFAULT_INSTANCES,
    DEFAULT_SECONDS,
    Counterexample,
    Examination,
    report_json,
)
from mapfviz.input_file import InputFile
from mapfviz.model.semantics import Semantics
from mapfviz.solver.settings import Settings, UserEncoding

_STATUS = {"agrees": ExitStatus.OK, "inconclusive": ExitStatus.LIMIT}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("encoding", metavar="MY.lp", help="the encoding to test")
    add("--conflicts", default="swap", help="swap, edge-follow, follow or safety=D (default: swap)")
    add(
        "--durations",
        action=argparse.BooleanOptionalAction,
        help="try edges with durations (default: if it reads them)",
    )
    add("--instances", type=int, default=DEFAULT_INSTANCES, metavar="N", help="how many to try (default: %(default)s)")
    add("--seed", type=int, default=0, help="chooses the random instances (default: 0)")
    add("-c", "--const", dest="constants", action="append", default=[], metavar="NAME=VALUE", help="set a #const")
    add("--time-limit", type=float, default=DEFAULT_SECONDS, metavar="SECONDS", help="(default: %(default)s)")
    add("--memory-limit", type=int, default=Settings.memory_limit, metavar="MB", help="(default: %(default)s)")
    add("--json", action="store_true", help="print the report as JSON")


def run(arguments: argparse.Namespace) -> ExitStatus:
    path = arguments.encoding
    examination = Examination(
        UserEncoding(InputFile.at(path).text(), path, path),
        Semantics.parse(arguments.conflicts),
        constants_of(arguments.constants),
        arguments.seed,
        arguments.instances,
        arguments.durations,
    )
    with tqdm(total=examination.instances, unit=" instances", leave=False, disable=None) as bar:
        report = find_counterexample(
            examination,
            time_limit=arguments.time_limit,
            memory_limit=arguments.memory_limit,
            on_progress=lambda so_far: bar.update(so_far.tried.instances - bar.n),
        )
    print_remarks(report.remarks, path)
    print_notes(report.notes)
    if arguments.json:
        print(json.dumps(report_json(examination, report)))
    else:
        print(f"{report.verdict} under {examination.conflicts}: {report.message}")
        if report.counterexample:
            _describe(report.counterexample)
    return _STATUS.get(report.verdict, ExitStatus.FAULT)


def _describe(found: Counterexample) -> None:
    print(f"{found.reason}\n\n{found.about_instance}\n{indent(found.facts, '  ')}")
    print("\nThe model, as arrival times:" if found.fault == "unsound" else "\nThe plan, as arrival times:")
    for agent, visits in found.solution.plan.visits.items():
        print(f"  {agent}: " + ", ".join(f"{visit.vertex} at {visit.arrive}" for visit in visits))
    for reason in found.rejections:
        print(f"\n{reason.summary}\n{indent(reason.listing, '  ')}")
