from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from refusals import refused
from scipy.stats import norm

from fertsim.data.countries import country_data
from fertsim.data.dataset import FertilityData
from fertsim.data.rates import Reading
from fertsim.demography.tempo import BY_ORDER, CRUDE, adjust_by_order
from fertsim.populations.observed import adjust_tempo

AGES = np.arange(15, 50)
NOTHING = pd.Series(dtype=float)


def postponed(level, mean_age, shift, years=range(2000, 2006)):
    """A curve that moves by `shift` a year, whose period total is therefore level × (1 − shift)."""
    rows = [norm.pdf(AGES + 0.5, mean_age + shift * (year - 2000), 2.5) for year in years]
    return pd.DataFrame(rows, list(years), AGES) * level * (1 - shift)


def dataset(by_order, total=None):
    rates = sum(by_order.values()) if total is None else total
    return FertilityData.from_rates("Land", "period", rates, by_order=by_order)


@pytest.fixture
def orders():
    return {1: postponed(0.9, 27, 0.2), 2: postponed(0.7, 31, -0.1)}


def test_each_order_gets_back_its_own_level(orders):
    tempo = adjust_by_order(orders)
    assert tempo.adjusted_tfr.to_dict() == pytest.approx(dict.fromkeys(range(2001, 2005), 1.6), abs=1e-4)
    assert tempo.shift.loc[2002].tolist() == pytest.approx([0.2, -0.1], abs=1e-4)
    assert tempo.effect[2002] == pytest.approx(-0.11, abs=1e-4)
    assert (tempo.method, tempo.notes) == (BY_ORDER, ())


def test_without_orders_it_is_labelled_cruder():
    tempo = adjust_tempo(FertilityData.from_rates("Land", "period", postponed(2, 29, 0.25)))
    assert tempo.adjusted_tfr[2003] == pytest.approx(2, abs=1e-4)
    assert tempo.method == CRUDE
    assert tempo.notes[0].startswith("Without birth orders the adjustment is cruder")


def test_no_difference_is_taken_across_a_gap():
    rates = postponed(2, 27, 0.1, [2000, 2001, 2002, 2010, 2011, 2012])
    assert list(adjust_by_order({1: rates}).adjusted_tfr.index) == [2001, 2011]


def test_cohort_rates_are_read_by_year(orders):
    by_cohort = dataset(orders).as_kind("cohort")
    assert adjust_tempo(by_cohort).adjusted_tfr[2002] == pytest.approx(1.6, abs=1e-4)


@pytest.mark.parametrize("step", [1, -1])
def test_totals_and_mean_ages_may_come_in_two_sources(orders, step):
    whole = dataset(orders)
    totals = FertilityData("a", "period", whole.tfr, NOTHING, tfr_by_order=whole.tfr_by_order)
    ages = FertilityData("b", "period", NOTHING, whole.mean_age, mean_age_by_order=whole.mean_age_by_order)
    assert adjust_tempo(*[totals, ages][::step]).adjusted_tfr[2002] == pytest.approx(1.6, abs=1e-4)
    with refused("a has no ages of mothers: add a file of mean ages at birth, or give rates by age."):
        adjust_tempo(totals)
    with refused("b has no total fertility rates: add a file of them, or give rates by age."):
        adjust_tempo(ages)


def test_births_of_unknown_order_are_spread(orders):
    tempo = adjust_tempo(dataset(orders, total=1.05 * sum(orders.values())))
    assert tempo.adjusted_tfr[2002] == pytest.approx(1.6 * 1.05, abs=1e-4)


def test_first_births_alone_do_not_speak_for_all(orders):
    assert adjust_tempo(dataset({1: orders[1]}, total=sum(orders.values()))).method == CRUDE


def test_rare_high_orders_cannot_spoil_a_year(orders):
    stray = 0 * orders[1]
    stray.loc[2001, 25] = stray.loc[2003, 45] = stray.loc[2002, 30] = 1e-5
    tempo = adjust_by_order({**orders, **dict.fromkeys(range(3, 10), stray)})
    assert list(tempo.shift.columns) == [1, 2, 3, 4, 5]
    assert tempo.adjusted_tfr.tolist() == pytest.approx([1.6] * 4, abs=2e-4)


def test_fast_shifts_are_flagged_or_left_out():
    years = range(2000, 2006)
    data = FertilityData(
        "Land", "period", pd.Series(1.0, years), pd.Series([25, 25, 25, 26.2, 27.4, 27.4], years)
    )
    tempo = adjust_tempo(data)
    assert tempo.adjusted_tfr.to_dict() == pytest.approx({2001: 1, 2002: 2.5, 2004: 2.5})
    assert tempo.notes[1:] == (
        "No value for 2003: a mean age rose by a year or more per year, where the formula breaks down.",
        "Unreliable in 2002, 2004: a mean age moved by half a year or more per year.",
    )


def test_the_un_rates_are_called_approximate():
    tempo = adjust_tempo(country_data("Czechia"))
    assert tempo.adjusted_tfr[1999] > tempo.tfr[1999] + 0.3
    assert tempo.notes[-1] == "Mean ages come from age groups, so the adjustment is approximate."


def test_refusals(orders):
    data = dataset(orders)
    with refused("The files are for different countries: Japan and CZE."):
        adjust_tempo(*(replace(data, reading=Reading(country=name)) for name in ("JPN", "Japan", "CZE")))
    with refused("Land holds rates that are tempo-adjusted already."):
        adjust_tempo(replace(data, tempo_adjusted=True))
    with refused("Land has totals by cohort; the tempo adjustment needs calendar years."):
        adjust_tempo(replace(data, kind="cohort", rates=None))
    with refused(
        "The tempo adjustment needs a year's TFR and the mean ages at birth of the years before and after."
    ):
        adjust_tempo(dataset({1: orders[1].iloc[:2]}))
