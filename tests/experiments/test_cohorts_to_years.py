"""Which cohort, at which age, stands behind a year's figures."""

import numpy as np
import pytest

from fertsim import Change, Sampling, Scenario, simulate


def test_a_years_error_is_that_of_the_ages_that_give_birth_in_it():
    """Younger cohorts have no births, so the error dwindles as the last mothers grow old."""
    scenario = Scenario(changes=[Change({"coital_frequency": 0}, over=0)])
    runs = [
        simulate(scenario, Sampling(women=1000, seed=seed, stratified=False)).tfr.loc[[0, 10, 20, 25]]
        for seed in range(40)
    ]
    scatter = np.std([run["period_tfr"] for run in runs], axis=0, ddof=1)
    assert np.mean([run["period_se"] for run in runs], axis=0) == pytest.approx(scatter, rel=0.35)


def test_a_change_that_lasts_five_years_reaches_five_cohorts():
    change = Change({"coital_frequency": 0}, over=0, start=3, lasting=5)
    by_cohort = simulate(Scenario(changes=[change], women=200)).tfr["cohort_tfr"]
    assert by_cohort.index[by_cohort == 0].tolist() == [3, 4, 5, 6, 7]
