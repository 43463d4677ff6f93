"""Which cohorts a change has reached, and what each kind adds to a year's birth rate."""

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, Floats
from fertsim.demography import lexis
from fertsim.experiments.experiment import Experiment

OLD, MIDWAY, NEW = STAGES = ("old", "midway", "new")


def _shares(result: Experiment) -> Floats:
    """Cohort × age: how far the changes have gone, from 0 to 1."""
    born = result.generations.born
    shares = [[change.share_by_age(each) for each in born] for change in result.scenario.changes if change.to]
    return np.mean(shares, axis=0) if shares else np.zeros((len(born), len(AGES)))


def stage_of_cohorts(result: Experiment) -> pd.Series:
    """By year of birth: old if it lives wholly by the old values, new if wholly by the new, and else midway."""
    shares = _shares(result)
    stages = np.select([(shares == 0).all(axis=1), (shares == 1).all(axis=1)], [OLD, NEW], MIDWAY)
    return pd.Series(stages, result.generations.born)


def most_changed_cohort(result: Experiment) -> int:
    """The year of birth of the women whose childbearing years the change covers best.

    These are the last cohort, unless the change is undone.
    """
    # The small constant keeps ages without births in the count, and populations without any.
    covered = (_shares(result) * (result.before.by_age["asfr"].to_numpy() + 1e-6)).sum(axis=1)
    return int(result.generations.born[covered == covered.max()][-1])


def rates_by_stage(result: Experiment) -> dict[str, pd.DataFrame]:
    """The year × age birth rates, split by the stage of the cohort in each cell. Others' cells are NaN."""
    run, stages = result.generations, stage_of_cohorts(result)
    rates = run.by_cohort()
    return {
        stage: lexis.cohorts_to_years(rates[stages == stage].reindex(run.born)).loc[run.years]
        for stage in STAGES
    }
