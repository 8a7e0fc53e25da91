"""What the code editor shows at a line."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from mapfviz.debugging.explain.explanation import Instance, Pointer, Reason
from mapfviz.model.errors import InputError
from mapfviz.model.words import counted
from mapfviz.solver.result import Interface, Remark

_INSTANCES_AT_A_LINE = 2


class Annotation(NamedTuple):
    """A `blamed` rule is thought to be wrong; an `involved` one only takes part. No `file` means the first."""

    kind: Literal["error", "warning", "blamed", "involved"]
    line: int
    last_line: int
    text: str
    file: str | None = None


def of_remarks(remarks: Iterable[Remark]) -> list[Annotation]:
    return [Annotation(severity, line, line, text, file) for severity, line, text, file in remarks if line]


def of_error(error: InputError | None) -> list[Annotation]:
    return of_remarks([Remark("error", error.line, error.cause, error.source)] if error else [])


def of_gaps(interface: Interface | None) -> list[Annotation]:
    return of_remarks(Remark("warning", gap.line, gap.text, gap.file) for gap in (interface.gaps if interface else ()))


def of_pointer(pointer: Pointer) -> list[Annotation]:
    suspects = pointer.suspects
    return [Annotation("blamed", line, last or line, reason, file) for file, line, last, reason in suspects if line]


def of_reasons(reasons: Iterable[Reason], marked: Sequence[Instance] = ()) -> Iterator[Annotation]:
    """What the map has `marked` comes first, since the editor scrolls to the first annotation."""
    culprits = [culprit for reason in reasons for culprit in reason.culprits]
    for culprit in sorted(culprits, key=lambda culprit: set(marked).isdisjoint(culprit.instances)):
        shown = sorted(culprit.instances, key=lambda instance: instance not in marked)[:_INSTANCES_AT_A_LINE]
        lines = [" ".join(instance.text.split()) for instance in shown]
        if more := culprit.needed - len(lines):
            lines.append(f"and {counted(more, 'more case')}")
        yield Annotation("involved", culprit.rule.line, culprit.rule.last_line, "\n".join(lines), culprit.rule.file)
