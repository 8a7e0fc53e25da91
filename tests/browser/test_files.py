from pathlib import Path

from playwright.sync_api import expect

from mapfviz.formats.samples import sample
from mapfviz.solver.settings import UserEncoding
from tests.browser.drawing import Drawing, download, saved_workspace, upload
from tests.browser.harness import Server, choose, open_app, press, solve
from tests.waiting import wait_until

COURSES = Path(__file__).resolve().parents[1] / "fixtures/courses"
MAP = ("hall.map", "type octile\nheight 3\nwidth 6\nmap\n......\n.@@@@.\n......\n")
SCENARIO = ("hall.scen", "version 1\n" + "".join(f"0\thall.map\t6\t3\t{x}\t0\t{x}\t2\t0\n" for x in (5, 4, 3)))
ENCODING = ("mine.lp", "{ move(A,U,V,1) : edge(U,V) } :- agent(A).\n")
HOSTILE = ["</script><img src=x>", "**x** :red[y] :smile: $z$", "www.localhost a -> b [c](d)"]


def test_a_scenario_may_come_before_its_map_and_be_cut(app):
    upload(app, SCENARIO)
    expect(app.locator(".st-key-notice")).to_contain_text("Your work is unchanged")
    assert Drawing(app).problem == sample("paper-example").problem
    upload(app, MAP)
    wait_until(lambda: len(saved_workspace(app).problem.agents) == 3)
    count = app.get_by_label("Agents to take")
    count.fill("1")
    count.press("Enter")
    wait_until(lambda: len(saved_workspace(app).problem.agents) == 1)


def test_one_way_edges_can_be_read_as_two_way_and_the_code_page_is_noted(app):
    upload(app, ("line.lp", 'edge("é",b). start(r,b). goal(r,"é").'.encode("cp1252")))
    notice = app.locator(".st-key-notice")
    expect(notice).to_contain_text("Windows-1252")
    expect(notice).to_contain_text("cannot reach its goal")
    app.get_by_text("Read edges as two-way").click()
    expect(solve(app)).to_contain_text("makespan 1")


def test_asprilo_goals_can_be_chosen(app):
    places = {"node,1": 1, "node,2": 2, "node,3": 3, "robot,1": 1, "destination,1": 2, "shelf,1": 3}
    upload(app, ("hall.lp", "".join(f"init(object({what}),value(at,({x},1)))." for what, x in places.items())))
    wait_until(lambda: saved_workspace(app).problem.agents[0].goal == "(2,1)")
    choose(app, "Goals", "to shelf R")
    wait_until(lambda: saved_workspace(app).problem.agents[0].goal == "(3,1)")


def test_a_plan_that_takes_other_goals_outlives_a_reload_and_is_saved(app):
    upload(app, *((name, (COURSES / name).read_text()) for name in ("anonymous.lp", "anonymous-plan.lp")))
    verdict = app.locator(".st-key-verdict")
    expect(verdict).to_contain_text("no conflicts under swap. It is judged by asprilo's own condition")
    choose(app, "Goals", "to shelf R")
    expect(verdict).to_contain_text("2 conflicts under swap. It is judged by one assignment")
    choose(app, "Goals", "any robot")
    wait_until(lambda: saved_workspace(app).plan_goals == {"1": "(2,1)", "2": "(2,2)"})
    app.reload()
    expect(verdict).to_contain_text("no conflicts under swap. The plan was saved with goals of its own")
    press(app, "Save")
    assert b'"goals": {"1": "(2,1)"' in download(app, "workspace.json")[1]
    app.keyboard.press("Escape")
    expect(solve(app)).to_contain_text("one assignment of asprilo's goals: robot R goes to shelf R")


def test_a_plan_is_checked_as_it_opens(app):
    upload(app, ("plan.txt", "0:(0,0),(2,0),\n1:(1,0),(1,0),\n2:(2,0),(0,0),\n"), MAP)
    expect(app.locator(".st-key-verdict")).to_contain_text("Opened plan: makespan 2, sum of costs 4, 1 conflict")


