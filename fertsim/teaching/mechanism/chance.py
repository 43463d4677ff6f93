"""What chance alone does to the curves when every cohort is a small sample of its own, as in Kono et al. (1984)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.marks import Line, cohort_line, period_line
from fertsim.experiments.charts import tfr_range
from fertsim.experiments.experiment import Experiment, cohorts_of
from fertsim.experiments.scenario import Scenario
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.generations import Generations
from fertsim.simulation.sampling import Sampling

PAPER_WOMEN = 1_000
# A dip must be this many times the usual wander before one run can be relied on to show it.
_CLEAR = 2


def cohort_seed(seed: int, born: int) -> int:
    """Hashed, so that neighbouring seeds share no cohort."""
    return int(np.random.SeedSequence([seed, born % 2**32]).generate_state(1)[0])


def draw_afresh(scenario: Scenario, sampling: Sampling, first_year: int = 0) -> Generations:
    """The run from `first_year` on, with other women in every cohort and nothing done to even out their draws."""
    cohorts = {born: each for born, each in cohorts_of(scenario).items() if born + AGES[-1] >= first_year}
    drawn = {}
    for index, (born, conditions) in enumerate(cohorts.items()):
        # Hundreds of cohorts that nothing else asks for would only push others out of the cache.
        own = replace(sampling, seed=cohort_seed(sampling.seed, born), stratified=False, cache=False)
        drawn[born] = simulate_cohorts([conditions], own.part(index, len(cohorts)))[0]
    return Generations(drawn)


def _at_fifteen(run: Generations) -> pd.Series:
    return run.cohort_tfr.set_axis(run.born + FIRST_AGE)


@dataclass(frozen=True, eq=False)
class SamplingSpread:
    """One curve: `runs` is year × seed, and `steady` is the same curve with chance all but removed."""

    runs: pd.DataFrame
    steady: pd.Series

    @property
    def gaps(self) -> pd.DataFrame:
        return self.runs.sub(self.steady, axis=0).abs()

    @property
    def usual(self) -> float:
        """The gap that 95 % of the points stay within."""
        return float(np.quantile(self.gaps, 0.95))

    @property
    def furthest(self) -> float:
        return float(self.gaps.max(axis=None))


@dataclass(frozen=True, eq=False)
class Replicates:
    """Small `reruns` of a scenario with so many `women` a cohort, by seed, beside a `steady` run of many women."""

    steady: Experiment
    reruns: Mapping[int, Generations]
    women: int

    @property
    def period(self) -> SamplingSpread:
        runs = pd.DataFrame({seed: run.period_tfr for seed, run in self.reruns.items()})
        return SamplingSpread(runs, self.steady.generations.period_tfr.loc[runs.index])

    @property
    def cohort(self) -> SamplingSpread:
        """Each cohort stands at the year in which it is 15."""
        runs = pd.DataFrame({seed: _at_fifteen(run) for seed, run in self.reruns.items()})
        years = self.period.runs.index
        return SamplingSpread(runs.loc[years], _at_fifteen(self.steady.generations).loc[years])

    @property
    def extremes(self) -> pd.DataFrame:
        """By seed: the lowest period TFR and its year, or the highest if the steady run has a peak."""
        runs, bellies = self.period.runs, self.steady.story.bellies
        if bellies and not bellies[0].is_dip:
            return pd.DataFrame({"tfr": runs.max(), "year": runs.idxmax()})
        return pd.DataFrame({"tfr": runs.min(), "year": runs.idxmin()})

    @property
    def text(self) -> str:
        period = self.period
        return (
            f"In 19 years out of 20 the yearly rate (period TFR) lies within {period.usual:.2f} of the steady "
            f"curve; at its furthest it strays {period.furthest:.2f}. "
            f"Family size (cohort TFR) wanders by ±{self.cohort.usual:.2f}. "
            f"{self._what_survives(period.usual)} Four times the women halve the wander."
        )

    def charts(self) -> tuple[Chart, Chart]:
        """Period TFR and cohort TFR, on the same axes."""
        period, cohort = self.period, self.cohort
        heights = tfr_range(self.steady.story.before, pd.concat([period.runs.stack(), cohort.runs.stack()]))
        name = f"Steady curve ({self.steady.before.women:,} women a cohort)"

        def around(spread: SamplingSpread, steady: Line, subject: str, x_title: str) -> Chart:
            runs, faint = spread.runs, colours.translucent(steady.colour, 0.4)
            thin = [Line(f"Seed {seed}", runs[seed], faint, width=1.2, in_legend=False) for seed in runs]
            return Chart(
                f"With {self.women:,} women a cohort, chance alone moves {subject} by ±{spread.usual:.2f}",
                Axis(x_title, (runs.index[0], runs.index[-1])),
                Axis("Children per woman", heights),
                [*thin, steady],
                note=f"Thin lines: one run for each seed, with other women in every cohort. "
                f"95 % of their points lie within {spread.usual:.2f} of the thick line.",
            )

        return (
            around(period, period_line(period.steady, name), "the yearly rate", "Year"),
            around(cohort, cohort_line(cohort.steady, name), "family size", "Year in which the cohort is 15"),
        )

    def _what_survives(self, usual: float) -> str:
        story, found = self.steady.story, self.extremes
        if not story.bellies:
            return "The steady curve has no dip or peak, so any that a run shows is chance."
        belly = story.bellies[0]
        swing, extreme = ("dip", "low") if belly.is_dip else ("peak", "high")
        clear = belly.depth >= _CLEAR * usual
        verdict = "stands out even in one run" if clear else "is easily misjudged from one run"
        tfrs, years = _between(found["tfr"], ".2f"), _between(found["year"], "d")
        return (
            f"The {extreme}, {belly.tfr:.2f} in year {belly.year}, comes out at {tfrs}, in year {years}. "
            f"A {swing} of {belly.depth:.2f} {verdict}."
        )


def _between(values: pd.Series, style: str) -> str:
    return " to ".join(dict.fromkeys(format(end, style) for end in (values.min(), values.max())))
