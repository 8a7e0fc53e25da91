"""What a solve found, and exactly what it proved."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from mapfviz.model.checker import Conflict
from mapfviz.model.plan import Plan

Status = Literal["solved", "unsolvable", "no-plan", "limit"]
Scope = Literal["path-based", "waypoints", "horizon", "encoding"]
Stop = Literal["time", "memory", "cancel", "crash", "models", "integers"]


@dataclass(frozen=True)
class Defect:
    """A fault of an answer set that a plan cannot hold. `moves` are the (agent, from, to) to mark on the map."""

    kind: Literal["two-places", "stray-cycle", "stray-move", "cyclic-order", "no-plan"]
    message: str
    agents: tuple[str, ...] = ()
    vertices: tuple[str, ...] = ()
    time: int | None = None
    moves: tuple[tuple[str, str, str], ...] = ()


@dataclass(frozen=True)
class Solution:
    """A plan from any source with the checker's progress. `waypoints` are indices into each agent's visits."""

    plan: Plan
    conflicts: tuple[Conflict, ...]
    optimal: bool = False
    atoms: tuple[str, ...] = ()
    waypoints: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    defects: tuple[Defect, ...] = ()

    @property
    def valid(self) -> bool:
        return not self.conflicts and not self.defects


class Remark(NamedTuple):
    """One of clingo's messages about a program. `file` is set if the line is not in the program's first file."""

    severity: Literal["error", "warning"]
    line: int | None
    text: str
    file: str | None = None


@dataclass(frozen=True)
class Statistics:
    """Sizes are those of the largest ground program; the rest is summed over all clingo runs."""

    runs: int = 0
    atoms: int = 0
    rules: int = 0
    choices: int = 0
    conflicts: int = 0
    ground_seconds: float = 0
    solve_seconds: float = 0
    total_seconds: float = 0
    peak_megabytes: float = 0

    def plus(self, other: "Statistics") -> "Statistics":
        return Statistics(
            self.runs + other.runs,
            max(self.atoms, other.atoms),
            max(self.rules, other.rules),
            self.choices + other.choices,
            self.conflicts + other.conflicts,
            self.ground_seconds + other.ground_seconds,
            self.solve_seconds + other.solve_seconds,
            self.total_seconds + other.total_seconds,
            max(self.peak_megabytes, other.peak_megabytes),
        )


@dataclass(frozen=True)
class Result:
    """`message` says the verdict in words, and `method` how it was reached. Both are plain text.

    `scope` narrows a claim: with `no-plan`, where there is none; with `solved`, among which plans the first is
    proved best. `lower_bound` holds for all plans, on the sum of costs under `soc` and on the makespan otherwise;
    `scoped_bound` holds only for the plans that the encoding, with its horizon and waypoints, can express.
    `exhausted` says that `solutions` lists every model. `stopped` names the limit that cut the search short.
    `corridors` holds the vertices that each agent was confined to in the run that gave the plan.
    `caveats` are sentences that the verdict must not be read without; `message` ends with them.
    """

    status: Status = "limit"
    message: str = ""
    solutions: tuple[Solution, ...] = ()
    scope: Scope | None = None
    encoding: str = ""
    horizon: int | None = None
    waypoints: int = 0
    lower_bound: int | None = None
    scoped_bound: int | None = None
    exhausted: bool = False
    stopped: Stop | None = None
    method: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    remarks: tuple[Remark, ...] = ()
    corridors: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    statistics: Statistics = Statistics()
    caveats: tuple[str, ...] = ()


class Update(NamedTuple):
    """A worker's report: the result so far without its bulky parts, which come once. `alone` replaces all solutions."""

    result: Result
    progress: str
    solution: Solution | None = None
    alone: bool = False
    corridors: Mapping[str, tuple[str, ...]] | None = None
