"""Works the list Recent as a user does, and reads what the browser keeps of it."""

import json

from playwright.sync_api import expect

from mapfviz.formats.native.workspace import load_workspace
from tests.browser.harness import press, settle


def kept(page):
    """The workspaces, the newest first."""
    entries = page.evaluate(
        "Object.entries(localStorage).filter(([key]) => key.startsWith('mapfviz-recent/')).map(([, text]) => text)"
    )
    entries = sorted(map(json.loads, entries), key=lambda entry: -entry["time"])
    return [load_workspace(json.dumps(entry["workspace"])) for entry in entries if "workspace" in entry]


def open_recent(page):
    press(page, "Recent")
    dialog = page.get_by_role("dialog", name="Recent")
    expect(dialog).to_be_visible()
    return dialog


def reopen(page, index):
    open_recent(page).get_by_role("listitem").nth(index).get_by_role("button", name="Open").click()
    settle(page)
