import numpy as np
import pandas as pd
import pytest
from refusals import refused

from fertsim.arrays import AGES
from fertsim.demography import lexis
from fertsim.methods.projection import trends
from fertsim.methods.projection.factors import VARIANTS
from fertsim.methods.schedules.schedule import marriage_schedule

YEARS = np.arange(1900, 2050)


def rates_under(hazard_by_year):
    """Year × age to 2005, and the true share of the 1990 cohort that never marries."""
    hazards = lexis.years_to_cohorts(pd.DataFrame(np.outer(hazard_by_year, np.ones(35)), YEARS, AGES))
    single = np.exp(-hazards.cumsum(axis=1))
    return lexis.cohorts_to_years(single * np.expm1(hazards)).loc[1940:2005], single.loc[1990, 49]


@pytest.mark.parametrize("variant", VARIANTS)
def test_unchanging_marriage_stays(variant):
    rates = pd.DataFrame([marriage_schedule(27, 0.15)] * 20, index=range(1986, 2006), columns=AGES)
    cohorts = trends.project_never_married(rates, variant).cohorts
    assert cohorts.loc[1990].tolist() == pytest.approx([0.15, 27])


def test_low_continues_a_straight_log_hazard():
    rates, truth = rates_under(0.06 * np.exp(-0.01 * (YEARS - 1985)))
    assert trends.project_never_married(rates, "low").cohorts.loc[1990, "never_married"] == pytest.approx(
        truth
    )


def test_medium_continues_a_double_exponential():
    rates, truth = rates_under(0.04 * np.exp(0.6 * np.exp(-0.1 * np.maximum(YEARS - 1980, 0))))
    projected = trends.project_never_married(rates, "medium").cohorts
    assert projected.loc[1990, "never_married"] == pytest.approx(truth, abs=0.001)


def test_the_variants_fall_in_order_on_the_synthetic_rates():
    rates = trends.synthetic_first_marriages()
    medium, high, low = (trends.project_never_married(rates, variant) for variant in VARIANTS)
    assert (high.cohorts.loc[1990] < medium.cohorts.loc[1990]).all()
    assert (medium.cohorts.loc[1990] < low.cohorts.loc[1990]).all()
    assert high.probabilities.loc[2020, 25] == pytest.approx(
        high.probabilities.loc[1996:2005, 25].mean(), rel=1e-3
    )


def test_couple_change():
    observed = trends.synthetic_couple_change()
    medium, high, low = (trends.project_couple_change(observed, 1990, variant) for variant in VARIANTS)
    assert medium[1990] == pytest.approx(0.89 + 0.11 * np.exp(-0.06 * 37), abs=0.002)
    assert high[1990] == 1
    assert low[1990] == pytest.approx(np.polyval(np.polyfit(observed.index, observed, 1), 1990))


def test_too_little_past_is_refused():
    with refused(
        "Projecting first marriage needs rates at ages 15–49 for the last 20 years in a row, not 5."
    ):
        trends.project_never_married(trends.synthetic_first_marriages().drop(2000))
    with refused("Projecting κ needs its value for at least 4 cohorts, not 2."):
        trends.project_couple_change(pd.Series({1960: 1.0, 1961: 0.99}), 1990)
