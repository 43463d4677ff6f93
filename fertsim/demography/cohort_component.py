"""A population carried forward by sex and single age, with births, deaths and migration that change each year.

People are sex × age with women first, at mid-year, and the last age is open.
Source: Preston, Heuveline and Guillot, Demography, chapter 6.
"""

import numpy as np

from fertsim.arrays import Floats, ratio
from fertsim.demography import renewal


def person_years_from_groups(death_rates: Floats, ages: int) -> Floats:
    """L at single ages, from the rates of the groups that begin at ABRIDGED_AGES (the last axis).

    The logarithm of the rate runs straight between the groups' middles, and each group then keeps its own rate.
    """
    starts = np.array(renewal.ABRIDGED_AGES)
    # In the open group, those alive are on average less than two years past its start.
    middles = np.r_[(starts[:-1] + starts[1:]) / 2, starts[-1] + 1.5]
    places = np.r_[np.arange(ages - 1) + 0.5, middles[-1]]
    logs = np.log(np.maximum(death_rates, 1e-9))
    rates = np.exp(np.apply_along_axis(lambda row: np.interp(places, middles, row), -1, logs))
    sizes = np.diff([*starts, ages])
    for _ in range(2):
        weights = np.exp(rates / 2 - rates.cumsum(axis=-1))
        deaths, exposure = (np.add.reduceat(each, starts, axis=-1) for each in (rates * weights, weights))
        rates *= np.repeat(np.exp(logs) * exposure / deaths, sizes, axis=-1)
    q = -np.expm1(-rates)
    q[..., 0] = renewal.from_abridged(death_rates, 1)[..., 0]
    lived = renewal.person_years_lived(q)
    # Infants who die live only some three tenths of their year.
    lived[..., 0] = 1 - 0.7 * q[..., 0]
    return lived


def spread_migrants(total: float, pattern: Floats) -> Floats:
    """Net migrants by sex and age that add up to `total`.

    A pattern of gains and losses may add up to almost nothing, so it is not scaled: what it lacks of the total
    is shared by the size of each flow.
    """
    return pattern + (total - pattern.sum()) * ratio(np.abs(pattern), np.array(np.abs(pattern).sum()))


def project(
    people: Floats, asfr: Floats, person_years: Floats, boys_per_girl: Floats, migrants: Floats
) -> Floats:
    """Year × sex × age, starting with `people`.

    `asfr` and the net `migrants` have a row for each calendar year. `person_years` and `boys_per_girl` have one for
    each step, which runs from one mid-year to the next, and so through half of two calendar years.
    """
    years = [people]
    for step in range(len(asfr) - 1):
        rates, moving = asfr[step : step + 2].mean(axis=0), migrants[step : step + 2].mean(axis=0)
        shares = np.array([1, boys_per_girl[step]]) / (1 + boys_per_girl[step])
        # Half of the migrants move at each end of the step, and no more can leave than are there.
        aged, _ = renewal.step(np.maximum(years[-1] + moving / 2, 0), person_years[step], rates, shares)
        years.append(np.maximum(aged + moving / 2, 0))
    return np.array(years)
