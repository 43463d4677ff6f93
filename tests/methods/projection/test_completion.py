from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from refusals import refused

from fertsim import (
    FertilityData,
    complete_cohorts,
    country_data,
    fit_history,
    fit_schedule,
    project,
    read_rates,
)
from fertsim.arrays import AGES
from fertsim.data.completion.result import METHODS
from fertsim.data.countries import GROUP_EDGES, group_rates
from fertsim.demography.ungroup import ungroup_rates


@pytest.fixture(scope="module")
def postponing():
    return read_rates(Path(__file__).parents[2] / "reader" / "made" / "23-project-postponing.csv")


def rebuilt(data, rates, kind="period"):
    return FertilityData.from_rates(data.name, kind, rates)


@pytest.mark.parametrize("method", METHODS)
def test_steady_rates_give_their_own_total_and_family_sizes(steady, method):
    data = steady(range(1960, 2001))
    completed = complete_cohorts(data, method)
    assert completed.cohort_tfr.index.tolist() == list(range(1945, 1977))
    assert completed.cohort_tfr.to_numpy() == pytest.approx(data.tfr[2000], abs=1e-3)
    assert completed.cohorts.at[1970, "so_far"] == pytest.approx(data.rates.loc[2000, :30].sum())
    assert completed.family_sizes.loc[1970].iloc[:3].tolist() == pytest.approx([0.15, 0.2, 0.45], abs=0.005)
    assert completed.family_sizes.sum(axis=1).to_numpy() == pytest.approx(1)


@pytest.mark.parametrize("method", METHODS)
def test_a_postponing_cohort_does_not_run_away(postponing, method):
    assert complete_cohorts(postponing, method).cohort_tfr[1988] == pytest.approx(1.58, abs=0.03)


def test_nor_does_it_under_the_four_factors_and_alone_it_is_refused(postponing):
    assert project(fit_history(postponing), "medium").cohort_tfr[1988] == pytest.approx(1.58, abs=0.03)
    with pytest.raises(ValueError, match="The fit runs away: with no rates after age 35"):
        fit_schedule(postponing.schedule(cohort=1987))


def test_the_band_widens_with_what_is_still_to_come(postponing):
    completed = complete_cohorts(postponing)
    cohorts = completed.unfinished
    assert (cohorts[["so_far", "low", "tfr", "high"]].diff(axis=1).iloc[:, 1:] > 0).all(axis=None)
    assert (cohorts["high"] - cohorts["low"]).is_monotonic_increasing
    finished = completed.cohorts.loc[:1973]
    assert finished["low"].tolist() == finished["high"].tolist() == finished["so_far"].tolist()


def test_nothing_after_the_last_year_is_looked_at(postponing):
    cut = rebuilt(postponing, postponing.rates.loc[:2005])
    assert complete_cohorts(postponing, until_year=2005).cohorts.equals(complete_cohorts(cut).cohorts)


def test_every_fifth_year_serves_nearly_as_well(postponing):
    sparse = complete_cohorts(rebuilt(postponing, postponing.rates.loc[1987::5]))
    assert (sparse.cohort_tfr - complete_cohorts(postponing).cohort_tfr).abs().max() < 0.005
    assert "lie on straight lines" in sparse.notes[0]


@pytest.mark.parametrize("step", [1, 5])
def test_a_file_of_cohorts_is_completed_from_its_older_ones(step):
    sweden = country_data("Sweden")
    by_cohort = sweden.as_kind("cohort").rates.loc[1940:1990:step]
    completed = complete_cohorts(rebuilt(sweden, by_cohort, "cohort"))
    assert completed.cohort_tfr.index[-1] == 1990
    assert completed.cohort_tfr[1990] == pytest.approx(complete_cohorts(sweden).cohort_tfr[1990], abs=0.06)


def test_no_cohort_is_carried_across_a_long_gap(steady):
    completed = complete_cohorts(steady([*range(1960, 1975), *range(1990, 2001)]))
    assert completed.cohort_tfr.index.tolist() == [1975, 1976]


def test_a_small_populations_zeros_do_no_harm(steady):
    smooth = steady(range(1980, 2020))
    rates = pd.DataFrame(np.random.default_rng(1).poisson(200 * smooth.rates) / 200, smooth.rates.index, AGES)
    completed = complete_cohorts(rebuilt(smooth, rates))
    assert (rates == 0).sum(axis=None).sum() > 200
    assert completed.cohort_tfr.to_numpy() == pytest.approx(1.75, abs=0.3)


def test_the_uns_projected_years_are_not_taken_for_data():
    groups = group_rates("KEN")
    rates = pd.DataFrame(ungroup_rates(groups.to_numpy(), GROUP_EDGES), groups.index, range(10, 55))
    for name, last in (("A file", 2100), ("Kenya", 2024)):
        data = FertilityData.from_rates(name, "period", rates.loc[:last])
        completed = complete_cohorts(data)
        assert completed.last_year == completed.observed_tfr.index[-1] == 2023
        assert "taken to be projections" in completed.notes[0]
        assert complete_cohorts(data, until_year=2024).last_year == 2024
    registered = FertilityData.from_rates("Kenya", "period", 0.9 * rates.loc[:2024])
    assert complete_cohorts(registered).last_year == 2024


def test_orders_share_out_the_total_and_impossible_families_are_withheld(steady):
    data = steady(range(1970, 2001))
    growth = np.linspace(0.9, 1.4, 31)[:, None]
    orders = {1: data.by_order[1] * growth, 2: data.rates - data.by_order[1]}
    rising = FertilityData.from_rates(
        "Boom", "period", sum(orders.values()), by_order=orders, last_order_open=True
    )
    completed = complete_cohorts(rising)
    assert np.allclose(sum(completed.by_order.values()), completed.rates)
    assert completed.cohort_tfr.equals(complete_cohorts(replace(rising, by_order={})).cohort_tfr)
    assert completed.family_sizes.columns.tolist() == ["0", "1+"]
    assert 1955 in completed.family_sizes.index and 1976 not in completed.family_sizes.index
    assert completed.notes[-1].startswith("No family sizes are given")


def test_what_cannot_be_completed_is_refused(steady):
    with refused(
        "Completing cohorts needs rates that follow one from 15 to 25, which takes 10 years; Steady has 2000–2008."
    ):
        complete_cohorts(steady(range(2000, 2009)))
    data = steady(range(1990, 2010))
    with refused("Completing cohorts needs rates at ages 15–49; Steady has none at 40–44."):
        complete_cohorts(rebuilt(data, data.rates.loc[:, :39]))
    with refused("A projection of Steady can start from 1999–2009, not from 2015."):
        complete_cohorts(data, until_year=2015)
