"""A fit to rates by age as a problem for the solver, and its answer on the sliders' steps."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.optimize import lsq_linear

from fertsim.arrays import Floats
from fertsim.demography import lexis
from fertsim.populations.fitting.start import Start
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
# A country's unions, wishes and contraception rest on surveys, and give way less.
COUNTRY_PRIOR_SD = PRIOR_SD | {
    "age_at_marriage": 1.5,
    "intended_children": 0.3,
    "marriage_spread": 0.1,
    "contraceptive_use": 0.1,
    "spacing_months": 10.0,
    "stopping_gap": 0.7,
    "stopping_age_slope": 0.4,
    "first_wait": 0.6,
    "exposure_outside_unions": 0.15,
}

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
# Two settings look alike if their effects on the rates have this cosine. An effect below the least, in units of
# misfit for one prior SD, is mostly chance.
_ALIKE, _LEAST_EFFECT = 0.9, 4


class Found(NamedTuple):
    """The settings, on their sliders' steps, and the pairs of them that the rates cannot tell apart."""

    settings: dict[str, float]
    look_alikes: list[tuple[str, str]]


def between(sampling: Sampling, start: float, end: float) -> Sampling:
    """The same sampling, reporting its progress as one stretch of the whole."""
    return replace(sampling, progress=lambda share: sampling.progress(start + share * (end - start)))


def first_guess(target: TargetRates, base: Parameters) -> dict[str, float]:
    """Plausible settings for such a level and timing. They decide only what the rates leave open."""
    tfr = target.tfr
    never_married = np.interp(tfr, (0.7, 1.3, 2, 3, 6), (0.45, 0.25, 0.1, 0.05, 0.02))
    return {
        **base.values(),
        "age_at_marriage": target.mean_age - np.interp(tfr, (1, 2, 4, 7), (2.5, 4.5, 8, 11)),
        "intended_children": tfr / (1 - never_married),
        "never_married": never_married,
        "marriage_spread": 0.5,
        "contraceptive_use": base.contraceptive_use * np.interp(tfr, (2.5, 7), (1, 0.3)),
    }


def _unknowns(target: TargetRates, start: Start) -> Iterator[FreeParameter]:
    guess = start.parameters.values() if start.country else first_guess(target, start.parameters)
    for name, prior_sd in (COUNTRY_PRIOR_SD if start.country else PRIOR_SD).items():
        low, high, step = (getattr(QUANTITIES[name], end) for end in ("low", "high", "step"))
        yield FreeParameter(name, float(np.clip(guess[name], low + step, high - step)), prior_sd, low, high)


def _problem(target: TargetRates, start: Start, slack: float = 1) -> Problem:
    base = start.parameters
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

    women = max(int(_WOMEN_AND_BIRTHS_PER_TRIAL / (1 + target.tfr)), 1000)
    return Problem(
        target.label, list(_unknowns(target, start)), targets, measure, women, least_gain=_LEAST_GAIN
    )


def _onto_sliders(problem: Problem, point: Floats, misfit: Floats, slopes: Floats, reach: float) -> Floats:
    """Round one setting at a time, the weightiest first, and let the others make up for it."""
    low, high, prior_sd, step = np.array(
        [(each.low, each.high, each.prior_sd, QUANTITIES[each.name].step) for each in problem.unknowns]
    ).T
    limits = np.clip([low - point, high - point], -reach * prior_sd, reach * prior_sd)
    change = np.zeros(len(point))
    free = list(np.argsort(-np.linalg.norm(slopes, axis=0) * step))
    while free:
        change[free] = 0
        left = misfit + slopes @ change
        change[free] = lsq_linear(slopes[:, free], -left, limits[:, free], method="bvls").x
        index = free.pop(0)
        change[index] = (np.round((point + change) / step) * step - point)[index]
    return np.clip(point + change, low, high).round(6)


def _look_alikes(problem: Problem, point: Floats, sampling: Sampling) -> list[tuple[str, str]]:
    """The likest pairs first. A whole prior SD is stepped, since the solver's own slopes hold too much chance."""

    def detail(at: Floats) -> Floats:
        """Without the level and the mean age, which only repeat the rates, and without the priors."""
        return residuals(problem, at, sampling)[2 : -len(at)]

    steps = [
        each.prior_sd * (1 if value + each.prior_sd <= each.high else -1)
        for each, value in zip(problem.unknowns, point, strict=True)
    ]
    here = detail(point)
    effects = {
        each.name: effect / size
        for each, move in zip(problem.unknowns, np.diag(steps), strict=True)
        if (size := np.linalg.norm(effect := detail(point + move) - here)) > _LEAST_EFFECT
    }
    likeness = {(one, other): abs(effects[one] @ effects[other]) for one, other in combinations(effects, 2)}
    return sorted((pair for pair in likeness if likeness[pair] >= _ALIKE), key=lambda pair: -likeness[pair])


def search(target: TargetRates, start: Start, sampling: Sampling) -> Found:
    problem = _problem(target, start)
    # Trials are never asked for again, so they would only crowd the cache.
    large = replace(sampling, women=min(sampling.women, DEFAULT_WOMEN), cache=False)
    small = replace(large, women=min(large.women, problem.women))
    smallest = replace(large, women=min(large.women, problem.women // 4))
    rough = minimise(_problem(target, start, _SLACK), between(smallest, 0, 0.25))
    best = minimise(problem, between(small, 0.25, 0.85), rough.x)
    look_alikes = _look_alikes(problem, best.x, between(small, 0.85, 0.85))
    # Larger runs take the chance of the small trials out of the last step.
    misfit = residuals(problem, best.x, between(large, 0.85, 0.9))
    points = [_onto_sliders(problem, best.x, misfit, best.jac, reach) for reach in _REACHES]
    last = between(large, 0.9, 1)
    misfits = [residuals(problem, point, last.part(index, len(points))) for index, point in enumerate(points)]
    nearest = points[np.linalg.norm(misfits, axis=1).argmin()].tolist()
    return Found(dict(zip((each.name for each in problem.unknowns), nearest, strict=True)), look_alikes)
