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
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.sampling import Sampling

ROUGH = (
    "These curves are rough, and their small bends may be chance. "
    "Leave the sliders still, and the full run and its story follow when the server has time."
)
_FEWEST_WOMEN = 400
_HEADINGS = pd.Index(["Period TFR (rough)", "Cohort TFR of women aged 15 (rough)"])


@dataclass(frozen=True)
class Sketch:
    """A few `cohorts` that stand for all those `born`: `weights` has a row for each of these, and mixes their rates."""

    scenario: Scenario
    born: np.ndarray
    cohorts: list[Conditions]
    weights: Floats

    def chart(self, lives: int, sampling: Sampling) -> Chart:
        """It spends about so many `lives`. Too rough to be put into words, it states no finding."""
        women = min(sampling.women, max(_FEWEST_WOMEN, lives // len(self.cohorts)))
        simulated = simulate_cohorts(self.cohorts, replace(sampling, women=women))
        before, after = (simulated[self.weights[end].argmax()] for end in (0, -1))
        rates = self.weights @ np.array([cohort.column("asfr") for cohort in simulated])
        first, last = first_year_shown(self.scenario), int(self.born[-1]) + FIRST_AGE
        rows = np.arange(first, last + 1)[:, None] - self.born[0]
        period, cohort = (
            rates[rows - AGES, AGES - FIRST_AGE].sum(axis=1),
            rates.sum(axis=1)[rows[:, 0] - FIRST_AGE],
        )

        years, both = pd.RangeIndex(first, last + 1, name="Year"), np.column_stack([period, cohort])
        marks: list[Mark] = [period_line(pd.Series(period, years)), cohort_line(pd.Series(cohort, years))]
        low, high = tfr_range(before.tfr, both)
        if low < (replacement := after.replacement_tfr) < high:
            marks.append(Level(replacement, "Replacement", under=after.tfr > replacement))
        between = (
            "" if self.weights.max(axis=1).min() == 1 else ", and cohorts caught midway are interpolated"
        )
        return Chart(
            "A rough sketch, while the server is busy",
            Axis("Year (cohorts at the year they are 15)", (first, last)),
            Axis("Children per woman", (low, high)),
            marks,
            note=f"Rough: only {women:,} women a cohort{between}.",
            direct_labels=True,
            numbers=pd.DataFrame(both.round(2), years, _HEADINGS),
        )


def sketch(scenario: Scenario, stages: int) -> Sketch:
    """For a scenario with one change. Of one by cohort, only so many `stages` are simulated, both ends among them."""
    (change,) = scenario.changes
    born = np.array(birth_years(scenario))
    shares = change.share_by_age(born[:, None])
    if change.by == "cohort":
        steps, rows = np.unique(shares[:, 0], return_index=True)
        chosen = sorted({round(stage * (len(steps) - 1) / (stages - 1)) for stage in range(stages)})
        weights = np.column_stack(
            [np.interp(shares[:, 0], steps[chosen], one) for one in np.eye(len(chosen))]
        )
        rows = rows[chosen]
    else:
        # Each cohort meets a change by period at an age of its own, so no other can stand for it.
        _, rows, kinds = np.unique(shares, axis=0, return_index=True, return_inverse=True)
        weights = np.eye(len(rows))[kinds]
    return Sketch(scenario, born, [scenario.conditions(year) for year in born[rows].tolist()], weights)
