"""One simulated cohort: its counts read as rates."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, Floats, ratio
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.display import Displayed
from fertsim.charts.marks import cohort_line
from fertsim.demography import lexis
from fertsim.simulation.counts import Counts
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.runner import count_lives
from fertsim.simulation.sampling import Sampling

# Standard errors on each side of a 95 % interval.
Z_95 = 1.96


def standard_error(errors: Floats) -> Floats:
    """The standard error of an estimate, from each batch's contribution to its error (the last axis).

    Contributions subtract: those of a difference between two runs with one seed give its paired error.
    """
    batches = errors.shape[-1]
    return np.sqrt((errors**2).sum(axis=-1) * batches / (batches - 1))


def _years_by_age(women_by_month: np.ndarray) -> Floats:
    return women_by_month[:-1].reshape(len(AGES), 12).sum(axis=1) / 12


class Cohort(Displayed):
    """What a cohort of women did from 15 to 50. Rates are per woman per year lived."""

    def __init__(self, counts: Counts) -> None:
        self._counts = counts
        self._years_lived = counts.months_lived.sum(axis=0) / 12

    @property
    def women(self) -> int:
        return int(self._counts.parity.sum())

    @property
    def tfr(self) -> float:
        """The sum of the rates by age: births to a woman who lives to 50."""
        return float(self._columns["asfr"].sum())

    @property
    def tfr_se(self) -> float:
        """The standard error that comes from simulating only so many women."""
        return float(standard_error(self._errors.sum(axis=0)))

    @property
    def mean_age(self) -> float:
        """Mean age at birth, from the rates; NaN if there are no births."""
        return lexis.mean_age(self._columns["asfr"])

    @property
    def by_age(self) -> pd.DataFrame:
        """Ages 15–49: asfr, marital_rate, miscarriage_rate, abortion_rate, married, never_married, alive."""
        return pd.DataFrame(self._columns, index=pd.Index(AGES, name="age"))

    @property
    def by_order(self) -> pd.DataFrame:
        """Birth rates by age and exact order, from order 1 to the highest seen."""
        rates = self._order_rates[:, : max(len(self.parity) - 1, 1)]
        return pd.DataFrame(
            rates, pd.Index(AGES, name="age"), pd.RangeIndex(1, rates.shape[1] + 1, name="order")
        )

    @property
    def parity(self) -> pd.Series:
        """Shares of all women by number of births, from 0, whether or not they lived to 50."""
        return self._shares(self._counts.parity.sum(axis=0))

    @property
    def parity_at_50(self) -> pd.Series:
        """The same, among women who lived to 50."""
        return self._shares(self._counts.parity[1])

    @property
    def per_woman(self) -> pd.Series:
        """Pregnancies, miscarriages, abortions and births per woman alive at 15.

        A pregnancy counts when it ends, so one cut short by her death or her 50th birthday does not.
        """
        outcomes = {
            name: int(getattr(self._counts, name).sum()) / self.women
            for name in ("miscarriages", "abortions", "births")
        }
        return pd.Series({"pregnancies": sum(outcomes.values()), **outcomes})

    @staticmethod
    def _shares(women: np.ndarray) -> pd.Series:
        seen = women[: np.flatnonzero(women).max(initial=0) + 1]
        return pd.Series(ratio(seen, np.array(seen.sum())), name="share").rename_axis("births")

    @cached_property
    def _order_rates(self) -> Floats:
        return ratio(self._counts.births_by_order, self._years_lived[:, None])

    @cached_property
    def _columns(self) -> dict[str, Floats]:
        counts, lived = self._counts, self._years_lived
        births = counts.births.sum(axis=0)
        married = _years_by_age(counts.married_change.cumsum())
        return {
            "asfr": ratio(births, lived),
            "marital_rate": ratio(births, married, otherwise=np.nan),
            "miscarriage_rate": ratio(counts.miscarriages, lived),
            "abortion_rate": ratio(counts.abortions, lived),
            "married": ratio(married, lived),
            "never_married": ratio(_years_by_age(self.women - counts.single_until.cumsum()), lived),
            "alive": lived / self.women,
        }

    @cached_property
    def _errors(self) -> Floats:
        """Age × batch: each batch's contribution to the error of the birth rate (a linearised ratio)."""
        surplus = self._counts.births - self._columns["asfr"] * self._counts.months_lived / 12
        return ratio(surplus, self._years_lived).T

    def chart(self) -> Chart:
        rates = self.by_age["asfr"]
        when = f", at a mean age of {self.mean_age:.1f}" if self.tfr else ""
        return Chart(
            f"{self.tfr:.2f} children per woman{when} ({self.women:,} women, standard error {self.tfr_se:.3f})",
            Axis("Age"),
            Axis("Births per woman a year (ASFR)", (0, steady_top(rates.max()))),
            [cohort_line(rates, "Birth rate")],
        )

    def _table(self) -> pd.DataFrame:
        return self.by_age


def simulate_cohorts(cohorts: Sequence[Conditions], sampling: Sampling) -> list[Cohort]:
    counts = count_lives(cohorts, sampling)
    shared = {id(each): each for each in counts}
    results = {identity: Cohort(each) for identity, each in shared.items()}
    return [results[id(each)] for each in counts]


def simulate_cohort(parameters: Parameters, sampling: Sampling | None = None) -> Cohort:
    """For the library's own use. The public function, which knows the presets, is in `experiments`."""
    return simulate_cohorts([Conditions(parameters)], sampling or Sampling())[0]
