"""Runs a comparison, and reads each scenario as a difference from the baseline."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from fertsim.arrays import Floats
from fertsim.briefing.comparison import Comparison, Option
from fertsim.briefing.people import BASE_YEAR, project_people
from fertsim.experiments.story import noticeable
from fertsim.simulation.cohort import Z_95, standard_error
from fertsim.simulation.generations import Generations, simulate_generations
from fertsim.simulation.sampling import Sampling

# A question that takes many runs may cost as many lives as this many cohorts of the comparison itself.
_COHORTS_WORTH = 250
_FEWEST_WOMEN = 1_000


@dataclass(frozen=True)
class Swing:
    """The year in which a difference in period TFR lies furthest outside the range from 0 to its lasting level.

    `cohort` is the one whose own difference clearly leaves that range on the same side, if any does.
    """

    year: int
    size: float
    passing: float
    cohort: int | None


@dataclass(frozen=True)
class Difference:
    """One run less another of the same women, so that the errors are paired. Both end in a steady state."""

    run: Generations
    reference: Generations

    @cached_property
    def period(self) -> pd.Series:
        return self.run.period_tfr - self.reference.period_tfr

    @cached_property
    def cohort(self) -> pd.Series:
        return self.run.cohort_tfr - self.reference.cohort_tfr

    @cached_property
    def _period_errors(self) -> Floats:
        return self.run.period_errors - self.reference.period_errors

    @cached_property
    def margin(self) -> pd.Series:
        """Half the 95 % interval of `period`."""
        return pd.Series(Z_95 * standard_error(self._period_errors), self.run.years)

    @property
    def lasting(self) -> float:
        return float(self.cohort.iloc[-1])

    @property
    def lasts(self) -> bool:
        """Whether the lasting difference can be told from chance."""
        return bool(abs(self.lasting) > noticeable(self._period_errors[-1]))

    def _overshoot(self, values: pd.Series, errors: Floats, side: int) -> tuple[int, float] | None:
        """Where a series goes furthest beyond both 0 and the lasting level, and by how much, if clearly."""
        past_lasting = side * self.lasting > 0
        beyond = side * (values.to_numpy() - past_lasting * self.lasting)
        clear = beyond > noticeable(errors - past_lasting * self._period_errors[-1])
        if not clear.any():
            return None
        at = int(np.where(clear, beyond, 0).argmax())
        return int(values.index[at]), side * float(beyond[at])

    @cached_property
    def swings(self) -> list[Swing]:
        """The larger first."""
        cohort_errors = self.run.cohort_errors - self.reference.cohort_errors
        swings, projected = [], self.run.years >= BASE_YEAR
        for side in (1, -1):
            if furthest := self._overshoot(self.period[projected], self._period_errors[projected], side):
                year, passing = furthest
                cohort = self._overshoot(self.cohort, cohort_errors, side)
                swings.append(Swing(year, float(self.period[year]), passing, cohort[0] if cohort else None))
        return sorted(swings, key=lambda swing: -abs(swing.passing))

    @property
    def moves(self) -> bool:
        return self.lasts or bool(self.swings)

    @property
    def key_year(self) -> int:
        """The year that best stands for the difference: the settled last one, unless nothing of it lasts."""
        return self.swings[0].year if self.swings and not self.lasts else int(self.run.years[-1])

    @property
    def when(self) -> str:
        return "in the long run" if self.key_year == self.run.years[-1] else f"in {self.key_year}"


@dataclass(frozen=True)
class OptionResult:
    """`total` is against the baseline, and `of_changes` against the scenario's own start: mostly the same."""

    option: Option
    label: str
    full_label: str
    total: Difference
    of_changes: Difference
    people: pd.DataFrame


@dataclass(frozen=True)
class Results:
    comparison: Comparison
    baseline: Generations
    baseline_people: pd.DataFrame
    outcomes: Sequence[OptionResult]

    def shown(self, by_year: pd.Series) -> pd.Series:
        return by_year.loc[: self.comparison.last_year]


def thinned(sampling: Sampling, cohorts: int) -> Sampling:
    """Fewer women, if so many different cohorts would otherwise take too long."""
    affordable = sampling.women * _COHORTS_WORTH // max(cohorts, 1) // 500 * 500
    return replace(sampling, women=min(sampling.women, max(affordable, _FEWEST_WOMEN)))


def compare(comparison: Comparison, sampling: Sampling) -> Results:
    """Simulate the baseline and every scenario with the same women. The results name that sampling as theirs."""
    comparison = replace(comparison, women=sampling.women, seed=sampling.seed)
    unchanged = [Option(starting_from=option.starting_from) for option in comparison.scenarios]
    wanted = [Option(), *(each for each in unchanged if each.starting_from), *comparison.scenarios]
    runs = [
        simulate_generations(comparison.conditions(option, comparison.born), sampling.part(step, len(wanted)))
        for step, option in enumerate(wanted)
    ]
    baseline, outcomes = runs[0], []
    for option, start, label, full_label in zip(
        comparison.scenarios, unchanged, comparison.labels(), comparison.labels(math.inf), strict=True
    ):
        run = runs[wanted.index(option)]
        total = Difference(run, baseline)
        of_changes = Difference(run, runs[wanted.index(start)]) if option.starting_from else total
        people = project_people(comparison, run, baseline)
        outcomes.append(OptionResult(option, label, full_label, total, of_changes, people))
    return Results(comparison, baseline, project_people(comparison, baseline, baseline), outcomes)
