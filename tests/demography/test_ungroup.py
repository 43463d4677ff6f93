import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fertsim.demography.ungroup import ungroup, ungroup_rates

EDGES = list(range(15, 51, 5))


@settings(max_examples=25, deadline=None)
@given(st.lists(st.floats(0, 10), min_size=7, max_size=7), st.booleans())
def test_each_group_keeps_its_total_and_no_age_is_negative(totals, taper):
    singles = ungroup(np.array(totals), EDGES, taper)
    assert singles.min() >= 0
    assert singles.reshape(7, 5).sum(axis=1) == pytest.approx(totals, abs=1e-9)


def test_a_smooth_curve_is_recovered():
    curve = np.exp(-((np.arange(15.5, 50) - 30) ** 2) / 60)
    assert ungroup_rates(curve.reshape(7, 5).mean(axis=1), EDGES) == pytest.approx(curve, abs=0.02)


def test_even_numbers_of_women_stay_even():
    assert ungroup(np.full(7, 500.0), EDGES, taper=False) == pytest.approx(np.full(35, 100))


def test_a_missing_group_stays_missing():
    singles = ungroup(np.array([1, 2, np.nan, 4, 3, 2, 1.0]), EDGES).reshape(7, 5)
    assert singles.sum(axis=1) == pytest.approx([1, 2, np.nan, 4, 3, 2, 1], nan_ok=True)
