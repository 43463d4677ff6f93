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
from fertsim.charts.chart import Chart
from fertsim.charts.display import Displayed
from fertsim.demography.bounds import require_between
from fertsim.errors import checked
from fertsim.methods.marriage_model.charts import shift_chart
from fertsim.methods.marriage_model.linear import (
    FIRST_COHORT,
    PAPER_SHIFT,
    SETTLED_AFTER,
    SHIFT_RANGE,
    LinearFormulas,
)
from fertsim.methods.marriage_model.model import DURATIONS, MarriageModel


@dataclass(frozen=True, eq=False, repr=False)
class ShiftResult(Displayed):
    """`periods`, by year: tfr, tfr_linear, age_at_marriage, age_at_marriage_linear.

    `cohorts`, by year of birth: tfr, tfr_linear, age_at_marriage. A linear value is NaN where its formula
    does not hold: in the 45 years after the shift starts or stops, and where it falls below 0.
    """

    periods: pd.DataFrame
    cohorts: pd.DataFrame
    model: MarriageModel
    linear: LinearFormulas

    def chart(self) -> Chart:
        return shift_chart(self.model, self.linear, self.periods, self.cohorts)


@checked
def shift_marriage(
    model: MarriageModel,
    shift: float = PAPER_SHIFT,
    *,
    last_cohort: int | None = None,
    years: int = 100,
    linear: LinearFormulas | None = None,
) -> ShiftResult:
    """Period and cohort TFR when each cohort from 1945 on marries later than the last.

    Args:
        model: A MarriageModel, such as paper_model().
        shift: The delay, in years per cohort.
        last_cohort: The year of birth with which the delay stops; by default it goes on.
        years: The number of years to follow from 1945.
        linear: A LinearFormulas to compare with; by default, the line fitted to the model.

    >>> fertsim.shift_marriage(fertsim.paper_model(), 0.087)
    <ShiftResult: By 1990 the yearly rate goes from 2.09 to 1.7..., and family size to 1.9...>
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
        model,
        linear,
    )
