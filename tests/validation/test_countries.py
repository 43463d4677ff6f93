import math
from types import SimpleNamespace

import pandas as pd
import pytest

from fertsim.data import surveys
from fertsim.populations.countries.shipped import simulated_codes
from fertsim.validation import countries, countries_observed
from fertsim.validation.known_gaps import explained

NAMES = ("tfr_rms", "last_tfr", "prevalence", "intended_children", "abortion_rate")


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
    assert {row.kind for row in rows} == {"calibration"}


def test_a_poor_fit_fails_unless_it_is_a_known_one_within_its_bound(misses):
    for code, miss, fails in (("KHM", 0.043, False), ("KHM", 0.05, True), ("KEN", 0.043, True)):
        misses["tfr_rms"] = 0.0
        misses.loc[code, "tfr_rms"] = miss
        assert bool(failing(explained(*countries._fitted(misses)))) == fails


@pytest.mark.parametrize(("name", "clean"), [("birth_interval", 27), ("first_birth", 25)])
def test_the_countries_that_were_in_view_are_no_observations(name, clean):
    others, seen = (countries_observed.surveyed_pairs(name, seen) for seen in (False, True))
    assert (len(others), len(seen)) == (clean, len(countries_observed.SEEN))
    assert len(others) + len(seen) == surveys.dhs()[countries_observed.SURVEYED[name][0]].count()
    assert "India" in seen.index and "India" not in others.index
    assert {row.kind for row in countries._in_view()} == {"calibration"}


def test_a_survey_without_a_simulated_figure_does_not_drop_out(monkeypatch):
    def fit(code):
        return SimpleNamespace(misses={} if code == "ZWE" else {"first_birth": 0.0})

    monkeypatch.setattr(countries_observed, "country_fit", fit)
    assert math.isnan(countries_observed.mean_miss(countries_observed.surveyed_pairs("first_birth")))


@pytest.mark.parametrize(
    ("fewest", "most", "share"), [(0, 0, 10), (2, 2, 40), (2, math.nan, 70), (4, math.nan, 0)]
)
def test_family_sizes_follow_from_the_shares_who_reach_each_birth(fewest, most, share):
    assert countries_observed._per_cent_with([0.9, 0.7, 0.3], fewest, most) == pytest.approx(share)