def test_bad_files_name_their_fault_and_change_nothing(app):
    drawing = Drawing(app)
    drawing.click((0, 3))
    before = drawing.problem
    for text, message in {
        "vertex(1).\nedge(1,": "line 2",
        'vertex(1).\n#include "other.lp".': "other.lp is not among the files",
        "edge(1,2,0).": "duration 0",
        "edge(1,2). start(a,1). start(b,1). goal(a,2). goal(b,1).": "a and b have the same start",
    }.items():
        upload(app, ("bad.lp", text))
        expect(app.locator(".st-key-notice")).to_contain_text(message)
    assert drawing.problem == before
    expect(drawing.editor).to_be_in_viewport(ratio=1)


def test_hostile_looking_names_stay_text(app):
    name = " ".join(HOSTILE)
    upload(app, ("**x**.lp", f'edge(1,2). start("{name}",2). goal("{name}",1).'))
    verdict = solve(app)
    assert name in verdict.inner_text().replace("\u2060", "")
    expect(verdict.locator("a, img, strong, .katex")).to_have_count(0)
    app.get_by_text("Draw", exact=True).click()
    expect(app.get_by_label("Name of agent")).to_have_value(name)
    expect(app.locator("img[src=x]")).to_have_count(0)


def test_a_saved_workspace_opens_elsewhere_and_losses_are_named(app, new_page, server):
    upload(app, ENCODING)
    choose(app, "Encoding", "auto")
    Drawing(app, "Durations and safety periods")
    solve(app)
    wait_until(lambda: saved_workspace(app).plan)
    press(app, "Save")
    workspace = download(app, "workspace.json")
    assert b"edge(x,y,2)" in download(app, "periods.lp")[1]
    app.get_by_role("dialog").get_by_text("YAML").click()
    expect(app.get_by_role("dialog").get_by_test_id("stAlert").first).to_contain_text("uration")

    other = open_app(new_page(), server.url)
    upload(other, workspace)
    expect(other.locator(".st-key-verdict")).to_contain_text("no conflicts under safety=2")
    wait_until(lambda: saved_workspace(other) == saved_workspace(app))


def test_a_link_restores_the_work_and_spares_what_was_there(app, new_page, server):
    drawing = Drawing(app)
    drawing.click((0, 3))
    shared = drawing.problem
    upload(app, ENCODING)
    press(app, "Share")
    link = app.locator(".st-key-link code").inner_text()

    other = open_app(new_page(), server.url)
    upload(other, MAP, ("theirs.lp", ENCODING[1] + "% theirs"))
    wait_until(lambda: saved_workspace(other).title == "hall")
    open_app(other, link)
    wait_until(lambda: saved_workspace(other).problem == shared)
    assert saved_workspace(other).settings == saved_workspace(app).settings
    expect(other.locator(".st-key-verdict")).to_have_count(0)
    other.get_by_role("button", name="Bring back my encoding").click()
    wait_until(lambda: saved_workspace(other).user_encoding.name == "theirs.lp")
    Drawing(other).press("Undo")
    wait_until(lambda: saved_workspace(other).title == "hall")

    open_app(other, link[:-20])
    expect(other.locator(".st-key-notice")).to_contain_text("damaged or cut short")
    assert saved_workspace(other).title == "hall"


def test_work_outlives_a_reload_and_a_restart(new_page, tmp_path):
    page = new_page()
    (tmp_path / MAP[0]).write_text(MAP[1])
    with Server(tmp_path / MAP[0]) as server:
        drawing = Drawing(open_app(page, server.url))
        upload(page, ENCODING)
        drawing.click((1, 1))
        assert drawing.walls == {(2, 1), (3, 1), (4, 1)}
        open_app(page, server.url)
        drawing.press("Add at random")
        assert (drawing.walls, len(drawing.problem.agents)) == ({(2, 1), (3, 1), (4, 1)}, 1)

        server.stop()
        drawing.click((2, 1))
        server.start()
        assert (drawing.walls, len(drawing.problem.agents)) == ({(3, 1), (4, 1)}, 1)
        assert saved_workspace(page).settings.encoding == UserEncoding(ENCODING[1], ENCODING[0])


def test_an_uploaded_encoding_offers_back_the_one_that_it_replaces(app):
    upload(app, ENCODING)
    expect(app.get_by_text("is now your encoding")).to_be_visible()
    upload(app, ("other.lp", "move(A,U,V,1) :- start(A,U), goal(A,V).\n"))
    app.get_by_role("button", name="Bring back my encoding").click()
    wait_until(lambda: saved_workspace(app).user_encoding.name == ENCODING[0])
