"""Least squares over the simulation. The same women live every trial, so small steps give clean slopes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.optimize import lsq_linear

from fertsim.arrays import Floats
from fertsim.demography import lexis
from fertsim.populations.fitting.target import Target
from fertsim.simulation.cohort import Cohort, simulate_cohorts
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.parameters import QUANTITIES, Parameters
from fertsim.simulation.sampling import DEFAULT_WOMEN, Sampling

# What is fitted, each with the distance from its first guess that costs one unit of misfit.
PRIOR_SD = {
    "age_at_marriage": 5.0,
    "intended_children": 1.0,
    "contraceptive_efficacy": 0.02,
    "never_married": 0.03,
    "marriage_spread": 0.25,
    "contraceptive_use": 0.2,
    "spacing_months": 18.0,
    "coital_frequency": 1.5,
    "stopping_gap": 1.5,
    "stopping_age_slope": 0.6,
}
_PRIOR_SD = np.array(list(PRIOR_SD.values()))
_LOW, _HIGH, _STEP = (
    np.array([getattr(QUANTITIES[name], end) for name in PRIOR_SD]) for end in ("low", "high", "step")
)

# One unit of misfit each: a share of the TFR, years of mean age, first births per woman, and one age's
# rate as a share of the TFR.
_TFR_UNIT, _MEAN_AGE_UNIT, _FIRST_BIRTHS_UNIT, _RATE_UNIT = 0.002, 0.04, 0.01, 0.003

# A life costs time in step with its births, and few births need more women to be as steady.
_WOMEN_AND_BIRTHS_PER_TRIAL = 100_000
_MOST_ROUNDS = 12
_LEAST_GAIN = 0.02
_SLOPE_STEP = 0.1
# How far, in prior SDs, the slopes are trusted: in each round, and in rounding to the sliders' steps.
_REACHES = (1.5, 0.6, 0.2)
_LAST_REACHES = (0.3, 0.1, 0.03)


def between(sampling: Sampling, start: float, end: float) -> Sampling:
    """The same sampling, reporting its progress as one stretch of the whole."""
    return replace(sampling, progress=lambda share: sampling.progress(start + share * (end - start)))


def first_guess(target: Target, base: Parameters) -> Floats:
    """Plausible settings for such a level and timing. They decide only what the rates leave open."""
    tfr = target.tfr
    never_married = np.interp(tfr, (0.7, 1.3, 2, 3, 6), (0.45, 0.25, 0.1, 0.05, 0.02))
    guess = {
        **base.values(),
        "age_at_marriage": target.mean_age - np.interp(tfr, (1, 2, 4, 7), (2.5, 4.5, 8, 11)),
        "intended_children": tfr / (1 - never_married),
        "never_married": never_married,
        "marriage_spread": 0.5,
        "contraceptive_use": base.contraceptive_use * np.interp(tfr, (2.5, 7), (1, 0.3)),
    }
    return np.clip([guess[name] for name in PRIOR_SD], _LOW + _STEP, _HIGH - _STEP)


class _Problem:
    """Misfit as a function of `moves`: distances from the first guess, in prior SDs."""

    def __init__(self, target: Target, base: Parameters) -> None:
        self.target, self.base = target, base
        self.guess = first_guess(target, base)
        self.low, self.high = (_LOW - self.guess) / _PRIOR_SD, (_HIGH - self.guess) / _PRIOR_SD

    def values(self, moves: Floats) -> Floats:
        return np.clip(self.guess + moves * _PRIOR_SD, _LOW, _HIGH)

    def _misfit(self, cohort: Cohort, moves: Floats) -> Floats:
        target = self.target
        rates = target.at_known_ages(cohort.by_age["asfr"])
        gaps = [
            (rates.sum() / target.tfr - 1) / _TFR_UNIT,
            np.nan_to_num(lexis.mean_age(rates) - target.mean_age) / _MEAN_AGE_UNIT,
        ]
        if target.first_births is not None:
            first = target.at_known_ages(cohort.by_order[1]).sum()
            gaps.append((first - target.first_births) / _FIRST_BIRTHS_UNIT)
        return np.r_[gaps, (rates - target.rates) / target.tfr / _RATE_UNIT, moves]

    def misfits(self, points: Sequence[Floats], sampling: Sampling) -> Floats:
        settings = [dict(zip(PRIOR_SD, self.values(moves).tolist(), strict=True)) for moves in points]
        cohorts = simulate_cohorts([Conditions(self.base.with_values(each)) for each in settings], sampling)
        return np.array([self._misfit(*pair) for pair in zip(cohorts, points, strict=True)])

    def best_of(self, points: Sequence[Floats], sampling: Sampling) -> tuple[Floats, Floats]:
        """The point with the least misfit, and that misfit."""
        misfits = self.misfits(points, sampling)
        best = int((misfits**2).sum(axis=1).argmin())
        return points[best], misfits[best]

    def slopes(self, moves: Floats, sampling: Sampling) -> Floats:
        steps = _SLOPE_STEP * np.eye(len(moves))
        above, below = np.minimum(moves + steps, self.high), np.maximum(moves - steps, self.low)
        misfits = self.misfits([*above, *below], sampling)
        return (misfits[: len(moves)] - misfits[len(moves) :]).T / np.diag(above - below)

    def within(self, moves: Floats, reach: float) -> Floats:
        """The least and the greatest change that is allowed."""
        return np.array([np.maximum(self.low - moves, -reach), np.minimum(self.high - moves, reach)])

    def step(self, moves: Floats, misfit: Floats, slopes: Floats, reach: float) -> Floats:
        """A Gauss–Newton step."""
        return moves + lsq_linear(slopes, -misfit, self.within(moves, reach), method="bvls").x

    def step_onto_sliders(self, moves: Floats, misfit: Floats, slopes: Floats, reach: float) -> Floats:
        """Round one setting at a time, the weightiest first, and let the others make up for it."""
        change, limits = np.zeros(len(moves)), self.within(moves, reach)
        free = list(np.argsort(-np.linalg.norm(slopes, axis=0) * _STEP / _PRIOR_SD))
        while free:
            change[free] = 0
            left = misfit + slopes @ change
            change[free] = lsq_linear(slopes[:, free], -left, limits[:, free], method="bvls").x
            rounded = np.round(self.values(moves + change) / _STEP) * _STEP
            index = free.pop(0)
            change[index] = ((rounded - self.guess) / _PRIOR_SD - moves)[index]
        return moves + change


def search(target: Target, base: Parameters, sampling: Sampling) -> dict[str, float]:
    """The fitted settings, on the steps of their sliders."""
    problem = _Problem(target, base)
    # Trials are never asked for again, so they would only crowd the cache.
    large = replace(sampling, women=min(sampling.women, DEFAULT_WOMEN), cache=False)
    small = replace(
        large, women=min(large.women, max(int(_WOMEN_AND_BIRTHS_PER_TRIAL / (1 + target.tfr)), 1000))
    )

    # Most searches end well before the limit, so the early rounds count for more of the progress.
    marks = 0.85 * (1 - np.linspace(1, 0, _MOST_ROUNDS + 1) ** 2)
    moves, misfit = problem.best_of([np.zeros(len(PRIOR_SD))], between(small, 0, 0))
    for start, end in pairwise(marks.tolist()):
        slopes = problem.slopes(moves, between(small, start, end))
        steps = [problem.step(moves, misfit, slopes, reach) for reach in _REACHES]
        before = misfit @ misfit
        moves, misfit = problem.best_of([moves, *steps], between(small, end, end))
        if misfit @ misfit > (1 - _LEAST_GAIN) * before:
            break
    # Larger runs take the chance of the small trials out of the last step.
    moves, misfit = problem.best_of([moves], between(large, end, 0.9))
    steps = [problem.step_onto_sliders(moves, misfit, slopes, reach) for reach in _LAST_REACHES]
    moves, _ = problem.best_of(steps, between(large, 0.9, 1))
    return dict(zip(PRIOR_SD, problem.values(moves).round(6).tolist(), strict=True))
