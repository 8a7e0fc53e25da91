"""What a user does on the Debug page."""

from playwright.sync_api import expect

from tests.browser.harness import go_to, settle


def editor(page):
    return page.get_by_role("textbox", name="Encoding text")


def findings(page):
    return page.locator(".st-key-findings")


def verdict(page):
    return page.locator(".st-key-verdict")


def open_debug(page):
    go_to(page, "Debug")
    expect(editor(page)).to_be_visible()
    return page


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def replace_text(page, text):
    editor(page).click()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text(text)


def use_tool(page, tool, button):
    page.get_by_role("radio", name=tool, exact=True).click()
    expect(page.get_by_role("button", name=button, exact=True)).to_be_enabled()
    settle(page)
    press(page, button)
