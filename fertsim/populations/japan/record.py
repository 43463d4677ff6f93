"""What was observed in Japan, in the shapes that the simulated figures take."""

from functools import cache

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, END_AGE
from fertsim.data import published
from fertsim.data.countries import japan_in_wpp_2022
from fertsim.demography import lexis

FIRE_HORSE_YEAR = 1966
FIRST_COMPARED_YEAR = 1950
LAST_YEAR_OF_THE_PAPER = 1982
LAST_YEAR = 2024
MEAN_AGE_YEARS = range(1970, 2022)

# By year of birth, from the IPSS report on its December 2006 projection: 1955 observed, the rest its medium variant.
IPSS_AGE_AT_MARRIAGE = {1955: 24.9, 1990: 28.2, 2005: 28.3}
IPSS_NEVER_MARRIED = {1990: 0.235, 2005: 0.236}


def _by_year(table: str) -> pd.DataFrame:
    return published.table(table).set_index("year")


def compared_years(last_year: int) -> list[int]:
    """The years that a model of cohorts can answer for: not the post-war boom, nor the fire-horse year."""
    return [year for year in range(FIRST_COMPARED_YEAR, last_year + 1) if year != FIRE_HORSE_YEAR]


def tfr() -> pd.Series:
    return _by_year("japan_tfr_births")["tfr"]


@cache
def rates() -> pd.DataFrame:
    """The UN's birth rates, year × ages 15–49. Single ages are estimated from five-year groups."""
    return japan_in_wpp_2022().rates_by_age()[AGES]


def mean_age() -> pd.Series:
    """Mean age at birth, from the UN's rates."""
    return japan_in_wpp_2022().mean_age


def never_married_at_50() -> pd.Series:
    """The censuses' share of women never married at 50, by year of birth."""
    share = _by_year("japan_never_married_at_50")["women_pct"] / 100
    return share.set_axis(share.index - END_AGE).rename_axis("cohort")


def abortions_per_100_births() -> pd.Series:
    """Reported abortions, of married and single women alike."""
    return (
        100 * _by_year("japan_induced_abortions")["abortions"] / _by_year("japan_tfr_births")["births"]
    ).dropna()


def age_at_weddings() -> pd.Series:
    """Brides' mean age at each year's first marriages, which is not a cohort's mean."""
    return _by_year("japan_mean_age_first_marriage")["women"]


def age_at_marriage_from_rates() -> pd.Series:
    """Mean age at first marriage by year, from rates by age: free of the sizes of the cohorts."""
    groups = published.table("japan_first_marriage_rates_women").pivot(
        index="year", columns="age_group", values="first_marriages_per_1000_women"
    )
    return lexis.mean_age(pd.DataFrame(np.repeat(groups.to_numpy(), 5, axis=1), groups.index, AGES))


def intended_children() -> pd.Series:
    """Couples' mean intended family size, by year of the National Fertility Survey."""
    return _by_year("japan_nfs_ideal_intended_children")["couples_intended"]
