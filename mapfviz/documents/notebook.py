"""HTML for a notebook's cell. It loads nothing, so it works offline and in a notebook that is saved as a page."""

from html import escape

from mapfviz.figures.exports import problem_svg
from mapfviz.figures.player_page import player_page
from mapfviz.figures.scene.analysis import PlanAnalysis
from mapfviz.model.problem import Problem
from mapfviz.model.words import counted

_PLAYER_HEIGHT = 560
_MAP_ROOM = (640, 360)
# Classes by which Jupyter's pages keep MathJax from reading a name such as $x$ as a formula.
_NO_MATHEMATICS = "tex2jax_ignore mathjax_ignore"


def _cell(words: str, figure: str = "") -> str:
    caption = f'<p style="margin:4px 0">{escape(words)}</p>' if words else ""
    return f'<div class="{_NO_MATHEMATICS}" style="width:100%">{caption}{figure}</div>'


def framed(page: str, title: str, height: int = _PLAYER_HEIGHT) -> str:
    """A frame keeps the page's styles, keys and scripts apart from the notebook's, and from any other player's."""
    style = f"width:100%;height:{height}px;border:1px solid #8884;border-radius:6px;box-sizing:border-box"
    return f'<iframe title="{escape(title)}" style="{style}" allow="fullscreen" srcdoc="{escape(page)}"></iframe>'


def problem_html(problem: Problem, words: str = "") -> str:
    sizes = [counted(len(problem.vertices), "vertex", "vertices"), counted(len(problem.agents), "agent")]
    legend = " A disc is an agent at its start, and a square its goal." * bool(problem.agents)
    picture = problem_svg(problem, _MAP_ROOM) if problem.vertices else ""
    return _cell(words or f"{', '.join(sizes)}.{legend}", f'<div style="overflow-x:auto">{picture}</div>')


def plan_html(analysis: PlanAnalysis, words: str = "") -> str:
    return _cell(words, framed(player_page(analysis), analysis.summary))
