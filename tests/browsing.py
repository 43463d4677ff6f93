"""Drive the real dashboard in Chromium."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
DESKTOP = {"width": 1366, "height": 768}
PHONE = {"width": 375, "height": 740}
PATIENCE_MS = 180_000


def find_chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


@contextmanager
def running_server(port=0):
    """The dashboard in a process of its own; yields its address without the last slash."""
    command = [sys.executable, "-c", "from fertsim.cli.main import main; main()", "serve", "--no-browser"]
    with subprocess.Popen([*command, "--port", str(port)], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://[\d.:]+", process.stdout.readline()).group()
        finally:
            process.terminate()


class Visit:
    """One browser tab. `page` is Playwright's."""

    def __init__(self, page, address):
        self.page, self.address, self.faults = page, address, []
        page.set_default_timeout(PATIENCE_MS)
        self._listeners = {
            "pageerror": lambda error: self.faults.append(str(error)),
            "request": self._check_host,
        }
        for event, listener in self._listeners.items():
            page.on(event, listener)

    def _check_host(self, request):
        if not request.url.startswith((self.address, "data:", "blob:")):
            self.faults.append(request.url)

    def leave(self):
        """Leave nothing in the tab that the next visit could find."""
        for event, listener in self._listeners.items():
            self.page.remove_listener(event, listener)
        self.page.unroute_all(behavior="ignoreErrors")
        self.page.goto(self.address + "/assets/favicon.svg")
        self.page.evaluate("localStorage.clear(), sessionStorage.clear()")
        self.page.context.clear_cookies()

    def open(self, path):
        self.page.goto(self.address + path)
        return self.settle()

    def settle(self):
        """Wait until the page has its final answer, and has drawn it."""
        for _ in range(2):  # an action's result is followed by a new answer
            self.page.wait_for_timeout(120)
            self.page.wait_for_selector("body[data-state=settled]", state="attached")
        return self

    def type(self, key, text):
        box = self.page.locator(f'[data-entry="{key}"] input')
        box.fill(str(text))
        box.press("Enter")
        return self.settle()

    def choose(self, key, value):
        """From a menu, or by typing in a search box."""
        if (box := self.page.locator(f'[data-search="{key}"] input')).count():
            box.fill(value)
            box.press("Enter")
            self.settle()
        else:
            self.page.locator(f'[data-entry="{key}"] select').select_option(value)
        return self.settle()

    def click(self, words):
        self.page.get_by_text(words, exact=True).first.click()
        return self.settle()

    def upload(self, words, *paths):
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name=words).first.click()
        chooser.value.set_files(list(paths))
        return self.settle()

    def download(self, selector):
        with self.page.expect_download() as download:
            self.page.locator(selector).first.click()
        return download.value.path().read_bytes()

    def text(self, selector):
        return self.page.locator(selector).first.inner_text()

    def value(self, key):
        if (search := self.page.locator(f'[data-search="{key}"]')).count():
            return search.get_attribute("data-value")
        return self.page.locator(f'[data-entry="{key}"] :is(input, select)').input_value()

    def lines(self, chart):
        """What Plotly has drawn in a chart's slot: trace name to {x: y}."""
        traces = self.page.evaluate("id => document.querySelector(`#${id} .plot`).data", chart)
        return {
            trace["name"]: dict(zip(trace["x"], trace["y"], strict=False))
            for trace in traces
            if "name" in trace
        }

    @property
    def trouble(self):
        return self.text("#trouble")
