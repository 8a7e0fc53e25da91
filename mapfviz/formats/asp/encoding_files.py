"""A user's encoding from the files that are named for it."""

import os
from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from mapfviz.input_file import InputFile
from mapfviz.solver.asp.listing import main_file_first, self_contained
from mapfviz.solver.settings import Corrections, Source, UserEncoding


def encoding_at(paths: Sequence[str | PathLike[str]], corrections: Corrections) -> UserEncoding:
    files = [Source(file.name, file.text(), file.path) for file in map(InputFile.at, map(str, paths))]
    return UserEncoding("", corrections=corrections).with_files(files)


def gathered(files: Sequence[Source]) -> tuple[str, UserEncoding]:
    """The name of the main file, and the encoding with all that it includes."""
    encoding = UserEncoding("").with_files(main_file_first(files))
    first = encoding.files[0]
    return first.name, _without_folders(self_contained(encoding)) if first.path else encoding


def _without_folders(encoding: UserEncoding) -> UserEncoding:
    """Named from their common folder on, since a saved workspace must not tell where the author keeps files."""
    paths = [os.path.abspath(file.name) for file in encoding.files]
    folder = os.path.dirname(paths[0])
    while not all(Path(path).is_relative_to(folder) for path in paths) and folder != os.path.dirname(folder):
        folder = os.path.dirname(folder)
    names = (
        Path(path).relative_to(folder).as_posix() if Path(path).is_relative_to(folder) else Path(path).name
        for path in paths
    )
    return encoding.with_files([Source(name, file.text) for name, file in zip(names, encoding.files, strict=True)])
