"""Carry birth rates by age forward, so that unfinished cohorts can be completed. Arrays are year × AGES.

`frozen` holds the last year's rates. `trend` is the method of Myrskylä, Goldstein and Cheng (2013), with a
least-squares slope. `damped` is ours: docs/projection.md says how its constants were chosen.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, FIRST_AGE, Floats, ratio

TREND_YEARS = 5
# A cohort is completed once it has been followed from 15 to this birthday.
YOUNGEST_COMPLETED = 25
# So few births come later that a cohort counts as finished here, when a method is judged.
FINISHED_AGE = 45
YEARS_AHEAD = AGES[-1] + 1 - YOUNGEST_COMPLETED
LONGEST_GAP = 9

_AHEAD = np.arange(1, YEARS_AHEAD + 1)
# The share of a yearly change that is left a year later. Postponement and a fall from large families go on
# for decades; any other change of level is mostly a passing swing.
_LASTING, _PASSING = 0.95, 0.5
_SMALL_FAMILIES, _LARGE_FAMILIES = 2.0, 3.0
# Faster yearly changes are shocks or chance. The first keeps the TFR within a quarter for five years.
_FASTEST_LEVEL, _FASTEST_PATTERN = 0.05, 0.10
# Each age borrows from its neighbours, since a small population's single ages are noisy.
_NEIGHBOURS = np.exp(-0.5 * np.subtract.outer(AGES, AGES) ** 2.0)


def _slopes(recent: Floats) -> Floats:
    years = np.arange(len(recent)) - (len(recent) - 1) / 2
    return years @ recent / (years @ years)


def frozen(recent: Floats) -> Floats:
    return np.tile(recent[-1], (YEARS_AHEAD, 1))


def trend(recent: Floats) -> Floats:
    """Each age's straight line goes on for five years, and is then held."""
    return np.maximum(recent[-1] + np.outer(np.minimum(_AHEAD, TREND_YEARS), _slopes(recent)), 0.0)


def damped(recent: Floats) -> Floats:
    """The TFR and each age's share of it go on changing in proportion, by less each year."""
    slopes, means, tfr = _slopes(recent), recent.mean(axis=0), recent[-1].sum()
    if not tfr:
        return frozen(recent)
    level = slopes.sum() / means.sum()
    pattern = ratio(_NEIGHBOURS @ slopes, _NEIGHBOURS @ means) - level
    pattern = np.clip(pattern, -_FASTEST_PATTERN, _FASTEST_PATTERN)
    shape = recent[-1] * np.exp(np.outer(np.cumsum(_LASTING**_AHEAD), pattern))
    left = np.interp(tfr, (_SMALL_FAMILIES, _LARGE_FAMILIES), (_PASSING, _LASTING)) if level < 0 else _PASSING
    totals = tfr * np.exp(np.clip(level, -_FASTEST_LEVEL, _FASTEST_LEVEL) * np.cumsum(left**_AHEAD))
    return shape * (totals / shape.sum(axis=1))[:, None]


# Each takes `recent_rates`, and gives the next YEARS_AHEAD years.
EXTRAPOLATIONS: dict[str, Callable[[Floats], Floats]] = {"damped": damped, "trend": trend, "frozen": frozen}


def bridged(by_year: pd.DataFrame) -> pd.DataFrame:
    """Every year from the first to the last, with straight lines across gaps of up to LONGEST_GAP years.

    The few births from FINISHED_AGE on, where a year lacks only those, are the nearest year's, or none.
    """
    rates = by_year.reindex(pd.RangeIndex(by_year.index.min(), by_year.index.max() + 1, name="year"))
    if rates.notna().all(axis=None):
        return rates
    known_in = rates.notna().mul(rates.index, axis=0).where(rates.notna())
    gap = known_in.bfill() - known_in.ffill() - 1
    rates = rates.interpolate(limit_area="inside").where(gap <= LONGEST_GAP)
    nearest = rates.loc[:, FINISHED_AGE:].ffill().bfill().fillna(0.0)
    return rates.fillna(nearest[rates[FINISHED_AGE - 1].notna()])


def recent_rates(rates: Floats) -> Floats:
    """The last TREND_YEARS that are known at each age; NaN for an age that has none.

    In a file of cohorts, the young ages were last seen long before the old.
    """
    last = rates[-TREND_YEARS:]
    if len(last) == TREND_YEARS and np.isfinite(last).all():
        return last
    recent = np.full((TREND_YEARS, rates.shape[1]), np.nan)
    for age, column in enumerate(rates.T):
        if len(known := column[np.isfinite(column)][-TREND_YEARS:]):
            recent[:, age] = np.pad(known, (TREND_YEARS - len(known), 0), mode="edge")
    return recent


def births_to_come(future: Floats, cut_age: int, last_age: int) -> float:
    """Of the cohort whose rates are known up to the birthday `cut_age`, from then to the end of `last_age`."""
    return float(future.diagonal(cut_age - FIRST_AGE)[: last_age + 1 - cut_age].sum())
