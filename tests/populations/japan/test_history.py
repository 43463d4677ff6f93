import pytest

from fertsim.populations.japan import record
from fertsim.populations.japan.history import japan_history
from fertsim.populations.japan.runs import Freeze
from fertsim.simulation.sampling import Sampling

FEW = Sampling(women=2000)


@pytest.fixture(scope="module")
def today():
    return japan_history("today", FEW)


def test_the_series_cover_the_stated_years(today):
    assert list(today.period_tfr.index) == list(range(1945, 2025))
    assert list(today.cohort_tfr.index) == list(range(1895, 2006))


def test_the_error_leaves_out_the_boom_and_the_fire_horse_year(today):
    misses = (today.period_tfr - record.tfr()).drop(1966).loc[1950:]
    assert len(misses) == 74
    assert today.rms_error == pytest.approx((misses**2).mean() ** 0.5)


def test_reported_abortions_are_those_that_the_paper_quotes():
    assert record.abortions_per_100_births()[[1955, 1970, 1980]].round(1).tolist() == [67.6, 37.8, 37.9]


def test_frozen_marriage_leaves_the_past_alone_and_lifts_the_present(today):
    freeze = Freeze(["age_at_marriage", "never_married"], 1950)
    frozen = japan_history("today", FEW, freeze=freeze)
    gap = frozen.period_tfr - today.period_tfr
    assert (gap.loc[:1965] == 0).all()
    assert gap[2005] > 0.4
    assert freeze.effect(today.period_tfr, frozen.period_tfr) == (
        "With age at marriage and the share who never marry as for women born in 1950, the model's birth rate "
        f"in 2024 is {frozen.period_tfr[2024]:.2f} instead of {today.period_tfr[2024]:.2f}"
    )


def test_freezing_what_no_longer_moves_says_so(today):
    freeze = Freeze(["abortion_level"], 1950)
    assert today.chart(japan_history("today", FEW, freeze=freeze)).title == (
        "With the abortion level as for women born in 1950, the path is the same: "
        "later cohorts hardly differ in this in the model"
    )
