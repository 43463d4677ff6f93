import csv
import io

import pytest
from browsing import PHONE

FEW = "women=3000"


def test_play_advances_steps_and_scrubs_without_a_request(visit):
    page = visit.open(f"/lessons/play?{FEW}").page
    requests = []
    page.on("request", lambda sent: sent.url.startswith("http") and requests.append(sent.url))
    scrubber, title = page.get_by_role("slider", name="Year", exact=True), page.locator("#column h2")

    def shows(year):
        title.filter(has_text=f"Year {year}:").wait_for()

    page.wait_for_function("document.querySelector('#player input')?.value >= 3")
    page.get_by_role("button", name="Pause").click()
    paused = int(scrubber.input_value())
    page.get_by_role("button", name="A year on").click()
    shows(paused + 1)
    scrubber.fill("19")
    scrubber.press("ArrowLeft")
    shows(18)
    page.wait_for_url("**&at=18")

    drawn = visit.lines("column")
    bars = [drawn[name] for name in ("Old cohorts", "Cohorts in between", "New cohorts")]
    period = visit.lines("sweep")["Yearly rate (period TFR)"][18]
    assert sum(rate or 0 for each in bars for rate in each.values()) == pytest.approx(period, abs=1e-4)
    assert page.evaluate("document.querySelector('#lexis .plot').layout.shapes.at(-1).x0") == 17.5
    rows = {
        row[0]: row for row in csv.reader(io.StringIO(visit.download("#column [data-tool=csv]").decode()))
    }
    assert rows["20"][1:4] == ["", "", str(drawn["New cohorts"][20])]
    scrubber.press("Space")
    page.wait_for_function("document.querySelector('#player input').value >= 20")
    # Chromium looks for the icon again whenever the address changes, which a pause does.
    assert [url for url in requests if not url.endswith("favicon.svg")] == []


def test_play_waits_under_reduced_motion_and_keeps_its_year_through_a_change(visitor):
    visit = visitor(reduced_motion="reduce").open(f"/lessons/play?{FEW}")
    visit.page.locator("#column h2").filter(has_text="from cohorts in between").wait_for()
    before = visit.text("#column h2")
    assert visit.text("#player button") == "Play"
    visit.type("to.age_at_marriage", 27)
    visit.page.locator("#column h2").filter(has_text=before.split(":")[0], has_not_text=before).wait_for()
    assert visit.text("#player button") == "Play"


def test_life_lines_on_a_phone_come_from_explore_and_lead_back(visitor):
    visit = visitor(PHONE).open(f"/?{FEW}&age_at_marriage=22&to.age_at_marriage=27&families=1")
    held = []
    visit.page.route(
        "**/_dash-update-component*",
        lambda route: (
            held.append(route) if "answer-request" in route.request.post_data else route.continue_()
        ),
    )
    visit.page.get_by_role("link", name="Life lines").click()
    visit.page.locator("#status").get_by_text("Working…").wait_for()
    waiting = visit.page.locator("#lives").evaluate("slot => getComputedStyle(slot, '::before').content")
    assert "The first time, this takes some seconds." in waiting
    held[0].continue_()
    visit.page.unroute("**/_dash-update-component*")
    visit.settle()
    assert visit.text("#lives h2").startswith("The same 24 women have")
    assert "years later on average" in visit.text("#story")
    visit.click("Other women").click("Table")
    assert visit.text("#lives tbody tr").split()[:4] == ["25", "before", "Alive", "15"]
    assert visit.page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
    visit.click("Back to Explore")
    assert visit.value("to.age_at_marriage") == "27"
    assert visit.page.locator("#families .plot").is_visible()
    assert visit.page.locator(".warning:visible").count() == 0


def test_a_cell_of_the_map_opens_in_explore_by_keyboard(visit):
    page = visit.open(f"/lessons/porpoise-map?{FEW}").page
    page.locator("#simulated .tiles a").first.focus()
    for key in ("ArrowRight", "ArrowRight", "ArrowDown", "ArrowDown"):
        page.keyboard.press(key)
    name = page.locator(":focus").get_attribute("title")
    assert name.startswith("3 years later over 10 years: depth ")
    # The link lies over the tile that shows its figures.
    depth, year = name.split("depth ")[1].split(". ")[0].split(" in ")
    link = page.locator(":focus").bounding_box()
    words = page.locator("#simulated .annotation").nth(12)
    assert words.text_content() == depth + year
    assert 0 < words.bounding_box()["x"] - link["x"] < link["width"]
    assert 0 < words.bounding_box()["y"] - link["y"] < link["height"]
    page.locator(":focus").click(trial=True)
    page.keyboard.press("Enter")
    page.wait_for_selector("#tfr")
    visit.settle()
    assert (visit.value("to.age_at_marriage"), visit.value("over")) == ("25.6", "10")
    assert f"in {year}." in visit.text("#story")


def test_chance_draws_again_with_other_seeds(visit):
    visit.open("/lessons/chance?runs=2&by_run=1")
    assert visit.text("#period h2").startswith(
        "With 1,000 women a cohort, chance alone moves the yearly rate by ±0."
    )
    first = visit.lines("period")
    again = visit.click("Draw again").lines("period")
    steady = "Steady curve (100,000 women a cohort)"
    assert (list(first), list(again)) == (["Seed 1", "Seed 2", steady], ["Seed 3", "Seed 4", steady])
    assert again[steady] == first[steady]
    assert again["Seed 3"] != first["Seed 1"]
    assert visit.page.locator("#by-run tbody th").all_inner_texts() == ["3", "4"]
