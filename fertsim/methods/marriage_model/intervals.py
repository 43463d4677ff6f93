"""Marital fertility from the intervals between births (Inaba, equations 2-14 to 2-17), month by month."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from fertsim.arrays import AGES, FIRST_AGE, Floats
from fertsim.demography.bounds import require_between
from fertsim.methods.marriage_model.model import FERTILE

# The yearly hazard of the next birth, from (years since marriage or the last birth, age at that event).
Hazard = Callable[[Floats, Floats], ArrayLike]

MOST_ORDERS = 20
_PREGNANCY = 0.75
_MONTHS = 12 * len(AGES)


def _next_birth(hazard: Hazard) -> Floats:
    """The interval density (2-14, 2-15): the month of age in which it starts × the month in which it ends."""
    months = np.arange(_MONTHS)
    waits = months - months[:, None]
    wait, age = np.broadcast_arrays((np.maximum(waits, 0) + 0.5) / 12, FIRST_AGE + months[:, None] / 12)
    yearly = np.where(waits >= 0, hazard(wait, age), 0.0)
    require_between("A yearly hazard of birth", yearly, 0, 100)
    return np.exp(-yearly.cumsum(axis=1) / 12) * np.expm1(yearly / 12)


def fertility_by_order(hazards: Sequence[Hazard]) -> Floats:
    """The convolved densities (2-16): birth order × age at marriage × duration, for one hazard an order."""
    require_between("The number of birth orders", len(hazards), 1, MOST_ORDERS)
    weddings = 12 * np.arange(len(AGES)) + 6
    starts = np.eye(_MONTHS)[weddings]
    orders = []
    for hazard in hazards:
        births = starts @ _next_birth(hazard)
        since_wedding = [
            np.pad(row[month:], (0, month)) for row, month in zip(births, weddings.tolist(), strict=True)
        ]
        orders.append(np.reshape(since_wedding, (*FERTILE.shape, 12)).sum(axis=2))
        # A birth in the course of a month starts the next interval at one end of it or the other.
        starts = (births + np.pad(births[:, :-1], ((0, 0), (1, 0)))) / 2
    return np.array(orders)


def interval_hazard(progression: float, mean_interval: float) -> Hazard:
    """A simple hazard: the share `progression` would go on to this birth, given time.

    They take nine months and an exponential wait, `mean_interval` years in all. Only age 50 stops them.
    """
    require_between("The share going on to a birth", progression, 0, 0.9999)
    require_between("The mean interval in years", mean_interval, 1, 20)
    pace = 1 / (mean_interval - _PREGNANCY)

    def hazard(wait: Floats, age: Floats) -> Floats:
        still_to = progression * np.exp(-pace * np.maximum(wait - _PREGNANCY, 0))
        return np.where(wait < _PREGNANCY, 0.0, pace * still_to / (1 - progression + still_to))

    return hazard
