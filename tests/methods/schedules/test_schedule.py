import numpy as np
import pytest
from refusals import refused

from fertsim.arrays import AGES
from fertsim.demography import glg
from fertsim.methods.schedules.schedule import EVENTS, GlgSchedule, correction, marriage_schedule


def test_the_correction_passes_through_the_table_and_between_its_rows():
    assert correction("first_marriage", [-0.3, 1.1]) == pytest.approx([-0.03120, 0.03865])
    assert correction("order_2", 0.15) == pytest.approx((0.00036 + 0.00356) / 2, abs=5e-5)


def test_only_first_births_have_the_premarital_term():
    assert correction("order_1", -1.0, rho=3) == pytest.approx(-0.00700 + 3 * 0.00689)
    assert correction("order_2", -1.0, rho=3) == pytest.approx(-0.00669)


def test_the_correction_dies_away_past_the_table():
    tail = correction("first_marriage", [7, 7.1, 9, 100])
    assert tail[:2] == pytest.approx([-0.0025, -0.00234], abs=1e-5)
    assert (np.diff(tail) > 0).all() and abs(tail[-1]) < 1e-8


def test_strength_scales_the_correction():
    half = GlgSchedule(0.9, 24, 3, -0.9, "first_marriage", strength=0.5)
    assert half.cumulative(24) == pytest.approx(0.9 * (glg.distribution(24, 24, 3, -0.9) - 0.02157 / 2))


@pytest.mark.parametrize("event", EVENTS)
def test_rates_sum_to_the_level_and_are_never_negative(event):
    assert GlgSchedule(0.8, 26, 3, -0.8, event).rates(np.arange(120)).sum() == pytest.approx(0.8, abs=2e-4)
    assert GlgSchedule(0.8, 26, 3, 1.0, event).rates().min() >= 0


def test_a_marriage_schedule_has_the_mean_and_level_asked_for():
    rates = marriage_schedule(31.0, 0.2, spread=6)
    assert (rates.sum(), np.average(AGES + 0.5, weights=rates)) == pytest.approx((0.8, 31.0))


def test_a_scale_of_zero_is_refused():
    with refused("The scale b must be between 0.01 and 100, not 0."):
        GlgSchedule(1, 25, 0, -1)
