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
from fertsim.simulation import mortality, outcomes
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

    def __init__(self, counts: Counts, parameters: Parameters) -> None:
        self._counts, self._parameters = counts, parameters
        self._weights = outcomes.age_weights(parameters.tables.women)
        self._years_lived = counts.months_lived.sum(axis=0) / 12

    @property
    def women(self) -> int:
        return int(self._counts.parity.sum())

    @property
    def tfr(self) -> float:
        """The sum of the rates by age: births to a woman who lives to 50."""
        return float(self._asfr.sum())

    @property
    def tfr_se(self) -> float:
        """The standard error that comes from simulating only so many women."""
        return float(standard_error(self._errors.sum(axis=0)))

    @property
    def mean_age(self) -> float:
        """Mean age at birth, from the rates; NaN if there are no births."""
        return lexis.mean_age(self._asfr)

    @property
    def childless(self) -> float:
        """The share with no birth, of those who live to 50."""
        return float(self.parity_at_50[0]) if self._counts.parity[1].any() else float("nan")

    @property
    def contraceptive_prevalence(self) -> float:
        """Users, as a share of the women aged 15–49 who are in a union."""
        return self._share("using", self._columns["married"])

    @property
    def abortion_rate(self) -> float:
        """Abortions a year per 1,000 women aged 15–49."""
        return 1000 * self._share("abortion_rate", 1.0)

    @property
    def births_outside_unions(self) -> float:
        """As a share of all births."""
        return self._share("asfr_outside_unions", self._asfr)

    @property
    def median_age_first_birth(self) -> float:
        """Of all women; NaN if half or more never have one."""
        return outcomes.median_age_first_birth(self._order_rates[:, 0])

    @property
    def median_birth_interval(self) -> float:
        """Months since the birth before, over all second and later births."""
        return outcomes.median_birth_interval(self.interval_rates, self._weights)

    @property
    def replacement_tfr(self) -> float:
        """The TFR at which the daughters, by their own survival to motherhood, would just replace this cohort."""
        return mortality.replacement_tfr(self._parameters, self._asfr)

    def _share(self, column: str, whole: Floats | float) -> float:
        return float(outcomes.weighted_share(self._columns[column], whole, self._weights))

    @property
    def by_age(self) -> pd.DataFrame:
        """Rates, and shares of all women, at ages 15–49. docs/python.md lists the columns."""
        return pd.DataFrame(self._columns, index=pd.Index(AGES, name="age"))

    def column(self, name: str) -> Floats:
        """One column of `by_age`, without the cost of a frame."""
        return self._asfr if name == "asfr" else self._columns[name]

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

    @property
    def interval_rates(self) -> Floats:
        """Births per woman, as age × steps of three months since the birth before."""
        return ratio(self._counts.intervals, self._years_lived[:, None])

    @cached_property
    def _asfr(self) -> Floats:
        """Apart from the other columns, which a slider's move seldom needs."""
        return ratio(self._counts.births.sum(axis=0), self._years_lived)

    @cached_property
    def _columns(self) -> dict[str, Floats]:
        counts, lived = self._counts, self._years_lived
        births = counts.births.sum(axis=0)
        married = _years_by_age(counts.married_change.cumsum())
        # Where all conceive within a union, a birth soon after its end still counts as marital.
        unwed = counts.births_outside_unions * (self._parameters.exposure_outside_unions > 0)
        return {
            "asfr": self._asfr,
            "marital_rate": ratio(births - unwed, married, otherwise=np.nan),
            "miscarriage_rate": ratio(counts.miscarriages, lived),
            "abortion_rate": ratio(counts.abortions, lived),
            "married": ratio(married, lived),
            "never_married": ratio(_years_by_age(self.women - counts.single_until.cumsum()), lived),
            "alive": lived / self.women,
            "using": ratio(_years_by_age(counts.users_change.cumsum()), lived),
            "asfr_outside_unions": ratio(counts.births_outside_unions, lived),
        }

    @cached_property
    def _errors(self) -> Floats:
        """Age × batch: each batch's contribution to the error of the birth rate (a linearised ratio)."""
        surplus = self._counts.births - self._asfr * self._counts.months_lived / 12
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
    distinct = list(dict.fromkeys(cohorts))
    counted = zip(distinct, count_lives(distinct, sampling), strict=True)
    results = {conditions: Cohort(counts, conditions.parameters) for conditions, counts in counted}
    return [results[conditions] for conditions in cohorts]


def simulate_cohort(parameters: Parameters, sampling: Sampling | None = None) -> Cohort:
    """For the library's own use. The public function, which knows the presets, is in `experiments`."""
    return simulate_cohorts([Conditions(parameters)], sampling or Sampling())[0]
