"""The event graph in Graphviz's DOT language."""

from mapfviz.figures.palette import agent_colours
from mapfviz.figures.scene.analysis import PlanAnalysis, resolve_atom


def event_graph_dot(analysis: PlanAnalysis) -> str:
    """A cluster for each agent, with every event. Between agents: the cover, and (dashed) edges that set a time."""
    number, colours = analysis.numbers, agent_colours(analysis.problem)
    lines = ["digraph events {", "  rankdir=LR;", '  node [shape=box, style=rounded, fontname="Helvetica"];']
    for index, (agent, route) in enumerate(analysis.order.routes.items()):
        colour = f'color="{colours[agent]}"'
        lines += [f"  subgraph cluster_{index} {{", f"    label={_quoted(agent)}; {colour};"]
        for event in route:
            label = _quoted(f"{event}\nα = {analysis.arrivals[event]}")
            rims = ", peripheries=2" if event in analysis.waypoints else ""
            lines.append(f"    e{number[event]} [label={label}, {colour}{rims}];")
        for event in route[:-1]:
            lines.append(
                f'    e{number[event]} -> e{number[event] + 1} [label="{analysis.duration(event):+}", {colour}];'
            )
        lines.append("  }")
    for edge in analysis.key_edges:
        label = _quoted(f"{resolve_atom(edge)}\n{edge.gap:+}")
        style = "bold" if edge in analysis.cover else "dashed"
        lines.append(f"  e{number[edge.source]} -> e{number[edge.target]} [label={label}, style={style}];")
    return "\n".join([*lines, "}", ""])


def _quoted(text: str) -> str:
    """Graphviz reads entities and backslash codes even inside quotes."""
    return '"' + text.translate(str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;", "\n": "\\n"})) + '"'
