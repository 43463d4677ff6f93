import numpy as np
import pandas as pd
import pytest
from refusals import refused

from fertsim.arrays import AGES
from fertsim.data.dataset import FertilityData
from fertsim.methods.projection.backtest import backtest
from fertsim.methods.schedules.schedule import GlgSchedule


def test_every_method_beats_freezing_where_cohorts_steadily_postpone():
    cohorts = np.arange(1920, 1950)
    rates = pd.DataFrame([GlgSchedule(2, 24 + 0.1 * n, 4, -0.5).rates() for n in range(30)], cohorts, AGES)
    result = backtest(FertilityData.from_rates("Later", "cohort", rates))
    errors = result.side_by_side
    assert (errors.drop("Frozen rates") < errors.loc["Frozen rates"]).all(axis=None)
    frozen = rates.loc[1949, :29].sum() + sum(rates.loc[1978 - age, age] for age in range(30, 50))
    assert result.cohorts.loc[(30, 1949), "frozen"] == pytest.approx(frozen)


def test_freezing_wins_where_nothing_changes_and_the_shape_is_no_glg():
    shape = GlgSchedule(1, 23, 3, -0.5).rates() + GlgSchedule(0.6, 30, 3, 0).rates()
    data = FertilityData.from_rates(
        "Two humps", "period", pd.DataFrame([shape] * 36, range(1970, 2006), AGES)
    )
    row = backtest(data, [35]).summary.loc[35]
    assert (row["winner"], row["cohorts"]) == ("frozen", 7)
    assert row["frozen_error"] < 1e-12 < 0.005 < row["glg_error"]


def test_an_order_too_young_to_fit_is_frozen_and_counted(steady):
    row = backtest(steady(range(1970, 2000)), [30]).summary.loc[30]
    assert (row["cohorts"], row["partly_frozen"]) == (1, 1)
    assert row["glg_error"] < 1e-3


def test_no_finished_cohort_is_refused(steady):
    with refused(
        "A back-test needs a cohort followed from 15 to 45, and the rates of older women in the year it is "
        "cut; Steady has none."
    ):
        backtest(steady(range(1980, 2000)))
