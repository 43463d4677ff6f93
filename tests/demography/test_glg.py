import numpy as np
import pytest
from scipy import integrate, stats

from fertsim.demography import glg

SHAPES = [-2.0, -0.9123, -0.002, -0.0005, 0.0, 0.0005, 0.002, 0.6]


def test_check_values():
    assert glg.distribution([20, 25, 30], 23, 2.5, -0.9123) == pytest.approx(
        [0.040723, 0.652539, 0.950064], abs=5e-7
    )
    assert glg.density(25, 23, 2.5, -0.9123) == pytest.approx(0.115588, abs=5e-7)


@pytest.mark.parametrize("lam", SHAPES)
def test_the_density_integrates_to_the_distribution(lam):
    area, _ = integrate.quad(glg.density, -40, 27, args=(25, 3, lam), points=[20, 25])
    assert area == pytest.approx(glg.distribution(27, 25, 3, lam), abs=1e-7)


@pytest.mark.parametrize(("lam", "known"), [(-1, stats.gumbel_r), (0, stats.norm), (1, stats.gumbel_l)])
def test_special_cases(lam, known):
    ages = np.linspace(10, 45, 15)
    assert glg.distribution(ages, 25, 3, lam) == pytest.approx(known.cdf(ages, 25, 3))
    assert glg.density(ages, 25, 3, lam) == pytest.approx(known.pdf(ages, 25, 3))


@pytest.mark.parametrize("function", [glg.density, glg.distribution])
@pytest.mark.parametrize("sign", [-1, 1])
def test_nothing_jumps_near_the_normal_limit(function, sign):
    ages = np.linspace(10, 40, 31)
    inside, outside = (function(ages, 25, 3, sign * lam) for lam in (0.99999e-3, 1.00001e-3))
    assert inside == pytest.approx(outside, abs=2e-7)


@pytest.mark.parametrize("lam", SHAPES)
def test_moments(lam):
    z = np.linspace(-40, 60, 20001)
    weights = glg.density(z, 0, 1, lam)
    mean = np.average(z, weights=weights)
    sd = np.sqrt(np.average((z - mean) ** 2, weights=weights))
    assert glg.standard_moments(lam) == pytest.approx((mean, sd), abs=1e-5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("lam", [-3, 3])
def test_far_tails_do_not_overflow(lam):
    assert glg.distribution([-1e4, 1e4], 25, 1, lam).tolist() == [0, 1]
    assert glg.density([-1e4, 1e4], 25, 1, lam).tolist() == [0, 0]
