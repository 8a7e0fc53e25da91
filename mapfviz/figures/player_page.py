"""The player as one HTML file that needs neither a server nor the network."""

import html
from collections.abc import Sequence
from dataclasses import asdict, replace

from mapfviz.figures import bundle
from mapfviz.figures.palette import DARK, LIGHT
from mapfviz.figures.scene.analysis import PlanAnalysis
from mapfviz.figures.scene.atoms import atom_data
from mapfviz.figures.scene.map_data import map_data
from mapfviz.figures.scene.player_data import Highlights, scene
from mapfviz.model.checker import check
from mapfviz.model.semantics import EDGE_FOLLOW, FOLLOW, SWAP

_ENTRY = "player/main.js"
_PAGE_STYLE = f"""
:root {{ color-scheme: light dark; }}
body {{ margin: 10px 14px; background: {LIGHT.paper}; font: 15px/1.4 Arial, Helvetica, sans-serif; }}
body > p, header p, article p {{ margin: 4px 0 8px; overflow-wrap: anywhere; }}
@media (prefers-color-scheme: dark) {{ body {{ background: {DARK.paper}; }} }}
"""


def page(title: str, body: str, style: str = "") -> str:
    """`title` is plain text."""
    return f"""<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>mapfviz: {html.escape(title)}</title>
<style>{_PAGE_STYLE}{style}</style>
{body}
</html>
"""


def player_page(analysis: PlanAnalysis, caveats: Sequence[str] = ()) -> str:
    said = f"<p>{html.escape(' '.join(caveats))}</p>" if caveats else ""
    return page(analysis.summary, said + player_markup(analysis))


def player_markup(analysis: PlanAnalysis) -> str:
    """What-ifs need Python, so a page has none. It brings the plan checked under each named conflict setting.

    In a frame, the player does not take the focus: the notebook around it would jump there.
    """
    problem, solution = analysis.problem, analysis.solution
    rechecks = {}
    for semantics in dict.fromkeys((analysis.semantics, SWAP, EDGE_FOLLOW, FOLLOW)):
        checked = replace(solution, conflicts=check(problem, solution.plan, semantics))
        rechecks[str(semantics)] = scene(PlanAnalysis(problem, checked, semantics))
    data = {
        "serial": 0,
        "map": map_data(problem),
        "rechecks": rechecks,
        "corridors": [],
        "highlights": asdict(Highlights()),
        "atoms": atom_data(problem, solution.atoms) if solution.atoms else None,
    }
    return f"""<style>{bundle.styles(_ENTRY)}</style>
<main></main>
<script type="module">
{bundle.script(_ENTRY)}
const data = {bundle.script_json(data)};
entry({{ parentElement: document.querySelector("main"), data: {{ ...data, scene: Object.values(data.rechecks)[0] }} }});
if (window === top) document.querySelector(".player").focus({{ preventScroll: true }});
</script>"""
