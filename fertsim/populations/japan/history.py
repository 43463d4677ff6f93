"""One run of Japan's history, read beside the record."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fertsim.arrays import AGES
from fertsim.charts.chart import Chart
from fertsim.charts.display import Displayed
from fertsim.demography import lexis
from fertsim.errors import InputError, checked
from fertsim.populations.japan import inputs, record
from fertsim.populations.japan.charts import FIRST_YEAR, history_chart
from fertsim.populations.japan.runs import Freeze, run_conditions
from fertsim.simulation.generations import Generations, simulate_generations
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.sampling import Sampling, as_sampling

# A period TFR then has a standard error of about 0.005, a tenth of the distance to the record.
HISTORY_WOMEN = 20_000


@dataclass(frozen=True, repr=False)
class JapanHistory(Displayed):
    """Japan's cohorts in one run, with the TFR by year and by cohort beside the record."""

    run: str
    conditions: Mapping[int, Conditions]
    generations: Generations
    freeze: Freeze | None = None

    @property
    def period_tfr(self) -> pd.Series:
        """1945–2024."""
        return self.generations.period_tfr.loc[FIRST_YEAR:]

    @property
    def cohort_tfr(self) -> pd.Series:
        """By year of birth. For cohorts not yet 50 it is what their inputs would lead to."""
        return self.generations.cohort_tfr.loc[: inputs.LAST_COHORT]

    @property
    def observed_tfr(self) -> pd.Series:
        return record.tfr()

    @property
    def last_fitted_year(self) -> int:
        return record.LAST_YEAR if self.run == "today" else record.LAST_YEAR_OF_THE_PAPER

    @property
    def rms_error(self) -> float:
        """Root mean square distance from the observed TFR, from 1950 to the last fitted year without 1966."""
        misses = (self.period_tfr - record.tfr())[record.compared_years(self.last_fitted_year)]
        return float(np.sqrt((misses**2).mean()))

    def by_year(self, column: str = "asfr") -> pd.DataFrame:
        """Year × age, for any column of `Cohort.by_age`."""
        return self.generations.by_year(column).loc[FIRST_YEAR:]

    @property
    def mean_age(self) -> pd.Series:
        """Mean age at birth, by year."""
        return lexis.mean_age(self.by_year())

    @property
    def abortions_per_100_births(self) -> pd.Series:
        """By year, among married women, with all cohorts of one size as in the paper."""
        return 100 * self.by_year("abortion_rate").sum(axis=1) / self.period_tfr

    @property
    def never_married_at_50(self) -> pd.Series:
        """By year of birth."""
        return self.generations.by_cohort("never_married")[AGES[-1]].loc[: inputs.LAST_COHORT]

    def input_by_cohort(self, name: str) -> pd.Series:
        """The value that each cohort met at 25."""
        at_25 = {born: each.path(name)[25 - AGES[0]] for born, each in self.conditions.items()}
        return pd.Series(at_25).loc[: inputs.LAST_COHORT].rename_axis("cohort")

    def _headline(self) -> str:
        last = record.LAST_YEAR
        ours, observed = f"{self.period_tfr[last]:.2f}", f"{record.tfr()[last]:.2f}"
        if self.freeze:
            condition = f"With {self.freeze.words} as for women born in {self.freeze.born}"
            return f"{condition}: {ours} in {last}, against {observed} observed"
        if self.run == "today":
            return f"The fitted model follows Japan's fall: {ours} in {last}, against {observed} observed"
        return (
            f"{self.run.upper()} follows Japan to the early 1980s, then settles at {ours} "
            f"while the record falls to {observed}"
        )

    def chart(
        self, frozen: "JapanHistory | None" = None, by_cohort: bool = False, recent: bool = False
    ) -> Chart:
        """`frozen` is the same run with a `Freeze`, to draw beside this one."""
        if frozen is not None and not getattr(frozen, "freeze", None):
            raise InputError("frozen must be a second history, such as japan_history(freeze=Freeze([...])).")
        what_if = (frozen.freeze, frozen.period_tfr) if frozen and frozen.freeze else None
        cohort = self.cohort_tfr if by_cohort else None
        return history_chart(
            self._headline(), self.period_tfr, self.last_fitted_year, what_if, cohort, recent
        )


@checked
def japan_history(
    run: str = "today", sampling: Sampling | int | None = None, *, freeze: Freeze | None = None
) -> JapanHistory:
    """Simulate Japan's cohorts, and so its birth rate from 1945 to 2024.

    Args:
        run: One of "sm1" to "sm4", the runs of Kono et al. (1984), or "today", a fit to 1950–2024.
        sampling: A Sampling, or a number of women per cohort; by default 20,000.
        freeze: A Freeze, such as Freeze(["age_at_marriage"], born=1955), to see what would have been.

    >>> fertsim.japan_history("sm1", 500)
    <JapanHistory: SM1 follows Japan to the early 1980s, then settles at ...>
    """
    conditions = freeze.apply(run_conditions(run)) if freeze else run_conditions(run)
    return JapanHistory(
        run, conditions, simulate_generations(conditions, as_sampling(sampling, HISTORY_WOMEN)), freeze
    )
