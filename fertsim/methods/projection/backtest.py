"""How well GLG fits complete a cohort, judged on cohorts whose end is known.

Each finished cohort is cut at an age and completed twice: by its fitted schedules, and by freezing the rates
of the calendar year in which it was last seen. Neither sees anything later than that year.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fertsim.arrays import FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.display import Displayed
from fertsim.charts.marks import Line, cohort_line
from fertsim.demography import lexis
from fertsim.demography.bounds import require_between
from fertsim.errors import InputError, checked, unknown_name
from fertsim.methods.schedules.events import rates_by_event
from fertsim.methods.schedules.fit import YOUNGEST_FITTED_AGE, FitError, fit_schedule
from fertsim.populations.observed import Data, as_data
from fertsim.simulation.sampling import Progress, no_progress

CUT_AGES = (30, 35)
MOST_COHORTS = 60
# So few births come later that a cohort counts as finished here. It is compared up to its last known age.
FINISHED_AGE = 45


@dataclass(frozen=True, eq=False, repr=False)
class Backtest(Displayed):
    """`cohorts` has a row per cut_age and cohort, with completed fertility as actual, glg and frozen.

    Where a birth order cannot be fitted, glg takes frozen rates for it and `fits_failed` counts it. Where
    nothing can be fitted, glg is NaN.
    """

    cohorts: pd.DataFrame
    credit: str = ""

    @property
    def summary(self) -> pd.DataFrame:
        """By cut age: mean absolute error and bias in children per woman, over cohorts that both complete."""

        def judged(rows: pd.DataFrame) -> pd.Series:
            compared = rows.dropna()
            errors = compared[["glg", "frozen"]].sub(compared["actual"], axis=0)
            sizes = errors.abs().mean()
            return pd.Series(
                {
                    "cohorts": len(compared),
                    "not_fitted": len(rows) - len(compared),
                    "partly_frozen": int((compared["fits_failed"] > 0).sum()),
                    "glg_error": sizes["glg"],
                    "frozen_error": sizes["frozen"],
                    "glg_bias": errors["glg"].mean(),
                    "frozen_bias": errors["frozen"].mean(),
                    "winner": None if compared.empty else sizes[["frozen", "glg"]].idxmin(),
                }
            )

        return self.cohorts.groupby("cut_age").apply(judged)

    @property
    def verdicts(self) -> list[str]:
        """One sentence for each cut age, whichever method wins."""
        lines = []
        for age, row in self.summary.iterrows():
            if not row["cohorts"]:
                lines.append(f"Cut at {age}, no cohort can be fitted, so only freezing completes them.")
                continue
            line = (
                f"Cut at {age}, {'the GLG fit' if row['winner'] == 'glg' else 'freezing the last rates'} wins: "
                f"the fit misses by {row['glg_error']:.3f} children on average, freezing by {row['frozen_error']:.3f}."
            )
            if row["not_fitted"]:
                line += f" Cohorts left out, as no fit was found: {row['not_fitted']:.0f}."
            if row["partly_frozen"]:
                line += f" Cohorts in which an order with no fit was frozen: {row['partly_frozen']:.0f}."
            lines.append(line)
        return lines

    def chart(self, cut_age: int | None = None, source: str = "") -> Chart:
        """By default, the youngest age at which cohorts were cut."""
        cut_age = cut_age or int(self.summary.index[0])
        if cut_age not in self.summary.index:
            raise unknown_name("cut age", cut_age, map(str, self.summary.index))
        cohorts, row = self.cohorts.loc[cut_age], self.summary.loc[cut_age]
        title = f"Cut at {cut_age}, no cohort can be fitted"
        if row["cohorts"]:
            title = (
                f"Cut at {cut_age}, the GLG fit misses by {row['glg_error']:.3f} children, "
                f"and freezing the last rates by {row['frozen_error']:.3f}"
            )
        return Chart(
            title,
            Axis("Year of birth", format="d"),
            Axis("Children per woman"),
            [
                cohort_line(cohorts["actual"], "What happened"),
                Line("Completed by a GLG fit", cohorts["glg"], colours.SERIES[0], width=1.5, dots=True),
                Line("Completed by freezing", cohorts["frozen"], colours.SERIES[1], width=1.5),
            ],
            source=source or self.credit,
            note="Mean absolute errors. Neither method sees anything after the year in which the cohort is cut.",
        )

    def _table(self) -> pd.DataFrame:
        return self.summary


@checked
def backtest(
    data: Data,
    cut_ages: Sequence[int] = CUT_AGES,
    strength: float = 1.0,
    progress: Progress = no_progress,
) -> Backtest:
    """Cut the latest 60 finished cohorts short and complete them, by birth order where the data have orders.

    Args:
        data: A FertilityData, a country's name, or a path or DataFrame for read_rates.
        cut_ages: A list of the ages, from 30 to 44, at which to cut.
        strength: A multiple (0–2) of the empirical correction for Japan; 0 turns it off.
        progress: A function that is called with the share (0–1) of the work that is done.

    >>> fertsim.backtest("Japan", cut_ages=[40])
    <Backtest: Cut at 40, the GLG fit misses by 0.0... children, and freezing the last rates by 0.0...>
    """
    require_between("The age at which to cut", cut_ages, YOUNGEST_FITTED_AGE, FINISHED_AGE - 1)
    data = as_data(data)
    by_year = rates_by_event(data.as_kind("period"))
    by_cohort = {event: lexis.years_to_cohorts(rates) for event, rates in by_year.items()}
    all_births: pd.DataFrame = sum(by_cohort.values())
    followed = all_births.cumsum(axis=1, skipna=False)
    finished = followed.dropna(subset=[FINISHED_AGE - 1]).tail(MOST_COHORTS)
    rows: list[tuple] = []
    for cut_age in sorted(set(cut_ages)):
        for cohort, so_far in finished.iterrows():
            progress(len(rows) / (len(finished) * len(cut_ages)))
            last_age = so_far.last_valid_index()
            frozen, fitted = [], []
            for event, rates in by_cohort.items():
                own = rates.loc[cohort]
                last_seen = by_year[event].loc[cohort + cut_age - 1]
                frozen.append(own.where(own.index < cut_age, last_seen).loc[:last_age].sum(skipna=False))
                try:
                    fit = fit_schedule(own, event, until_age=cut_age, strength=strength)
                    fitted.append(fit.completed.loc[:last_age].sum())
                except FitError:
                    fitted.append(np.nan)
            failed = np.isnan(fitted)
            glg = np.nan if failed.all() else np.where(failed, frozen, fitted).sum()
            rows.append((cut_age, cohort, so_far[last_age], glg, sum(frozen), failed.sum()))
    table = pd.DataFrame(rows, columns=["cut_age", "cohort", "actual", "glg", "frozen", "fits_failed"])
    table = table.dropna(subset="frozen")
    if table.empty:
        raise InputError(
            f"A back-test needs a cohort followed from {FIRST_AGE} to {FINISHED_AGE}, and the rates of "
            f"older women in the year it is cut; {data.name} has none."
        )
    return Backtest(table.set_index(["cut_age", "cohort"]), data.credit)
