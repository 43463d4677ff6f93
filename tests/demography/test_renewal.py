import numpy as np
import pytest
from refusals import refused

from fertsim.demography import renewal

LIVED = renewal.person_years_lived(np.append(np.full(80, 0.01), 0.2))
ASFR = renewal.from_birth(np.full(20, 0.16), 81)


def test_person_years_under_a_constant_chance_of_death():
    assert renewal.person_years_lived(np.full(30, 0.1)).sum() == pytest.approx(1 / 0.1 - 0.5)


def test_births_at_one_age_give_the_closed_forms():
    asfr = np.where(np.arange(81) == 29, 3.0, 0)
    nrr = 0.5 * 3 * LIVED[29]
    assert renewal.net_reproduction_rate(asfr, LIVED, 0.5) == pytest.approx(nrr)
    assert renewal.growth_rate(asfr, LIVED, 0.5) == pytest.approx(np.log(nrr) / 29.5, rel=1e-4)


def test_the_stable_population_only_grows():
    rate = renewal.growth_rate(ASFR, LIVED)
    stable = renewal.stable_population(LIVED, rate)
    aged, _ = renewal.step(stable[None], LIVED[None], ASFR, [renewal.SHARE_OF_GIRLS])
    assert aged[0] == pytest.approx(stable * np.exp(rate), rel=1e-10)


def test_two_sexes_share_the_births_and_each_dies_at_its_own_rate():
    lived = np.array([np.ones(81), 0.9 ** np.arange(1, 82)])
    population = np.zeros((2, 81))
    population[:, 20] = 1000
    aged, births = renewal.step(population, lived, ASFR, [0.4, 0.6])
    assert births == pytest.approx(160)
    assert aged[:, 0] == pytest.approx([64, 96 * 0.9])
    assert aged[:, 21] == pytest.approx([1000, 900])


def test_no_births_no_growth_rate():
    with refused("Nobody in this population has children, so it has no growth rate."):
        renewal.growth_rate(np.zeros(81), LIVED)
