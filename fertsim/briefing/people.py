"""From rates to people: a projection of both sexes by single ages, with no migration and unchanging mortality."""

import numpy as np
import pandas as pd

from fertsim.arrays import Floats
from fertsim.briefing.comparison import Comparison
from fertsim.data import published
from fertsim.data.life_tables import TABLE_AGES
from fertsim.demography import renewal
from fertsim.demography.ungroup import ungroup
from fertsim.simulation import mortality
from fertsim.simulation.generations import Generations

BASE_YEAR = 2020
OLD_AGE = 65
STABLE_SIZE = 10_000_000
# Women's, in the abridged life table for 2020 of Japan's Ministry of Health, Labour and Welfare.
_JAPAN_LIFE_EXPECTANCY = 87.7


def life_expectancy(comparison: Comparison) -> float:
    """Women's, at birth, in every year of the projection."""
    if comparison.starting_population == "japan-2020":
        return _JAPAN_LIFE_EXPECTANCY
    return comparison.baseline.lasting.children_life_expectancy


def own_death_rates(comparison: Comparison) -> mortality.DeathRates:
    """The baseline's, if it has any and the people are its own."""
    is_own = comparison.starting_population == "stable"
    return mortality.death_rates(comparison.baseline.lasting.tables) if is_own else None


def boys_per_girl(comparison: Comparison) -> float:
    is_own = comparison.starting_population == "stable"
    return comparison.baseline.lasting.boys_per_girl if is_own else renewal.BOYS_PER_GIRL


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


def _rates(run: Generations, last_year: int) -> list[Floats]:
    return [renewal.from_birth(row, TABLE_AGES) for row in run.by_year().loc[BASE_YEAR:last_year].to_numpy()]


def project_people(comparison: Comparison, run: Generations, baseline: Generations) -> pd.DataFrame:
    """By year: `births` in it, and at its middle the `population` and its `share_65_plus`."""
    lived, rates = person_years(comparison), _rates(run, comparison.last_year)
    shares = np.array([1, boys_per_girl(comparison)]) / (1 + boys_per_girl(comparison))
    if comparison.starting_population == "stable":
        people = stable_population(lived, _rates(baseline, BASE_YEAR)[0], shares)
    else:
        people = japan_population()
    rows = []
    for now, next_year in zip(rates, [*rates[1:], rates[-1]], strict=True):
        total = people.sum()
        rows.append((now @ people[0], total, people[:, OLD_AGE:].sum() / total if total else np.nan))
        # A step runs from one mid-year to the next, and so through half of each year's rates.
        people, _ = renewal.step(people, lived, (now + next_year) / 2, shares)
    years = pd.RangeIndex(BASE_YEAR, BASE_YEAR + len(rows), name="year")
    return pd.DataFrame(rows, years, ["births", "population", "share_65_plus"])
