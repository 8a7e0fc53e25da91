"""Finds the data folders, which sit inside an installed package but beside it in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
_DATA = PACKAGE if (PACKAGE / "encodings").is_dir() else PACKAGE.parent

FRONTEND = PACKAGE / "frontend"
ENCODINGS = _DATA / "encodings"
SAMPLE_INSTANCES = _DATA / "sample_instances"

PAPER = (
    "Behrens, Kaminski, Schaub, Son, Švancara and Wanko, *Routing and Scheduling in Answer Set Programming applied to "
    "Multi-Agent Path Finding: Preliminary Report*."
)
