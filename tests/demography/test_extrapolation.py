import numpy as np
import pandas as pd
import pytest

from fertsim.arrays import AGES
from fertsim.demography.extrapolation import EXTRAPOLATIONS, bridged, damped, recent_rates, trend

SHAPE = np.exp(-0.5 * ((AGES - 29) / 5) ** 2)
SHAPE /= SHAPE.sum()


@pytest.mark.parametrize("method", EXTRAPOLATIONS)
@pytest.mark.parametrize("tfr", [0, 1.5])
def test_steady_rates_stay(method, tfr):
    assert np.allclose(EXTRAPOLATIONS[method](np.outer([tfr] * 5, SHAPE)), tfr * SHAPE)


def test_the_trend_runs_for_five_years_and_not_below_zero():
    future = trend(np.outer([2.4, 2.3, 2.2, 2.1, 2.0], SHAPE)).sum(axis=1)
    assert future[:7] == pytest.approx([1.9, 1.8, 1.7, 1.6, 1.5, 1.5, 1.5])
    assert trend(np.outer([5, 4, 3, 2, 1], SHAPE)).min() == 0


@pytest.mark.parametrize(("last", "left"), [(1.5, 0.5), (5.0, 0.95)])
def test_a_fall_from_large_families_lasts_and_one_from_small_ones_fades(last, left):
    steps = np.diff(np.log(damped(np.outer(last + np.arange(4, -1, -1) / 50, SHAPE)).sum(axis=1)))
    assert steps[0] < 0
    assert steps[1:6] / steps[:5] == pytest.approx(left)


@pytest.mark.parametrize("totals", [[9, 8, 6, 5, 3.1], [0.2, 1, 2, 3, 6], [0, 0, 0, 0, 1]])
def test_no_shock_moves_the_tfr_by_a_quarter_in_five_years(totals):
    assert damped(np.outer(totals, SHAPE))[4].sum() == pytest.approx(totals[-1], rel=0.25)


def test_short_gaps_are_bridged_and_long_ones_are_not():
    rates = bridged(pd.DataFrame(np.outer([2, 1, 1], SHAPE), [2000, 2010, 2021], AGES))
    totals = rates.sum(axis=1, skipna=False)
    assert totals[2005] == pytest.approx(1.5)
    assert totals.loc[2011:2020].isna().all()


def test_each_age_has_its_own_last_years():
    rates = np.column_stack([np.arange(7.0), [1, 2, 3, *[np.nan] * 4], [np.nan] * 7])
    recent = recent_rates(rates)
    assert recent[:, :2].T.tolist() == [[2, 3, 4, 5, 6], [1, 1, 1, 2, 3]]
    assert np.isnan(recent[:, 2]).all()
