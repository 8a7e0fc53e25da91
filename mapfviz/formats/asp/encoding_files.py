"""A user's encoding from the files that are named for it."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from mapfviz.input_file import InputFile
from mapfviz.solver.settings import Corrections, Source, UserEncoding


def encoding_at(paths: Sequence[str | PathLike[str]], corrections: Corrections) -> UserEncoding:
    files = [Source(str(path), InputFile.at(str(path)).text(), Path(path)) for path in paths]
    return UserEncoding("", corrections=corrections).with_files(files)
