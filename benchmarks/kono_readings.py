"""Other readings of Kono et al. (1984), one at a time: `python -m benchmarks.kono_readings [NAME…]`.

Under each, the unprinted inputs are fitted anew to the same targets. docs/japan.md has the table.
"""

import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import product
from unittest.mock import patch

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.special import expit, logit

from fertsim.arrays import AGES
from fertsim.demography import lexis
from fertsim.populations.japan import inputs, record
from fertsim.populations.japan.calibration import cohort_1950, history
from fertsim.populations.japan.runs import table_of
from fertsim.populations.japan.standard import calibrated, japan_1950
from fertsim.populations.solver import Values, solve
from fertsim.simulation import schedules
from fertsim.simulation.cohort import Cohort, simulate_cohort, simulate_cohorts
from fertsim.simulation.inputs import Conditions, EventProbabilities, event_probabilities
from fertsim.simulation.parameters import Parameters
from fertsim.simulation.sampling import Sampling

Tables = EventProbabilities
Reading = Callable[[Tables], Tables]
_SURVEYED_LEVEL, _STANDARD_AGE = 0.68, 24.6
_FITTING, _JUDGING = Sampling(30_000, cache=False, threads=1), Sampling(100_000, cache=False, threads=1)
_REPEATS = 400


def _surveyed_cells(p: Tables) -> tuple[np.ndarray, np.ndarray]:
    """The four cells of the 1981 survey, and the level in force, in the shape of `p.abortion`."""
    return _SURVEYED_LEVEL * schedules.abortion_pattern(0.0), p.in_force["abortion_level"][:, None, None]


def _cells_by_odds(p: Tables) -> Tables:
    cells, level = _surveyed_cells(p)
    return p._replace(abortion=expit(logit(cells) + logit(level) - logit(_SURVEYED_LEVEL)))


def _cells_by_sum(p: Tables) -> Tables:
    cells, level = _surveyed_cells(p)
    return p._replace(abortion=(cells + level - _SURVEYED_LEVEL).clip(0, 1))


def _of_all_conceptions(p: Tables) -> Tables:
    return p._replace(abortion=(p.abortion / (1 - p.miscarriage[:, None, None])).clip(0, 1))


def _monthly_efficacy(p: Tables) -> Tables:
    left = np.repeat(1 - p.in_force["contraceptive_efficacy"], 12)
    return p._replace(conception=np.array([p.conception[0], left * p.conception[0]]))


def _level_fecundability(p: Tables) -> Tables:
    natural = p.conception[0].copy()
    natural[12 * (35 - AGES[0]) :] = natural[12 * (35 - AGES[0])]
    efficacy = np.repeat(p.in_force["contraceptive_efficacy"], 12)
    return p._replace(conception=np.array([natural, schedules.residual_fecundability(natural, efficacy)]))


def _use_at_all_ages(p: Tables) -> Tables:
    return p._replace(use=np.repeat(p.use.mean(axis=2, keepdims=True), p.use.shape[2], axis=2))


def _alike_in_intentions(p: Tables) -> Tables:
    sizes = np.arange(p.intends_at_most.shape[1])
    return p._replace(intends_at_most=(sizes + 1 - p.in_force["intended_children"][:, None]).clip(0, 1))


def _marriage_slides(p: Tables) -> Tables:
    now = p.in_force[0]
    spread = now["marriage_spread"] * (_STANDARD_AGE - AGES[0]) / (now["age_at_marriage"] - AGES[0])
    hazards = schedules.marriage_hazards(now["age_at_marriage"], spread, now["never_married"], None)
    return p._replace(marriage=hazards)


READINGS: Mapping[str, Reading] = {
    "ours": lambda p: p,
    "cells-by-odds": _cells_by_odds,
    "cells-by-sum": _cells_by_sum,
    "of-all-conceptions": _of_all_conceptions,
    "monthly-efficacy": _monthly_efficacy,
    "level-fecundability": _level_fecundability,
    "use-at-all-ages": _use_at_all_ages,
    "alike-in-intentions": _alike_in_intentions,
    "marriage-slides": _marriage_slides,
}


def _period_tfr(run: str, base: Parameters, use: Values, sampling: Sampling) -> pd.Series:
    born = range(inputs.FIRST_COHORT, 1970)
    lives = [inputs.table_conditions(year, table_of(run), base, use) for year in born]
    rates = [cohort.column("asfr") for cohort in simulate_cohorts(lives, sampling)]
    return lexis.cohorts_to_years(pd.DataFrame(rates, born, AGES)).sum(axis=1).loc[1950:1984]


