"""`mapfviz test-encoding`: compares an encoding with the definitions on small instances."""

import argparse
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from textwrap import indent

from tqdm import tqdm

from mapfviz.cli.instance import print_notes
from mapfviz.cli.own_encoding import add_interface_arguments, corrections_of, print_interface, print_remarks
from mapfviz.cli.solving import constants_of
from mapfviz.cli.status import ExitStatus
from mapfviz.debugging.counterexample.report import (
    DEFAULT_INSTANCES,
    DEFAULT_SECONDS,
    Counterexample,
    Examination,
    Report,
    report_json,
)
from mapfviz.debugging.verdict import find_counterexample
from mapfviz.formats.asp.encoding_files import encoding_at
from mapfviz.model.errors import InputError
from mapfviz.model.semantics import Semantics
from mapfviz.solver.settings import Settings, UserEncoding

_STATUS = {"agrees": ExitStatus.OK, "inconclusive": ExitStatus.LIMIT}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("encoding", nargs="+", metavar="MY.lp", help="the encoding to test, in one file or several")
    add("--json", action="store_true", help="print the report as JSON")
    add("-o", "--output", type=Path, metavar="REPORT.html", help="write the report as a page that works offline, too")
    add("--hint", action="store_true", help="print an edit with which the test passes, if one is found")
    add_test_arguments(parser)


def add_test_arguments(parser: argparse.ArgumentParser) -> None:
    """Those that `mark` has too."""
    add = parser.add_argument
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
    add_interface_arguments(parser)


def examination_of(encoding: UserEncoding, arguments: argparse.Namespace) -> Examination:
    return Examination(
        encoding,
        Semantics.parse(arguments.conflicts),
        constants_of(arguments.constants),
        arguments.seed,
        arguments.instances,
        arguments.durations,
        with_checks=True,
    )


def run(arguments: argparse.Namespace) -> ExitStatus:
    examination = examination_of(encoding_at(arguments.encoding, corrections_of(arguments)), arguments)
    with tqdm(total=examination.instances, unit=" instances", leave=False, disable=None) as bar:
        test: Callable[..., Report] = find_counterexample
        if arguments.output:
            from mapfviz.documents.report import examined  # drawing takes long to load

            test = partial(examined, output=arguments.output, with_hint=arguments.hint)
        report = test(
            examination,
            time_limit=arguments.time_limit,
            memory_limit=arguments.memory_limit,
            on_progress=lambda so_far: bar.update(max(0, so_far.tried.instances - bar.n)),
        )
    print_remarks(report.remarks, examination.encoding.name)
    if report.interface:
        print_interface(report.interface, inconclusive=report.verdict == "inconclusive")
    print_notes([*report.notes, *([f"Wrote {arguments.output}."] if arguments.output else [])])
    if arguments.json:
        print(json.dumps(report_json(examination, report)))
    else:
        under = f" under {examination.conflicts}"
        print(f"{report.verdict}{under}: {report.message.replace(under, '', 1)}")
        if report.counterexample:
            _point_at(report.counterexample, with_hint=arguments.hint)
        print("\nChecks: " + ", ".join(f"{check} {grade}" for check, grade in report.checks.items()))
        if found := report.counterexample or report.difference:
            _describe(found)
    return _STATUS.get(report.verdict, ExitStatus.FAULT)


def _point_at(found: Counterexample, *, with_hint: bool) -> None:
    print(f"{found.reason} {found.pointer.text}".strip())
    if suspects := [each for each in found.pointer.suspects if each.line]:
        print("\nWhere to look, the likeliest first:")
        for file, line, _, reason in suspects:
            print(f"  {InputError(reason, file, line)}")
    if hint := found.pointer.hint:
        print(
            f"\n{hint}\n{indent(hint.after, '  ')}"
            if with_hint
            else "\n--hint shows an edit with which the test passes."
        )


def _describe(found: Counterexample) -> None:
    print(f"\n{found.about_instance}\n{indent(found.facts, '  ')}")
    print("\nThe model, as arrival times:" if found.fault == "unsound" else "\nThe plan, as arrival times:")
    print(indent("\n".join(found.arrivals), "  "))
    for rejection in found.telling_rejections:
        print(f"\n{rejection.summary}\n{indent(rejection.listing, '  ')}")
