from dataclasses import replace

import pytest
from refusals import refused

from fertsim.data.countries import country_data
from fertsim.populations.fitting.target import choose_target
from fertsim.populations.observed import adjust_tempo


def test_the_adjusted_target_keeps_the_shape():
    data = country_data("Korea")
    target = choose_target(data, year=2010, tempo_adjusted=True)
    assert target.tfr == pytest.approx(adjust_tempo(data).adjusted_tfr[2010])
    assert target.mean_age == pytest.approx(data.mean_age[2010])


def test_the_last_year_borrows_the_adjustment_of_the_five_before():
    data = country_data("Korea")
    target = choose_target(data, year=2023, tempo_adjusted=True)
    tempo = adjust_tempo(data)
    assert target.level == pytest.approx((tempo.adjusted_tfr / tempo.tfr).loc[2018:2022].median())
    assert "the median for 2018–2022, as 2023 has no adjustment of its own" in target.adjustment


def test_refusals():
    data = country_data("Japan")
    with refused("The cohort 1995 of Japan has rates for ages 10–28 only; a fit needs at least 20–34."):
        choose_target(data, cohort=1995)
    with refused("Only a year's rates can be tempo-adjusted: a cohort's have no tempo effect."):
        choose_target(data, cohort=1960, tempo_adjusted=True)
    with refused("The year 2000 of Japan has no births to fit."):
        choose_target(replace(data, rates=0 * data.rates), year=2000)
    with refused("Japan has no tempo-adjusted TFR in or beside 2010; it has 1951–1999."):
        choose_target(replace(data, mean_age=data.mean_age.loc[:2000]), year=2010, tempo_adjusted=True)
