"""A country's inputs by calendar year, and what each cohort of its women meets."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, END_AGE, FIRST_AGE
from fertsim.data import published
from fertsim.data.countries import FIRST_YEAR, LAST_OBSERVED_YEAR, LAST_PROJECTED_YEAR
from fertsim.simulation.age_tables import AgeTables
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.mortality import DeathRates, death_rates
from fertsim.simulation.parameters import QUANTITIES, Parameters

# A parameter's values by year. It runs straight between them, and stays level before and after.
Knots = Mapping[int, float]

YEARS = np.arange(FIRST_YEAR, LAST_PROJECTED_YEAR + 1)
# The same in every country. docs/model.md describes the rules that they switch on.
ASSUMED = {
    "divorce": 0.0,
    "spouse_age_gap": 3.0,
    "breastfeeding_start": 1.0,
    "breastfeeding_variation": 0.5,
    "stopping_age_slope": 0.0,
    "fecundability_variation": 0.5,
    "later_sterility": 1.0,
    "new_union": 0.25,
    "lifelong_inclination": 1.0,
    "irregular_spacing": 1.0,
    "abortion_by_wish": 1.0,
}
FROM_THE_UN = ("widowhood", "life_expectancy", "children_life_expectancy", "boys_per_girl")


@dataclass(frozen=True, eq=False)
class VitalRecord:
    """The UN's figures for each of YEARS. Deaths and the sex ratio change every fifth year, as its tables do."""

    tables: list[AgeTables]
    deaths: list[DeathRates]
    paths: dict[str, list[float]]
    # Year × five-year group from 15: shares of the women aged 15–49.
    women: pd.DataFrame


@lru_cache(maxsize=32)
def vital_record(code: str, deaths_until: int = LAST_PROJECTED_YEAR) -> VitalRecord:
    rates = published.of_country("wpp2024_death_rates", code).set_index(["sex", "year_from"])
    by_period = [
        AgeTables(female_deaths=women, male_deaths=men)
        for women, men in zip(*(rates.loc[sex].to_numpy().tolist() for sex in "FM"), strict=True)
    ]
    periods = np.minimum((YEARS.clip(max=deaths_until) - FIRST_YEAR) // 5, len(by_period) - 1)
    implied = pd.DataFrame([each.implied_values() for each in by_period])
    implied["boys_per_girl"] = published.of_country("wpp2024_sex_ratio", code)["srb"].to_numpy()
    women = published.of_country("wpp2024_women", code).set_index("year").reindex(YEARS).interpolate()
    tables = [by_period[period] for period in periods]
    return VitalRecord(
        tables,
        list(map(death_rates, tables)),
        implied.loc[periods].to_dict("list"),
        women.div(women.sum(axis=1), axis=0).round(4),
    )


def by_year(knots: Knots) -> list[float]:
    """For each of YEARS. Rounded, so that cohorts share the schedules made from them."""
    return np.interp(YEARS, list(knots), list(knots.values())).round(4).tolist()


def _row(year: int) -> int:
    return min(max(year, FIRST_YEAR), LAST_PROJECTED_YEAR) - FIRST_YEAR


@dataclass(frozen=True, eq=False)
class CountryInputs:
    """`knots` holds every parameter that is not ASSUMED or FROM_THE_UN. Years before 1950 are as 1950."""

    code: str
    knots: Mapping[str, Knots]
    # Deaths stay, from this year on, as they were in it.
    deaths_until: int = LAST_PROJECTED_YEAR

    @cached_property
    def _record(self) -> VitalRecord:
        return vital_record(self.code, self.deaths_until)

    @cached_property
    def _paths(self) -> dict[str, list[float]]:
        moving = {name: by_year(knots) for name, knots in self.knots.items() if len(knots) > 1}
        return dict(sorted((self._record.paths | moving).items()))

    @cached_property
    def _lasting(self) -> Parameters:
        """What never changes. The rest is a stand-in, the same in every trial so that cohorts can be remembered."""
        values: dict[str, Any] = ASSUMED | {name: by_year(knots)[0] for name, knots in self.knots.items()}
        values |= {name: QUANTITIES[name].high for name in self._paths}
        return Parameters(**values, widowhood=1.0, preset=self.code)

    def path(self, name: str) -> pd.Series:
        """A parameter by year."""
        return pd.Series(self._paths.get(name, getattr(self._lasting, name)), pd.Index(YEARS, name="year"))

    def parameters(self, year: int = LAST_OBSERVED_YEAR) -> Parameters:
        """That year's behaviour, deaths and ages, as the inputs of a cohort that keeps them for life."""
        record, row = self._record, _row(year)
        tables = replace(record.tables[row], women=record.women.iloc[row].tolist())
        return self._lasting.with_tables(tables).with_values(
            {name: path[row] for name, path in self._paths.items()}
        )

    def life(self, born: int) -> Conditions:
        """All that the engine needs of the women born in a year, and quickly made."""
        rows = [_row(year) for year in range(born + FIRST_AGE, born + END_AGE)]
        take = itemgetter(*rows)
        paths = tuple((name, take(path)) for name, path in self._paths.items())
        return Conditions(self._lasting, paths, take(self._record.deaths))

    def conditions(self, born: int) -> Conditions:
        """What the women born in a year meet. Its `parameters` are those of the year in which they are 30."""
        return replace(self.life(born), parameters=self.parameters(born + 30))

    def with_knots(self, knots: Mapping[str, Knots]) -> "CountryInputs":
        return replace(self, knots={**self.knots, **knots})

    def held(self, names: Iterable[str], year: int) -> "CountryInputs":
        """With these parameters staying, from that year on, as they were in it."""
        return self.with_knots(
            {
                name: self.path(name).loc[: max(year, FIRST_YEAR)].to_dict()
                for name in names
                if name in self.knots
            }
        )


def cohorts_behind(years: range) -> range:
    """The years of birth of all who are of childbearing age in any of these years."""
    return range(years[0] - AGES[-1], years[-1] - AGES[0] + 1)
