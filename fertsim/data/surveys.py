"""What has been measured of each country's behaviour. The frames have a row for each survey, and a column `iso3`."""

import re
from functools import cache

import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.data import published

UNIONS = "UN estimates of women in a union"
CONTRACEPTION = "UN, World Contraceptive Use"
ABORTION = "Bearak et al. (2022)"
ABORTION_YEARS = range(2015, 2020)
# The first that a European country has is used.
_EUROPEAN_MEASURES = ("intended", "personal_ideal", "general_ideal")


def dhs() -> pd.DataFrame:
    """Each country's latest Demographic and Health Survey. Its birth interval and first birth are never fitted."""
    return published.table("countries/dhs_latest_survey")


@cache
def family_sizes() -> pd.DataFrame:
    """`year`, `children` and `source` of each survey of ideal or intended family size, the latest last."""
    ideals = pd.concat([dhs(), published.table("countries/dhs_ideal_children")])
    ideals = ideals.rename(columns={"ideal_children": "children"}).assign(source="DHS")
    europe = published.table("countries/europe_ideal_intended_children").query("ages != '15+'")
    preference = europe["measure"].map(_EUROPEAN_MEASURES.index)
    europe = europe[preference == preference.groupby(europe["iso3"]).transform("min")]
    europe = europe.groupby(["iso3", "year"], as_index=False).agg(
        children=("children", "mean"), source=("survey", "first")
    )
    japan = published.table("japan_nfs_ideal_intended_children").rename(
        columns={"couples_intended": "children"}
    )
    surveys = pd.concat([ideals, europe, japan.assign(iso3="JPN", source="National Fertility Survey")])
    surveys = surveys[["iso3", "year", "children", "source"]].dropna().drop_duplicates(["iso3", "year"])
    return surveys.sort_values("year", kind="stable", ignore_index=True)


def _age_span(text: str) -> tuple[int, int]:
    ages = [int(age) for age in re.findall(r"\d+", text)]
    youngest = ages[0] if len(ages) == 2 else FIRST_AGE
    oldest = ages[-1] if len(ages) == 2 else ages[0] - 1 if text.startswith("<") else END_AGE
    return max(youngest, FIRST_AGE), min(oldest, END_AGE - 1)


@cache
def contraception() -> pd.DataFrame:
    """`year`, the ages `youngest` to `oldest`, and the shares of women in a union using `any` or a `modern` method."""
    rows = published.table("countries/un_contraception_surveys")
    ages = pd.DataFrame(map(_age_span, rows["ages"]), columns=["youngest", "oldest"])
    year = (rows["year_from"] + rows["year_to"]) // 2
    surveys = pd.concat([rows["iso3"], year.rename("year"), ages, rows[["any", "modern"]] / 100], axis=1)
    return surveys.sort_values("year", kind="stable", ignore_index=True)


def abortion_rates() -> pd.DataFrame:
    """A year per 1,000 women aged 15–49, in ABORTION_YEARS: `rate`, `lo80` and `hi80`. Mostly modelled."""
    return published.table("countries/who_abortion_rates")


def breastfeeding() -> pd.DataFrame:
    """`year`, and the `share` of children still breastfed at 20–23 months."""
    rows = published.table("countries/unicef_breastfeeding")
    return rows[["iso3", "year"]].assign(share=rows["pct_breastfed_20_23_months"] / 100)


def in_union(code: str) -> pd.DataFrame:
    """Shares of women in a union, year × first age of each five-year group. Empty where there is no estimate."""
    shares = published.of_country("un_women_in_union", code).set_index("year") / 100
    return shares.set_axis(range(FIRST_AGE, END_AGE, 5), axis=1)
