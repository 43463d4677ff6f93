from browsing import PHONE


def test_it_is_computed_when_asked_and_reads_on_a_phone(visitor):
    visit = visitor(PHONE).open("/methods/validation?group=outside&women=20000")
    figures = visit.page.locator(".checks tbody")
    assert figures.count() == 0

    visit.click("Run the validation")
    assert visit.text("#summary").startswith("14 of 21 figures agree")
    assert figures.count() == 21
    assert visit.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]

    visit.choose("show", "gaps")
    assert figures.count() == visit.page.locator(".checks .why").count() == 7
    assert len(visit.download("[data-action=csv]").splitlines()) == 1 + 21
