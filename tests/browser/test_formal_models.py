import pytest

from fertsim.methods.schedules.competing import synthetic_cohort

PERIOD = "Yearly rate (period TFR)"


def test_the_marriage_model_from_the_papers_table_to_a_users_own(visit, tmp_path):
    lines = visit.open("/methods/marriage-model").lines("tfr")
    assert lines[f"{PERIOD}, exact"][1990] == pytest.approx(1.785, abs=0.001)
    assert lines["Period, linear formula"][1990] == pytest.approx(
        lines["Printed in the paper"][1990], abs=0.011
    )

    rates = tmp_path / "rates.csv"
    rates.write_text("age_at_marriage,duration,fertility,dissolution\n20,0,0.25,0\n20,7,0.25,0\n")
    visit.open("/methods/marriage-model?births=table&shift=0").upload("Open your table", rates)
    visit.type("never_married", 0.5)
    assert visit.text("#tfr h2") == "With no delay, the yearly rate and family size both stay at 1.00"


def test_the_projection_follows_its_factors_and_fits_a_users_causes(visit, tmp_path):
    lines = visit.open("/methods/projection?delta=1").click("High").lines("tfr")
    assert lines[PERIOD][2050] == pytest.approx(lines["IPSS 2006, Japanese women, high"][2050], abs=0.02)
    visit.click("Use δ = 0.953 in the projection")
    assert "= 1.49 children" in visit.text("#story")

    causes = tmp_path / "causes.csv"
    synthetic_cohort().reset_index().assign(cohort=1980).to_csv(causes, index=False)
    visit.open("/methods/projection?data=1&competing=1").upload("drop your file", causes)
    assert visit.value("method") == "damped"
    assert "Completing cohorts needs rates" in visit.text("#story")
    assert visit.text("#competing-chart h2") == "Two causes leave 0.1% of the misfit of one curve"


def test_another_country_leaves_japans_factors_and_follows_the_user(visit):
    visit.open("/methods/projection").choose("country", "Nigeria")
    assert visit.text("#tfr h2").startswith("Nigeria: women born in 1993 are on course for 4.")
    visit.open("/methods/projection")
    assert (visit.value("country"), visit.value("method")) == ("NGA", "damped")
    visit.click("See Japan’s official projection of 2006")
    assert visit.text("#tfr h2").startswith("Japan: if women born in 1990 have 1.20 children")
