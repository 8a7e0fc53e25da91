"""Fixtures for the browser tests.

`server` is the app on a free loopback port, and `app` a fresh browser session that has loaded it. `page` is a blank
page. A test fails if its page raises a JavaScript error or asks for anything beyond loopback.
"""

from urllib.parse import urljoin, urlsplit

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.harness import PROJECTOR, Server, find_chromium, launch_chromium, new_context, open_app


@pytest.fixture(scope="session")
def browser():
    if not find_chromium():
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        chromium = launch_chromium(playwright)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser):
    with Server() as running:
        yield running


class Watch:
    def __init__(self):
        self.errors, self.urls = [], []

    def attach(self, context):
        context.on("request", lambda request: self.urls.append(request.url))
        context.on("weberror", lambda failure: self.errors.append(str(failure.error)))
        return context

    def check(self):
        errors, urls, self.errors, self.urls = self.errors, self.urls, [], []
        assert not errors
        assert not [url for url in urls if url.startswith(("http", "ws")) and urlsplit(url).hostname != "127.0.0.1"]


@pytest.fixture(scope="session")
def watch():
    return Watch()


@pytest.fixture
def new_page(browser, watch):
    """Makes pages that share nothing. Options go to `browser.new_context`, such as `color_scheme="dark"`."""
    contexts = []

    def make(**options):
        contexts.append(watch.attach(new_context(browser, **options)))
        return contexts[-1].new_page()

    yield make
    for context in contexts:
        context.close()
    watch.check()


@pytest.fixture(scope="session")
def tab(browser, watch):
    """One tab serves test after test, since a new one would spend seconds on compiling Streamlit's scripts."""
    return watch.attach(new_context(browser)).new_page()


@pytest.fixture
def page(tab, watch):
    yield tab
    if tab.url.startswith("http"):
        # A page of the same origin, on which no script can save anything again.
        tab.goto(urljoin(tab.url, "/_stcore/health"))
        tab.evaluate("localStorage.clear(); sessionStorage.clear()")
    else:
        tab.goto("about:blank")
    tab.set_viewport_size(PROJECTOR)
    tab.emulate_media(color_scheme="light")
    tab.mouse.move(0, 0)
    watch.check()


@pytest.fixture
def app(page, server):
    return open_app(page, server.url)
