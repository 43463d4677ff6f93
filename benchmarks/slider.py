"""How quickly the curves follow a slider in Chromium, beside a bare Dash page."""

import asyncio
import sys
import time
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from playwright.async_api import Page, async_playwright

from benchmarks.harness import CHROMIUM, Row, serving

_PRESSES = 25
_DRAG_SECONDS, _MOVES_A_SECOND, _DRAG_PIXELS = 4, 60, 280
# On both pages alike, curves count as moved at the first frame after they were drawn, by Plotly or as a preview.
_LISTEN = """() => {
    Object.assign(window, { shown: [], exact: [] });
    let drawn = false;
    const mark = () => drawn ||= requestAnimationFrame(() => (drawn = false, shown.push(performance.now())));
    document.querySelector(".js-plotly-plot").on("plotly_afterplot", mark);
    addEventListener("preview-drawn", mark);
    addEventListener("chart-drawn", ({ target }) => /100,000/.test(target.chart.note) && exact.push(performance.now()));
    addEventListener("keydown", ({ timeStamp }) => (window.pressed = timeStamp, shown.length = exact.length = 0), true);
}"""


class _Speeds(NamedTuple):
    key_ms: float
    exact_ms: float
    frames_a_second: float
    runs_asked: int
    frames_if_waited_for: float


async def _after_a_key_ms(page: Page, simulates: bool) -> tuple[float, float]:
    """Until the curves move, and until the exact run of a value never seen is drawn."""
    slider, moved, exact = page.get_by_role("slider").first, [], []
    await slider.focus()
    for _ in range(_PRESSES):
        await page.wait_for_timeout(1500)
        await slider.press("ArrowRight")
        await page.wait_for_function("shown.length" + " && exact.length" * simulates, polling=100)
        moved.append(await page.evaluate("shown[0] - pressed"))
        exact.append(await page.evaluate("exact[0] - pressed"))
    return median(moved), median(exact)


async def _in_a_drag(page: Page, waits: bool) -> tuple[float, int]:
    """Frames with moved curves a second, and runs asked for. Out and back, so that each frame passes a step.

    A mouse that `waits` until the page has taken each move is kinder to a slow page than a hand is.
    """
    await page.get_by_role("slider").first.press("Home")
    await page.wait_for_timeout(2000)
    thumb = await page.get_by_role("slider").first.bounding_box()
    assert thumb
    await page.mouse.move(thumb["x"] + 8, thumb["y"] + 8)
    await page.mouse.down()
    await page.evaluate("shown.length = 0")
    sent: list[str] = []
    page.on("request", lambda request: sent.append(request.post_data or ""))
    began, moves = time.perf_counter(), []
    while (elapsed := time.perf_counter() - began) < _DRAG_SECONDS:
        out = 1 - abs(1 - 2 * elapsed / _DRAG_SECONDS)
        moves.append(
            asyncio.create_task(page.mouse.move(thumb["x"] + 8 + _DRAG_PIXELS * out, thumb["y"] + 8))
        )
        if waits:
            await moves[-1]
        await asyncio.sleep(began + len(moves) / _MOVES_A_SECOND - time.perf_counter())
    runs_asked, frames = sum('"path"' in body for body in sent), await page.evaluate("shown.length")
    elapsed = time.perf_counter() - began
    await asyncio.gather(*moves)
    await page.mouse.up()
    return frames / elapsed, runs_asked


async def _speeds(address: str, simulates: bool) -> _Speeds:
    async with async_playwright() as playwright, await playwright.chromium.launch(**CHROMIUM) as browser:
        page = await browser.new_page(viewport={"width": 1366, "height": 768})
        await page.goto(address)
        await page.wait_for_selector(".scatterlayer .trace", state="attached", timeout=120_000)
        await page.evaluate(_LISTEN)
        after_a_key, by_hand = await _after_a_key_ms(page, simulates), await _in_a_drag(page, waits=False)
        return _Speeds(*after_a_key, *by_hand, (await _in_a_drag(page, waits=True))[0])


def speed_rows() -> Iterator[Row]:
    with serving([sys.executable, "-m", "benchmarks.bare_page"]) as server:
        bare = asyncio.run(_speeds(server.address, simulates=False))
    with serving() as server:
        ours = asyncio.run(_speeds(server.address, simulates=True))
    bare_best = max(bare.frames_a_second, bare.frames_if_waited_for)
    frames, key = ours.frames_a_second / bare_best, ours.key_ms / bare.key_ms
    yield Row(
        "Frames a second in a drag",
        f"{ours.frames_a_second:.0f}, {frames:.1f} times a bare page's best, with {ours.runs_asked} runs asked of "
        f"the server. The bare page: {bare.frames_a_second:.1f}. With a mouse that waits for the page: "
        f"{ours.frames_if_waited_for:.0f} against {bare.frames_if_waited_for:.1f}",
    )
    yield Row(
        "Key press to moved curves", f"{ours.key_ms:.0f} ms, {key:.2f} of a bare page's {bare.key_ms:.0f} ms"
    )
    seconds = ours.exact_ms / 1000
    yield Row("Slider at rest to the exact curves", f"{seconds:.2f} s")
