"""A simulated cohort's rates in the five-year groups of the Hutterite record."""

from typing import Literal

import pandas as pd

from fertsim.data import published
from fertsim.simulation.cohort import Cohort

Rate = Literal["asfr", "marital_rate"]

EATON_AND_MAYER = "Eaton and Mayer (1953)"
GROUP_YEARS = 5


def group_name(first_age: int) -> str:
    return f"{first_age}–{first_age + GROUP_YEARS - 1}"


def five_year_rates(cohort: Cohort, rate: Rate) -> pd.Series:
    """By each group's first age. Marital rates are births over married years, and missing where there are none."""
    by_age = cohort.by_age
    group = by_age.index // GROUP_YEARS * GROUP_YEARS
    if rate == "asfr":
        return by_age["asfr"].groupby(group).mean()
    births, married = ((by_age[name] * by_age["alive"]).groupby(group).sum() for name in ("asfr", "married"))
    return births / married.where(married > 0)


def beside_the_hutterites(cohort: Cohort, rate: Rate) -> pd.DataFrame:
    """Columns `ours`, `observed` and `paper` (its own run). Marital rates start at 20, as the record does."""
    printed = published.table("kono1984_table2_hutterite_rates").set_index("age")
    theirs = {name: printed[f"{rate}_{name}"] for name in ("observed", "paper")}
    return pd.DataFrame({"ours": five_year_rates(cohort, rate), **theirs}).dropna(subset="observed")


def totals(rates: pd.DataFrame) -> pd.Series:
    """Children per woman, from each column of five-year rates."""
    return GROUP_YEARS * rates.sum()
