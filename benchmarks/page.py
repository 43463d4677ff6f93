"""How quickly the page starts and answers in Chromium, beside a bare Dash page."""

import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.harness import FERTSIM, Row, serving
from benchmarks.preview import accuracy_rows

_DRAWN = ".js-plotly-plot .scatterlayer .trace"
_PRESSES = 25
_DRAG_SECONDS, _MOVES_A_SECOND, _DRAG_PIXELS = 4, 60, 280
# On both pages alike, curves count as moved at the first frame after they were drawn, by Plotly or as a preview.
_LISTEN = """() => {
    Object.assign(window, { shown: [], exact: [] });
    let drawn = false;
    const mark = () => drawn ||= requestAnimationFrame(() => (drawn = false, shown.push(performance.now())));
    document.querySelector(".js-plotly-plot").on("plotly_afterplot", mark);
    addEventListener("preview-drawn", mark);
    addEventListener("chart-drawn", ({ target }) => target.chart.note.includes("100,000") && exact.push(performance.now()));
    addEventListener("keydown", ({ timeStamp }) => (window.pressed = timeStamp, shown.length = exact.length = 0), true);
}"""


class _Speeds(NamedTuple):
    key_ms: float
    exact_ms: float
    frames_a_second: float
    questions: int


def _open(browser: Browser, address: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    page.wait_for_selector(_DRAWN, state="attached", timeout=120_000)
    return page


def _after_a_key_ms(page: Page) -> tuple[float, float]:
    """Until the curves move, and until the exact run of a value never seen is drawn, if the page has one."""
    slider, moved, exact = page.get_by_role("slider").first, [], []
    has_runs = page.evaluate("'fertsim' in window")
    slider.focus()
    for _ in range(_PRESSES):
        page.wait_for_timeout(1500)
        slider.press("ArrowRight")
        page.wait_for_function(f"shown.length && {'exact' if has_runs else 'shown'}.length", polling=100)
        moved.append(page.evaluate("shown[0] - pressed"))
        exact.append(page.evaluate("exact[0] - pressed"))
    return median(moved), median(exact)


def _in_a_drag(page: Page) -> tuple[float, int]:
    """Frames with moved curves a second, and requests for an answer. Out and back, so that each move is to a new value."""
    page.get_by_role("slider").first.press("Home")
    page.wait_for_timeout(2000)
    thumb = page.get_by_role("slider").first.bounding_box()
    assert thumb
    page.mouse.move(thumb["x"] + 8, thumb["y"] + 8)
    page.mouse.down()
    page.evaluate("shown.length = 0")
    sent: list[str] = []
    page.on("request", lambda request: sent.append(request.post_data or ""))
    began = time.perf_counter()
    while (elapsed := time.perf_counter() - began) < _DRAG_SECONDS:
        out = 1 - abs(1 - 2 * elapsed / _DRAG_SECONDS)
        page.mouse.move(thumb["x"] + 8 + _DRAG_PIXELS * out, thumb["y"] + 8)
        time.sleep(max(0, began + elapsed + 1 / _MOVES_A_SECOND - time.perf_counter()))
    return page.evaluate("shown.length") / elapsed, sum('"path"' in body for body in sent)


def _responsiveness(browser: Browser, address: str) -> _Speeds:
    page = _open(browser, address)
    page.evaluate(_LISTEN)
    try:
        return _Speeds(*_after_a_key_ms(page), *_in_a_drag(page))
    finally:
        page.close()


def _slider_rows(browser: Browser) -> Iterator[Row]:
    with serving([sys.executable, "-m", "benchmarks.bare_page"]) as server:
        bare = _responsiveness(browser, server.address)
    with serving() as server:
        ours = _responsiveness(browser, server.address)
    frames, key = ours.frames_a_second / bare.frames_a_second, ours.key_ms / bare.key_ms
    yield Row(
        "Frames a second in a drag",
        f"{ours.frames_a_second:.0f}, {frames:.1f} times a bare page's {bare.frames_a_second:.1f}; "
        f"{ours.questions} runs asked of the server",
        "2.5 times",
        frames >= 2.5,
    )
    yield Row(
        "Key press to moved curves",
        f"{ours.key_ms:.0f} ms, {key:.2f} of a bare page's {bare.key_ms:.0f} ms",
        "0.5 of it",
        key <= 0.5,
    )
    yield Row(
        "Slider at rest to the exact curves", f"{ours.exact_ms / 1000:.2f} s", "0.5 s", ours.exact_ms <= 500
    )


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
        yield from _slider_rows(browser)
        yield from accuracy_rows(browser)
        browser.close()
    yield Row("Command to first chart, second start", f"{start:.1f} s", "5 s", start <= 5)
    asking = median(_seconds_to_help() for _ in range(5))
    yield Row("`fertsim --help`", f"{asking:.2f} s", "0.5 s", asking <= 0.5)
