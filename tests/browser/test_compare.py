import csv

from playwright.sync_api import expect

from mapfviz.figures.charts.run_charts import cactus_page
from tests.browser.harness import choose, go_to, settle


def summary(page):
    return page.locator(".st-key-compare-summary")


def chart(page, index):
    return page.locator(f".st-key-compare-chart-{index}")


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_a_comparison_charts_each_encoding_and_goes_out_of_date(app):
    go_to(app, "Compare")
    press(app, "Run comparison")
    expect(summary(app)).to_contain_text("Finished 4 runs")
    expect(chart(app, 2).locator(".ytick")).to_have_count(4)
    app.get_by_text("All figures").click()
    with app.expect_download() as download:
        press(app, "Download CSV")
    rows = list(csv.DictReader(download.value.path().read_text().splitlines()))
    assert (rows[0]["configuration"], rows[0]["makespan"]) == ("vanilla", "6")
    expect(chart(app, 0).locator(".bartext")).to_have_text([f"{int(row['rules']):,}" for row in rows])
    expect(chart(app, 2).locator(".bartext")).to_have_text([row["makespan"] for row in rows])

    choose(app, "Conflicts", "swap:")
    expect(app.get_by_text("Out of date: the settings have changed")).to_be_visible()
    choose(app, "Conflicts", "follow: no")
    expect(app.get_by_text("Out of date")).to_have_count(0)
    choose(app, "Instance", "Rotation")
    expect(app.get_by_text("Out of date: the instance has changed")).to_be_visible()


def test_a_sweep_leaves_difference_constraints_flat(app):
    go_to(app, "Compare")
    app.get_by_role("button", name="vanilla", exact=True).click()
    settle(app)
    press(app, "Sweep durations")
    expect(summary(app)).to_contain_text("Finished 11 runs")
    expect(app.locator(".st-key-compare-remarks")).to_contain_text("cannot handle durations")
    expect(chart(app, 0).locator(".scatterlayer .point")).to_have_count(9)
    sizes = chart(app, 0).locator(".js-plotly-plot").evaluate("plot => plot.data.find(t => t.name == 'order-dc').y")
    assert (len(sizes), len(set(sizes[1:]))) == (7, 1)


def test_cancel_ends_the_whole_sweep(app):
    go_to(app, "Compare")
    choose(app, "Instance", "Warehouse")
    press(app, "Sweep durations")
    press(app, "Cancel")
    expect(summary(app)).to_contain_text("Cancelled after")


def test_the_cactus_page_draws_offline_and_shows_names_as_text(page, tmp_path):
    name = "<b>x</b></script><img src=x>"
    (tmp_path / "plot.html").write_text(cactus_page({"Solved": {name: [0.5, 2], "none": []}}, 2), encoding="utf-8")
    page.goto((tmp_path / "plot.html").as_uri())
    expect(page.locator(".legendtext")).to_have_text([name, "none"])
    expect(page.locator(".scatterlayer .point")).to_have_count(2)
