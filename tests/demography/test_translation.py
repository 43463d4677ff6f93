import numpy as np
import pandas as pd
import pytest

from fertsim.arrays import AGES
from fertsim.demography import lexis
from fertsim.demography.translation import translate


def test_without_a_change_of_timing_the_period_rate_is_the_cohorts():
    translated = translate(pd.Series(2.0, [1950, 1951, 1952]), pd.Series(27.5, [1950, 1951, 1952]))
    assert translated.to_dict() == {1977.5: 2.0, 1978.5: 2.0}


def test_the_rise_is_taken_per_year_between_cohorts():
    translated = translate(pd.Series([2.0, 2.0], [1950, 1955]), pd.Series([27.0, 28.0], [1950, 1955]))
    assert translated.to_dict() == pytest.approx({1979.5: 1.6})


def test_it_is_exact_where_every_age_changes_in_a_straight_line():
    born = np.arange(80)
    early, late = (np.exp(-(((AGES - peak) / 5) ** 2)) for peak in (24, 31))
    rates = pd.DataFrame(0.25 * early + np.outer(born / 80, 0.18 * late - 0.25 * early), born, AGES)
    period = lexis.total_fertility(lexis.cohorts_to_years(rates)).dropna()
    translated = translate(lexis.total_fertility(rates), lexis.mean_age(rates)).loc[50.0:90.0]
    assert len(translated) > 30
    assert translated.to_numpy() == pytest.approx(np.interp(translated.index, period.index, period), abs=1e-5)


def test_a_rise_of_a_year_a_cohort_has_no_answer():
    assert translate(pd.Series([2.0, 2.0]), pd.Series([27.0, 28.0])).isna().all()
