"""What the code editor shows at a line."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from mapfviz.lab.explain.findings import Reason
from mapfviz.model.errors import InputError
from mapfviz.solver.result import Remark
from mapfviz.web.text import counted

_INSTANCES_AT_A_LINE = 2


class Annotation(NamedTuple):
    kind: Literal["error", "warning", "blamed"]
    line: int
    last_line: int
    text: str


def of_remarks(remarks: Iterable[Remark]) -> list[Annotation]:
    return [Annotation(severity, line, line, text) for severity, line, text in remarks if line]


def of_error(error: InputError | None) -> list[Annotation]:
    return of_remarks([Remark("error", error.line, error.cause)] if error else [])


def of_reasons(reasons: Iterable[Reason]) -> Iterator[Annotation]:
    for reason in reasons:
        for culprit in reason.culprits:
            lines = [" ".join(instance.text.split()) for instance in culprit.instances[:_INSTANCES_AT_A_LINE]]
            if more := culprit.needed - len(lines):
                lines.append(f"and {counted(more, 'more instance')}")
            yield Annotation("blamed", culprit.rule.line, culprit.rule.last_line, "\n".join(lines))
