"""Survival and renewal of a closed population, by single years of age and of time.

Every array runs over ages 0, 1, … and its last age is open. `person_years` is the life table's L: the years
lived at each age per birth. `asfr` is births per woman at each age from 0 (see `from_birth`).
Source: Preston, Heuveline and Guillot, Demography, chapters 6 and 7.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special

from fertsim.arrays import FIRST_AGE, Floats, ratio
from fertsim.errors import InputError

BOYS_PER_GIRL = 1.054
SHARE_OF_GIRLS = 1 / (1 + BOYS_PER_GIRL)
ABRIDGED_AGES = (0, 1, *range(5, 101, 5))


def survivors(qx: Floats) -> Floats:
    """l(x) at exact ages 0, 1, …, with l(0) = 1: one longer than qx along the last axis."""
    return np.concatenate([np.ones((*qx.shape[:-1], 1)), np.cumprod(1 - qx, axis=-1)], axis=-1)


def expectation_of_life(qx: Floats) -> Floats:
    """e(0), with deaths at mid-year of age."""
    return survivors(qx).sum(axis=-1) - 0.5


def person_years_lived(qx: ArrayLike) -> Floats:
    """L from q, along the last axis. Deaths fall at mid-year, and the last q holds for ever."""
    q = np.asarray(qx, dtype=float)
    lived = survivors(q)[..., :-1] * (1 - q / 2)
    lived[..., -1] /= q[..., -1]
    return lived


def from_birth(rates: ArrayLike, ages: int) -> Floats:
    """Rates that start at FIRST_AGE, padded with zeros to run over `ages` ages from 0."""
    values = np.asarray(rates, dtype=float)
    return np.pad(values, (FIRST_AGE, ages - FIRST_AGE - len(values)))


def _survival_ratios(person_years: Floats) -> Floats:
    """The share of each age alive a year later. The last two ages share the open interval's ratio."""
    before = person_years[..., :-1].copy()
    before[..., -1] += person_years[..., -1]
    ratios = ratio(person_years[..., 1:], before)
    return np.concatenate([ratios, ratios[..., -1:]], axis=-1)


def step(
    population: Floats, person_years: Floats, asfr: Floats, shares_at_birth: ArrayLike
) -> tuple[Floats, float]:
    """Age a population by one year and add its births. Returns it, and the year's births of both sexes.

    `population` and `person_years` are sex × age with women first, and `shares_at_birth` has one value a
    row. A population of women alone has one row. Rates may differ from one call to the next.
    """
    alive = population * _survival_ratios(person_years)
    aged = np.zeros_like(alive)
    aged[:, 1:] = alive[:, :-1]
    aged[:, -1] += alive[:, -1]
    births = float(asfr @ (population[0] + aged[0]) / 2)
    aged[:, 0] = births * np.asarray(shares_at_birth) * person_years[:, 0]
    return aged, births


def net_reproduction_rate(
    asfr: Floats, person_years: Floats, share_of_girls: float = SHARE_OF_GIRLS
) -> float:
    """R₀ = γ ∫ β(a) l(a) da: the daughters of a newborn girl."""
    return float(share_of_girls * asfr @ person_years)


def growth_rate(asfr: Floats, person_years: Floats, share_of_girls: float = SHARE_OF_GIRLS) -> float:
    """The root r of Lotka's equation, γ ∫ exp(−ra) β(a) l(a) da = 1.

    The discount in a year of age is the mean of its two ends, so `step` settles at exactly r.
    """
    daughters = share_of_girls * asfr * person_years
    ages = np.flatnonzero(daughters > 0)
    if not ages.size:
        raise InputError("Nobody in this population has children, so it has no growth rate.")

    def log_discounted(rate: float) -> float:
        return special.logsumexp(-rate * ages, b=daughters[ages] * (1 + np.exp(-rate)) / 2)

    return float(optimize.brentq(log_discounted, -50, 50, xtol=1e-14))


def stable_population(person_years: Floats, rate: float) -> Floats:
    """C(a) ∝ exp(−ra) l(a): the shares by age that a population growing at `rate` tends to."""
    shares = np.exp(-rate * np.arange(len(person_years))) * person_years
    staying = _survival_ratios(person_years)[-1]
    # The open age gathers many cohorts. Where they die out slower than births do, no share is stable.
    if np.exp(rate) > staying:
        shares[-1] = shares[-2] * staying / (np.exp(rate) - staying)
    return shares / shares.sum()


def from_abridged(rates: ArrayLike, ages: int) -> Floats:
    """q at single ages from 0, from the death rates of the groups that begin at ABRIDGED_AGES."""
    m = np.asarray(rates, dtype=float)
    q = -np.expm1(-m[..., np.searchsorted(ABRIDGED_AGES, np.arange(ages), side="right") - 1])
    # Infants who die live only some three tenths of their year.
    q[..., 0] = np.minimum(m[..., 0] / (1 + 0.7 * m[..., 0]), 1)
    return q
