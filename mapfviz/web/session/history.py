"""Undo and redo for the drawing. Settings and the user's encoding are not part of it."""

from dataclasses import dataclass, field, replace

from mapfviz.formats.native.workspace import Workspace

_MAX_STEPS = 200
_MAX_EDGES = 3_000_000  # summed over all steps, so that editing a large map cannot fill the memory


@dataclass
class History:
    past: list[Workspace] = field(default_factory=list)
    future: list[Workspace] = field(default_factory=list)

    def remember(self, before: Workspace) -> None:
        self.past.append(before)
        self.future.clear()
        while len(self.past) > _MAX_STEPS or sum(len(step.problem.edges) for step in self.past[1:]) > _MAX_EDGES:
            del self.past[0]

    def undo(self, current: Workspace) -> Workspace:
        return _travel(current, self.past, self.future)

    def redo(self, current: Workspace) -> Workspace:
        return _travel(current, self.future, self.past)


def _travel(current: Workspace, ahead: list[Workspace], behind: list[Workspace]) -> Workspace:
    if not ahead:
        return current
    behind.append(current)
    step = ahead.pop()
    return replace(current, problem=step.problem, title=step.title)
