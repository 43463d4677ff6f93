import pandas as pd
import pytest

from fertsim.data import surveys
from fertsim.populations.countries.shipped import simulated_codes
from fertsim.validation import countries

NAMES = (
    "tfr_rms",
    "last_tfr",
    "prevalence",
    "intended_children",
    "abortion_rate",
    "birth_interval",
    "first_birth",
)


@pytest.fixture
def misses():
    return pd.DataFrame(0.0, simulated_codes(), NAMES)


def failing(rows):
    return [row.figure for row in rows if row.failed]


def test_nine_in_ten_fails_with_the_first_country_past_a_tenth(misses):
    misses.iloc[:23, 1] = -0.06
    assert failing(countries._fitted(misses)) == []
    misses.iloc[23, 1] = -0.06
    assert failing(countries._fitted(misses)) == ["TFR of 2023: miss in per cent, nine in ten"]


def test_the_worst_come_first_and_all_are_called_targets(misses):
    misses.loc[["KEN", "TUV"], "tfr_rms"] = 0.03, 0.09
    rows = list(countries._fitted(misses))
    assert [row.figure.split(":")[0] for row in rows[-10:-8]] == ["Worst fit 1, Tuvalu", "Worst fit 2, Kenya"]
    assert {row.role for row in rows} == {"calibration target"}


def test_the_countries_that_were_in_view_are_left_out_of_the_second_rows(misses):
    misses.loc[list(countries.SEEN), "birth_interval"] = -10
    surveyed = surveys.dhs()["median_birth_interval_months"].count()
    assert [row.ours for row in countries._never_fitted(misses)] == pytest.approx([100 / surveyed, 0, 0, 0])


def test_a_survey_without_a_simulated_figure_fails(misses):
    misses.loc["ZWE", "first_birth"] = None
    assert len(failing(countries._never_fitted(misses))) == 2
