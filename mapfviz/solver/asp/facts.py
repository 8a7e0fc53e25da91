"""A problem and its settings as the facts that encodings take."""

from collections.abc import Iterable, Iterator

from mapfviz.model.problem import Agent, Problem
from mapfviz.model.semantics import Semantics


def agent_facts(agents: Iterable[Agent]) -> Iterator[str]:
    for name, start, goal in agents:
        yield f"agent({name}). start({name},{start}). goal({name},{goal})."


def problem_facts(problem: Problem, *, durations: bool = True) -> Iterator[str]:
    """Lines of facts. With `durations`, each edge is given both as `edge/2` and as `edge/3`."""
    for vertex in problem.vertices:
        yield f"vertex({vertex})."
    for (source, target), duration in problem.edges.items():
        yield f"edge({source},{target})." + (f" edge({source},{target},{duration})." if durations else "")
    yield from agent_facts(problem.agents)


def setting_facts(semantics: Semantics, horizon: int | None = None) -> Iterator[str]:
    """Facts and not constants, because a constant would rewrite an agent or a vertex of the same name."""
    term = f"safety({semantics.period})" if semantics.kind == "safety" else semantics.kind.replace("-", "_")
    yield f"conflicts({term})."
    if horizon is not None:
        yield f"horizon({horizon})."
