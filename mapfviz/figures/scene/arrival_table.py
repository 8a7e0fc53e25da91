"""The arrival-time table as CSV and as LaTeX, with a row for each event."""

from collections.abc import Iterator

from mapfviz.figures.scene.analysis import PlanAnalysis
from mapfviz.formats.common.tables import csv_text

_COLUMNS = ("agent", "vertex", "arrival", "departure", "wait", "waits for")
_LATEX_ESCAPES = str.maketrans(
    {
        **{character: f"\\{character}" for character in "#$%&_{}"},
        **{character: f"{{{character}}}" for character in "[]*"},  # after \\, these would be its options
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
        **{chr(control): " " for control in range(32)},
    }
)


def _rows(analysis: PlanAnalysis) -> Iterator[tuple[str | int | None, ...]]:
    """An agent's last visit has neither a departure nor a wait."""
    for event in analysis.order.events:
        vertex, arrive, depart = analysis.visit(event)
        hold = analysis.holds.get(event)
        wait = None if depart is None else analysis.wait(event)
        yield event.agent, vertex, arrive, depart, wait, hold.edge.source.agent if hold else None


def table_csv(analysis: PlanAnalysis) -> str:
    return csv_text([_COLUMNS, *_rows(analysis)])


def table_latex(analysis: PlanAnalysis) -> str:
    """A `tabular` that needs no package."""
    lines = [r"\begin{tabular}{llrrrl}", r"\hline", _latex_row(_COLUMNS)]
    for event, row in zip(analysis.order.events, _rows(analysis), strict=True):
        lines += [_latex_row((None, *row[1:]))] if event.step else [r"\hline", _latex_row(row)]
    return "\n".join([*lines, r"\hline", r"\end{tabular}", ""])


def _latex_row(cells: tuple[str | int | None, ...]) -> str:
    return " & ".join("" if cell is None else str(cell).translate(_LATEX_ESCAPES) for cell in cells) + r" \\"
