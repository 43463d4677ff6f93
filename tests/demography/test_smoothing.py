import numpy as np
import pytest

from fertsim.demography.smoothing import graduate


def test_noise_goes_while_the_sum_and_a_declared_corner_stay():
    ramp, reach = np.minimum(np.arange(60.0), 20), np.where(np.arange(60) == 20, 0, 4.0)
    noisy = ramp + np.random.default_rng(1).normal(0, 1, 60)
    assert graduate(ramp, reach) == pytest.approx(ramp)
    assert graduate(noisy, reach).sum() == pytest.approx(noisy.sum())
    assert (graduate(noisy, reach) - ramp).std() < 0.5 * (noisy - ramp).std()
