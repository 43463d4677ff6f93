"""One run of Japan's history, read beside the record."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fertsim.arrays import AGES
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.display import Displayed
from fertsim.charts.marks import Band, Line, Mark, Point, Span, cohort_line, period_line
from fertsim.demography import lexis
from fertsim.errors import InputError, checked
from fertsim.populations.japan import charts, inputs, record
from fertsim.populations.japan.charts import AGE_DRAWN_AT, FIRST_YEAR
from fertsim.populations.japan.runs import Freeze, run_conditions
from fertsim.simulation.generations import Generations, simulate_generations
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.sampling import Sampling, as_sampling

# A period TFR then has a standard error of about 0.005, a tenth of the distance to the record.
HISTORY_WOMEN = 20_000
_BEYOND_THE_MODEL = (
    "A model of cohorts cannot give the war and the boom before 1950 (shaded), "
    "nor 1966, the fire-horse year, in which couples avoided births."
)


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
        title, period = self._headline(), self.period_tfr
        note = "" if recent else _BEYOND_THE_MODEL
        marks: list[Mark] = [charts.observed_line(), period_line(period, "Simulated (period TFR)")]
        if not recent:
            boom_ends = record.FIRST_COMPARED_YEAR - 0.5
            words = Point(boom_ends, 4.8, "← Boom: beyond the model", colours.MUTED, "right", dot=False)
            marks += [Span(FIRST_YEAR, boom_ends), words, charts.fire_horse()]
        numbers = {"Observed period TFR": record.tfr(), "Simulated period TFR": period}
        if self.last_fitted_year < record.LAST_YEAR:
            marks.append(Span(self.last_fitted_year + 0.5, self.last_fitted_year + 0.5, " Forecast →"))
        if frozen and frozen.freeze:
            freeze, path = frozen.freeze, frozen.period_tfr
            title = freeze.effect(period, path)
            note = f"{freeze.doubt} {note}".strip()
            marks += [
                Band("Gap", period, path, charts.FROZEN, opacity=0.12),
                Line("Had it not changed", path, charts.FROZEN, dash="dashdot"),
            ]
            numbers |= {"Had it not changed": path, "Gap": path - period}
        if by_cohort:
            placed = self.cohort_tfr.rename(lambda born: born + AGE_DRAWN_AT).loc[
                FIRST_YEAR : record.LAST_YEAR
            ]
            marks.append(cohort_line(placed))
            numbers[f"Cohort TFR of women aged {AGE_DRAWN_AT}"] = placed
            note += f" Cohorts stand at the year they are {AGE_DRAWN_AT}; the latest have not finished."
        table = pd.DataFrame(numbers).rename_axis("Year")
        highest = table.loc[charts.RECENT_FROM if recent else FIRST_YEAR :].max(axis=None)
        years, usual_top = (charts.RECENT_YEARS, 2.6) if recent else (charts.YEARS, 5.4)
        # Only freezing one of the earliest cohorts takes a path off the usual scale.
        y = Axis(
            "Children per woman", (0.8, usual_top if highest < usual_top else max(7, math.ceil(highest)))
        )
        return Chart(title, years, y, marks, source=charts.SOURCE, note=note.strip(), numbers=table)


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
