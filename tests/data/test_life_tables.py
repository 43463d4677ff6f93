import pytest

from fertsim.data import life_tables
from fertsim.demography import renewal


@pytest.mark.parametrize(("born", "expected"), [(1897, 48.0), (1922, 54.6), (1942, 66.5), (1980, 78.8)])
def test_cohorts_read_along_the_period_tables(born, expected):
    assert life_tables.cohort_life_expectancy(born) == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize("years", [20, 48.12, 65, 74.43, 85, 95])
def test_a_table_has_the_life_expectancy_it_was_chosen_by(years):
    women, men = (life_tables.death_probabilities(years, sex) for sex in ("female", "male"))
    assert renewal.expectation_of_life(women) == pytest.approx(years, abs=0.05)
    assert renewal.expectation_of_life(men) < years
