"""Foreign women's rates, from nationals' through logistic relations between three moments.

Source: IPSS, report on the fertility assumptions of the December 2006 projection, notes 11 and 12. It prints
no coefficients, so they are the user's.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special
from scipy.interpolate import PchipInterpolator

from fertsim.arrays import Floats
from fertsim.demography import lexis
from fertsim.demography.bounds import require_between
from fertsim.errors import InputError
from fertsim.methods.schedules.schedule import ALL_BIRTHS


@dataclass(frozen=True)
class Logistic:
    """y = lower + (upper − lower) ÷ (1 + exp(−slope · (x − midpoint)))."""

    lower: float
    upper: float
    midpoint: float
    slope: float

    def __call__(self, x: float) -> float:
        return float(self.lower + (self.upper - self.lower) * special.expit(self.slope * (x - self.midpoint)))


@dataclass(frozen=True)
class MomentRelations:
    """Foreign women's total, mean age and standard deviation of age, each from the nationals' own."""

    total: Logistic
    mean: Logistic
    sd: Logistic


# Invented, to show the method: foreign women have somewhat fewer children, sooner, at more varied ages.
EXAMPLE_RELATIONS = MomentRelations(
    Logistic(0.7, 1.5, 1.2, 3), Logistic(26, 33, 31, 0.4), Logistic(4.5, 6.5, 4.5, 1)
)


def _adjusted(rates: Floats, ages: Floats, relations: MomentRelations) -> Floats:
    if not rates.sum() > 0:
        return rates
    total, mean, sd = lexis.moments(rates, ages)
    new_total, new_mean, new_sd = relations.total(total), relations.mean(mean), relations.sd(sd)
    require_between("Foreign women's total", new_total, 0, 10)
    require_between("Foreign women's mean age", new_mean, 18, 45)
    require_between("Foreign women's standard deviation of age", new_sd, 1, 10)
    edges = np.append(ages, ages[-1] + 1)
    cumulative = PchipInterpolator(edges, np.append(0, rates.cumsum()))
    centre, width = new_mean, new_sd
    # What slides past either end of the ages is lost, which bends the moments; aim off until they are met.
    for _ in range(200):
        moved = np.diff(cumulative(np.clip(mean + (edges - centre) * sd / width, edges[0], edges[-1])))
        if not moved.sum() > 0:
            break
        _, reached_mean, reached_sd = lexis.moments(moved, ages)
        if max(abs(reached_mean - new_mean), abs(reached_sd - new_sd)) < 1e-6:
            return new_total * moved / moved.sum()
        centre, width = centre + new_mean - reached_mean, width * new_sd / max(reached_sd, 0.1)
    raise InputError(
        f"No schedule of this shape has a mean age of {new_mean:.1f} "
        f"and a standard deviation of {new_sd:.1f}."
    )


def foreign_rates(national: pd.DataFrame, relations: MomentRelations) -> pd.DataFrame:
    """Slide, stretch and scale each row of year × age to the moments that the relations give."""
    ages = national.columns.to_numpy(dtype=float)
    rows = [_adjusted(rates, ages, relations) for rates in national.to_numpy(dtype=float)]
    return pd.DataFrame(rows, index=national.index, columns=national.columns)


def foreign_projection(
    by_event: Mapping[str, pd.DataFrame], relations: Mapping[str, MomentRelations]
) -> pd.DataFrame:
    """Foreign women's rates, year × age: each birth order by its own relations, or all births by one set."""
    if set(relations) == {ALL_BIRTHS}:
        return foreign_rates(sum(by_event.values()), relations[ALL_BIRTHS])
    if set(relations) != set(by_event):
        raise InputError("Relations by birth order need rates by order, and a set each for 1, 2, 3 and 4+.")
    return sum(foreign_rates(rates, relations[event]) for event, rates in by_event.items())
