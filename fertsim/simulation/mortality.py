"""The deaths of women, their partners and their children: by a population's own life table, or else Japan's family."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy.optimize import brentq

from fertsim.arrays import AGES, Floats
from fertsim.data.life_tables import TABLE_AGES, death_probabilities
from fertsim.demography import renewal
from fertsim.simulation.age_tables import AgeTables, stated_life_expectancy
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.schedules import MONTHS, hazards

_FIRST_MONTH_SHARE_OF_INFANT_DEATHS = 0.5

# The female and the male death rates of `AgeTables`.
DeathRates = tuple[Sequence[float], Sequence[float]] | None


def death_rates(tables: AgeTables) -> DeathRates:
    return (tables.female_deaths, tables.male_deaths) if tables.female_deaths and tables.male_deaths else None


@lru_cache(maxsize=512)
def life_table(rates: DeathRates, life_expectancy: float) -> Floats:
    """q as sex × age, women first. Own rates are all scaled alike if women's life expectancy is set to another."""
    if rates is None:
        return np.array([death_probabilities(life_expectancy), death_probabilities(life_expectancy, "male")])
    own = renewal.from_abridged(rates, TABLE_AGES)
    if life_expectancy == stated_life_expectancy(rates[0]):
        return own

    def excess(log_scale: float) -> float:
        return float(renewal.expectation_of_life(1 - (1 - own[0]) ** np.exp(log_scale))) - life_expectancy

    reachable = excess(-20) > 0 > excess(20)
    return 1 - (1 - own) ** np.exp(brentq(excess, -20, 20)) if reachable else own


@lru_cache(maxsize=512)
def adult_deaths(rates: DeathRates, life_expectancy: float, age_gap: float) -> Floats:
    """Her q and her partner's, at each of her ages."""
    women, men = life_table(rates, life_expectancy)
    return np.array([women[AGES], np.interp(AGES + age_gap, np.arange(TABLE_AGES), men)])


@lru_cache(maxsize=512)
def child_death_hazards(rates: DeathRates, life_expectancy: float, boys_per_girl: float) -> Floats:
    """Chance of dying in each month of life, for girls and boys together."""
    girls, boys = renewal.survivors(life_table(rates, life_expectancy))
    alive = (girls + boys_per_girl * boys) / (1 + boys_per_girl)
    by_month = np.exp(np.interp(np.arange(MONTHS + 1) / 12, np.arange(len(alive)), np.log(alive + 1e-300)))
    # Infant deaths crowd into the first month, and then thin out with the logarithm of age.
    first = _FIRST_MONTH_SHARE_OF_INFANT_DEATHS
    by_month[1:13] = 1 - (1 - alive[1]) * (first + (1 - first) * np.log(np.arange(1, 13)) / np.log(12))
    return hazards(by_month)


def replacement_tfr(parameters: Parameters, asfr: Floats) -> float:
    """The TFR at which daughters born at these rates would just replace their mothers; NaN with no births."""
    girls = life_table(death_rates(parameters.tables), parameters.children_life_expectancy)[0]
    daughters = renewal.net_reproduction_rate(
        renewal.from_birth(asfr, TABLE_AGES),
        renewal.person_years_lived(girls),
        1 / (1 + parameters.boys_per_girl),
    )
    return float(asfr.sum() / daughters) if daughters else float("nan")
