"""An estimation problem: bounded unknowns, published targets, and the least squares that joins them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult, least_squares

from fertsim.arrays import Floats
from fertsim.simulation.sampling import Sampling, no_progress

Values = Mapping[str, float]

DECIMALS = 3
_MOST_STEPS = 14
# In prior SDs, as a root mean square over the unknowns.
_FAR = 0.25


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
    scale: float | Floats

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
    # The search ends with a step that lowers the sum of squares by less than this share.
    least_gain: float = 1e-3
    # Counts are whole numbers, so a slope is taken over a step that changes many lives: this share of `prior_sd`.
    slope_step: float = 0.1
    # A cheaper `measure` that is good enough for slopes. They then serve again until the point has moved far.
    rough_measure: Callable[[Values, Sampling], Sequence[ArrayLike]] | None = None

    def misses(self, values: Values, sampling: Sampling) -> list[Floats]:
        """Ours less published, for each target."""
        measured = self.measure(values, sampling)
        return [target.misses(ours) for target, ours in zip(self.targets, measured, strict=True)]


def residuals(problem: Problem, point: Floats, sampling: Sampling) -> Floats:
    """What is squared and summed, at these values of the unknowns: misses, priors and roughness."""
    values = dict(zip((unknown.name for unknown in problem.unknowns), point.tolist(), strict=True))
    misses = zip(problem.misses(values, sampling), problem.targets, strict=True)
    scaled = [miss / target.scale for miss, target in misses]
    priors = [(values[unknown.name] - unknown.start) / unknown.prior_sd for unknown in problem.unknowns]
    return np.concatenate([*scaled, priors, problem.roughness(values)])


def minimise(problem: Problem, sampling: Sampling, begin: Floats | None = None) -> OptimizeResult:
    """The best point `x`, and the slopes `jac` there, searching from `begin` or else the unknowns' starts.

    The same women serve every trial, so the answer repeats.
    """
    start, prior_sd, low, high = np.array([(u.start, u.prior_sd, u.low, u.high) for u in problem.unknowns]).T
    start = start if begin is None else begin
    quiet = replace(sampling, progress=no_progress)
    rough = replace(problem, measure=problem.rough_measure) if problem.rough_measure else None
    taken: list[tuple[Floats, Floats]] = []

    # Slopes are asked for at the point just tried.
    @lru_cache(maxsize=1)
    def trial(*point: float) -> Floats:
        return residuals(problem, np.array(point), quiet)

    def for_slopes(point: Floats) -> Floats:
        return residuals(rough, point, quiet) if rough else trial(*point)

    def slopes(point: Floats) -> Floats:
        if rough and taken and np.mean(((point - taken[-1][0]) / prior_sd) ** 2) < _FAR**2:
            return taken[-1][1].copy()
        steps = problem.slope_step * prior_sd * np.where(point > (low + high) / 2, -1, 1)
        here, columns = for_slopes(point), []
        for step, move in zip(steps, np.diag(steps), strict=True):
            columns.append((for_slopes(point + move) - here) / step)
            sampling.progress((len(taken) + len(columns) / len(start)) / _MOST_STEPS)
        taken.append((point.copy(), np.column_stack(columns)))
        return taken[-1][1].copy()

    limits = {"bounds": (low, high), "ftol": problem.least_gain, "max_nfev": _MOST_STEPS}
    best = least_squares(lambda point: trial(*point), start, slopes, x_scale=prior_sd, **limits)
    sampling.progress(1.0)
    return best


def solve(problem: Problem, sampling: Sampling) -> dict[str, float]:
    """The unknowns that come nearest the targets, by name."""
    best = minimise(problem, sampling).x.round(DECIMALS).tolist()
    return dict(zip((unknown.name for unknown in problem.unknowns), best, strict=True))
