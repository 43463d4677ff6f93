"""The UN's medium projection for a country: its birth rates, and what carries its people forward."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from fertsim.arrays import Floats
from fertsim.data import published
from fertsim.data.countries import FIRST_YEAR, GROUP_EDGES, LAST_PROJECTED_YEAR, group_rates
from fertsim.demography.cohort_component import person_years_from_groups, spread_migrants

PEOPLE_YEAR = 2025
WORLD_BANK = "World Bank, World Development Indicators (CC BY 4.0)"
_PERIOD_YEARS = 5


def outlook(code: str) -> pd.DataFrame:
    """By year from 2024: `tfr` and its 95 % bounds `tfr_low` and `tfr_high`, `net_migration`, and `population`."""
    rows = published.of_country("wpp2024_outlook", code).set_index("year")
    return rows.assign(net_migration=1000 * rows["net_migration"], population=1000 * rows["population"])


def medium_rates(code: str) -> pd.DataFrame:
    """As `group_rates`, with the years that it interpolates brought to the UN's own TFR."""
    rates = group_rates(code)
    scale = outlook(code)["tfr"] / (GROUP_EDGES.step * rates.sum(axis=1))
    return rates.mul(scale.fillna(1.0), axis=0)


def later_tfr(code: str) -> pd.Series:
    """By year: what has been observed since the UN's record ends. For most countries, nothing."""
    return published.of_country("worldbank_latest_tfr", code).set_index("year")["tfr"]


@dataclass(frozen=True, eq=False)
class Components:
    """The arguments of `cohort_component.project`, but for birth rates, from PEOPLE_YEAR to 2100."""

    people: Floats
    person_years: Floats
    boys_per_girl: Floats
    migrants: Floats


def _by_sex(rows: pd.DataFrame) -> Floats:
    """Period × sex × age group."""
    table = rows.set_index(["year_from", "sex"]).sort_index()
    return table.to_numpy(dtype=float).reshape(-1, 2, table.shape[1])


@lru_cache(maxsize=32)
def components(code: str) -> Components:
    people = (
        published.of_country("wpp2024_people_2025", code).set_index("sex").sort_index().to_numpy(dtype=float)
    )
    ages, years = people.shape[1], np.arange(PEOPLE_YEAR, LAST_PROJECTED_YEAR + 1)
    periods = (years[:-1] - FIRST_YEAR) // _PERIOD_YEARS
    lived = person_years_from_groups(_by_sex(published.of_country("wpp2024_death_rates", code)), ages)
    flows = published.of_country("wpp2024_migration_by_age", code)
    # From thousands in five years and five ages.
    patterns = np.repeat(_by_sex(flows), 5, axis=-1)[..., :ages] * 1000 / (5 * _PERIOD_YEARS)
    in_force = np.searchsorted(np.unique(flows["year_from"]), years, side="right") - 1
    totals = outlook(code)["net_migration"][years]
    return Components(
        people,
        lived[periods],
        published.of_country("wpp2024_sex_ratio", code)["srb"].to_numpy()[periods],
        np.array([spread_migrants(*each) for each in zip(totals, patterns[in_force], strict=True)]),
    )
