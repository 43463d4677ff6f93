"""A run of successive cohorts, read by cohort and by calendar year."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, Floats
from fertsim.demography import lexis
from fertsim.simulation.cohort import Cohort, simulate_cohorts, standard_error
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.sampling import Sampling


class Generations:
    """Cohorts by year of birth, with none missing between. Only years in which all ages are present are given."""

    def __init__(self, cohorts: Mapping[int, Cohort]) -> None:
        self.cohorts = dict(sorted(cohorts.items()))
        self.born = pd.RangeIndex(min(cohorts), max(cohorts) + 1, name="cohort")
        self.years = pd.RangeIndex(self.born[0] + AGES[-1], self.born[-1] + AGES[0] + 1, name="year")

    def by_cohort(self, column: str = "asfr") -> pd.DataFrame:
        """Cohort × age, for any column of `Cohort.by_age`."""
        return pd.DataFrame(
            np.array([cohort.column(column) for cohort in self.cohorts.values()]), self.born, AGES
        )

    def by_year(self, column: str = "asfr") -> pd.DataFrame:
        """Year × age, for any column of `Cohort.by_age`."""
        return self._to_years(self.by_cohort(column))

    def by_year_and_order(self) -> dict[int, pd.DataFrame]:
        """Year × age birth rates for each exact order, up to the highest seen."""
        rates = np.array([cohort._order_rates for cohort in self.cohorts.values()])
        highest = np.flatnonzero(rates.any(axis=(0, 1))).max(initial=0)
        return {
            order + 1: self._to_years(pd.DataFrame(rates[:, :, order], self.born, AGES))
            for order in range(highest + 1)
        }

    @cached_property
    def cohort_tfr(self) -> pd.Series:
        return lexis.total_fertility(self.by_cohort())

    @cached_property
    def period_tfr(self) -> pd.Series:
        return lexis.total_fertility(self.by_year())

    @cached_property
    def cohort_errors(self) -> Floats:
        """Cohort × batch contributions to the error of cohort TFR; see `standard_error`."""
        return self._errors.sum(axis=1)

    @cached_property
    def period_errors(self) -> Floats:
        """Year × batch contributions to the error of period TFR; see `standard_error`."""
        rows = self._to_years(pd.DataFrame(np.indices((len(self.born), len(AGES)))[0], self.born, AGES))
        return self._errors[rows.to_numpy(dtype=int), np.arange(len(AGES))].sum(axis=1)

    @property
    def cohort_se(self) -> pd.Series:
        return pd.Series(standard_error(self.cohort_errors), self.born)

    @property
    def period_se(self) -> pd.Series:
        return pd.Series(standard_error(self.period_errors), self.years)

    @cached_property
    def _errors(self) -> Floats:
        return np.array([cohort._errors for cohort in self.cohorts.values()])

    def _to_years(self, by_cohort: pd.DataFrame) -> pd.DataFrame:
        return lexis.cohorts_to_years(by_cohort).loc[self.years.start : self.years.stop - 1]


def simulate_generations(conditions: Mapping[int, Conditions], sampling: Sampling) -> Generations:
    """Simulate every cohort, keyed by year of birth, with its own conditions and the same women."""
    cohorts = simulate_cohorts(list(conditions.values()), sampling)
    return Generations(dict(zip(conditions, cohorts, strict=True)))
