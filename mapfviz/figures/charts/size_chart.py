"""The bar chart of a grounding's size."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from mapfviz.figures.charts.labels import as_text
from mapfviz.figures.palette import AGENT_COLOURS, LIGHT
from mapfviz.model.words import shortened

MOST_BARS = 12

_LABEL_LENGTH = 60
_ROW_PIXELS = 36
_COLOURS = (AGENT_COLOURS[0], LIGHT.muted)


def _plain(text: str) -> str:
    line = " ".join(text.split())
    return as_text(shortened(line, _LABEL_LENGTH))


def bar_chart(labels: Sequence[str], series: Mapping[str, Sequence[int]], details: Sequence[str] = ()) -> go.Figure:
    """A stacked bar for each of the first labels. Labels stand above the bars: a rule is too long for an axis."""
    rows = list(range(min(len(labels), MOST_BARS)))
    hover = "%{x:,} %{data.name}" + ("<br>%{customdata}" if details else "") + "<extra></extra>"
    figure = go.Figure()
    for (name, values), colour in zip(series.items(), _COLOURS, strict=False):
        bars = {"x": values[:MOST_BARS], "y": rows, "customdata": [_plain(detail) for detail in details[:MOST_BARS]]}
        figure.add_bar(**bars, name=name, orientation="h", width=0.3, marker_color=colour, hovertemplate=hover)
    totals = [sum(values[row] for values in series.values()) for row in rows]
    for row, total in zip(rows, totals, strict=True):
        above = {"y": row, "yshift": 14, "showarrow": False}
        figure.add_annotation(x=0, xanchor="left", text=_plain(labels[row]), font_size=13, **above)
        figure.add_annotation(x=total, y=row, xanchor="left", text=f"<b>{total:,}</b>", showarrow=False)
    figure.update_layout(
        barmode="stack",
        height=50 + _ROW_PIXELS * len(rows),
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        xaxis={"range": [0, 1.18 * max([1, *totals])], "visible": False, "fixedrange": True},
        yaxis={"range": [len(rows) - 0.5, -0.8], "visible": False, "fixedrange": True},
        showlegend=len(series) > 1,
        legend={"orientation": "h", "y": 0, "yanchor": "top", "traceorder": "normal"},
    )
    return figure
