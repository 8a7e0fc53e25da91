"""What the player does together with Python."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from mapfviz.figures.exports import EXPORTS
from tests.browser.debugging import verdict
from tests.browser.harness import PROJECTOR, Server, settle, solve
from tests.browser.player_driver import Player

ORIGINAL = "0 1 2 3 4 0 4 5 6"


@pytest.fixture(scope="module")
def host(browser):
    script = Path(__file__).with_name("player_host.py")
    with Server(script=script, environment={"PYTHONPATH": str(script.parents[2])}) as running:
        yield running


@pytest.fixture
def show(page, host):
    def open_case(case=""):
        page.goto(f"{host.url}?case={case}")
        return Player(page)

    return open_case


def test_stepping_never_goes_to_the_server(show, page):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    player = show()
    settle(page)
    before = len(sent)
    player.keys("ArrowRight PageDown")
    player.expect_time(2)
    player.node("b@(0,1)").click()
    player.press("Play")
    player.expect_time(6)
    assert len(sent) == before > 0
    expect(page.get_by_text("Runs: 1", exact=True)).to_be_visible()


def test_reversing_gives_a_deadlock_or_a_marked_plan_that_can_be_reset(show, page):
    player = show()
    page.mouse.click(*player.point_on_edge("resolve(a,b,(1,1))"))
    player.press("Reverse here only")
    expect(verdict(page)).to_contain_text("Deadlock")
    expect(player.find(".turn.deadlock")).to_have_count(2)
    assert sorted(player.values(".turn.deadlock", "data-atom")) == ["resolve(a,b,(0,1))", "resolve(b,a,(1,1))"]
    expect(player.find(".map .deadlock")).to_have_count(2)
    player.expect_arrivals(ORIGINAL)

    player.press("Reverse along the stretch")
    expect(verdict(page)).to_contain_text("b goes before a from (0,1) to (1,1); makespan 7 (was 6)")
    player.expect_arrivals("0 4 5 6 7 0 1 2 3")
    expect(page.get_by_text("Returned: makespan 7, 0 conflicts")).to_be_visible()

    player.press("Reset")
    player.expect_arrivals(ORIGINAL)
    expect(verdict(page)).to_contain_text("Given.")


def test_a_delay_spreads_or_collides_and_can_be_undone(show, page):
    player = show()
    player.seek(2)
    player.press("Delay an agent")
    player.type("Length of the delay", 3)
    player.press("Delay")
    player.expect_arrivals("0 1 2 6 7 0 7 8 9")
    expect(verdict(page)).to_contain_text("no conflicts under follow")
    player.expect_time(2)
    player.press("Fixed timetable")
    expect(player.find(".faults")).to_contain_text("Agents a and b are both at (1,1) at time 4.")
    expect(page.get_by_text("Returned: makespan 7, 1 conflicts")).to_be_visible()
    player.press("Keep the order")
    player.pick("Agent to delay", "b")
    player.press("Delay")
    player.expect_arrivals("0 1 2 6 7 0 10 11 12")
    player.press("Undo")
    player.expect_arrivals("0 1 2 6 7 0 7 8 9")


def test_a_recheck_and_the_earliest_times(show, page):
    player = show("swap")
    player.pick("Check under", "follow")
    expect(verdict(page)).to_contain_text("sum of costs 9, 1 conflict under follow.")
    player.press("Earliest times")
    player.expect_arrivals(ORIGINAL)
    player.pick("Check under", "safety")
    player.type("Safety period to check", 4)
    expect(verdict(page)).to_contain_text("2 conflicts under safety=4")


def test_another_plan_drops_the_what_ifs(show, page):
    player = show()
    player.press("Delay an agent")
    player.press("Delay")
    expect(verdict(page)).to_contain_text("Changed plan")
    page.get_by_text("Another plan").click()
    player.expect_arrivals("0 1 2 3 4 0 3 4 5")
    expect(verdict(page)).to_contain_text("Given.")


def test_a_plan_drawn_by_hand_is_checked_as_it_grows(show, page):
    player = show("blank")
    expect(player.find(".graph")).to_be_hidden()
    player.press("Draw a plan")
    expect(player.find(".faults")).to_contain_text("Agent a never reaches its goal")
    player.drag((0, 2), (0, 1), (1, 1), (1, 3))
    player.expect_arrivals("0 1 2 3 4 0")
    player.click((1, 0))
    player.keys("ArrowDown ArrowLeft ArrowUp")
    expect(player.find(".faults")).to_contain_text("meet head-on")

    player.press("Clear route")
    player.keys("w w w w Backspace")
    player.expect_arrivals("0 1 2 3 4 0")
    player.click((0, 0))
    player.expect_arrivals(ORIGINAL)
    assert player.values(".turn", "data-atom") == ["resolve(a,b,(1,1))"]
    expect(page.get_by_text("Returned: makespan 6, 0 conflicts")).to_be_visible()


def test_the_callers_marks(show):
    player = show("marked")
    player.expect_time(3)
    assert player.values(".agent.highlight", "data-agent") == ["b"]
    assert player.values(".highlight[data-vertex]:not(.agent)", "data-vertex") == ["(0,0)", "(1,3)"]
    expect(player.find(".arrow.highlight")).to_have_count(1)
    assert player.values(".map .atom", "data-vertex") == ["(1,2)"]
    assert player.values(".corridor", "data-agent") == ["a", "b"]
    player.press("Corridors")
    player.press("Routes")
    expect(player.find(".corridor, .route")).to_have_count(0)


def test_the_timeline_opens_without_disturbing_the_player(show, page):
    player = show()
    player.seek(4)
    page.get_by_text("Timeline").click()
    expect(page.locator(".ytick")).to_have_text(["a", "b"])
    page.get_by_text("vertex", exact=True).click()
    expect(page.locator(".ytick")).to_have_count(7)
    player.expect_time(4)


def test_every_export_downloads(show, page):
    show()
    for export in EXPORTS.values():
        with page.expect_download() as download:
            page.get_by_role("button", name=export.label).click()
        assert download.value.suggested_filename == export.file_name
        assert download.value.path().stat().st_size > 100


def test_in_the_app_all_views_fit_on_a_projector(app):
    solve(app)
    player = Player(app)
    for part in (".map", ".graph", ".details", ".transport", ".what-if"):
        box = player.find(part).bounding_box()
        assert box["x"] + box["width"] <= PROJECTOR["width"]
        assert box["y"] + box["height"] <= PROJECTOR["height"]
    for part in player.find(".node, [role=cell]").all():
        expect(part).to_be_in_viewport(ratio=1)
