"""A class presses Solve at once, while one student runs an endless encoding and one worker is killed.

Run `python -m benchmarks.class_on_one_server` in the checkout. It starts its own server on 127.0.0.1, with two
workers. Each session gets another pair of sample and conflict setting, so the cache cannot help. The exit status is 1
unless every session shows the answer that the same solve gives outside the server.
"""

import argparse
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import islice, product
from statistics import median

import psutil
from playwright.sync_api import expect, sync_playwright

from mapfviz.formats.native.link import pack_link, unpack_link
from mapfviz.formats.native.workspace import Workspace
from mapfviz.formats.samples import samples
from mapfviz.model.semantics import Semantics
from mapfviz.solver.run import solve
from mapfviz.solver.settings import Settings
from tests.browser.drawing import saved_workspace
from tests.browser.harness import Server, launch_chromium, new_context, open_app, press, workers_of
from tests.browser.links import endless_link, link_to
from tests.waiting import wait_until

MOST_SESSIONS = 30
PATIENCE_SECONDS = 240
PRESS_AT = """(moment) => {
  setTimeout(() => document.querySelector(".st-key-solve button").click(), moment - Date.now());
  new MutationObserver(() => {
    const place = /number (\\d+) in the queue/.exec(document.querySelector(".st-key-progress")?.textContent);
    window.place = Math.max(window.place ?? 0, Number(place?.[1] ?? 0));
    if (document.querySelector(".st-key-verdict")) window.waited ??= (Date.now() - moment) / 1000;
  }).observe(document.body, { subtree: true, childList: true, characterData: true });
}"""


def exercises(count):
    settings = [Settings(conflicts=Semantics.parse(name)) for name in ("swap", "follow", "edge-follow")]
    pairs = islice(product(settings, samples()), count)
    return [Workspace(sample.problem, chosen, title=sample.title) for chosen, sample in pairs]


def kill_a_worker(server, spared):
    """The first worker that this server starts beside the spared one."""
    victim = wait_until(lambda: [worker for worker in workers_of(server) if worker != spared])[0]
    victim.kill()


def is_right(page, workspace, expected):
    shown = saved_workspace(page)
    plan = expected.solutions[0].plan if expected.solutions else None
    verdict = page.locator(".st-key-verdict").inner_text().replace("\u2060", "")
    return shown.problem == workspace.problem and shown.plan == plan and expected.message in verdict


def join(browser, link):
    """Animations are off, because the browsers share the server's cores."""
    return open_app(new_context(browser, reduced_motion="reduce").new_page(), link)


def hold_class(browser, server, workspaces):
    received = [unpack_link(pack_link(workspace)) for workspace in workspaces]
    expected = [solve(workspace.problem, workspace.settings) for workspace in received]
    pages = [join(browser, link_to(server, workspace)) for workspace in workspaces]
    hog = join(browser, endless_link(server))
    press(hog, "Solve")
    (endless,) = wait_until(lambda: workers_of(server))

    with ThreadPoolExecutor() as background:
        killing = background.submit(kill_a_worker, server, endless)
        moment = (time.time() + len(pages) / 3) * 1000
        for page in pages:
            page.evaluate(PRESS_AT, moment)
        for page in pages:
            expect(page.locator("#details")).to_be_attached(timeout=PATIENCE_SECONDS * 1000)
        killing.result()

    right = sum(is_right(*case) for case in zip(pages, workspaces, expected, strict=True))
    retried = sum(page.get_by_text("The first worker died").count() for page in pages)
    waits = [page.evaluate("window.waited") for page in pages]
    print(f"right answers: {right} of {len(pages)}, of which on a retry: {retried}")
    print(f"seconds from Solve to verdict: median {median(waits):.1f}, longest {max(waits):.1f}")
    print(f"highest place shown in the queue: {max(page.evaluate('window.place') for page in pages)}")
    print(f"memory of the server: {psutil.Process(server.process.pid).memory_info().rss / 2**20:.0f} MB")

    ran_throughout = endless.is_running()
    hog.close()
    closed = time.monotonic()
    wait_until(lambda: not workers_of(server))
    print(f"the endless solve ran throughout: {ran_throughout}")
    print(f"seconds from closing its page until no worker was left: {time.monotonic() - closed:.1f}")
    return right == len(pages) and retried == 1 and ran_throughout


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sessions", type=int, default=MOST_SESSIONS, choices=range(1, MOST_SESSIONS + 1), metavar="N")
    workspaces = exercises(parser.parse_args().sessions)
    with sync_playwright() as playwright, Server(environment={"MAPFVIZ_WORKERS": "2"}) as server:
        return 0 if hold_class(launch_chromium(playwright), server, workspaces) else 1


if __name__ == "__main__":
    sys.exit(main())
