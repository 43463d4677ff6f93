"""What each cohort of Japanese women meets, in the paper's runs and in the fit to today."""

from collections.abc import Mapping
from functools import cache, lru_cache

import numpy as np
import pandas as pd
from scipy.special import expit

from fertsim.arrays import AGES, Floats
from fertsim.data import published
from fertsim.populations.japan import record
from fertsim.populations.japan.standard import breastfeeding_level, calibrated, japan_1950
from fertsim.populations.preset import Origin, Preset
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import QUANTITIES, Parameters

FIRST_COHORT = 1895
LAST_COHORT = 2005

# The fit to today takes the paper's table up to this row, and holds that row's inputs unless it fits them.
_LAST_ROW_USED = 1950
# Abortion became legal in 1948, and birth control spread within a few years.
_RISE_OF_BIRTH_CONTROL = 1948
# Women's life expectancy in the last shipped life table, of 2010.
_LATEST_LIFE_EXPECTANCY = 86.0


@cache
def paper_table() -> pd.DataFrame:
    """Table 5 of Kono et al. (1984) under our parameter names, by the first of each row's five birth years."""
    printed = published.table("kono1984_table5_cohorts").set_index("born_from")
    feeding = pd.DataFrame(map(breastfeeding_level, printed["breastfeeding_level"]), printed.index)
    named = printed.rename(columns={"daughters_life_expectancy": "children_life_expectancy"})
    unprinted = ["born_to", "divorce_level", "contraceptive_use_table", "breastfeeding_level"]
    return named.drop(columns=unprinted).join(feeding).astype(float)


def _knots(fitted: Mapping[str, float], name: str) -> dict[int, float]:
    """The fitted numbers called `name`_YEAR, by year."""
    return {int(key[-4:]): value for key, value in fitted.items() if key[:-5] == name}


def contraceptive_use(years: Floats, fitted: Mapping[str, float]) -> Floats:
    """Use by calendar year: a logistic rise from an early level to straight lines through the knots."""
    knots, early = _knots(fitted, "contraceptive_use"), fitted["use_before_the_rise"]
    risen = expit((years - _RISE_OF_BIRTH_CONTROL) / fitted["years_of_the_rise"])
    # Rounding ends the logistic's tail, so that late cohorts are alike and are simulated once.
    return (early + risen * (np.interp(years, list(knots), list(knots.values())) - early)).round(4)


def _conditions(born: int, parameters: Parameters, fitted: Mapping[str, float]) -> Conditions:
    use = contraceptive_use((born + AGES).astype(float), fitted)
    lifelong = parameters.with_values({"contraceptive_use": float(use[-1])})
    return Conditions(lifelong).with_paths({"contraceptive_use": use})


def table_conditions(
    born: int, table: pd.DataFrame, base: Parameters, fitted: Mapping[str, float]
) -> Conditions:
    """A cohort from a table like the paper's, whose last row serves all later cohorts."""
    row = table.to_numpy()[table.index.searchsorted(born, side="right") - 1]
    return _conditions(born, base.with_values(dict(zip(table.columns, row.tolist(), strict=True))), fitted)


@cache
def _given_courses() -> dict[str, dict[int, float]]:
    """The points by year of birth that the fit may not move: the paper's rows, and the censuses."""
    rows = paper_table().loc[:_LAST_ROW_USED]
    courses = rows.set_axis(rows.index + 2).to_dict()
    # That row's women were about 30 when the paper was written: their marriages and families were its forecast.
    for name in ("age_at_marriage", "intended_children"):
        del courses[name][_LAST_ROW_USED + 2]
    courses["never_married"] = record.never_married_at_50().to_dict()
    for name in ("life_expectancy", "children_life_expectancy"):
        courses[name][LAST_COHORT] = _LATEST_LIFE_EXPECTANCY
    return courses


def fitted_values(born: int, fitted: Mapping[str, float]) -> dict[str, float]:
    """A cohort's inputs, on straight lines through the given points and the fitted knots (NAME_YEAR)."""
    courses = {name: given | _knots(fitted, name) for name, given in _given_courses().items()}
    constants = {name: value for name, value in fitted.items() if name in QUANTITIES}
    return constants | {
        name: round(float(np.interp(born, list(points), list(points.values()))), 4)
        for name, points in courses.items()
    }


def fitted_conditions(born: int, base: Parameters, fitted: Mapping[str, float]) -> Conditions:
    """A cohort of a fit to today. The first cohort is held backward and the last carried forward."""
    born = min(max(born, FIRST_COHORT), LAST_COHORT)
    return _conditions(born, base.with_values(fitted_values(born, fitted)), fitted)


@lru_cache(maxsize=512)
def today_conditions(born: int) -> Conditions:
    """What Japanese women born in any year meet, by the shipped fit."""
    return fitted_conditions(born, japan_1950().parameters, calibrated()["today"])


def japan_today() -> Preset:
    """The last fitted cohort, as a preset."""
    values = today_conditions(LAST_COHORT).parameters.values()
    fitted = {name.rstrip("_0123456789") for name in calibrated()["today"]} | set(calibrated()["japan-1950"])
    # The rest is carried on from earlier cohorts or life tables, which for these women is an assumption.
    origins: dict[str, Origin] = {name: "calibrated" if name in fitted else "assumed" for name in values}
    origins["widowhood"] = "official"
    return Preset(
        "Japan today",
        f"Women born in {LAST_COHORT}, in a fit to Japan's birth rates of 1950–2024",
        today_conditions(LAST_COHORT).parameters,
        origins,
    )
