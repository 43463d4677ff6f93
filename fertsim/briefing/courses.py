"""The birth rates of one run: as simulated, or the official ones times what a scenario changes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, Floats
from fertsim.briefing.dated_changes import DatedChange
from fertsim.briefing.official import HELD, OfficialBaseline
from fertsim.data.countries import GROUP_EDGES, LAST_PROJECTED_YEAR
from fertsim.demography import lexis
from fertsim.demography.smoothing import graduate
from fertsim.demography.ungroup import ungroup_rates
from fertsim.populations.countries.inputs import vital_record
from fertsim.simulation import outcomes
from fertsim.simulation.cohort import Cohort
from fertsim.simulation.generations import Generations

_ALL_AGES = np.arange(GROUP_EDGES[0], GROUP_EDGES[-1])
# The simulated group that stands for each age. The few births before 15 and from 50 move with the nearest.
_GROUP_OF_AGE = (_ALL_AGES.clip(AGES[0], AGES[-1]) - AGES[0]) // 5
# Added to both sides of a ratio, which a handful of simulated births would otherwise decide.
_FEW_BIRTHS = 0.0005
# Smoothing reaches over this share of the years since a change's last corner, up to so many years.
_SMOOTHING_GROWTH, _MOST_SMOOTHING = 0.25, 5


@dataclass(frozen=True, eq=False)
class Course:
    """`rates` is year × age. The errors have a row for each year or cohort, and a column for each batch of women."""

    rates: pd.DataFrame
    cohort_tfr: pd.Series
    period_errors: Floats
    cohort_errors: Floats
    prevalence: pd.Series

    @cached_property
    def period_tfr(self) -> pd.Series:
        return lexis.total_fertility(self.rates)


def _prevalence(run: Generations, women: Sequence[float] | Floats | None) -> pd.Series:
    using, married = (run.by_year(column).to_numpy() for column in ("using", "married"))
    return pd.Series(outcomes.weighted_share(using, married, outcomes.age_weights(women)), run.years)


def as_simulated(run: Generations, women: Sequence[float] | None) -> Course:
    return Course(
        run.by_year(), run.cohort_tfr, run.period_errors, run.cohort_errors, _prevalence(run, women)
    )


def _ratios(scenario: Floats, baseline: Floats) -> Floats:
    """By age group, from rates by single age along the last axis."""
    above, below = (
        each.reshape(*each.shape[:-1], -1, 5).mean(axis=-1) + _FEW_BIRTHS for each in (scenario, baseline)
    )
    return above / below


def _smoothed(ratios: Floats, years: Floats, corners: Sequence[int]) -> Floats:
    """Chance is evened out, the more so the longer ago the last corner. Up to the first, the ratio is exactly 1."""
    since = np.array([min((year - each for each in corners if each <= year), default=0) for year in years])
    reach = np.minimum(_SMOOTHING_GROWTH * since, _MOST_SMOOTHING)
    return np.where(years[:, None] > min(corners), np.maximum(1 + graduate(ratios - 1, reach), 0), 1.0)


def _corners(changes: Sequence[DatedChange]) -> list[int]:
    """The years in which the changes themselves turn. A lag rounds off the end of a ramp."""
    sudden = [year for each in changes for year in (each.start, each.last_step * bool(each.lasting)) if year]
    ramp_ends = [each.start + each.over - 1 for each in changes if not each.lag and each.over > 1]
    return [*sudden, *(year - 1 for year in sudden), *ramp_ends]


def _times(rates: pd.DataFrame, ratios: Floats, years: pd.Index) -> pd.DataFrame:
    by_age = pd.DataFrame(ratios[:, _GROUP_OF_AGE], years, rates.columns)
    return rates * by_age.reindex(rates.index).ffill().fillna(1.0)


def official_rates(baseline: OfficialBaseline, unchanged: Generations) -> pd.DataFrame:
    """Year × single age. Years after 2100 are as 2100."""
    years = pd.RangeIndex(
        baseline.given_rates.index[0], max(unchanged.years[-1], LAST_PROJECTED_YEAR) + 1, name="year"
    )
    last = baseline.last_given_year
    groups = baseline.given_rates.loc[: last if baseline.path == HELD else None].reindex(years).ffill()
    rates = pd.DataFrame(ungroup_rates(groups.to_numpy(), GROUP_EDGES), years, _ALL_AGES)
    simulated = unchanged.by_year().loc[last:]
    if baseline.path != HELD or len(simulated) < 3:
        return rates
    # All ages of one year come from different cohorts, so even the starting year is best read from a smooth curve.
    smooth = np.maximum(graduate(simulated.to_numpy(), np.full(len(simulated), _MOST_SMOOTHING / 2)), 0)
    return _times(rates, _ratios(smooth, smooth[0]), simulated.index)


def anchored(
    official: pd.DataFrame,
    run: Generations,
    unchanged: Generations,
    changes: Sequence[DatedChange],
    country: str,
) -> Course:
    """The official rates × the simulated scenario ÷ the simulated baseline, by year and age group."""
    ratios = _ratios(run.by_year().to_numpy(), unchanged.by_year().to_numpy())
    if changes:
        ratios = _smoothed(ratios, run.years.to_numpy(), _corners(changes))
    rates = _times(official, ratios, run.years)

    def by_cohort(rates: pd.DataFrame) -> pd.Series:
        # Those who were 15 in the first year lack only the few births before that age.
        known = lexis.years_to_cohorts(rates).loc[rates.index[0] - AGES[0] : run.years[-1] - _ALL_AGES[-1]]
        return known.sum(axis=1)

    def scaled(errors: Floats, simulated: pd.Series, level: pd.Series) -> Floats:
        scale = (level / simulated.where(simulated > 0)).reindex(simulated.index)
        return (
            pd.DataFrame(errors, simulated.index)
            .mul(scale, axis=0)
            .reindex(level.index)
            .fillna(0.0)
            .to_numpy()
        )

    return Course(
        rates,
        by_cohort(rates),
        scaled(run.period_errors, unchanged.period_tfr, lexis.total_fertility(official)),
        scaled(run.cohort_errors, unchanged.cohort_tfr, by_cohort(official)),
        _prevalence(run, vital_record(country).women.reindex(run.years, method="nearest").to_numpy()),
    )


def anchored_tfr(official: pd.DataFrame, born: int, scenario: Cohort, unchanged: Cohort) -> float:
    """As `anchored`, for the children of one cohort, where only that one is simulated."""
    own = official.to_numpy()[born + _ALL_AGES - official.index[0], np.arange(len(_ALL_AGES))]
    return float(own @ _ratios(scenario.column("asfr"), unchanged.column("asfr"))[_GROUP_OF_AGE])
