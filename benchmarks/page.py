"""How quickly the page starts and answers in Chromium, beside a bare Dash page."""

import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from statistics import median

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.harness import FERTSIM, Row, serving

_DRAWN = ".js-plotly-plot .scatterlayer .trace"
_PRESSES = 25
_DRAG_SECONDS, _MOVES_A_SECOND, _DRAG_PIXELS = 4, 60, 280
# Plotly reports the end of every redraw, on both pages alike.
_LISTEN = """() => {
    window.draws = [];
    document.querySelector(".js-plotly-plot").on("plotly_afterplot", () => draws.push(performance.now()));
    addEventListener("keydown", () => (window.pressed = performance.now(), (draws.length = 0)), true);
}"""


def _open(browser: Browser, address: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    page.wait_for_selector(_DRAWN, state="attached", timeout=120_000)
    return page


def _key_to_curves_ms(page: Page, never_seen: str) -> float:
    times = []
    for _ in range(_PRESSES):
        page.wait_for_timeout(1500)
        page.get_by_role("slider").first.press(never_seen)
        page.wait_for_function("draws.length", polling=100)
        times.append(page.evaluate("draws[0] - pressed"))
    return median(times)


def _redraws_a_second(page: Page) -> float:
    page.get_by_role("slider").first.press("Home")
    page.wait_for_timeout(2000)
    thumb = page.get_by_role("slider").first.bounding_box()
    assert thumb
    page.mouse.move(thumb["x"] + 8, thumb["y"] + 8)
    page.mouse.down()
    page.evaluate("draws.length = 0")
    began = time.perf_counter()
    while (elapsed := time.perf_counter() - began) < _DRAG_SECONDS:
        page.mouse.move(thumb["x"] + 8 + _DRAG_PIXELS * elapsed / _DRAG_SECONDS, thumb["y"] + 8)
        time.sleep(max(0, began + elapsed + 1 / _MOVES_A_SECOND - time.perf_counter()))
    redraws = page.evaluate("draws.length")
    page.mouse.up()
    return redraws / elapsed


def _responsiveness(browser: Browser, address: str) -> tuple[float, float]:
    page = _open(browser, address)
    page.evaluate(_LISTEN)
    try:
        return _key_to_curves_ms(page, "ArrowRight"), _redraws_a_second(page)
    finally:
        page.close()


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
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        _seconds_to_first_chart(browser)
        start = median(_seconds_to_first_chart(browser) for _ in range(3))
        with serving([sys.executable, "-m", "benchmarks.bare_page"]) as bare:
            bare_key, bare_drag = _responsiveness(browser, bare.address)
        with serving() as server:
            key, drag = _responsiveness(browser, server.address)
        browser.close()
    yield Row(
        "Key press to new curves, never-seen value",
        f"{key:.0f} ms, {key / bare_key:.2f} times a bare page's {bare_key:.0f} ms",
        "2 times",
        key <= 2 * bare_key,
    )
    yield Row(
        "Redraws during a drag",
        f"{drag:.1f} a second, against a bare page's {bare_drag:.1f}",
        "0.6 of it",
        drag >= 0.6 * bare_drag,
    )
    yield Row("Command to first chart, second start", f"{start:.1f} s", "5 s", start <= 5)
    asking = median(_seconds_to_help() for _ in range(5))
    yield Row("`fertsim --help`", f"{asking:.2f} s", "0.5 s", asking <= 0.5)
