def test_freezing_marriage_draws_the_gap_and_the_link_restores_it(visit):
    visit.open("/japan")
    assert visit.lines("history")["Observed"][1966] == 1.58
    assert "a fit, not a forecast" in visit.text("#story")
    assert not visit.page.locator("#gap").is_visible()

    visit.click("Age at marriage").type("from", 1960)
    lines = visit.lines("history")
    assert lines["Had it not changed"][1975] == lines["Simulated (period TFR)"][1975]
    assert lines["Had it not changed"][2005] > lines["Simulated (period TFR)"][2005] + 0.1
    assert visit.text("#gap h2").startswith("The gap is widest in 20")

    visit.open(visit.page.url.removeprefix(visit.address))
    assert visit.lines("history") == lines

    visit.click("Explore from Japan today")
    assert visit.value("preset") == "JPN"