def _figures() -> dict[str, float]:
    estimates = solve(cohort_1950.problem(), _FITTING)
    base = japan_1950(estimates).parameters
    changes: tuple[Values, ...] = (
        {},
        {"age_at_marriage": 22.6},
        {"abortion_level": 0.8},
        {"intended_children": 2.0},
    )
    cohort, early, high, fewer = (simulate_cohort(base.with_values(each), _JUDGING) for each in changes)
    # As the paper did it: the two schedules are blended over ten cohorts.
    moved = (np.subtract.outer(np.arange(45), AGES - AGES[0]) / 10).clip(0, 1)
    porpoise = ((1 - moved) * early.column("asfr") + moved * cohort.column("asfr")).sum(axis=1)
    problem = replace(history.paper_problem(base), least_gain=0.02, slope_step=0.3)
    use = solve(problem, replace(_FITTING, women=2_000))
    sm1, sm2 = (_period_tfr(run, base, use, replace(_JUDGING, women=10_000)) for run in ("sm1", "sm2"))
    misses = (sm1 - record.tfr())[record.compared_years(record.LAST_YEAR_OF_THE_PAPER)]
    return {
        "TFR": cohort.tfr,
        "abortions": cohort.per_woman["abortions"],
        "at level 0.8": high.per_woman["abortions"],
        "fall at 2.0 intended": cohort.tfr - fewer.tfr,
        "porpoise's fall": early.tfr - porpoise.min(),
        "porpoise's low": porpoise.min(),
        "SM1's RMS": np.sqrt((misses**2).mean()),
        "SM1's low": sm1.min(),
        "SM2's gap": (sm2 - sm1).max(),
    }


def under(reading: Reading) -> dict[str, float]:
    @lru_cache(maxsize=512)
    def tables(conditions: Conditions) -> Tables:
        return reading(event_probabilities(conditions))

    with patch("fertsim.simulation.runner.event_probabilities", tables):
        return _figures()


def abortions_whatever_the_unprinted() -> dict[str, float]:
    """Over a grid of the inputs that the paper did not print, with the level of use set to give its TFR."""

    def at_the_papers_tfr(frequency: float, gap: float, slope: float) -> float:
        unprinted = {"coital_frequency": frequency, "stopping_gap": gap, "stopping_age_slope": slope}

        def cohort(use: float) -> Cohort:
            parameters = japan_1950().parameters.with_values({**unprinted, "contraceptive_use": use})
            return simulate_cohort(parameters, _FITTING)

        use = brentq(lambda use: cohort(use).tfr - 1.983, 0.01, 0.99, xtol=0.003)
        return float(cohort(use).per_woman["abortions"])

    found = [at_the_papers_tfr(*each) for each in product((1.5, 3, 6, 12), (0, 2, 4), (0, 1))]
    return {"fewest": min(found), "most": max(found)}


def sm2_as_the_paper_ran_it() -> dict[str, float]:
    """The largest gap in each of many repeats: 1,000 new women for each row of each run, copied for five years."""
    base, use, gaps = japan_1950().parameters, calibrated()["sm1"], []
    # Earlier rows are the same in both runs, and are taken to have had the same women.
    rows = range(1935, 1970, 5)
    seeds = iter(range(2 * _REPEATS * len(rows)))
    lives = {
        run: [inputs.table_conditions(row + 2, table_of(run), base, use) for row in rows]
        for run in ("sm1", "sm2")
    }

    def rates(life: Conditions) -> np.ndarray:
        few = Sampling(1_000, seed=next(seeds), stratified=False, cache=False, threads=1)
        return simulate_cohorts([life], few)[0].column("asfr")

    for _ in range(_REPEATS):
        by_row = [rates(two) - rates(one) for one, two in zip(*lives.values(), strict=True)]
        by_cohort = pd.DataFrame(np.repeat(by_row, 5, axis=0), range(1935, 1970), AGES)
        gaps.append(lexis.cohorts_to_years(by_cohort).sum(axis=1).loc[:1984].max())
    shares = {f"{share:.1%}": float(np.quantile(gaps, share)) for share in (0.025, 0.5, 0.975)}
    return shares | {"0.25 or more": float(np.mean(np.round(gaps, 2) >= 0.25))}


if __name__ == "__main__":
    others = {"unprinted": abortions_whatever_the_unprinted, "chance": sm2_as_the_paper_ran_it}
    for name in sys.argv[1:] or [*READINGS, *others]:
        figures = others[name]() if name in others else under(READINGS[name])
        print(name, ", ".join(f"{key} {value:.3f}" for key, value in figures.items()), sep=": ", flush=True)
