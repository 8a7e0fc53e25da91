"""`mapfviz [app] [FILE...] [streamlit options]`: serves the app."""

import argparse
import difflib
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path

from mapfviz.cli.main import COMMANDS
from mapfviz.cli.status import ExitStatus
from mapfviz.model.errors import InputError
from mapfviz.resources import PACKAGE

# A wheel holds app.py and its .streamlit/ in a folder of their own, because Streamlit puts that folder on sys.path.
_SCRIPT = PACKAGE / "launch" / "app.py" if (PACKAGE / "launch").is_dir() else PACKAGE.parent / "app.py"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help="an instance, plan, encoding or workspace to open")
    parser.epilog = "Options of `streamlit run`, such as --server.port 8600, are passed on."


def parse(parser: argparse.ArgumentParser, words: list[str]) -> argparse.Namespace:
    """Streamlit's options are all spelled `--section.name`, and each takes one value."""
    own, passed_on = [], []
    remaining = iter(words)
    for word in remaining:
        if word.startswith("--") and "." in word.partition("=")[0]:
            passed_on.append(word if "=" in word else f"{word}={_value_of(word, remaining)}")
        else:
            own.append(word)
    arguments, unknown = parser.parse_known_args(own)
    for name in takewhile(lambda word: not word.startswith("-"), own):
        _refuse_mistyped_command(name)
    if unknown:
        raise InputError(f"The app has no option {unknown[0]}. `mapfviz --help` lists the other commands.")
    arguments.streamlit_options = passed_on
    return arguments


def _value_of(option: str, remaining: Iterator[str]) -> str:
    value = next(remaining, None)
    if value is None or value.startswith("--"):
        raise InputError(f"The option {option} needs a value.")
    return value


def _refuse_mistyped_command(word: str) -> None:
    if Path(word).exists() or Path(word).suffix:
        return
    if word in COMMANDS:
        raise InputError(f"The command comes first: `mapfviz {word} ...`.")
    close = difflib.get_close_matches(word, COMMANDS, n=1)
    hint = f"Did you mean `mapfviz {close[0]}`?" if close else f"The commands are {', '.join(COMMANDS)}."
    raise InputError(f"{word!r} is neither a command nor a file. {hint}")


def run(arguments: argparse.Namespace) -> ExitStatus:
    if arguments.files:
        from mapfviz.formats.reading import InputFile

        for name in arguments.files:
            if name == "-":
                raise InputError("The app does not read standard input. Save the output to a file, and name that.")
            InputFile.at(name)  # a missing or oversized file is best reported in the terminal
    from streamlit.web.cli import main as streamlit

    files = [str(Path(name).resolve()) for name in arguments.files]
    streamlit(["run", str(_SCRIPT), *arguments.streamlit_options, "--", *files], prog_name="streamlit")
    return ExitStatus.OK
