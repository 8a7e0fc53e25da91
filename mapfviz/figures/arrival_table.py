"""The arrival-time table as CSV and as LaTeX, with a row for each event."""

from collections.abc import Iterator

from mapfviz.figures.story import Story
from mapfviz.formats.tables import csv_text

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


def _rows(story: Story) -> Iterator[tuple[str | int | None, ...]]:
    """An agent's last visit has neither a departure nor a wait."""
    for event in story.order.events:
        vertex, arrive, depart = story.visit(event)
        hold = story.holds.get(event)
        wait = None if depart is None else story.wait(event)
        yield event.agent, vertex, arrive, depart, wait, hold.edge.source.agent if hold else None


def table_csv(story: Story) -> str:
    return csv_text([_COLUMNS, *_rows(story)])


def table_latex(story: Story) -> str:
    """A `tabular` that needs no package."""
    lines = [r"\begin{tabular}{llrrrl}", r"\hline", _latex_row(_COLUMNS)]
    for event, row in zip(story.order.events, _rows(story), strict=True):
        lines += [_latex_row((None, *row[1:]))] if event.step else [r"\hline", _latex_row(row)]
    return "\n".join([*lines, r"\hline", r"\end{tabular}", ""])


def _latex_row(cells: tuple[str | int | None, ...]) -> str:
    return " & ".join("" if cell is None else str(cell).translate(_LATEX_ESCAPES) for cell in cells) + r" \\"
