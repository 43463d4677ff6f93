"""One trial of a country's inputs, read by year as bare arrays, since a fit makes hundreds."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from fertsim.arrays import AGES, Floats
from fertsim.populations.countries.inputs import CountryInputs, cohorts_behind, vital_record
from fertsim.simulation import outcomes
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.sampling import Sampling

_COLUMNS = ("asfr", "married", "using", "abortion_rate")


@dataclass(frozen=True, eq=False)
class Trial:
    """Year × age, as in `Cohort.by_age`, with the country's `weights`."""

    weights: Floats
    asfr: Floats
    married: Floats
    using: Floats
    abortion_rate: Floats

    @property
    def group_rates(self) -> Floats:
        return self.asfr.reshape(len(self.asfr), -1, 5).mean(axis=2)


def simulator(code: str, years: range, every: int, women: int) -> Callable[[CountryInputs, Sampling], Trial]:
    """Only `every` so many cohorts are simulated, and those between them interpolated."""
    behind = cohorts_behind(years)
    born = range(behind[-1], behind[0] - every, -every)[::-1]
    below, nearness = np.divmod(np.subtract.outer(years, AGES) - born[0], every)
    above, share, ages = np.minimum(below + 1, len(born) - 1), nearness / every, np.arange(len(AGES))
    weights = outcomes.age_weights(vital_record(code).women.loc[years].to_numpy())

    # A knot reaches only some cohorts, so the others are remembered from trial to trial.
    @lru_cache(maxsize=4 * len(born))
    def columns(conditions: Conditions, sampling: Sampling) -> Floats:
        cohort = simulate_cohorts([conditions], sampling)[0]
        return np.array([cohort.column(name) for name in _COLUMNS])

    def run(inputs: CountryInputs, sampling: Sampling) -> Trial:
        sampling = replace(sampling, women=women, cache=False)
        by_cohort = np.stack([columns(inputs.life(year), sampling) for year in born], axis=1)
        by_year = (1 - share) * by_cohort[:, below, ages] + share * by_cohort[:, above, ages]
        return Trial(weights, *by_year)

    return run
