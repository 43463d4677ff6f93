import numpy as np
import pytest
from refusals import refused

from fertsim.data.countries import japan_in_wpp_2022
from fertsim.data.dataset import FertilityData
from fertsim.demography import lexis
from fertsim.methods.projection import ipss_report
from fertsim.methods.projection.cohorts import project
from fertsim.methods.projection.factors import VARIANTS, Assumptions, Factors, ipss_assumptions
from fertsim.methods.projection.history import fit_history


@pytest.fixture(scope="module")
def by_order(steady):
    return fit_history(steady([*range(1984, 2006), 2010]))


def held(total, age_at_marriage=24.9):
    factors = Factors(0, total, 1, 1, age_at_marriage)
    return Assumptions(factors, factors)


@pytest.mark.parametrize("variant", VARIANTS)
def test_japan_meets_the_report(variant):
    projection = project(ipss_report.japan_history(), ipss_assumptions(variant))
    gaps = (projection.period_tfr - ipss_report.report_tfr(variant)).dropna().abs()
    assert gaps.loc[2040:].max() < 0.02
    if variant == "medium":
        assert gaps.loc[[2010, 2020]].max() < 0.10
    assert projection.cohort_tfr[1990] == pytest.approx(projection.reference_ctfr)
    # No jump where the observed years end, and no step where the cohorts reach the reference one.
    assert projection.period_tfr.loc[2005:2012].diff().diff().abs().max() < 0.01
    assert projection.cohort_tfr.loc[1980:].diff().diff().abs().max() < 0.005


def test_japan_is_drawn_with_what_happened_and_the_2023_projection():
    table = ipss_report.comparison(project(ipss_report.japan_history(), ipss_assumptions()).period_tfr)
    assert table.loc[2020].iloc[1:].to_dict() == {"report": 1.196, "observed": 1.33, "ipss_2023": 1.3298}


def test_later_years_are_not_used():
    data = japan_in_wpp_2022()
    cut = fit_history(FertilityData.from_rates("Japan", "period", data.rates.loc[:2005]))
    assert cut.schedules == ipss_report.japan_history().schedules


def test_assuming_no_change_gives_no_change(by_order):
    before = sum(by_order.observed.values()).loc[2005]
    rates = project(by_order, held(before.sum())).rates
    assert np.abs(rates.loc[2006:] - before).max(axis=None) < 1e-5


def test_later_marriage_moves_births_and_dents_the_period_rate(by_order):
    total = sum(by_order.observed.values()).loc[2005].sum()
    projection = project(by_order, held(total, 26.9))
    ages = lexis.mean_age(projection.rates)
    # The rise is counted from the 1955 cohort, and the data begin with that of 1969.
    assert ages[2070] - ages[2005] == pytest.approx(2 * (1990 - 1969) / (1990 - 1955), abs=0.01)
    # Each year of delay costs the calendar years one year's births in all, though no cohort has fewer.
    assert (total - projection.period_tfr).sum() == pytest.approx(total * (ages[2070] - ages[2005]), rel=0.02)
    assert projection.period_tfr[2070] == pytest.approx(total)


@pytest.mark.parametrize("total", [0.6, 2.6])
def test_orders_stay_in_order(by_order, total):
    last = project(by_order, held(total)).period_tfr_by_event.loc[2070]
    assert last.sum() == pytest.approx(total)
    assert 1 > last["order_1"] > last["order_2"] > last["order_3"]


def test_orders_can_be_given(by_order):
    last = project(by_order, held(1.0), order_shares=[4, 3, 2, 1]).period_tfr_by_event.loc[2070]
    assert last.tolist() == pytest.approx([0.4, 0.3, 0.2, 0.1])


def test_cumulative_fertility_ends_on_completed_fertility():
    assumptions = ipss_assumptions().with_values({"couple_change": 1.2})
    row = project(ipss_report.japan_history(), assumptions).cumulative_fertility.loc[1990]
    assert row.index.tolist() == [20, 25, 30, 35, 40, 45, 50]
    assert row[50] == pytest.approx(0.765 * 1.87 * 1.2 * 0.925)


def test_a_gap_in_the_years_is_explained(by_order):
    assert by_order.notes == (
        "The years 2010 follow no cohort from 15 to 35, so the projection starts from 2005.",
    )


def test_too_few_years_are_refused(steady):
    with refused(
        "A projection needs rates at ages 15–49 that follow a cohort to age 35, "
        "which takes 20 years in a row; Steady has too few."
    ):
        fit_history(steady(range(2000, 2019)))
    with refused("A projection of Steady can start from 1999–2005, not from 1990."):
        fit_history(steady(range(1980, 2006)), 1990)
