import re
import shutil
import subprocess

import pytest

import mapfviz
from mapfviz.figures.latex_table import ROWS_ON_A_PAGE, paged_latex
from mapfviz.formats.samples import sample


@pytest.fixture(scope="module")
def warehouse():
    problem = sample("warehouse").problem
    return mapfviz.render(problem, mapfviz.solve(problem)).analysis


def test_a_long_table_comes_in_pieces_that_each_name_their_first_agent(warehouse):
    pieces = re.findall(r"\\begin\{tabular\}(.*?)\\end\{tabular\}", paged_latex(warehouse), re.DOTALL)
    rows = [[line for line in piece.splitlines() if " & " in line][1:] for piece in pieces]
    assert sum(map(len, rows)) == len(warehouse.order.events) > ROWS_ON_A_PAGE
    assert all(len(piece) <= ROWS_ON_A_PAGE and piece[0].split("&")[0].strip() for piece in rows)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not on the PATH")
def test_latex_finds_room_for_every_piece(warehouse, tmp_path):
    document = rf"\documentclass[12pt]{{article}}\begin{{document}}{paged_latex(warehouse)}\end{{document}}"
    (tmp_path / "table.tex").write_text(document)
    subprocess.run(["pdflatex", "-halt-on-error", "table.tex"], cwd=tmp_path, capture_output=True, check=True)
    assert "Overfull" not in (tmp_path / "table.log").read_text()
