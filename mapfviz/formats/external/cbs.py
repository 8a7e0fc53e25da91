"""A line for each agent: `Agent 0: (row,col)->(row,col)->` from CBSH2 and EECBS, or `(a,b,time)` in timed paths."""

import re
from dataclasses import replace

from mapfviz.formats.common.files import excerpt, numbered_lines
from mapfviz.formats.common.timetables import Timetable
from mapfviz.formats.external.lacam import HEADINGS_IGNORED, Position, read_positions
from mapfviz.model.errors import InputError
from mapfviz.model.terms import cell_name, integer_of

_PATH = re.compile(r"agent\s*([0-9]{1,9})\s*:(.*)", re.IGNORECASE)


def read_plan(text: str) -> Timetable:
    paths: dict[int, tuple[int, list[Position]]] = {}
    for number, line in numbered_lines(text):
        if line.startswith("#"):
            continue
        if not (match := _PATH.fullmatch(line)):
            raise InputError(f"Expected a path such as Agent 0: (1,2)->(1,3), not {excerpt(line)}.", line=number)
        if (index := int(match[1])) in paths:
            raise InputError(f"Agent {index} has two paths.", line=number)
        paths[index] = number, read_positions(match[2].replace("->", ",").replace("→", ","), number)
    thirds = {position.third for _, path in paths.values() for position in path} - {""}
    is_timed = any(integer_of(third) is not None for third in thirds)
    sightings = {
        str(index): zip(
            _times(path, line) if is_timed else range(len(path)),
            (cell_name(column, row) for row, column, _ in path),
            strict=True,
        )
        for index, (line, path) in sorted(paths.items())
    }
    notes = [HEADINGS_IGNORED] if thirds and not is_timed else []
    return replace(Timetable.of(sightings, numbered=True, notes=notes), axes_open=is_timed)


def _times(path: list[Position], line: int) -> list[int]:
    times = [time for position in path if (time := integer_of(position.third)) is not None]
    if len(times) < len(path):
        raise InputError("Some positions have a time and others have none. Expected (a,b,time) throughout.", line=line)
    if times != sorted(times) or (len(times) > 2 and times[0] == times[-1]):
        cause = "The third numbers of this path do not rise, so they are no times."
        raise InputError(f"{cause} If they are headings, leave them out.", line=line)
    return times
