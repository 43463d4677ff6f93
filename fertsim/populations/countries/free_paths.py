"""Parameters' paths as free numbers for the solver: one for each knot, on a scale that keeps it in range."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from fertsim.arrays import Floats
from fertsim.populations.countries.inputs import Knots
from fertsim.populations.solver import FreeParameter, Problem, Values
from fertsim.simulation.parameters import QUANTITIES

# On the free scale: within this of a bound, a value counts as being at it.
_NEAR = 0.03


@dataclass(frozen=True, eq=False)
class FreePath:
    """Shares are fitted as logits and all else as logarithms; `prior_sd` and `drift_sd` are on that scale.

    `drift_sd` is by how much the distance from `start` may be expected to move in ten years.
    """

    name: str
    years: Sequence[int]
    start: float | pd.Series
    prior_sd: float
    low: float
    high: float
    drift_sd: float = np.inf

    @property
    def _scales(self) -> tuple[Callable[..., Floats], Callable[..., Floats]]:
        return (logit, expit) if QUANTITIES[self.name].unit == "share" else (np.log, np.exp)

    @cached_property
    def _bounds(self) -> Floats:
        return self._scales[0]([self.low, self.high])

    @cached_property
    def _starts(self) -> Floats:
        given = (
            self.start[list(self.years)]
            if isinstance(self.start, pd.Series)
            else [self.start] * len(self.years)
        )
        return self._scales[0](np.clip(given, self.low, self.high)).clip(
            *(self._bounds + np.array([0.1, -0.1]))
        )

    def unknowns(self) -> list[FreeParameter]:
        starts = zip(self.years, self._starts.tolist(), strict=True)
        return [
            FreeParameter(f"{self.name}_{year}", start, self.prior_sd, *self._bounds)
            for year, start in starts
        ]

    def _free(self, values: Values) -> Floats:
        return np.array([values[f"{self.name}_{year}"] for year in self.years])

    def knots(self, values: Values) -> Knots:
        return dict(
            zip(
                self.years,
                self._scales[1](self._free(values)).clip(self.low, self.high).round(4).tolist(),
                strict=True,
            )
        )

    def roughness(self, values: Values) -> Floats:
        return np.diff(self._free(values) - self._starts) / (
            self.drift_sd * np.sqrt(np.diff(self.years) / 10)
        )

    def years_at_a_bound(self, values: Values) -> list[int]:
        near = np.abs(self._free(values)[:, None] - self._bounds).min(axis=1) < _NEAR
        return np.array(self.years)[near].tolist()


@dataclass(frozen=True)
class Estimate:
    """Fitted knots, and for each parameter the years in which the fit pressed it against a bound."""

    knots: dict[str, Knots]
    at_bounds: dict[str, list[int]]


def knots_of(paths: Sequence[FreePath], values: Values) -> dict[str, Knots]:
    return {path.name: path.knots(values) for path in paths}


def path_problem(title: str, paths: Sequence[FreePath], **rest: Any) -> Problem:
    """The solver's problem of finding these paths. `rest` are its other fields."""
    return Problem(
        title,
        [unknown for path in paths for unknown in path.unknowns()],
        roughness=lambda values: np.concatenate([path.roughness(values) for path in paths]),
        **rest,
    )


def estimate_of(paths: Sequence[FreePath], values: Values) -> Estimate:
    pressed = {path.name: years for path in paths if (years := path.years_at_a_bound(values))}
    return Estimate(knots_of(paths, values), pressed)
