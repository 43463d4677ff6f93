"""From rates to people: a country's own, or else a closed population with unchanging mortality."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fertsim.arrays import Floats, ratio
from fertsim.briefing.comparison import OWN_PEOPLE, Comparison
from fertsim.data import published
from fertsim.data.life_tables import TABLE_AGES
from fertsim.data.outlook import PEOPLE_YEAR, Components, components
from fertsim.demography import renewal
from fertsim.demography.cohort_component import project
from fertsim.demography.ungroup import ungroup
from fertsim.simulation import mortality

BASE_YEAR = 2020
SCHOOL_AGE, WORKING_AGE, OLD_AGE = 6, 15, 65
STABLE_SIZE = 10_000_000
# Women's, in the abridged life table for 2020 of Japan's Ministry of Health, Labour and Welfare.
_JAPAN_LIFE_EXPECTANCY = 87.7


@dataclass(frozen=True, eq=False)
class People:
    """`by_year` has the births in each year, and the rest at its middle. `at_end` is sex × age in the last."""

    by_year: pd.DataFrame
    at_end: Floats


def life_expectancy(comparison: Comparison) -> float:
    """Women's, at birth, in every year of the projection."""
    if comparison.starting_population == "japan-2020":
        return _JAPAN_LIFE_EXPECTANCY
    return comparison.baseline.present.children_life_expectancy


def own_death_rates(comparison: Comparison) -> mortality.DeathRates:
    """The baseline's, if it has any and the people are its own."""
    is_own = comparison.starting_population == "stable"
    return mortality.death_rates(comparison.baseline.present.tables) if is_own else None


def boys_per_girl(comparison: Comparison) -> float:
    is_own = comparison.starting_population == "stable"
    return comparison.baseline.present.boys_per_girl if is_own else renewal.BOYS_PER_GIRL


def person_years(comparison: Comparison) -> Floats:
    """Sex × age, women first."""
    table = mortality.life_table(own_death_rates(comparison), life_expectancy(comparison))
    return renewal.person_years_lived(table)


def japan_population() -> Floats:
    """Sex × single age, in the middle of the base year."""
    groups = published.table("japan_population_5yr_wpp2024").query(f"year == {BASE_YEAR}")
    edges = [*groups["age_start"], groups["age_start"].max() + 5]
    singles = ungroup(groups[["female", "male"]].to_numpy(dtype=float).T, edges, taper=False)
    return np.pad(singles, ((0, 0), (0, TABLE_AGES - singles.shape[1])))


def stable_population(lived: Floats, asfr: Floats, shares_at_birth: Floats) -> Floats:
    """Sex × age: the population that these rates would keep in the same shape."""
    rate = renewal.growth_rate(asfr, lived[0], shares_at_birth[0])
    shapes = np.array([renewal.stable_population(sex, rate) for sex in lived])
    people = shapes * (shares_at_birth * lived[:, 0] / shapes[:, 0])[:, None]
    return people * STABLE_SIZE / people.sum()


def first_year(comparison: Comparison) -> int:
    return PEOPLE_YEAR if comparison.starting_population == OWN_PEOPLE else BASE_YEAR


def _from_birth(rates: pd.DataFrame, ages: int) -> Floats:
    return rates.reindex(columns=range(ages), fill_value=0.0).to_numpy()


def _components(comparison: Comparison, baseline_rates: pd.DataFrame, years: int) -> Components:
    if comparison.official and comparison.starting_population == OWN_PEOPLE:
        own = components(comparison.official.country)
        return replace(own, migrants=comparison.migration * own.migrants)
    lived, boys = person_years(comparison), boys_per_girl(comparison)
    if comparison.starting_population == "stable":
        asfr = _from_birth(baseline_rates.loc[[BASE_YEAR]], TABLE_AGES)[0]
        people = stable_population(lived, asfr, np.array([1, boys]) / (1 + boys))
    else:
        people = japan_population()
    return Components(
        people, np.array([lived] * years), np.full(years, boys), np.zeros((years, *people.shape))
    )


def project_people(comparison: Comparison, rates: pd.DataFrame, baseline_rates: pd.DataFrame) -> People:
    """`rates` are year × age. A scenario has the baseline's deaths and migrants."""
    rates = rates.loc[first_year(comparison) : comparison.last_year]
    given = _components(comparison, baseline_rates, len(rates))
    asfr = _from_birth(rates, given.people.shape[1])
    people = project(given.people, asfr, given.person_years, given.boys_per_girl, given.migrants)
    by_age = people.sum(axis=1)
    series = {
        "births": (asfr * people[:, 0]).sum(axis=1),
        "population": by_age.sum(axis=1),
        "working_age": by_age[:, WORKING_AGE:OLD_AGE].sum(axis=1),
        "share_65_plus": ratio(by_age[:, OLD_AGE:].sum(axis=1), by_age.sum(axis=1), otherwise=np.nan),
        "school_entrants": by_age[:, SCHOOL_AGE],
    }
    return People(pd.DataFrame(series, rates.index), people[-1])
