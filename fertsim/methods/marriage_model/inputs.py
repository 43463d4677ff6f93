"""Marriage models built from the paper's figures or from a user's rates, and Japan's women to start from."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import special

from fertsim.arrays import AGES, END_AGE, Floats
from fertsim.data import published
from fertsim.data.life_tables import TABLE_AGES, death_probabilities
from fertsim.demography import renewal
from fertsim.demography.bounds import require_between
from fertsim.demography.ungroup import ungroup
from fertsim.errors import InputError, checked
from fertsim.methods.marriage_model.intervals import fertility_by_order, interval_hazard
from fertsim.methods.marriage_model.linear import LinearFormulas
from fertsim.methods.marriage_model.model import DURATIONS, FERTILE, MarriageModel, lasting
from fertsim.methods.schedules.schedule import marriage_schedule

PAPER_YEAR = 1990
# Japanese women's, in that year.
PAPER_LIFE_EXPECTANCY = 81.9
# Assumed: the paper prints no dissolution. About one marriage in seven ends in divorce by the wife's age 50.
ASSUMED_DIVORCE = 0.006
ASSUMED_AGE_GAP = 3


def person_years(life_expectancy: float) -> Floats:
    """L of Japan's life table with this expectation of life for women."""
    require_between("Life expectancy", life_expectancy, 20, 95)
    return renewal.person_years_lived(death_probabilities(life_expectancy))


def widowhood(life_expectancy: float, age_gap: float = ASSUMED_AGE_GAP) -> Floats:
    """The yearly hazard of the husband's death, age at marriage × duration, for the whole of life."""
    hazard = -np.log1p(-np.minimum(death_probabilities(life_expectancy, "male"), 0.99))
    ages = np.arange(TABLE_AGES)
    return np.interp(np.add.outer(AGES, ages) + 0.5 + age_gap, ages, hazard)


def with_later_widowhood(dissolution: Floats, later: Floats) -> Floats:
    """Known dissolution up to age 50, and the hazard `later` (see `widowhood`) after it."""
    whole = later.copy()
    whole[:, DURATIONS] = np.where(FERTILE, dissolution, later[:, DURATIONS])
    return whole


def _assumed_dissolution(life_expectancy: float, divorce: float) -> Floats:
    require_between("The yearly hazard of divorce", divorce, 0, 0.2)
    deaths = widowhood(life_expectancy)
    return with_later_widowhood(deaths[:, DURATIONS] + divorce, deaths)


@checked
def paper_model(
    linear: LinearFormulas | None = None,
    *,
    life_expectancy: float = PAPER_LIFE_EXPECTANCY,
    divorce: float = ASSUMED_DIVORCE,
) -> MarriageModel:
    """A full model with the never-married share, age at marriage, T(a) and mean wait that Inaba prints.

    We give the wait for a birth a Poisson spread over years of marriage, and choose m so that T(a) is on the line.

    Args:
        linear: A LinearFormulas, such as LinearFormulas(never_married=0.1); by default the paper's.
        life_expectancy: The women's expectation of life at birth, in years.
        divorce: The hazard of divorce per year of marriage. It moves U and the marital states, but not the births.

    >>> round(fertsim.paper_model(fertsim.LinearFormulas(never_married=0.10)).tfr, 2)
    1.98
    """
    linear = linear or LinearFormulas()
    require_between("The mean wait from marriage to a birth", linear.wait, 1, 15)
    lived = person_years(life_expectancy)
    dissolution = _assumed_dissolution(life_expectancy, divorce)
    waits = FERTILE * (linear.wait - 0.5) ** DURATIONS / special.factorial(DURATIONS)
    children = np.maximum(linear.children(AGES + 0.5), 0)
    births = children[:, None] * waits / waits.sum(axis=1, keepdims=True)
    marriages = marriage_schedule(linear.age_at_marriage, linear.never_married)
    return MarriageModel(marriages, births / lasting(dissolution)[:, DURATIONS], dissolution, lived)


def model_from_intervals(
    orders: Sequence[tuple[float, float]],
    marriages: Floats,
    *,
    life_expectancy: float = PAPER_LIFE_EXPECTANCY,
    divorce: float = ASSUMED_DIVORCE,
) -> MarriageModel:
    """A model from each birth order's progression ratio and mean interval in years (see `interval_hazard`)."""
    fertility = fertility_by_order([interval_hazard(*order) for order in orders]).sum(axis=0)  # 2-17
    lived = person_years(life_expectancy)
    return MarriageModel(marriages, fertility, _assumed_dissolution(life_expectancy, divorce), lived)


def model_from_rates(
    table: pd.DataFrame,
    marriages: Floats,
    *,
    life_expectancy: float = PAPER_LIFE_EXPECTANCY,
    divorce: float = ASSUMED_DIVORCE,
) -> MarriageModel:
    """A model from a table of age_at_marriage, duration, fertility and, if known, dissolution.

    Both rates are per year of marriage. Ages at marriage and durations between those given are interpolated;
    births stop after the longest duration given, and at age 50. `divorce` serves where dissolution is absent.
    """
    keys = ["age_at_marriage", "duration"]
    require_between("An age at marriage", table["age_at_marriage"], AGES[0], END_AGE - 1)
    require_between("A duration of marriage", table["duration"], 0, TABLE_AGES)
    if table.duplicated(keys).any() or (table[keys] % 1).any(axis=None):
        raise InputError("Ages at marriage and durations must be whole years, with one row for each pair.")

    def grid(column: str) -> pd.DataFrame:
        known = table.pivot(index=keys[0], columns=keys[1], values=column).reindex(columns=DURATIONS)
        return known.interpolate(axis=1, limit_area="inside")

    def every_age(rates: pd.DataFrame) -> Floats:
        return rates.reindex(AGES).interpolate(limit_direction="both").to_numpy()

    lived = person_years(life_expectancy)
    if "dissolution" in table:
        known = every_age(grid("dissolution").ffill(axis=1).fillna(0.0))
        dissolution = with_later_widowhood(known, widowhood(life_expectancy))
    else:
        dissolution = _assumed_dissolution(life_expectancy, divorce)
    return MarriageModel(marriages, FERTILE * every_age(grid("fertility").fillna(0.0)), dissolution, lived)


def japan_women(year: int = PAPER_YEAR) -> pd.Series:
    """Japan's women by single age, split from the UN's five-year groups. Those over 100 count as 100."""
    table = published.table("japan_population_5yr_wpp2024")
    groups = table[table["year"] == year]
    if groups.empty:
        years = ", ".join(map(str, table["year"].unique()))
        raise InputError(f"Japan's population is known for {years}, not for {year}.")
    women = groups["female"].to_numpy(dtype=float)
    single = ungroup(women[:-1], groups["age_start"].tolist(), taper=False)
    return pd.Series(np.append(single, women[-1])).rename_axis("age")
