from mapfviz.figures.charts.run_charts import Point, bar_chart, cactus_page, sweep_chart

HOSTILE = "</script><img src=x>"


def test_bars_tell_a_value_from_a_missing_one_and_from_a_stopped_run():
    figure = bar_chart("Seconds", {"a": 1.5, "b": None, HOSTILE: 10}, ".1f", cut_short=[HOSTILE])
    assert figure.data[0].text == ("1.5", "–", "stopped at 10.0")
    assert "<" not in figure.layout.yaxis.ticktext[2]


def test_a_sweep_marks_where_a_limit_was_met():
    line, mark = sweep_chart("Seconds", {"a": [Point(1, 2), Point(10, 9, cut_short=True)]}, [1, 10]).data
    assert (line.x, line.y, mark.x, mark.text) == ((1, 10), (2, 9), (10,), ("limit",))


def test_a_cactus_counts_instances_over_sorted_times_and_keeps_names_as_text():
    page = cactus_page({"Solved": {HOSTILE: [3.5, 1.5], "none": []}}, instances=2)
    assert '"x":[1.5,3.5],"y":[1,2]' in page
    assert '"name":"none"' in page
    assert "<img src=x" not in page
    assert "<script src=" not in page
