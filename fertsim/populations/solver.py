"""A calibration problem: bounded unknowns, published targets, and the least squares that joins them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares

from fertsim.arrays import Floats
from fertsim.simulation.sampling import Sampling, no_progress

Values = Mapping[str, float]

DECIMALS = 3
_MOST_STEPS = 14
# Counts are whole numbers, so a slope is taken over a step that changes many lives: this share of `prior_sd`.
_SLOPE_STEP = 0.1


@dataclass(frozen=True)
class FreeParameter:
    """A free number. Lying `prior_sd` from its `start` costs as much as missing a target by its `scale`."""

    name: str
    start: float
    prior_sd: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Target:
    """One published figure, or a series of them."""

    name: str
    source: str
    published: ArrayLike
    scale: float

    def misses(self, ours: ArrayLike) -> Floats:
        return np.ravel(np.asarray(ours, dtype=float) - np.asarray(self.published, dtype=float))


def _no_roughness(values: Values) -> Floats:
    return np.empty(0)


@dataclass(frozen=True)
class Problem:
    """`measure` gives our figure for each target, in order; `roughness` adds residuals that keep curves smooth."""

    title: str
    unknowns: Sequence[FreeParameter]
    targets: Sequence[Target]
    measure: Callable[[Values, Sampling], Sequence[ArrayLike]]
    women: int
    roughness: Callable[[Values], Floats] = _no_roughness

    def misses(self, values: Values, sampling: Sampling) -> list[Floats]:
        """Ours less published, for each target."""
        measured = self.measure(values, sampling)
        return [target.misses(ours) for target, ours in zip(self.targets, measured, strict=True)]


def solve(problem: Problem, sampling: Sampling) -> dict[str, float]:
    """The unknowns that come nearest the targets. The same women serve every trial, so the answer repeats."""
    names = [unknown.name for unknown in problem.unknowns]
    start, prior_sd, low, high = np.array([(u.start, u.prior_sd, u.low, u.high) for u in problem.unknowns]).T
    quiet = replace(sampling, progress=no_progress)
    slopes_taken = 0

    def residuals(point: Floats) -> Floats:
        values = dict(zip(names, point.tolist(), strict=True))
        misses = zip(problem.misses(values, quiet), problem.targets, strict=True)
        scaled = [miss / target.scale for miss, target in misses]
        return np.concatenate([*scaled, (point - start) / prior_sd, problem.roughness(values)])

    def slopes(point: Floats) -> Floats:
        nonlocal slopes_taken
        steps = _SLOPE_STEP * prior_sd * np.where(point > (low + high) / 2, -1, 1)
        here, columns = residuals(point), []
        for step, move in zip(steps, np.diag(steps), strict=True):
            columns.append((residuals(point + move) - here) / step)
            slopes_taken += 1
            sampling.progress(slopes_taken / (_MOST_STEPS * len(names)))
        return np.column_stack(columns)

    best = least_squares(
        residuals, start, slopes, bounds=(low, high), x_scale=prior_sd, ftol=1e-3, max_nfev=_MOST_STEPS
    )
    sampling.progress(1.0)
    return dict(zip(names, best.x.round(DECIMALS).tolist(), strict=True))
