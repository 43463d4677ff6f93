import pandas as pd
import pytest
from refusals import refused

from fertsim.data.dataset import FertilityData
from fertsim.words import spans


@pytest.fixture
def steady():
    return FertilityData.from_rates("Steady", "period", pd.DataFrame(0.05, range(1950, 1991), range(15, 50)))


def test_totals_and_mean_ages(steady):
    assert (steady.tfr[1970], steady.mean_age[1970]) == pytest.approx((1.75, 32.5))


def test_only_cohorts_seen_at_every_age_have_a_total(steady):
    assert list(steady.as_kind("cohort").tfr.index) == list(range(1935, 1942))


def test_unfinished_cohorts_are_marked(steady):
    cohorts = steady.cohort_fertility()
    assert cohorts.index.min() == 1935
    assert cohorts.loc[1941].to_dict() == {"births": pytest.approx(1.75), "last_age": 49, "finished": True}
    assert cohorts.loc[1960].to_dict() == {"births": pytest.approx(0.8), "last_age": 30, "finished": False}


def test_a_schedule_that_is_not_there(steady):
    with refused("Steady has no rates for the year 2000; it has 1950–1990."):
        steady.schedule(year=2000)
    with refused("Give either a year or a cohort."):
        steady.schedule(year=1970, cohort=1940)


def test_spans():
    assert spans([2009, 1956, 1957, 1958]) == "1956–1958, 2009"
