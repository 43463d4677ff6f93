import pytest

PERIOD = "Yearly rate (period TFR)"
# A move in each frame, so that the slider cannot come to rest between them however slow the machine is.
MOVE = """async ([key, values]) => {
    const slider = document.querySelector(`[data-slider="${key}"] input`);
    const chart = document.querySelector(".chart");
    let curves;
    chart.addEventListener("preview-drawn", ({ detail }) => (curves = detail));
    const readings = [];
    for (const value of values) {
        slider.value = value;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        readings.push(chart.querySelector(".reading")?.textContent);
        if (value !== values.at(-1)) await new Promise(requestAnimationFrame);
    }
    return {
        readings, curves,
        axis: chart.previewRange,
        ticks: Object.fromEntries([...chart.querySelectorAll(".preview .tick")]
            .map((tick) => [tick.textContent, tick.getBoundingClientRect().y])),
        line: chart.querySelector(".curve")?.getBoundingClientRect().toJSON(),
        title: getComputedStyle(chart.querySelector("h2")).visibility,
        locked: chart.querySelector(".tools").inert,
        stale: [...document.querySelectorAll(".stale")].map(({ id }) => id),
    };
}"""
DRAWN = """() => ({
    axis: document.querySelector(".plot").layout.yaxis.range,
    ticks: Object.fromEntries([...document.querySelector(".plot").querySelectorAll(".ytick text")]
        .map((tick) => [tick.textContent, tick.getBoundingClientRect().y])),
    line: document.querySelector(".chart .js-line").getBoundingClientRect().toJSON(),
})"""


def is_last_sweep(response):
    return "sweep-reply" in (response.request.post_data or "") and '"done":true' in response.text()


def swept(visit, name, how="hover"):
    with visit.page.expect_response(is_last_sweep):
        getattr(visit.page.get_by_role("slider", name=name), how)()
    return visit.settle().page


@pytest.mark.parametrize(
    ("path", "chart", "how"), [("/", "tfr", "hover"), ("/lessons/play", "sweep", "focus")]
)
def test_a_slider_is_previewed_and_one_exact_run_takes_over_in_place(visit, path, chart, how):
    page = swept(visit.open(f"{path}?women=8000"), "Age at marriage", how)
    sent = []
    with page.expect_request(
        lambda request: sent.append(request.post_data or "") or '"previewed"' in sent[-1]
    ):
        preview = page.evaluate(MOVE, ["to.age_at_marriage", [25, 27, 30.3]])
    assert sum('"path"' in body for body in sent) == 1
    assert len(set(preview["readings"])) == 3
    assert f"Yearly low ≈ {min(preview['curves']['period']):.2f}" in preview["readings"][-1]
    assert (preview["title"], preview["locked"]) == ("hidden", True)
    assert "story" in preview["stale"]

    visit.settle().page.wait_for_selector(".stale", state="detached")
    exact = page.evaluate(DRAWN)
    assert preview["curves"]["period"] == pytest.approx(list(visit.lines(chart)[PERIOD].values()), abs=0.03)
    assert preview["axis"] == pytest.approx(exact["axis"])
    assert len(exact["ticks"]) > 2
    assert preview["ticks"] == pytest.approx(exact["ticks"], abs=1)
    assert preview["line"] == pytest.approx(exact["line"], abs=5)
    assert page.locator(f"#{chart} h2").is_visible()
    assert not page.locator(".reading").is_visible()


def test_a_preview_ends_on_an_unchanged_chart_and_is_not_used_for_other_settings(visit):
    page = swept(visit.open("/?women=2000"), "Abortion level")
    before = visit.lines("tfr")
    preview = page.evaluate(MOVE, ["to.abortion_level", [0.1, 0.7]])
    assert preview["curves"]["period"] == pytest.approx(list(before[PERIOD].values()))
    visit.settle().page.wait_for_selector(".stale", state="detached")
    assert visit.lines("tfr") == before

    page.route(
        "**/_dash-update-component",
        lambda route: route.abort() if "sweep-reply" in route.request.post_data else route.continue_(),
    )
    drawn = visit.type("over", 3).lines("tfr")
    assert page.evaluate(MOVE, ["to.abortion_level", [0.1]])["curves"] is None
    assert visit.settle().lines("tfr") != drawn
    assert visit.trouble == ""


def test_the_preview_chooses_the_ticks_that_plotly_will(visit):
    pairs = visit.open("/lessons/glossary").page.evaluate("""async () => {
        const plot = document.body.appendChild(document.createElement("div"));
        const pairs = [];
        for (const range of [[1.5, 2.5], [1, 2.5], [0.25, 1.75], [1.7, 2.15], [0, 4], [1, 6], [3.25, 15.25]]) {
            for (const pixels of [120, 200, 290, 500]) {
                await Plotly.react(plot, [], { height: pixels + 40, margin: { t: 20, b: 20 }, yaxis: { range } });
                const drawn = [...plot.querySelectorAll(".ytick text")].map((tick) => tick.textContent);
                pairs.push([fertsim.ticksOf(range, pixels).map(String).sort(), drawn.sort()]);
            }
        }
        return pairs;
    }""")
    ours, plotlys = zip(*pairs, strict=True)
    assert ours == plotlys
