"""Runs the command line in a folder of small files."""

import contextlib
import io
from pathlib import Path
from typing import NamedTuple

from mapfviz.cli.main import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str


def mapfviz(folder, *words, **files):
    """Each keyword is a file to write first; `tee_map` is called tee.map."""
    out, err = io.TextIOWrapper(io.BytesIO(), encoding="utf-8"), io.StringIO()
    with contextlib.chdir(folder), contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        for name, text in files.items():
            Path(".".join(name.rsplit("_", 1))).write_text(text)
        status = main([str(word) for word in words])
    out.seek(0)
    return Ran(status, out.read(), err.getvalue())
