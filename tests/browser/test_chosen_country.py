import json

from fertsim import preset

REFUSE_STORAGE = """for (const name of ["localStorage", "sessionStorage"])
    Object.defineProperty(window, name, { get() { throw new DOMException("refused", "SecurityError") } })"""


def go(visit, tab):
    with visit.page.expect_navigation():
        visit.page.locator("header").get_by_role("link", name=tab, exact=True).click()
    return visit.settle()


def test_a_country_is_found_worded_and_left_exactly_as_it_is(visit):
    visit.open("/?women=1000").choose("preset", "Swedn")
    assert visit.trouble == "Unknown population 'Swedn'. Did you mean 'Sweden'?"
    assert (visit.value("preset"), visit.value("to.age_at_marriage")) == ("japan-1950", "24.6")

    sweden = preset("SWE")
    visit.choose("preset", "swe")
    assert (visit.trouble, visit.page.get_by_label("Population").input_value()) == ("", "Sweden")
    assert float(visit.value("to.age_at_marriage")) == round(sweden.age_at_marriage, 1)
    slider = visit.page.get_by_role("slider", name="Age at first union")
    slider.press("ArrowRight")
    slider.press("ArrowLeft")
    saved = json.loads(visit.settle().download("[data-action=save]"))
    assert (saved["parameters"], saved["changes"][0]["to"]) == (sweden.values(), {})

    visit.type("to.intended_children", 4).click("Reset")
    assert (visit.value("preset"), visit.text("#story")[:19]) == ("SWE", "Nothing changes yet")
    visit.page.goto(visit.address + "/")
    visit.page.wait_for_url("**chosen=SWE")
    assert visit.settle().value("preset") == "SWE"
    assert visit.click("Clear country").open("/").value("to.age_at_marriage") == "24.6"


def test_the_country_follows_where_storage_is_refused(visitor):
    visit = visitor(new_tab=True)
    visit.page.add_init_script(REFUSE_STORAGE)
    visit.open("/country")
    assert visit.page.get_by_role("link", name="Explore", exact=True).get_attribute("href").endswith("/")
    visit.choose("country", "korea")
    assert go(go(visit, "Lessons"), "Explore").value("preset") == "KOR"
    assert go(visit, "Your country").text("#tfr h2").startswith("South Korea: ")


def test_the_briefing_keeps_what_it_remembers_and_takes_the_chosen_country(visit):
    page = visit.page
    page.goto(visit.address + "/assets/favicon.svg")
    page.evaluate("localStorage.setItem('fertsim:/briefing', '?v=1&name=Mine&women=200')")
    page.goto(visit.address + "/briefing?chosen=SWE")
    page.wait_for_function("window.fertsim?.page?.()?.values.name === 'Mine'")
    assert visit.value("country") == "SWE"
