from playwright.sync_api import expect

from tests.browser.harness import choose, go_to, solve


def test_a_lesson_opens_its_scenes_on_the_live_workbench(app):
    go_to(app, "Lessons")
    status = app.locator(".st-key-status")
    expect(status).to_contain_text("1 conflict")
    app.get_by_role("button", name="b waits a little").click()
    expect(status).to_contain_text("no conflicts")
    app.get_by_role("button", name="Next", exact=True).first.click()
    expect(app.locator(".st-key-lesson")).to_contain_text("horizon")
    expect(solve(app)).to_contain_text("No plan within horizon 5")


def test_an_exercise_is_judged_by_the_counterexample_search(app):
    go_to(app, "Lessons")
    choose(app, "Lesson", "Repair")
    expect(app.locator(".cm-content")).to_contain_text("Plans in time steps")
    app.get_by_role("button", name="Find a counterexample").click()
    expect(app.locator(".st-key-findings")).to_contain_text("Unsound")
    expect(solve(app)).to_contain_text("meet head-on")
