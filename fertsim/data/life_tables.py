"""A family of life tables for Japan, chosen by women's life expectancy at birth.

As in Kono et al. (1984), the period tables up to 1980 are interpolated by calendar year, held at 1980 from
then on, and read along birth cohorts. The later period tables continue the family to 86 years. Beyond either
end, the end table's hazards are scaled.
"""

from functools import cache, lru_cache
from typing import Literal

import numpy as np

from fertsim.arrays import Floats
from fertsim.data import published
from fertsim.demography.renewal import expectation_of_life

Sex = Literal["female", "male"]

TABLE_AGES = 111
_LAST_TABLE_OF_THE_PAPER = 1980
_SEXES: tuple[Sex, Sex] = ("female", "male")


@cache
def _period_tables() -> tuple[Floats, Floats]:
    """The tables' years, and qx as year × sex × age. Each table is closed with qx = 1."""
    rows = published.table("japan_life_tables")
    rows = rows[rows["age"] < TABLE_AGES - 1]
    years, year_index = np.unique(rows["year"], return_inverse=True)
    qx = np.ones((len(years), len(_SEXES), TABLE_AGES))
    qx[year_index, (rows["sex"] == "male").to_numpy(dtype=int), rows["age"]] = rows["qx"]
    return years.astype(float), qx


def _cohort_table(born: int) -> Floats:
    years, qx = _period_tables()
    ages = np.arange(TABLE_AGES)
    position = np.interp(np.minimum(born + ages, _LAST_TABLE_OF_THE_PAPER), years, np.arange(len(years)))
    before = position.astype(int)
    weight = (position - before)[:, None]
    return ((1 - weight) * qx[before, :, ages] + weight * qx[before + 1, :, ages]).T


def cohort_life_expectancy(born: int) -> float:
    """Life expectancy of women born in a year, with no improvement after 1980."""
    return float(expectation_of_life(_cohort_table(born)[0]))


@cache
def _family() -> tuple[Floats, Floats]:
    """Women's life expectancies in rising order, and the qx of both sexes that go with each."""
    years, period = _period_tables()
    cohorts = [_cohort_table(born) for born in range(1800, _LAST_TABLE_OF_THE_PAPER + 1)]
    harsher = [1 - (1 - cohorts[0]) ** scale for scale in np.geomspace(3, 1.02, 40)]
    milder = [1 - (1 - period[-1]) ** scale for scale in np.geomspace(0.98, 0.2, 40)]
    tables = np.array([*harsher, *cohorts, *period[years > _LAST_TABLE_OF_THE_PAPER], *milder])
    expectancy = expectation_of_life(tables[:, 0])
    rising = np.r_[True, expectancy[1:] > np.maximum.accumulate(expectancy)[:-1] + 1e-6]
    return expectancy[rising], tables[rising]


@lru_cache(maxsize=256)
def death_probabilities(life_expectancy: float, sex: Sex = "female") -> Floats:
    """qx at ages 0–110, for the generation whose *women* have this life expectancy. Read-only."""
    expectancy, tables = _family()
    position = float(np.interp(life_expectancy, expectancy, np.arange(len(expectancy))))
    before = min(int(position), len(expectancy) - 2)
    lower, upper = tables[before : before + 2, _SEXES.index(sex)]
    qx = lower + (position - before) * (upper - lower)
    qx.flags.writeable = False
    return qx
