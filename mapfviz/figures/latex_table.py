"""The arrival-time table for LaTeX, in pieces that each fit on a page. It needs no package."""

from collections.abc import Sequence

from mapfviz.figures.scene.analysis import PlanAnalysis
from mapfviz.figures.scene.arrival_table import COLUMNS, table_rows

ROWS_ON_A_PAGE = 32  # the article class has room for 37 lines of 12 pt on letter paper
_ESCAPES = str.maketrans(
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


def paged_latex(analysis: PlanAnalysis) -> str:
    """A page can break between two `tabular`s, but never within one."""
    rows = [["" if cell is None else str(cell) for cell in row] for row in table_rows(analysis)]
    pieces = [rows[first : first + ROWS_ON_A_PAGE] for first in range(0, len(rows) or 1, ROWS_ON_A_PAGE)]
    return "\n\\medskip\n".join(_tabular(piece) for piece in pieces)


def _tabular(rows: Sequence[Sequence[str]]) -> str:
    """An agent is named in its first row of each piece."""
    lines = [r"\begin{tabular}{llrrrl}", r"\hline", _row(COLUMNS)]
    for index, row in enumerate(rows):
        lines += [_row(["", *row[1:]])] if index and row[0] == rows[index - 1][0] else [r"\hline", _row(row)]
    return "\n".join([*lines, r"\hline", r"\end{tabular}", ""])


def _row(cells: Sequence[str]) -> str:
    return " & ".join(cell.translate(_ESCAPES) for cell in cells) + r" \\"
