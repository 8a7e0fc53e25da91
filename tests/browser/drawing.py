"""Works the editor as a user does, and reads back what the server has made of it."""

import json

from playwright.sync_api import expect

from mapfviz.formats.native.workspace import load_workspace
from tests.browser.harness import choose, settle
from tests.waiting import wait_until


def saved_work(page):
    return json.loads(wait_until(lambda: page.evaluate("sessionStorage.getItem('mapfviz-work')")))


def saved_workspace(page):
    settle(page)
    return load_workspace(json.dumps(saved_work(page)["workspace"]))


def download(page, name):
    """The name and the content of a file that the open dialog offers."""
    with page.expect_download() as started:
        page.get_by_role("dialog").get_by_role("button", name=name).click()
    return started.value.suggested_filename, started.value.path().read_bytes()


def upload(page, *files):
    """Each file is a path, or a name and a text."""
    pairs = [file if isinstance(file, tuple) else (file.name, file.read_bytes()) for file in files]
    payload = [
        {"name": name, "mimeType": "text/plain", "buffer": data if isinstance(data, bytes) else data.encode()}
        for name, data in pairs
    ]
    box = page.get_by_test_id("stSidebar").locator("[class*='st-key-upload-']")
    used = next(name for name in box.get_attribute("class").split() if name.startswith("st-key-upload-"))
    box.locator("input[type=file]").set_input_files(payload)
    expect(page.locator(f".{used}")).to_have_count(0)
    settle(page)


class Drawing:
    def __init__(self, page, instance=None):
        self.page = page
        self.editor = page.locator(".editor")
        self.surface = self.editor.locator(".map-surface")
        if instance:
            choose(page, "Instance", instance)
            wait_until(lambda: saved_workspace(page).title == instance)
        expect(self.surface).to_be_visible()

    def view(self):
        """The scale and the offset, after the next frame has been painted."""
        self.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
        offset = self.surface.get_attribute("data-offset").split(",")
        return float(self.surface.get_attribute("data-scale")), tuple(map(float, offset))

    def pixels(self, *points):
        (scale, (left, top)), box = self.view(), self.surface.bounding_box()
        return [(box["x"] + left + x * scale, box["y"] + top + y * scale) for x, y in points]

    def press(self, name):
        self.editor.get_by_role("button", name=name, exact=True).click()

    def type(self, label, text):
        field = self.editor.get_by_label(label, exact=True)
        field.fill(str(text))
        field.press("Enter")

    def click(self, *points, button="left"):
        for pixel in self.pixels(*points):
            self.page.mouse.click(*pixel, button=button)

    def drag(self, *points):
        first, *rest = self.pixels(*points)
        self.page.mouse.move(*first)
        self.page.mouse.down()
        for pixel in rest:
            self.page.mouse.move(*pixel)
        self.page.mouse.up()

    def keys(self, keys):
        for key in keys.split():
            self.surface.press(key)

    @property
    def problem(self):
        expect(self.editor).to_have_attribute("aria-busy", "false")
        wait_until(lambda: saved_work(self.page)["last_edit"] == self.editor.get_attribute("data-last-edit"))
        return saved_workspace(self.page).problem

    @property
    def walls(self):
        problem = self.problem
        left, top, width, height = problem.bounds
        cells = {(left + x, top + y) for x in range(width) for y in range(height)}
        return cells - set(problem.cells.values())
