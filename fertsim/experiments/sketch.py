"""A rough picture of a scenario's run, at a small part of its cost: for a server with a crowd to answer."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, FIRST_AGE, Floats
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.marks import Level, Mark, cohort_line, period_line
from fertsim.experiments.charts import tfr_range
from fertsim.experiments.experiment import birth_years, first_year_shown
from fertsim.experiments.scenario import Scenario
from fertsim.simulation.cohort import Z_95, Cohort, simulate_cohorts
from fertsim.simulation.sampling import Sampling

# Of a change by cohort, both ends and two stages between them are simulated.
_STAGES = 4
_FEWEST_WOMEN = 400


@dataclass(frozen=True)
class Sketch:
    """Too rough to be put into words, so it states no finding and no figure. Both rates are for each of `years`."""

    years: np.ndarray
    period_tfr: Floats
    cohort_tfr: Floats
    before: Cohort
    after: Cohort
    interpolated: bool

    @property
    def text(self) -> str:
        margin = Z_95 * max(self.before.tfr_se, self.after.tfr_se)
        return (
            f"These curves are rough: chance alone can move them by {np.ceil(20 * margin) / 20:.2f} or so. "
            "Leave the sliders still, and the full run and its story follow when the server has time."
        )

    def chart(self) -> Chart:
        years = pd.RangeIndex(self.years[0], self.years[-1] + 1, name="Year")
        rates = np.column_stack([self.period_tfr, self.cohort_tfr]).round(2)
        marks: list[Mark] = [
            period_line(pd.Series(self.period_tfr, years)),
            cohort_line(pd.Series(self.cohort_tfr, years)),
        ]
        low, high = tfr_range(self.before.tfr, rates)
        if low < (replacement := self.after.replacement_tfr) < high:
            marks.append(Level(replacement, "Replacement", under=self.cohort_tfr[-1] > replacement))
        between = ", and most generations caught midway are interpolated" if self.interpolated else ""
        return Chart(
            "A rough sketch, while the server is busy",
            Axis("Year (cohorts at the year they are 15)", (int(years[0]), int(years[-1]))),
            Axis("Children per woman", (low, high)),
            marks,
            note=f"Rough: only {self.before.women:,} women a cohort{between}.",
            direct_labels=True,
            numbers=pd.DataFrame(rates, years, ["Period TFR (rough)", "Cohort TFR of women aged 15 (rough)"]),
        )


def sketch(scenario: Scenario, lives: int, sampling: Sampling) -> Sketch:
    """For a scenario with one change. It spends about so many `lives`, and has at most the women of `sampling`."""
    (change,) = scenario.changes
    born = np.array(birth_years(scenario))
    shares = change.share_by_age(born[:, None])
    if change.by == "cohort":
        stages, rows = np.unique(shares[:, 0], return_index=True)
        chosen = np.unique(np.linspace(0, len(stages) - 1, _STAGES).round().astype(int))
        weights = np.column_stack(
            [np.interp(shares[:, 0], stages[chosen], one) for one in np.eye(len(chosen))]
        )
        rows, interpolated = rows[chosen], len(chosen) < len(stages)
    else:
        # Each cohort meets a change by period at an age of its own, so no other can stand for it.
        _, rows, kinds = np.unique(shares, axis=0, return_index=True, return_inverse=True)
        weights, interpolated = np.eye(len(rows))[kinds], False
    women = min(sampling.women, max(_FEWEST_WOMEN, lives // max(len(rows), _STAGES)))
    cohorts = simulate_cohorts(
        [scenario.conditions(int(born[row])) for row in rows], replace(sampling, women=women)
    )
    rates = weights @ np.array([cohort.column("asfr") for cohort in cohorts])
    years = np.arange(first_year_shown(scenario), born[-1] + FIRST_AGE + 1)
    period = rates[years[:, None] - AGES - born[0], np.arange(len(AGES))].sum(axis=1)
    before, after = (cohorts[weights[end].argmax()] for end in (0, -1))
    return Sketch(years, period, rates[years - FIRST_AGE - born[0]].sum(axis=1), before, after, interpolated)
