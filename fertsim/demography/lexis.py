"""Between cohorts and calendar years, and the summaries of a schedule of rates.

Rates are frames with one row per cohort (or year) and one column per single year of age. A cohort is
labelled by its year of birth and is aged x in the year cohort + x. A cell that is not known is NaN.
"""

from typing import overload

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, END_AGE, FIRST_AGE, Floats, ratio

# A source that stops short of these ages gives a part of fertility, never the total.
LATEST_FIRST_AGE = 16
EARLIEST_LAST_AGE = 44


def _shear(rates: pd.DataFrame, direction: int, label: str) -> pd.DataFrame:
    ages = rates.columns.to_numpy(dtype=int)
    moved = rates.index.to_numpy(dtype=int)[:, None] + direction * ages
    first = moved.min()
    grid = np.full((moved.max() - first + 1, len(ages)), np.nan)
    grid[moved - first, np.arange(len(ages))] = rates.to_numpy(dtype=float)
    return pd.DataFrame(
        grid, index=pd.RangeIndex(first, first + len(grid), name=label), columns=rates.columns
    )


def cohorts_to_years(by_cohort: pd.DataFrame) -> pd.DataFrame:
    """Rearrange cohort × age into year × age."""
    return _shear(by_cohort, +1, "year")


def years_to_cohorts(by_year: pd.DataFrame) -> pd.DataFrame:
    """Rearrange year × age into cohort × age."""
    return _shear(by_year, -1, "cohort")


def total_fertility(rates: pd.DataFrame) -> pd.Series:
    """The sum over ages of each row; NaN where an age is missing."""
    return pd.Series(rates.to_numpy(dtype=float).sum(axis=1), index=rates.index)


@overload
def mean_age(rates: Floats, ages: np.ndarray = ...) -> float: ...
@overload
def mean_age(rates: pd.DataFrame) -> pd.Series: ...
def mean_age(rates: Floats | pd.Series | pd.DataFrame, ages: np.ndarray = AGES) -> float | pd.Series:
    """Mean age at the event, of one schedule or of each row, taking events at mid-year of age; NaN if none.

    A series or a frame brings its own ages.
    """
    if isinstance(rates, pd.Series | pd.DataFrame):
        ages = rates.axes[-1].to_numpy(dtype=float)
    values = np.asarray(rates, dtype=float)
    means = ratio(values @ (ages + 0.5), values.sum(axis=-1), otherwise=np.nan)
    return pd.Series(means, rates.index) if isinstance(rates, pd.DataFrame) else float(means)


def moments(rates: Floats, ages: Floats) -> tuple[float, float, float]:
    """Total, mean age and standard deviation of age, with events at mid-year."""
    mean = mean_age(rates, ages)
    return rates.sum(), mean, np.sqrt(np.average((ages + 0.5 - mean) ** 2, weights=rates))


def on_model_ages(rates: pd.DataFrame) -> pd.DataFrame:
    """Rows × AGES. The few births before 15 count at 15 and those after 49 at 49, so totals are kept."""
    first, last = rates.columns.min(), rates.columns.max()
    if first > LATEST_FIRST_AGE or last < EARLIEST_LAST_AGE:
        return rates.reindex(columns=AGES)
    inside = rates.reindex(columns=AGES, fill_value=0.0)
    inside[FIRST_AGE] += rates.loc[:, : FIRST_AGE - 1].sum(axis=1)
    inside[END_AGE - 1] += rates.loc[:, END_AGE:].sum(axis=1)
    return inside.rename_axis(columns="age")


def complete_rows(rates: pd.DataFrame) -> pd.DataFrame:
    """The rows that know every age from 15 to 49 that the source has, ready to be summed over ages.

    Ages outside 15–49 count where they are known.
    """
    if rates.columns.min() > LATEST_FIRST_AGE or rates.columns.max() < EARLIEST_LAST_AGE:
        return rates.iloc[:0]
    return rates[rates[rates.columns.intersection(AGES)].notna().all(axis=1)].fillna(0.0)


def totals_and_mean_ages(rates: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Total fertility and mean age at birth of the complete rows."""
    complete = complete_rows(rates)
    return total_fertility(complete), mean_age(complete).dropna()
