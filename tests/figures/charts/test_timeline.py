from mapfviz.figures.charts.timeline import agent_timeline, vertex_timeline
from tests import analyses


def bars(figure, kind):
    trace = next(trace for trace in figure.data if trace.name == kind)
    rows = figure.layout.yaxis.ticktext
    return [
        (rows[row], round(begin), round(begin + width))
        for row, begin, width in zip(trace.y, trace.base, trace.x, strict=True)
    ]


def test_agents_move_wait_and_stay():
    figure = agent_timeline(analyses.paper())
    assert bars(figure, "waits") == [("b", 0, 3)]
    assert bars(figure, "moves")[4:] == [("b", 3, 4), ("b", 4, 5), ("b", 5, 6)]
    assert bars(figure, "stays") == [("a", 4, 6)]


def test_shared_vertices_come_first_with_their_safety_periods():
    figure = vertex_timeline(analyses.paper())
    assert bars(figure, "is there")[:4] == [("(0,1)", 1, 1), ("(0,1)", 5, 5), ("(1,1)", 2, 2), ("(1,1)", 4, 4)]
    assert bars(figure, "safety period")[0] == ("(0,1)", 1, 2)


def test_names_stay_text():
    for figure in (agent_timeline(analyses.hostile()), vertex_timeline(analyses.hostile())):
        texts = "".join(
            [*figure.layout.yaxis.ticktext, *(text for trace in figure.data for text in trace.hovertext or ())]
        )
        assert "&lt;img" in texts
        assert "<" not in texts
