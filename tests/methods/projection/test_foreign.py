import numpy as np
import pandas as pd
import pytest
from refusals import refused

from fertsim.arrays import AGES
from fertsim.demography.lexis import moments
from fertsim.methods.projection.foreign import Logistic, MomentRelations, foreign_rates
from fertsim.methods.schedules.schedule import GlgSchedule

NATIONAL = pd.DataFrame([GlgSchedule(1.3, 29, 4.5, -0.2).rates()], index=[2005], columns=AGES)


def constant(value):
    return Logistic(value, value, 0, 1)


def test_logistic():
    assert Logistic(1, 2, 30, np.log(3))(31) == pytest.approx(1.75)


def test_the_adjusted_rates_have_the_moments_of_the_relations():
    relations = MomentRelations(Logistic(0.8, 1.6, 1.2, 3), Logistic(26, 32, 30, 0.5), Logistic(5, 6, 4.5, 1))
    total, mean, sd = moments(NATIONAL.loc[2005].to_numpy(), AGES)
    adjusted = foreign_rates(NATIONAL, relations).loc[2005].to_numpy()
    assert moments(adjusted, AGES) == pytest.approx(
        (relations.total(total), relations.mean(mean), relations.sd(sd))
    )
    assert adjusted.min() >= 0


def test_equal_moments_change_nothing():
    relations = MomentRelations(*map(constant, moments(NATIONAL.loc[2005].to_numpy(), AGES)))
    pd.testing.assert_frame_equal(foreign_rates(NATIONAL, relations), NATIONAL)


def test_impossible_moments_are_refused():
    with refused("No schedule of this shape has a mean age of 19.0 and a standard deviation of 9.0."):
        foreign_rates(NATIONAL, MomentRelations(constant(1), constant(19), constant(9)))
