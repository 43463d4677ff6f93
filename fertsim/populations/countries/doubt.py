"""Other inputs that fit a country about as well as its estimate does. docs/briefing.md gives the method."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from scipy.special import expit, logit

from fertsim.arrays import Floats
from fertsim.data.countries import FIRST_YEAR
from fertsim.populations.countries.behaviour import NOW, aims_until
from fertsim.populations.countries.evidence import Evidence
from fertsim.populations.countries.inputs import ASSUMED, CountryInputs, Knots
from fertsim.populations.countries.trials import simulator
from fertsim.simulation.parameters import QUANTITIES
from fertsim.simulation.runner import usable_cores
from fertsim.simulation.sampling import Progress, Sampling, no_progress

SETS = 16
# What else is plausible for the assumed values. These ranges are assumptions too.
ASSUMED_RANGES = {
    "fecundability_variation": (0.3, 0.7),
    "later_sterility": (0.6, 1.0),
    "new_union": (0.15, 0.35),
    "lifelong_inclination": (0.6, 1.0),
    "irregular_spacing": (0.5, 1.0),
    "abortion_by_wish": (0.5, 1.0),
    "stopping_age_slope": (0.0, 0.3),
}
# How a fitted path may be bent: at these years, with this SD before the data, in logits or logarithms.
_BENDS: dict[str, tuple[tuple[int, ...], float]] = {
    "intended_children": ((1950, 1980, 2000, NOW, 2040, 2060), 0.15),
    "contraceptive_use": ((1960, 1990, NOW, 2060), 0.6),
    "spacing_months": ((1980, NOW, 2060), 0.4),
    "first_wait": ((NOW,), 0.6),
    "exposure_outside_unions": ((NOW,), 0.6),
    "abortion_level": ((NOW,), 0.6),
    "contraceptive_efficacy": ((NOW,), 0.6),
    "coital_frequency": ((NOW,), 0.25),
    "non_user_risk": ((NOW,), 0.6),
    "stopping_gap": ((NOW,), 0.6),
    "breastfeeding_effect": ((NOW,), 0.15),
}
# Unions are known up to now, and only their future is bent.
_FUTURE_BENDS = {"never_married": 0.4, "age_at_marriage": 0.04}
_LAST_YEAR, _EVERY, _WOMEN_AND_BIRTHS = 2060, 10, 12_000
# The model's own errors are alike from year to year, so rates count half as much as in the estimation.
_LOOSENESS = 2
# A set is kept if no kind of figure is typically further from the estimate's than this many of its scales.
_MOST_MISFIT = 1.25
_ATTEMPTS = 3

Found = TypeVar("Found")


@dataclass(frozen=True)
class _Direction:
    """A move of one parameter by `sd`, weighted by year as a straight line between `weights`."""

    name: str
    sd: float
    weights: Knots


def _directions() -> list[_Direction]:
    bends = [
        _Direction(name, sd, {each: float(each == year) for each in years})
        for name, (years, sd) in _BENDS.items()
        for year in years
    ]
    return bends + [_Direction(name, sd, {NOW: 0.0, 2050: 1.0}) for name, sd in _FUTURE_BENDS.items()]


def _bent(inputs: CountryInputs, moves: Floats, assumed: Floats) -> CountryInputs:
    knots = dict(inputs.knots)
    for direction, move in zip(_directions(), moves, strict=True):
        if move:
            quantity, years = QUANTITIES[direction.name], list(knots[direction.name])
            values = np.array(list(knots[direction.name].values()))
            shift = (
                move
                * direction.sd
                * np.interp(years, list(direction.weights), list(direction.weights.values()))
            )
            values = expit(logit(values) + shift) if quantity.unit == "share" else values * np.exp(shift)
            knots[direction.name] = dict(
                zip(years, values.clip(quantity.low, quantity.high).round(4).tolist(), strict=True)
            )
    others = {
        name: {NOW: round(value, 3)} for name, value in zip(ASSUMED_RANGES, assumed.tolist(), strict=True)
    }
    return replace(inputs, knots=knots | others)


def _side_by_side(
    work: Callable[[Floats, Floats], Found], cases: Sequence[tuple[Floats, Floats]]
) -> Iterator[Found]:
    """A trial simulates one cohort at a time. No more are begun than there are cores, so the reader can stop them."""
    with ThreadPoolExecutor(cores := usable_cores()) as pool:
        for first in range(0, len(cases), cores):
            yield from pool.map(lambda case: work(*case), cases[first : first + cores])


def plausible_inputs(inputs: CountryInputs, progress: Progress = no_progress) -> list[CountryInputs]:
    """Up to SETS of them, always the same ones.

    The assumed values are spread over their ranges. The fitted ones are drawn from the normal distribution that
    the slopes of the fit's targets imply, given those. Each set is then simulated, and corrected or dropped.
    """
    evidence, directions = Evidence(inputs.code), len(_directions())
    aims, years = aims_until(evidence, _LAST_YEAR, _LOOSENESS), range(FIRST_YEAR, _LAST_YEAR + 1)
    run = simulator(inputs.code, years, _EVERY, int(_WOMEN_AND_BIRTHS / (2 + evidence.tfr[years].mean())))
    usual, (low, high) = (
        np.array([ASSUMED[name] for name in ASSUMED_RANGES]),
        np.array([*ASSUMED_RANGES.values()]).T,
    )

    def figures(moves: Floats, assumed: Floats) -> Floats:
        varied = _bent(inputs, moves, assumed)
        trial = run(varied, Sampling())
        return np.concatenate([aim.target.misses(aim.ours(trial, varied)) / aim.target.scale for aim in aims])

    still = np.zeros(directions)
    estimate, steps, columns = figures(still, usual), np.where(usual == high, low, high) - usual, []
    probes = [(move / 2, usual) for move in np.eye(directions)] + [
        (still, usual + step) for step in np.diag(steps)
    ]
    for probed in _side_by_side(figures, probes):
        columns.append(probed - estimate)
        progress(0.4 * len(columns) / len(probes))
    slopes, assumed_slopes = 2 * np.array(columns[:directions]).T, np.array(columns[directions:]).T / steps
    covariance = np.linalg.inv(slopes.T @ slopes + np.eye(directions))
    amends = -covariance @ slopes.T
    kinds = np.cumsum([np.size(aim.target.published) for aim in aims])[:-1]

    def fitting(scatter: Floats, assumed: Floats) -> CountryInputs | None:
        expected = assumed_slopes @ (assumed - usual)
        for attempt in range(_ATTEMPTS):
            moves = scatter + amends @ expected
            misfit = figures(moves, assumed) - estimate
            if all(np.mean(part**2) <= _MOST_MISFIT**2 for part in np.split(misfit, kinds) if part.size):
                return _bent(inputs, moves, assumed)
            # What the slopes did not foresee is amended next time. If that fails too, the draw was too far out.
            expected, scatter = misfit - slopes @ moves, scatter * (0.5 if attempt else 1)
        return None

    random, kept = np.random.default_rng(0), []
    scatters = random.standard_normal((SETS // 2, directions)) @ np.linalg.cholesky(covariance).T
    shares = random.permuted(np.tile((np.arange(SETS) + 0.5) / SETS, (len(usual), 1)), axis=1).T
    draws = list(zip([*scatters, *-scatters], low + shares * (high - low), strict=True))
    for number, found in enumerate(_side_by_side(fitting, draws), start=1):
        if found:
            kept.append(found)
        progress(0.4 + 0.6 * number / SETS)
    return kept
