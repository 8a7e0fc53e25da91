"""A plan as the data that the player draws (see frontend/player/plan.js). Its size follows the number of events."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from mapfviz.figures.arrival_table import table_csv
from mapfviz.figures.map_data import fingerprint
from mapfviz.figures.story import Story
from mapfviz.model.order import Constraint, queues_of
from mapfviz.model.problem import Edge
from mapfviz.model.schedule import DeadlockError, rounds

_MOST_FAULTS = 500
_MOST_ROUND_VALUES = 100_000


@dataclass(frozen=True)
class Highlights:
    """What the player marks for its caller. With `time`, the clock goes there."""

    agents: Sequence[str] = ()
    vertices: Sequence[str] = ()
    edges: Sequence[Edge] = ()
    time: int | None = None


def scene(story: Story) -> dict[str, Any]:
    """`routes` lists the events, and everything else refers to them by number."""
    number = story.numbers
    data = {
        "conflicts": str(story.semantics),
        "makespan": story.solution.plan.makespan,
        "sumOfCosts": story.solution.plan.sum_of_costs,
        "end": story.end,
        "routes": [
            [[*story.visit(event), story.duration(event), story.safety_period(event)] for event in route]
            for route in story.order.routes.values()
        ],
        "queues": [[number[event] for event in queue] for queue in queues_of(story.plan).values() if len(queue) > 1],
        "cover": edge_numbers(story, (edge for edge in story.key_edges if edge in story.cover)),
        "binding": edge_numbers(story, (edge for edge in story.key_edges if edge not in story.cover)),
        "critical": edge_numbers(story, story.critical_path),
        "rotations": [[number[event] for event in group] for group in story.rotations],
        "holds": [[number[event], number[hold.edge.source], hold.until] for event, hold in story.holds.items()],
        "waypoints": sorted(number[event] for event in story.waypoints),
        "faults": [fault._asdict() for fault in story.faults[:_MOST_FAULTS]],
        "faultCount": len(story.faults),
        "rounds": _rounds(story),
        "csv": table_csv(story),
    }
    return {**data, "id": fingerprint(data)}


def edge_numbers(story: Story, edges: Iterable[Constraint]) -> list[list[int]]:
    return [[story.numbers[edge.source], story.numbers[edge.target]] for edge in edges]


def _rounds(story: Story) -> dict[str, Any]:
    """α0, α1, …, which are quadratic in size, and so are cut short for a large plan."""
    most = max(2, _MOST_ROUND_VALUES // max(1, len(story.arrivals)))
    try:
        values = [list(times.values()) for times in islice(rounds(story.order, story.constraints), most + 1)]
    except DeadlockError as deadlock:
        return {"values": [], "deadlock": str(deadlock)}
    return {"values": values[:most], "complete": len(values) <= most}
