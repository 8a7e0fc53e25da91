"""A map with its agents as a very small picture, for a list of workspaces."""

import base64
from io import BytesIO
from typing import Any

from PIL import Image, ImageDraw

from mapfviz.figures.palette import LIGHT
from mapfviz.figures.scene.map_data import map_data
from mapfviz.model.problem import Problem

_WIDTH, _HEIGHT = 128, 88
_MARGIN = 8

_Places = dict[str, tuple[float, float]]


def thumbnail(problem: Problem) -> str:
    """As a `data:` URL of a PNG."""
    data = map_data(problem)
    picture = Image.new("RGB", (_WIDTH, _HEIGHT), LIGHT.panel)
    places, radius = _paint_grid(picture, problem, data) if data["kind"] == "grid" else _paint_graph(picture, data)
    pen = ImageDraw.Draw(picture)
    for agent in data["agents"]:
        for role, draw, paint in (("goal", pen.rectangle, "outline"), ("start", pen.ellipse, "fill")):
            x, y = places[agent[role]]
            draw((x - radius, y - radius, x + radius, y + radius), **{paint: agent["colour"]})
    file = BytesIO()
    picture.save(file, "PNG")
    return f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}"


def _paint_grid(picture: Image.Image, problem: Problem, data: dict[str, Any]) -> tuple[_Places, float]:
    columns, rows, cells = data["width"], data["height"], problem.cells or {}
    scale = min(_WIDTH / columns, _HEIGHT / rows)
    size = max(1, round(columns * scale)), max(1, round(rows * scale))
    left, top = (_WIDTH - size[0]) // 2, (_HEIGHT - size[1]) // 2
    free = Image.frombytes(
        "L", (columns, rows), "".join(data["rows"]).encode().translate(bytes.maketrans(b"#.", b"\0\xff"))
    )
    picture.paste(LIGHT.muted, (left, top, left + size[0], top + size[1]))
    picture.paste(LIGHT.floor, (left, top), free.resize(size, Image.Resampling.NEAREST))
    ends = (vertex for agent in problem.agents for vertex in (agent.start, agent.goal))
    corner = left + (0.5 - data["left"]) * scale, top + (0.5 - data["top"]) * scale
    places = {end: (corner[0] + cells[end][0] * scale, corner[1] + cells[end][1] * scale) for end in ends}
    return places, max(1.5, scale * 0.35)


def _paint_graph(picture: Image.Image, data: dict[str, Any]) -> tuple[_Places, float]:
    if not data["vertices"]:
        return {}, 0
    names, xs, ys = zip(*data["vertices"], strict=True)
    scale = min((side - 2 * _MARGIN) / (max(on) - min(on) or 1e-9) for side, on in ((_WIDTH, xs), (_HEIGHT, ys)))
    left, top = (_WIDTH - (max(xs) + min(xs)) * scale) / 2, (_HEIGHT - (max(ys) + min(ys)) * scale) / 2
    places = {name: (left + x * scale, top + y * scale) for name, x, y in zip(names, xs, ys, strict=True)}
    pen = ImageDraw.Draw(picture)
    for source, target, _ in data["edges"]:
        pen.line([places[source], places[target]], LIGHT.muted)
    for x, y in places.values():
        pen.ellipse((x - 2, y - 2, x + 2, y + 2), LIGHT.muted)
    return places, 5 if len(places) < 30 else 2
