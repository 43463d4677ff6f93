"""Inaba's formulas for a delay of marriage, of first order in the shift ε, and the tables that he prints."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fertsim.arrays import AGES, Floats
from fertsim.data import published
from fertsim.demography.bounds import require_between
from fertsim.errors import check_fields
from fertsim.methods.marriage_model.model import DURATIONS, MarriageModel

FIRST_COHORT = 1945
PAPER_SHIFT = 0.087
SHIFT_RANGE = (-0.05, 0.25)
# The paper takes marriage and childbearing to be over by this age, and its period formulas start then.
SETTLED_AFTER = 45


def printed_tfr(kind: str) -> pd.DataFrame:
    """The paper's "period" or "cohort" tables (4-1 to 4-4), as year × share never married."""
    printed = published.table("inaba_linear_tfr")
    return printed[printed["kind"] == kind].pivot(index="year", columns="never_married", values="tfr")


@dataclass(frozen=True)
class LinearFormulas:
    """Children by age at marriage as a line, T(a) = u + va, with h years from marriage to the average birth.

    The defaults are the paper's: Japan in 1985, and women born in 1945.

    Args:
        never_married: A share, from 0 to 1.
        age_at_marriage, wait: A number of years: the mean age at first marriage, and h.
        u, v: A number: the line's children at age 0, and its slope in children per year.
    """

    never_married: float = 0.05
    age_at_marriage: float = 24.0
    u: float = 4.8867
    v: float = -0.1118
    wait: float = 3.0

    def __post_init__(self) -> None:
        check_fields(self, *vars(self))

    @classmethod
    def of(cls, model: MarriageModel) -> "LinearFormulas":
        """The line nearest to a model's T(a) where women marry, and the model's mean wait (A-4)."""
        births = model.births_by_duration
        children = births.sum(axis=1)
        distance = AGES + 0.5 - model.age_at_marriage
        spread = model.marriages @ distance**2
        v = float(model.marriages @ (distance * children) / spread) if spread > 1e-12 else 0.0
        u = float(np.average(children, weights=model.marriages)) - v * model.age_at_marriage
        wait = float(np.average(DURATIONS + 0.5, weights=model.marriages @ births))
        return cls(model.never_married, model.age_at_marriage, u, v, wait)

    def children(self, age_at_marriage: ArrayLike) -> Floats:
        """T(a) (3-13)."""
        return self.u + self.v * np.asarray(age_at_marriage)

    def cohort_tfr(self, delay: ArrayLike) -> Floats:
        """(1 − Λ) T(a₀ + f) (4-17), for a cohort that marries `delay` years later."""
        return (1 - self.never_married) * self.children(self.age_at_marriage + np.asarray(delay))

    def period_tfr(self, shift: float, t: ArrayLike) -> Floats:
        """(1 − Λ) [(1 − ε) T(a₀) + εv (t − h − a₀)] (4-16)."""
        drift = shift * self.v * (np.asarray(t) - self.wait - self.age_at_marriage)
        return (1 - self.never_married) * ((1 - shift) * self.children(self.age_at_marriage) + drift)

    def period_age(self, shift: float, t: ArrayLike) -> Floats:
        """The period mean age at marriage, [(1 − 2ε) a₀ + εt] ÷ (1 − ε) (4-14)."""
        return ((1 - 2 * shift) * self.age_at_marriage + shift * np.asarray(t)) / (1 - shift)

    def shift_for(self, period_age: float, t: float = SETTLED_AFTER) -> float:
        """The ε with which the period mean age at marriage is `period_age` at time t: 4-14 turned round."""
        require_between("The years since 1945", t, SETTLED_AFTER, 200)
        reachable = [round(float(self.period_age(shift, t)), 1) for shift in SHIFT_RANGE]
        require_between("The period mean age at marriage", period_age, min(reachable), max(reachable))
        shift = (period_age - self.age_at_marriage) / (period_age + t - 2 * self.age_at_marriage)
        return float(np.clip(shift, *SHIFT_RANGE))
