"""The claims of docs/projection.md, on series that had no part in the method or its bands."""

import pytest

from fertsim import country_data, read_rates
from fertsim.data.completion.carry import carry_forward
from fertsim.data.completion.errors import BANDS_FILE
from fertsim.data.countries import areas
from fertsim.methods.projection import pooled


def test_the_shipped_bands_are_what_the_command_makes():
    assert BANDS_FILE.read_text(encoding="utf-8") == pooled.bands_file_text(), (
        "fertsim backtest --write-bands"
    )


def test_the_default_beats_frozen_rates_and_its_band_holds_on_the_other_half():
    scores = pooled.pooled_backtest(map(country_data, sorted(areas().index)[1::4]))
    assert list(scores) == [pooled.JUDGING]
    for row in scores[pooled.JUDGING].values():
        assert row["damped_error"] < 0.8 * row["frozen_error"]
        assert 0.7 < row["damped_coverage"] < 0.9


def test_it_beats_them_on_japans_registered_births(samples):
    row = pooled.pooled_backtest([read_rates(samples / "JPNasfrRR.txt")])[pooled.JUDGING][pooled.ALL_AGES]
    assert row["damped_error"] < 0.8 * row["frozen_error"]


@pytest.mark.parametrize("code", ["NGA", "KOR", "CHN", "MAC", "UKR", "UZB", "NIU"])
def test_five_years_on_the_rate_is_near_the_last(code):
    period = carry_forward(country_data(code)).period_tfr
    assert period[2028] == pytest.approx(period[2023], rel=0.25)
