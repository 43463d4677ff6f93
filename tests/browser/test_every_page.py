import pytest
from axe_playwright_python.sync_playwright import Axe
from browsing import PHONE

from fertsim_web.layouts.components.site import ROUTES

CHARTS_WITHOUT_NUMBERS = """() => [...document.querySelectorAll('.chart')]
    .filter((slot) => slot.checkVisibility() && !slot.chart?.rows.length).map((slot) => slot.id)"""


@pytest.mark.parametrize("path", [route.path for route in ROUTES])
def test_a_page_with_every_fold_open_suits_a_phone_and_a_screen_reader(visitor, path):
    visit = visitor(PHONE, reduced_motion="reduce").open(path)
    visit.page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    assert visit.settle().trouble == ""
    assert visit.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert visit.page.evaluate(CHARTS_WITHOUT_NUMBERS) == []
    faults = Axe().run(visit.page).response["violations"]
    assert [fault["id"] for fault in faults if fault["impact"] in ("serious", "critical")] == []


def test_an_unknown_address_says_so(visit):
    visit.page.goto(visit.address + "/nowhere")
    assert visit.text("h1") == "There is no such page"
