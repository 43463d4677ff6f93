"""Runs a scenario: every cohort that is of childbearing age in any of its years."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts.chart import Chart
from fertsim.charts.display import Displayed
from fertsim.demography.tempo import adjust_by_order
from fertsim.errors import InputError, checked
from fertsim.experiments.changes import Change
from fertsim.experiments.charts import tfr_chart
from fertsim.experiments.scenario import Scenario, as_scenario
from fertsim.experiments.story import Story, tell
from fertsim.simulation.cohort import Cohort, simulate_cohorts
from fertsim.simulation.generations import Generations, simulate_generations
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling, as_sampling

# A change by period reaches women who turned 15 up to 34 years earlier.
FIRST_YEAR = FIRST_AGE - END_AGE
_YEARS_SHOWN_BEFORE = 5
_YEARS_TO_SETTLE = 40
# Runs end at a multiple of this, so that the axis of years seldom moves.
_ROUND_YEARS = 25


@dataclass(frozen=True, repr=False)
class Experiment(Displayed):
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

    @property
    def first_year_shown(self) -> int:
        return first_year_shown(self.scenario)

    def chart(self, at_mean_age: bool = False, tempo_adjusted: bool = False) -> Chart:
        first = self.first_year_shown
        adjusted = self.adjusted_tfr.loc[first:] if tempo_adjusted else None
        return tfr_chart(
            self.generations, self.story, first, self.after.replacement_tfr, at_mean_age, adjusted
        )

    def _table(self) -> pd.DataFrame:
        return self.tfr


def first_year_shown(scenario: Scenario) -> int:
    by_period = any(change.by == "period" for change in scenario.changes)
    return FIRST_YEAR if by_period else -_YEARS_SHOWN_BEFORE


def birth_years(scenario: Scenario) -> range:
    last_year = _ROUND_YEARS * math.ceil((scenario.last_change + _YEARS_TO_SETTLE) / _ROUND_YEARS)
    return range(FIRST_YEAR - END_AGE + 1, last_year - FIRST_AGE + 1)


def cohorts_of(scenario: Scenario) -> dict[int, Conditions]:
    born_in = birth_years(scenario)
    shares = [change.share_by_age(np.array(born_in)[:, None]) for change in scenario.changes]
    # Most cohorts stand wholly before or after the changes, and are worked out once.
    by_shares: dict[bytes, Conditions] = {}
    cohorts = {}
    for row, born in enumerate(born_in):
        kind = b"".join(share[row].tobytes() for share in shares)
        if kind not in by_shares:
            by_shares[kind] = scenario.conditions(born)
        cohorts[born] = by_shares[kind]
    return cohorts


@checked
def simulate(
    scenario: Scenario | Parameters | Change | str, sampling: Sampling | int | None = None
) -> Experiment:
    """Run a scenario: every cohort that is of childbearing age in any of its years.

    Args:
        scenario: A Scenario, such as Scenario(preset(), [Change(...)]), or either part alone, or a preset's name.
        sampling: A Sampling, or a number of women per cohort; by default the scenario's own.

    >>> fertsim.simulate(fertsim.Scenario("japan-1950", fertsim.Change({"age_at_marriage": 28})), 1000)
    <Experiment: The yearly birth rate dips to 1...>
    """
    scenario = as_scenario(scenario)
    sampling = as_sampling(sampling, scenario.women, scenario.seed)
    return Experiment(scenario, simulate_generations(cohorts_of(scenario), sampling))


@checked
def simulate_cohort(
    parameters: Parameters | Scenario | str, sampling: Sampling | int | None = None
) -> Cohort:
    """Live out one cohort of women, from 15 to 50.

    Args:
        parameters: The Parameters to live by, such as preset().with_values({...}), or a preset's name.
        sampling: A Sampling, or a number of women per cohort; by default 100,000.

    >>> round(fertsim.simulate_cohort("hutterite", 1000).tfr)
    9
    """
    scenario = as_scenario(parameters)
    if scenario.changes:
        raise InputError(
            "A scenario with changes has many cohorts: write simulate(scenario), or give scenario.parameters."
        )
    return simulate_cohorts(
        [Conditions(scenario.parameters)], as_sampling(sampling, scenario.women, scenario.seed)
    )[0]
