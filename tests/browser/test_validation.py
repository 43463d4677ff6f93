from browsing import PHONE


def test_it_opens_on_what_to_trust_and_is_computed_when_asked_on_a_phone(visitor):
    visit = visitor(PHONE).open("/methods/validation?group=outside&women=20000&replication=1")
    figures = visit.page.locator(".checks tbody")
    assert visit.text("#trust").startswith("Trust it for")
    assert "over 15 unseen" in visit.text("#against h2")
    assert "Ours = observed" in visit.lines("against")
    assert figures.count() == 0

    visit.click("Time between births")
    assert visit.text("#against h2").startswith("Time between births")

    visit.click("Run the validation")
    assert visit.text("#summary").startswith("Observations met as closely as they were measured: 0 of 4")
    assert figures.count() == 4 + 19
    assert visit.text(".checks .verdict").endswith("Bound ± 20")
    assert visit.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]

    visit.choose("show", "independent")
    assert figures.count() == visit.page.locator(".checks .why").count() == 4
    assert len(visit.download("[data-action=csv]").splitlines()) == 1 + 31
