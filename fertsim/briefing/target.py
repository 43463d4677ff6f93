"""What it would take: the value of one lever that gives a target TFR in the long run."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd

from fertsim.arrays import FIRST_AGE
from fertsim.briefing.comparison import TfrGoal
from fertsim.briefing.dated_changes import PREVALENCE, USE, moved
from fertsim.briefing.outcomes import Results
from fertsim.briefing.prevalence import PRIME_AGE
from fertsim.simulation.cohort import simulate_cohorts
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.sampling import Sampling, no_progress

_SCANNED = 17
_MOST_HALVINGS = 10
# A target is told to two decimals.
_CLOSE_ENOUGH = 0.005


@dataclass(frozen=True)
class LeverSetting:
    """`value` reaches the target, or else comes nearest to it. `curve` is cohort TFR over the lever's range."""

    target: TfrGoal
    start: float
    value: float
    reached: bool
    curve: pd.Series

    @property
    def tfr(self) -> float:
        return float(self.curve.loc[self.value])

    @property
    def start_tfr(self) -> float:
        return float(self.curve.loc[self.start])


def reach_target(results: Results, target: TfrGoal, sampling: Sampling) -> LeverSetting:
    """Scan the whole range, as a lever need not act one way, then halve the crossing nearest the present value.

    Where the lever moves during the lasting cohort's life, a value is that at 30, and the whole path moves with it.
    """
    comparison, lever = results.comparison, USE if target.lever == PREVALENCE else target.lever
    usual, quantity = comparison.baseline.conditions(comparison.lasting_cohort), QUANTITIES[lever]
    start = float(usual.path(lever)[PRIME_AGE - FIRST_AGE])
    (unchanged,) = simulate_cohorts([usual], replace(sampling, progress=no_progress))
    # About a tenth of a step of the lever's slider.
    digits = 1 - round(math.log10(quantity.step))
    misses: dict[float, float] = {}
    shown: dict[float, float] = {}

    def try_out(values: Sequence[float], part: Sampling) -> None:
        conditions = [moved(usual, {lever: value - start}) for value in values]
        for value, cohort in zip(values, simulate_cohorts(conditions, part), strict=True):
            misses[value] = results.lasting_tfr(cohort, unchanged) - target.tfr
            prevalence = round(float(np.nan_to_num(cohort.contraceptive_prevalence)), 3)
            shown[value] = prevalence if target.lever == PREVALENCE else value

    scanned = sorted({start, *np.linspace(quantity.low, quantity.high, _SCANNED).round(digits).tolist()})
    try_out(scanned, sampling.part(0, 2))
    crossings = [(low, high) for low, high in pairwise(scanned) if misses[low] * misses[high] <= 0]
    candidates = scanned
    if abs(misses[start]) < _CLOSE_ENOUGH:
        candidates = [start]
    elif crossings:
        low, high = min(crossings, key=lambda ends: min(abs(end - start) for end in ends))
        for step in range(_MOST_HALVINGS):
            middle = round((low + high) / 2, digits)
            if middle in (low, high):
                break
            try_out([middle], sampling.part(1, 2).part(step, _MOST_HALVINGS))
            low, high = (low, middle) if misses[low] * misses[middle] <= 0 else (middle, high)
        candidates = [low, high]
    value = min(candidates, key=lambda each: (abs(misses[each]), abs(each - start)))
    reached = bool(crossings) or abs(misses[value]) < _CLOSE_ENOUGH
    curve = pd.Series({shown[each]: misses[each] + target.tfr for each in (*misses, start, value)})
    return LeverSetting(target, shown[start], shown[value], reached, curve.sort_index())
