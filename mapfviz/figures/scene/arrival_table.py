"""The arrival-time table for export, with a row for each event."""

from collections.abc import Iterator

from mapfviz.figures.scene.analysis import PlanAnalysis
from mapfviz.formats.common.tables import csv_text

COLUMNS = ("agent", "vertex", "arrival", "departure", "wait", "waits for")


def table_rows(analysis: PlanAnalysis) -> Iterator[tuple[str | int | None, ...]]:
    """An agent's last visit has neither a departure nor a wait."""
    for event in analysis.order.events:
        vertex, arrive, depart = analysis.visit(event)
        hold = analysis.holds.get(event)
        wait = None if depart is None else analysis.wait(event)
        yield event.agent, vertex, arrive, depart, wait, hold.edge.source.agent if hold else None


def table_csv(analysis: PlanAnalysis) -> str:
    return csv_text([COLUMNS, *table_rows(analysis)])
