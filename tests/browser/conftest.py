"""Fixtures for the browser tests.

`server` is the app on a free loopback port, and `app` a fresh browser session that has loaded it. `page` is a blank
page. A test fails if its page raises a JavaScript error or asks for anything beyond loopback.
"""

from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.harness import Server, find_chromium, launch_chromium, new_context, open_app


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


@pytest.fixture
def new_page(browser):
    """Makes pages that share nothing. Options go to `browser.new_context`, such as `color_scheme="dark"`."""
    contexts, errors, urls = [], [], []

    def make(**options):
        contexts.append(new_context(browser, **options))
        contexts[-1].on("request", lambda request: urls.append(request.url))
        contexts[-1].on("weberror", lambda failure: errors.append(str(failure.error)))
        return contexts[-1].new_page()

    yield make
    for context in contexts:
        context.close()
    assert not errors
    assert not [url for url in urls if url.startswith(("http", "ws")) and urlsplit(url).hostname != "127.0.0.1"]


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def app(page, server):
    return open_app(page, server.url)
