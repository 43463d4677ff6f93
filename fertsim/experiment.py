"""Runs a scenario: every cohort that is of childbearing age in any of its years."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.demography.tempo import adjust_by_order
from fertsim.sampling import Sampling
from fertsim.scenario import Scenario
from fertsim.simulation.cohort import Cohort
from fertsim.simulation.generations import Generations, simulate_generations
from fertsim.simulation.inputs import Conditions
from fertsim.story import Story, tell

# A change by period reaches women who turned 15 up to 34 years earlier.
FIRST_YEAR = FIRST_AGE - END_AGE
_YEARS_TO_SETTLE = 40
# Runs end at a multiple of this, so that the axis of years seldom moves.
_ROUND_YEARS = 25


@dataclass(frozen=True)
class Experiment:
    """What a scenario led to. Years count from 0, the last before a change that starts in year 1."""

    scenario: Scenario
    generations: Generations

    @property
    def tfr(self) -> pd.DataFrame:
        """By year: period_tfr, cohort_tfr (of the women who are 15 that year) and their standard errors."""
        run = self.generations
        at_fifteen = pd.DataFrame({"cohort_tfr": run.cohort_tfr, "cohort_se": run.cohort_se})
        by_year = pd.DataFrame({"period_tfr": run.period_tfr, "period_se": run.period_se})
        return by_year.join(at_fifteen.set_axis(run.born + FIRST_AGE)).loc[0:]

    @property
    def asfr(self) -> pd.DataFrame:
        """Birth rates, year × age."""
        return self.generations.by_year().loc[0:]

    @property
    def before(self) -> Cohort:
        """The cohort that no change has touched."""
        return self.generations.cohorts[self.generations.born[0]]

    @property
    def after(self) -> Cohort:
        """The cohort that comes of age when all changes are over."""
        return self.generations.cohorts[self.generations.born[-1]]

    @cached_property
    def adjusted_tfr(self) -> pd.Series:
        """Period TFR with Bongaarts and Feeney's tempo adjustment, by birth order."""
        return adjust_by_order(self.generations.by_year_and_order()).adjusted_tfr

    @cached_property
    def story(self) -> Story:
        return tell(self.generations)


def _first_alike(scenario: Scenario) -> dict[int, int]:
    """For each cohort of a run, the earliest that the changes reach in the same way."""
    last_year = _ROUND_YEARS * math.ceil((scenario.last_change + _YEARS_TO_SETTLE) / _ROUND_YEARS)
    cohorts = range(FIRST_YEAR - END_AGE + 1, last_year - FIRST_AGE + 1)
    shares = [change.share_by_age(np.array(cohorts)[:, None]) for change in scenario.changes]
    # Most cohorts stand wholly before or after the changes, so the first of each kind speaks for the rest.
    first_with: dict[bytes, int] = {}
    return {
        born: first_with.setdefault(b"".join(share[row].tobytes() for share in shares), born)
        for row, born in enumerate(cohorts)
    }


def different_cohorts(scenario: Scenario) -> int:
    """How many cohorts a run has to simulate, at most."""
    return len(set(_first_alike(scenario).values()))


def cohorts_of(scenario: Scenario) -> dict[int, Conditions]:
    alike = _first_alike(scenario)
    conditions = {first: scenario.conditions(first) for first in set(alike.values())}
    return {born: conditions[first] for born, first in alike.items()}


def simulate(scenario: Scenario, sampling: Sampling | None = None) -> Experiment:
    """Run a scenario. A `sampling`, if given, replaces the scenario's own women and seed."""
    sampling = sampling or Sampling(women=scenario.women, seed=scenario.seed)
    return Experiment(scenario, simulate_generations(cohorts_of(scenario), sampling))
