"""Between cohorts and calendar years, and the summaries of a schedule of rates.

Rates are frames with one row per cohort (or year) and one column per single year of age. A cohort is
labelled by its year of birth and is aged x in the year cohort + x. A cell that is not known is NaN.
"""

import numpy as np
import pandas as pd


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


def mean_age(rates: pd.DataFrame) -> pd.Series:
    """Mean age at the event in each row, taking events at mid-year of age; NaN where there are none."""
    values = rates.to_numpy(dtype=float)
    with np.errstate(invalid="ignore", divide="ignore"):
        means = values @ (rates.columns.to_numpy(dtype=float) + 0.5) / values.sum(axis=1)
    return pd.Series(means, index=rates.index)
