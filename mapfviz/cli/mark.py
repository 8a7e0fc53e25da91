"""`mapfviz mark`: tests each submission of a class, and writes the marks, the class's page and the feedback."""

import argparse
import json
import sys
from collections import Counter
from dataclasses import asdict
from functools import partial
from pathlib import Path

from mapfviz.cli.own_encoding import corrections_of
from mapfviz.cli.status import ExitStatus
from mapfviz.cli.test_encoding import add_test_arguments, examination_of
from mapfviz.marking.exercise import Exercise, adapter_at
from mapfviz.marking.run import FEEDBACK, INDEX, MARKS, mark_class
from mapfviz.model.words import counted, listed
from mapfviz.solver.settings import UserEncoding


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("submissions", type=Path, metavar="FOLDER_OR_ZIP", help="from Moodle or Canvas, or a file or folder for each")
    add("-o", "--output", type=Path, required=True, metavar="OUT", help=f"a folder for {INDEX}, {MARKS} and {FEEDBACK}")
    add(
        "--with",
        dest="adapter",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="your adapter, which is run with every encoding; repeat it for several",
    )
    add("--jobs", type=int, metavar="N", help="how many are tested at once (default: one for each core)")
    add("--json", action="store_true", help="print the marks as JSON")
    add("--hint", action="store_true", help="put an edit with which the test passes on a student's page")
    add_test_arguments(parser)


def run(arguments: argparse.Namespace) -> ExitStatus:
    examination = examination_of(UserEncoding("", corrections=corrections_of(arguments)), arguments)
    adapter, output = adapter_at(arguments.adapter), arguments.output
    exercise = Exercise(examination, adapter, arguments.hint, arguments.time_limit, arguments.memory_limit)
    try:
        marks = mark_class(
            arguments.submissions,
            output,
            exercise,
            jobs=arguments.jobs,
            own_files=arguments.adapter,
            on_progress=partial(print, file=sys.stderr),
        )
    except KeyboardInterrupt:
        print("\nInterrupted. What is done has been kept: the same command goes on from here.", file=sys.stderr)
        raise
    if arguments.json:
        print(json.dumps([asdict(mark) for mark in marks]))
    else:
        verdicts = ", ".join(f"{count} {name}" for name, count in Counter(it.verdict for it in marks).most_common())
        print(f"{counted(len(marks), 'submission')} under {examination.conflicts}: {verdicts}.")
    print(f"note: Wrote {listed(str(output / name) for name in (INDEX, MARKS, FEEDBACK))}.", file=sys.stderr)
    return ExitStatus.OK
