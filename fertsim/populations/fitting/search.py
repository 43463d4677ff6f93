"""A fit to rates by age as a problem for the solver, and its answer on the sliders' steps."""

from dataclasses import replace

import numpy as np
from scipy.optimize import lsq_linear

from fertsim.arrays import Floats
from fertsim.demography import lexis
from fertsim.populations.fitting.target import TargetRates
from fertsim.populations.solver import FreeParameter, Problem, Target, Values, minimise, residuals
from fertsim.simulation.cohort import simulate_cohort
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
_LEAST_GAIN = 0.02
# Held tightly from the start, level and mean age keep the search from the best shape. A first pass gives them slack.
_SLACK = 10
# How far, in prior SDs, the slopes are trusted in rounding to the sliders' steps. The best is kept.
_REACHES = (0.3, 0.1, 0.03)


def between(sampling: Sampling, start: float, end: float) -> Sampling:
    """The same sampling, reporting its progress as one stretch of the whole."""
    return replace(sampling, progress=lambda share: sampling.progress(start + share * (end - start)))


def first_guess(target: TargetRates, base: Parameters) -> Floats:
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


def _problem(target: TargetRates, base: Parameters, slack: float = 1) -> Problem:
    targets = [
        Target("TFR", target.label, target.tfr, slack * _TFR_UNIT * target.tfr),
        Target("Mean age", target.label, target.mean_age, slack * _MEAN_AGE_UNIT),
        Target("Rates by age", target.label, target.rates, _RATE_UNIT * target.tfr),
    ]
    if target.first_births is not None:
        targets.append(Target("First births", target.label, target.first_births, _FIRST_BIRTHS_UNIT))

    def measure(values: Values, sampling: Sampling) -> list:
        cohort = simulate_cohort(base.with_values(values), sampling)
        rates = target.at_known_ages(cohort.by_age["asfr"])
        figures = [rates.sum(), np.nan_to_num(lexis.mean_age(rates), nan=target.mean_age), rates]
        if target.first_births is not None:
            figures.append(target.at_known_ages(cohort.by_order[1]).sum())
        return figures

    unknowns = list(map(FreeParameter, PRIOR_SD, first_guess(target, base), _PRIOR_SD, _LOW, _HIGH))
    women = max(int(_WOMEN_AND_BIRTHS_PER_TRIAL / (1 + target.tfr)), 1000)
    return Problem(target.label, unknowns, targets, measure, women, least_gain=_LEAST_GAIN)


def _onto_sliders(point: Floats, misfit: Floats, slopes: Floats, reach: float) -> Floats:
    """Round one setting at a time, the weightiest first, and let the others make up for it."""
    limits = np.clip([_LOW - point, _HIGH - point], -reach * _PRIOR_SD, reach * _PRIOR_SD)
    change = np.zeros(len(point))
    free = list(np.argsort(-np.linalg.norm(slopes, axis=0) * _STEP))
    while free:
        change[free] = 0
        left = misfit + slopes @ change
        change[free] = lsq_linear(slopes[:, free], -left, limits[:, free], method="bvls").x
        index = free.pop(0)
        change[index] = (np.round((point + change) / _STEP) * _STEP - point)[index]
    return np.clip(point + change, _LOW, _HIGH).round(6)


def search(target: TargetRates, base: Parameters, sampling: Sampling) -> dict[str, float]:
    """The fitted settings, on the steps of their sliders."""
    problem = _problem(target, base)
    # Trials are never asked for again, so they would only crowd the cache.
    large = replace(sampling, women=min(sampling.women, DEFAULT_WOMEN), cache=False)
    small = replace(large, women=min(large.women, problem.women))
    smallest = replace(large, women=min(large.women, problem.women // 4))
    rough = minimise(_problem(target, base, _SLACK), between(smallest, 0, 0.25))
    best = minimise(problem, between(small, 0.25, 0.85), rough.x)
    # Larger runs take the chance of the small trials out of the last step.
    misfit = residuals(problem, best.x, between(large, 0.85, 0.9))
    points = [_onto_sliders(best.x, misfit, best.jac, reach) for reach in _REACHES]
    last = between(large, 0.9, 1)
    misfits = [residuals(problem, point, last.part(index, len(points))) for index, point in enumerate(points)]
    return dict(zip(PRIOR_SD, points[np.linalg.norm(misfits, axis=1).argmin()].tolist(), strict=True))
