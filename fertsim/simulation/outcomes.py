"""What a survey would report, from rates by age: of one cohort, or of each year, along the last axis."""

from collections.abc import Sequence

import numpy as np

from fertsim.arrays import AGES, FIRST_AGE, Floats, ratio
from fertsim.simulation.counts import INTERVAL_STEP


def age_weights(women: Sequence[float] | Floats | None) -> Floats:
    """For each age, from the shares in five-year groups; all alike if there are none."""
    return np.ones(len(AGES)) if women is None else np.repeat(women, 5, axis=-1)


def weighted_share(part: Floats, whole: Floats | float, weights: Floats) -> Floats:
    """Both are per woman at each age. NaN where the whole is nobody."""
    return ratio((part * weights).sum(axis=-1), (whole * weights).sum(axis=-1), otherwise=np.nan)


def _halfway(shares: Floats) -> float:
    """After how many steps the shares add up to a half; NaN if they never do."""
    reached = np.r_[0, shares.cumsum()]
    if not reached[-1] >= 0.5:
        return float("nan")
    step = int(np.searchsorted(reached, 0.5)) - 1
    return float(step + (0.5 - reached[step]) / shares[step])


def median_age_first_birth(first_birth_rates: Floats) -> float:
    """The age by which half of all women are mothers; NaN if half never are."""
    return FIRST_AGE + _halfway(first_birth_rates)


def median_birth_interval(intervals: Floats, weights: Floats) -> float:
    """In months, from births per woman as age × steps of INTERVAL_STEP; NaN if it lies in the last, open step."""
    births = weights @ intervals
    # Intervals are whole months, so the step that holds 12, 13 and 14 runs from 11½ to 14½.
    return INTERVAL_STEP * _halfway(ratio(births, births.sum())[:-1]) - 0.5
