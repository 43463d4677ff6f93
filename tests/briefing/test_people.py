import numpy as np
import pytest

from fertsim import Sampling
from fertsim.briefing import people
from fertsim.briefing.baseline import Baseline
from fertsim.briefing.comparison import Comparison
from fertsim.briefing.outcomes import compare
from fertsim.briefing.sections.people import ages, totals
from fertsim.data import published
from fertsim.demography import renewal


def test_single_ages_add_up_to_the_uns_groups():
    groups = published.table("japan_population_5yr_wpp2024").query("year == 2020")
    singles = people.japan_population()
    assert (
        pytest.approx(groups[["female", "male"]].to_numpy())
        == np.add.reduceat(singles, groups["age_start"], axis=1).T
    )


def test_japan_starts_from_its_people_and_about_its_births():
    start = compare(Comparison(), Sampling(women=4000)).baseline_people.by_year.loc[2020]
    recorded = published.table("japan_tfr_births").set_index("year")["births"][2020]
    assert start["population"] == pytest.approx(126_304_541)
    assert start["share_65_plus"] == pytest.approx(0.2892, abs=1e-4)
    assert start["births"] == pytest.approx(recorded, rel=0.1)


def test_a_stable_population_keeps_its_shape_and_grows_at_lotkas_rate(results):
    lived = people.person_years(results.comparison)
    asfr = renewal.from_birth(results.baseline.rates.loc[2020], lived.shape[1])
    projected = results.baseline_people.by_year
    assert projected["population"][2020] == pytest.approx(10_000_000)
    assert projected["share_65_plus"].to_numpy() == pytest.approx(projected["share_65_plus"][2020])
    for column in ("births", "population"):
        assert np.diff(np.log(projected[column])) == pytest.approx(renewal.growth_rate(asfr, lived[0]))
    girls, boys = people.stable_population(lived, asfr, np.array([1, 1.054]) / 2.054)[:, 0] / lived[:, 0]
    assert boys / girls == pytest.approx(1.054)


def test_a_countrys_preset_brings_its_own_life_table():
    girls = people.person_years(Comparison(baseline=Baseline("nigeria")))[0]
    assert girls.sum() == pytest.approx(54.7, abs=0.6)
    assert girls[5] == pytest.approx(0.89, abs=0.015)


def test_extra_births_become_extra_people_less_the_few_who_die(results):
    extra = (results.outcomes[2].people.by_year - results.baseline_people.by_year).loc[:2040]
    assert 0.97 < extra["population"][2040] / extra["births"].sum() < 1


def test_every_chart_of_people_says_that_there_is_no_migration(results):
    charts = [*totals(results).charts, *ages(results).charts]
    assert [chart.note[:12] for chart in charts] == ["No migration"] * 6


def test_school_entrants_follow_births_and_the_pyramid_holds_everyone(results):
    found = results.baseline_people
    assert found.by_year["school_entrants"][2046] == pytest.approx(found.by_year["births"][2040], rel=0.02)
    assert found.at_end.sum() == pytest.approx(found.by_year["population"].iloc[-1])
