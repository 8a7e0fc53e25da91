"""The paths of CBSH2 and EECBS: a line for each agent, `Agent 0: (row,col)->(row,col)->`. The row comes first."""

import re

from mapfviz.formats.common.drafts import Timetable, timed_visits
from mapfviz.formats.common.files import excerpt, numbered_lines
from mapfviz.formats.external.lacam import read_pairs
from mapfviz.model.errors import InputError
from mapfviz.model.plan import Visit
from mapfviz.model.terms import cell_name

_PATH = re.compile(r"agent\s*([0-9]{1,9})\s*:(.*)", re.IGNORECASE)


def read_plan(text: str) -> Timetable:
    visits: dict[int, tuple[Visit, ...]] = {}
    for number, line in numbered_lines(text):
        if line.startswith("#"):
            continue
        if not (match := _PATH.fullmatch(line)):
            raise InputError(f"Expected a path such as Agent 0: (1,2)->(1,3), not {excerpt(line)}.", line=number)
        if (index := int(match[1])) in visits:
            raise InputError(f"Agent {index} has two paths.", line=number)
        stroll = (cell_name(column, row) for row, column in read_pairs(match[2], "->", number))
        visits[index] = timed_visits(str(index), enumerate(stroll))
    return Timetable({str(index): visits[index] for index in sorted(visits)}, numbered=True)
