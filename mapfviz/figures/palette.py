"""The colours and tags of every picture. An agent has one colour everywhere, and white text is legible on each."""

import re
from typing import NamedTuple

from mapfviz.model.problem import Problem
from mapfviz.model.terms import label_of

AGENT_COLOURS = (
    "#2f74e0",
    "#d9620b",
    "#12926b",
    "#9a57dd",
    "#d6428c",
    "#0e8ca8",
    "#9c7d0a",
    "#5f8f1c",
    "#6568e8",
    "#a9694b",
    "#be49c4",
    "#667c99",
)


class Theme(NamedTuple):
    """The frontend sees each field as a CSS variable: `--paper`, `--ink`, and so on."""

    paper: str
    panel: str
    floor: str
    wall: str
    line: str
    muted: str
    ink: str
    accent: str
    danger: str
    notice: str


LIGHT = Theme(
    paper="#ffffff",
    panel="#f5f7fa",
    floor="#ffffff",
    wall="#c3cad6",
    line="#dde2ea",
    muted="#5b6678",
    ink="#1c2433",
    accent="#2563d0",
    danger="#d21f35",
    notice="#f5b81c",
)
DARK = Theme(
    paper="#0e1117",
    panel="#171c26",
    floor="#323b4d",
    wall="#0b0e14",
    line="#434d61",
    muted="#a3aec2",
    ink="#f0f3f8",
    accent="#7db0ff",
    danger="#ff6b78",
    notice="#e0a815",
)
THEMES = {"light": LIGHT, "dark": DARK}


def agent_colours(problem: Problem) -> dict[str, str]:
    return {agent.name: AGENT_COLOURS[index % len(AGENT_COLOURS)] for index, agent in enumerate(problem.agents)}


def agent_tags(problem: Problem) -> dict[str, str]:
    """What fits on an agent's disc. Names such as `agent12` differ at the end, so that is kept."""
    tags = {}
    for agent in problem.agents:
        label = label_of(agent.name)
        numbered = re.search(r"(\d+)\W*$", label[-20:])
        if len(label) <= 3 or (label.isdigit() and len(label) == 4):
            tags[agent.name] = label
        else:
            tags[agent.name] = (label[0] + numbered[1])[-3:] if numbered else label[:3]
    return tags
