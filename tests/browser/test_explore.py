import csv
import io
import json

import pytest
from browsing import running_server

PERIOD, COHORT = "Yearly rate (period TFR)", "Children per woman (cohort TFR)"
FEW = "/?women=4000"
COUNT_DRAWS = (
    "draws = 0; for (const kind of ['chart', 'preview']) addEventListener(kind + '-drawn', () => draws++)"
)


def test_it_opens_on_the_porpoise_with_everything_in_view(visit):
    visit.open("/")
    assert min(visit.lines("tfr")[PERIOD].values()) == pytest.approx(1.78, abs=0.08)
    assert "timing alone" in visit.text("#story")
    assert "The pregnant porpoise’s belly" in visit.page.locator("#tfr .plot").text_content()
    for part in ("#tfr", "#story", ".controls"):
        box = visit.page.locator(part).bounding_box()
        assert box["y"] + box["height"] <= 768


def test_curves_move_during_a_drag_while_the_axes_hold_still(visit):
    page = visit.open(FEW).page
    axes = "['xaxis', 'yaxis'].map((axis) => document.querySelector('#tfr .plot').layout[axis].range)"
    before = page.evaluate(axes)
    page.evaluate(COUNT_DRAWS)
    track = page.get_by_role("slider", name="Age at marriage").bounding_box()
    thumb, level = track["x"] + 8 + (track["width"] - 16) * (24.6 - 16) / 22, track["y"] + track["height"] / 2
    page.mouse.move(thumb, level)
    page.mouse.down()
    for step in (1, 2, 3):
        page.mouse.move(thumb - 10 * step, level)
        page.wait_for_function(f"window.draws >= {step}")
    page.mouse.up()
    visit.settle()
    assert 22.6 < float(visit.value("to.age_at_marriage")) < 24
    assert page.evaluate(axes) == before


def test_keys_and_typing_move_a_lever_and_the_link_restores_the_view(visit, visitor):
    visit.open(FEW).page.get_by_role("slider", name="Intended family size").press("ArrowLeft")
    visit.settle().type("breastfeeding_months", "7,25").click("Family sizes").click("all women at once")
    assert (visit.value("to.intended_children"), visit.value("to.breastfeeding_months")) == ("2.1", "7,25")
    visit.page.wait_for_url("**by=period**")
    other = visitor().open(visit.page.url.removeprefix(visit.address))
    assert other.lines("tfr") == visit.lines("tfr")
    assert other.lines("families") == visit.lines("families")


def test_a_wrong_entry_is_named_and_reset_mends_it(visit):
    drawn = visit.open(FEW).lines("tfr")
    visit.type("to.age_at_marriage", 99)
    assert visit.trouble == "“Age at marriage, new value” must be a number from 16 to 38 years, not '99'."
    assert visit.lines("tfr") == drawn
    visit.click("Reset")
    assert (visit.trouble, visit.value("to.age_at_marriage")) == ("", "24.6")


def test_a_preset_sets_the_sliders_and_an_idle_lever_says_why(visit):
    visit.open(FEW).choose("preset", "hutterite").type("to.contraceptive_efficacy", 0.6)
    assert visit.page.get_by_role("slider", name="Breastfeeding").input_value() == "8"
    assert "nobody in this population uses contraception" in visit.text("#notes")
    assert visit.lines("tfr")[COHORT][0] > 8


def test_downloads_hold_what_is_drawn(visit):
    period = visit.open(FEW).lines("tfr")[PERIOD]
    rows = csv.DictReader(io.StringIO(visit.download("#tfr [data-tool=csv]").decode("utf-8-sig")))
    assert {int(row["Year"]): float(row["Period TFR"]) for row in rows if row["Period TFR"]} == period
    assert visit.download("#tfr [data-tool=png]").startswith(b"\x89PNG")
    assert b"Kono et al." in visit.download("#tfr [data-tool=svg]")
    assert f"{period[18]:.3f}"[:4] in visit.click("Table").text("#tfr table")


def test_a_scenario_is_saved_and_opened(visit, tmp_path):
    saved = visit.open(FEW).type("to.abortion_level", 0.25).download("[data-action=save]")
    assert json.loads(saved)["changes"][0]["to"] == {"age_at_marriage": 24.6, "abortion_level": 0.25}
    (tmp_path / "s.json").write_bytes(saved)
    assert (
        visit.open("/?preset=hutterite&women=500").upload("Open scenario", tmp_path / "s.json").trouble == ""
    )
    assert (visit.value("preset"), visit.value("to.abortion_level")) == ("japan-1950", "0.25")


def test_a_mangled_link_says_so_as_text(visit):
    visit.open(FEW + "&over=<img src=x>")
    assert "over must be a whole number from 0 to 60 years, not '<img src=x>'." in visit.text(".warning")
    assert visit.lines("tfr")[PERIOD]


def test_the_presenter_view_takes_the_settings_along(visit):
    drawn = visit.open(FEW).type("to.age_at_marriage", 27).lines("tfr")
    visit.click("Presenter view").page.wait_for_selector(".page-presenter .plot .main-svg")
    assert visit.settle().lines("tfr") == drawn


def test_the_page_outlasts_its_server(visitor):
    with running_server() as address:
        visit = visitor(address=address).open(FEW)
    visit.page.get_by_role("slider", name="Age at marriage").press("End")
    visit.page.wait_for_selector("#trouble:has-text('not answering')")
    with running_server(port=address.rpartition(":")[2]):
        visit.page.wait_for_selector("#trouble:empty", state="attached")
        assert visit.settle().value("to.age_at_marriage") == "38"
        assert min(visit.lines("tfr")[PERIOD].values()) < 1.2


def test_long_work_shows_its_progress_and_can_be_cancelled(visit):
    page = visit.open(FEW + "&more=1").page
    women = page.locator('[data-entry="women"] input')
    women.fill("10000000")
    women.press("Enter")
    page.wait_for_selector("#status progress[value]")
    assert visit.text("#status span") == "Refining…"
    with page.expect_request(lambda request: '"job"' not in request.post_data.partition('"state"')[0]):
        page.get_by_role("button", name="Cancel").click()
    assert (visit.settle().text("#status"), visit.trouble) == ("", "")
    assert "2,000 women" in visit.text("#tfr .chart-note")
    assert "3,000 women" in visit.type("women", 3000).text("#tfr .chart-note")
