"""Period against cohort TFR when each cohort marries later than the last (Inaba, section IV).

Cohort c marries f(c) = εc years later than cohort 0, born in 1945; time t is years since 1945. The exact
results integrate equations 4-3, 4-6 and 4-8. The linear ones are his formulas, of first order in ε.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.interpolate import PchipInterpolator

from fertsim.arrays import AGES, END_AGE, FIRST_AGE, Floats
from fertsim.demography.bounds import require_between
from fertsim.methods.marriage_model.model import DURATIONS, MarriageModel

FIRST_COHORT = 1945
PAPER_SHIFT = 0.087
SHIFT_RANGE = (-0.05, 0.25)
# The paper takes marriage and childbearing to be over by this age, and its period formulas start then.
SETTLED_AFTER = 45

# As printed, by the share never married: tables 4-1 and 4-2 for t = 45 … 54, then 4-3 and 4-4 for c = 0, 5 … 45.
PERIOD_TFR = {
    0.05: (1.74, 1.73, 1.72, 1.71, 1.70, 1.69, 1.68, 1.67, 1.67, 1.66),
    0.10: (1.65, 1.64, 1.63, 1.62, 1.61, 1.60, 1.59, 1.59, 1.58, 1.57),
}
COHORT_TFR = {
    0.05: (2.09, 2.05, 2.00, 1.95, 1.91, 1.86, 1.82, 1.77, 1.72, 1.68),
    0.10: (1.98, 1.94, 1.90, 1.85, 1.81, 1.76, 1.72, 1.68, 1.63, 1.59),
}


@dataclass(frozen=True)
class LinearFormulas:
    """Children by age at marriage as a line, T(a) = u + va, with h years from marriage to the average birth.

    The defaults are the paper's: Japan in 1985, and women born in 1945.
    """

    never_married: float = 0.05
    age_at_marriage: float = 24.0
    u: float = 4.8867
    v: float = -0.1118
    wait: float = 3.0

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


@dataclass(frozen=True, eq=False)
class ShiftResult:
    """`periods`, by year: tfr, tfr_linear, age_at_marriage, age_at_marriage_linear.

    `cohorts`, by year of birth: tfr, tfr_linear, age_at_marriage. A linear value is NaN where its formula
    does not hold: in the 45 years after the shift starts or stops, and where it falls below 0.
    """

    periods: pd.DataFrame
    cohorts: pd.DataFrame


def shift_marriage(
    model: MarriageModel,
    shift: float = PAPER_SHIFT,
    *,
    last_cohort: int | None = None,
    years: int = 100,
    linear: LinearFormulas | None = None,
) -> ShiftResult:
    """Delay marriage by `shift` years a cohort from 1945, for ever or until `last_cohort`.

    `linear` is by default the line fitted to the model.
    """
    require_between("The shift", shift, *SHIFT_RANGE)
    require_between("The number of years", years, SETTLED_AFTER, 200)
    if last_cohort is not None:
        require_between("The last cohort to shift", last_cohort, FIRST_COHORT, FIRST_COHORT + 200)
    stop = np.inf if last_cohort is None else last_cohort - FIRST_COHORT
    linear = linear or LinearFormulas.of(model)
    cumulative = PchipInterpolator(np.append(AGES, END_AGE), np.append(0, model.marriages.cumsum()))

    def delay(cohort: ArrayLike) -> Floats:
        return shift * np.clip(cohort, 0, stop)

    def marrying(ages: ArrayLike, cohort: ArrayLike) -> Floats:
        """φ(a − f(c)) over each year of age. Marriages moved to before 15 take place at 15."""
        start = np.asarray(ages) - delay(cohort)
        before = np.where(np.equal(ages, FIRST_AGE), FIRST_AGE, start)
        return cumulative(np.clip(start + 1, FIRST_AGE, END_AGE)) - cumulative(
            np.clip(before, FIRST_AGE, END_AGE)
        )

    t = np.arange(years + 1)
    # On average a mother is a + τ + 1 years old in the year of duration τ of a marriage at age a.
    mothers = t[:, None, None] - (AGES[:, None] + DURATIONS + 1)
    period_tfr = (marrying(AGES[:, None], mothers) * model.births_by_duration).sum(axis=(1, 2))
    any_age = np.arange(FIRST_AGE, 2 * END_AGE)
    weddings = marrying(any_age, t[:, None] - any_age - 0.5)
    cohort_tfr = marrying(AGES, t[:, None]) @ model.births_by_duration.sum(axis=1)

    def where_valid(while_shifting: Floats, at_rest: Floats) -> Floats:
        # A stop shows nothing until the first cohort that it spares is old enough to marry.
        shifting = (t >= SETTLED_AFTER) & (t <= stop + FIRST_AGE)
        values = np.select([shifting, t >= stop + SETTLED_AFTER], [while_shifting, at_rest], np.nan)
        return np.where(values >= 0, values, np.nan)

    cohort_linear = linear.cohort_tfr(delay(t))
    periods = {
        "tfr": period_tfr,
        "tfr_linear": where_valid(linear.period_tfr(shift, t), cohort_linear),
        "age_at_marriage": weddings @ (any_age + 0.5) / weddings.sum(axis=1),
        "age_at_marriage_linear": where_valid(linear.period_age(shift, t), linear.age_at_marriage + delay(t)),
    }
    cohorts = {
        "tfr": cohort_tfr,
        "tfr_linear": np.where(cohort_linear >= 0, cohort_linear, np.nan),
        "age_at_marriage": model.age_at_marriage + delay(t),
    }
    return ShiftResult(
        pd.DataFrame(periods, index=pd.Index(FIRST_COHORT + t, name="year")),
        pd.DataFrame(cohorts, index=pd.Index(FIRST_COHORT + t, name="cohort")),
    )
