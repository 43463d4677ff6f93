"""How quickly the page starts and answers in Chromium, beside a bare Dash page."""

import subprocess
import time
from collections.abc import Iterator
from statistics import median

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.harness import CHROMIUM, FERTSIM, Row, serving
from benchmarks.preview import accuracy_rows
from benchmarks.slider import speed_rows

_DRAWN = ".js-plotly-plot .scatterlayer .trace"


def _open(browser: Browser, address: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    # Playwright's own wait for an element looks only every half second.
    page.wait_for_function("drawn => document.querySelector(drawn)", arg=_DRAWN, polling=20, timeout=120_000)
    return page


def _seconds_to_first_chart(browser: Browser) -> float:
    began = time.perf_counter()
    with serving() as server:
        page = _open(browser, server.address)
        elapsed = time.perf_counter() - began
        page.wait_for_selector("body[data-state=settled]", state="attached")
        page.close()
    return elapsed


def _seconds_to_help() -> float:
    began = time.perf_counter()
    subprocess.run([FERTSIM, "--help"], check=True, capture_output=True)
    return time.perf_counter() - began


def rows() -> Iterator[Row]:
    yield from speed_rows()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(**CHROMIUM)
        _seconds_to_first_chart(browser)
        start = median(_seconds_to_first_chart(browser) for _ in range(3))
        yield from accuracy_rows(browser)
        browser.close()
    yield Row("Command to first chart, second start", f"{start:.1f} s")
    asking = median(_seconds_to_help() for _ in range(5))
    yield Row("`fertsim --help`", f"{asking:.2f} s")
