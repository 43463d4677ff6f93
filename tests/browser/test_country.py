import pytest
from offices import long_rows, text

MARKUP = "<b>=Utopia</b>"


def test_a_file_is_asked_about_corrected_and_stays_text(visit, tmp_path):
    rows = [[name, *row] for name, per in (("Japan", 1), (MARKUP, 0.5)) for row in long_rows(per=per)]
    (tmp_path / "two.csv").write_text(text("country,year,age,asfr", rows))
    visit.open("/country").upload("drop your own file", tmp_path / "two.csv")
    assert visit.text("#file-report .warning") == "two.csv holds 2 countries or regions."
    visit.choose("file.country", MARKUP)
    assert visit.text("#tfr h2").startswith(f"{MARKUP}: the yearly rate was 0.70 in 2020")
    visit.click("Correct the reading").choose("file.kind", "cohort")
    assert "women born in 2020 had 0.70 children" in visit.text("#tfr h2")
    assert (visit.value("file.country"), visit.value("file.kind")) == (MARKUP, "cohort")
    visit.click("Remove").choose("country", "CZE")
    assert visit.text("#tfr h2").startswith("Czechia: ")
    assert visit.faults == []


def test_a_fit_opens_in_explore(visit):
    visit.open("/country?country=CZE&fit=1")
    lines = visit.lines("fit")
    fitted, data = (sum(filter(None, lines[name].values())) for name in ("Simulated cohort", "Data"))
    assert fitted == pytest.approx(data, rel=0.03)
    age = visit.text("#fit-result tbody td").split()[0]
    visit.click("Open in Explore").page.wait_for_selector("#tfr .plot")
    assert visit.value("age_at_marriage") == age
