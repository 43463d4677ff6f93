"""How well each method completes a population's cohorts, judged on those whose end is known.

Each finished cohort is cut at an age, and completed from the rates up to the year in which it was last seen.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fertsim.arrays import FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.display import Displayed
from fertsim.charts.marks import Line, cohort_line, with_gaps
from fertsim.data.completion import errors
from fertsim.data.completion.result import BAND, DEFAULT_METHOD, METHODS
from fertsim.data.projected_years import observed_part
from fertsim.data.rates import Rates
from fertsim.demography import extrapolation, lexis
from fertsim.demography.bounds import require_between
from fertsim.demography.extrapolation import FINISHED_AGE, YOUNGEST_COMPLETED
from fertsim.errors import InputError, checked, unknown_name
from fertsim.methods.schedules.events import rates_by_event
from fertsim.methods.schedules.fit import FitError
from fertsim.methods.schedules.restrained import fit_restrained
from fertsim.populations.observed import Data, as_data
from fertsim.simulation.sampling import Progress, no_progress

CUT_AGES = (30, 35)
MOST_COHORTS = 60
# In a tie the simplest wins.
_WINNERS = {
    "frozen": "freezing the last rates",
    "trend": "the five-year trend",
    "damped": "the damped trend",
    "glg": "the log-gamma fit",
}


@dataclass(frozen=True, eq=False, repr=False)
class Backtest(Displayed):
    """`cohorts` has a row per cut_age and cohort, with completed fertility as actual, damped, trend, frozen and glg.

    `in_band` says whether the damped trend's band held the actual. Where an order, or all births, cannot be fitted,
    glg takes frozen rates and `fits_failed` counts it; `fitted` is false where nothing could be.
    """

    cohorts: pd.DataFrame
    credit: str = ""

    @property
    def summary(self) -> pd.DataFrame:
        """By cut age: each method's mean absolute error and bias in children per woman, and the band's coverage."""

        def judged(rows: pd.DataFrame) -> pd.Series:
            misses = rows[list(_WINNERS)].sub(rows["actual"], axis=0)
            sizes = misses.abs().mean()
            return pd.Series(
                {
                    "cohorts": len(rows),
                    "not_fitted": int((~rows["fitted"]).sum()),
                    "partly_frozen": int((rows["fitted"] & (rows["fits_failed"] > 0)).sum()),
                    **{f"{method}_error": sizes[method] for method in METHODS},
                    **{f"{method}_bias": misses[method].mean() for method in METHODS},
                    "coverage": rows["in_band"].mean(),
                    "winner": sizes.round(9).idxmin(),
                }
            )

        return self.cohorts.groupby("cut_age").apply(judged)

    @property
    def side_by_side(self) -> pd.DataFrame:
        """Mean absolute errors, method × cut age."""
        sizes = self.summary[[f"{method}_error" for method in METHODS]].astype(float)
        sizes["glg_error"] = sizes["glg_error"].where(self.summary["not_fitted"] < self.summary["cohorts"])
        table = sizes.set_axis(list(METHODS.values()), axis=1).rename(lambda age: f"Cut at {age}")
        return table.T.rename_axis(index="Method", columns=None)

    @property
    def verdicts(self) -> list[str]:
        """One sentence or two for each cut age, whichever method wins."""
        lines = []
        for age, row in self.summary.iterrows():
            line = (
                f"Cut at {age}, {_WINNERS[row['winner']]} wins. The damped trend’s {BAND} held "
                f"{row['coverage'] * row['cohorts']:.0f} of {row['cohorts']:.0f} cohorts."
            )
            if row["not_fitted"] == row["cohorts"]:
                line += " No log-gamma schedule can be fitted."
            elif frozen := row["not_fitted"] + row["partly_frozen"]:
                line += (
                    f" For {frozen:.0f}, frozen rates stood in where no log-gamma schedule could be fitted."
                )
            lines.append(line)
        return lines

    def chart(self, cut_age: int | None = None, source: str = "") -> Chart:
        """By default, the youngest age at which cohorts were cut."""
        cut_age = cut_age or int(self.summary.index[0])
        if cut_age not in self.summary.index:
            raise unknown_name("cut age", cut_age, map(str, self.summary.index))
        cohorts, row = self.cohorts.loc[cut_age], self.summary.loc[cut_age]
        completions = [
            Line(label, with_gaps(cohorts[method]), colour, width=2.5 if method == DEFAULT_METHOD else 1.2)
            for (method, label), colour in zip(METHODS.items(), colours.SERIES, strict=False)
            if method != "glg" or cohorts["fitted"].any()
        ]
        return Chart(
            f"Cut at {cut_age}, the damped trend misses by {row['damped_error']:.3f} children, "
            f"and freezing the last rates by {row['frozen_error']:.3f}",
            Axis("Year of birth", format="d"),
            Axis("Children per woman"),
            [*completions, cohort_line(with_gaps(cohorts["actual"]), "What happened")],
            source=source or self.credit,
            note="Mean absolute errors. No method sees anything after the year in which the cohort is cut.",
        )

    def _table(self) -> pd.DataFrame:
        return self.summary


def _by_log_gamma(data: Rates, cases: pd.DataFrame, strength: float, progress: Progress) -> pd.DataFrame:
    """For each of `past_completions`: glg, fits_failed and fitted."""
    events = rates_by_event(data.as_kind("period"))
    by_year = {event: extrapolation.bridged(rates) for event, rates in events.items()}
    by_cohort = {event: lexis.years_to_cohorts(rates) for event, rates in by_year.items()}
    rows: list[tuple[float, int, bool]] = []
    for case in cases.itertuples():
        progress(len(rows) / len(cases))
        beyond_frozen = []
        for event, rates in by_cohort.items():
            seen = rates.loc[case.cohort].where(rates.columns < case.cut_age)
            latest = by_year[event].loc[: case.cohort + case.cut_age - 1].ffill().iloc[-1]
            try:
                fitted = fit_restrained(seen, latest, event, strength).completed
                beyond_frozen.append((fitted - latest).loc[case.cut_age : case.last_age].sum())
            except FitError:
                beyond_frozen.append(np.nan)
        failed = np.isnan(beyond_frozen)
        rows.append((case.frozen + np.nansum(beyond_frozen), failed.sum(), not failed.all()))
    return pd.DataFrame(rows, cases.index, ["glg", "fits_failed", "fitted"])


@checked
def backtest(
    data: Data,
    cut_ages: Sequence[int] = CUT_AGES,
    strength: float = 1.0,
    progress: Progress = no_progress,
) -> Backtest:
    """Cut the latest 60 finished cohorts short and complete them by each method.

    Args:
        data: A FertilityData, a country's name, or a path or DataFrame for read_rates.
        cut_ages: A list of the ages, from 25 to 44, at which to cut.
        strength: A multiple (0–2) of the empirical correction for Japan; 0 turns it off.
        progress: A function that is called with the share (0–1) of the work that is done.

    >>> fertsim.backtest("Japan", cut_ages=[40])
    <Backtest: Cut at 40, the damped trend misses by 0.0... children, and freezing the last rates by 0.0...>
    """
    require_between("The age at which to cut", cut_ages, YOUNGEST_COMPLETED, FINISHED_AGE - 1)
    data, _ = observed_part(as_data(data))
    cases = errors.past_completions(data, sorted(set(cut_ages)))
    if cases.empty:
        raise InputError(
            f"A back-test needs a cohort followed from {FIRST_AGE} to {FINISHED_AGE}, and the rates of "
            f"older women in the year it is cut; {data.name} has none."
        )
    cases = cases.sort_values(["cut_age", "cohort"]).groupby("cut_age").tail(MOST_COHORTS)
    cases = cases.join(_by_log_gamma(data, cases, strength, progress))
    cases["in_band"] = errors.within_band(cases, DEFAULT_METHOD)
    kept = ["actual", *METHODS, "in_band", "fits_failed", "fitted"]
    return Backtest(cases.set_index(["cut_age", "cohort"])[kept], data.credit)
