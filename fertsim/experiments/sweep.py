"""A scenario's curves over one slider's whole range, from a few simulated points: to preview, never to quote."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, FIRST_AGE, Floats, ratio
from fertsim.demography.tempo import adjust_totals
from fertsim.experiments.changes import OVER
from fertsim.experiments.experiment import birth_years, cohorts_of, first_year_shown
from fertsim.experiments.scenario import Scenario
from fertsim.simulation.cohort import Cohort, simulate_cohorts
from fertsim.simulation.inputs import Conditions
from fertsim.simulation.mortality import replacement_tfr
from fertsim.simulation.parameters import LEVERS, QUANTITIES
from fertsim.simulation.sampling import DEFAULT_WOMEN, Sampling

# The slider for the years that a change takes. The others are the LEVERS.
PACE = "over"

# The values that are simulated, as shares of a lever's range: closest where births bend most.
_KNOTS = {
    "age_at_marriage": (0, 0.025, 0.06, 0.11, 0.18, 0.28, 0.4, 0.55, 0.7, 0.85, 1),
    "intended_children": (0, 0.04, 0.09, 0.15, 0.22, 0.32, 0.45, 0.6, 0.8, 1),
    "abortion_level": (0, 0.35, 0.65, 0.86, 1),
    "contraceptive_efficacy": (0, 0.35, 0.62, 0.8, 0.92, 1),
    "breastfeeding_months": (0, 0.15, 0.4, 0.7, 1),
}
# Between two knots, so many straight pieces stand for the spline.
_PIECES = 4
# From the quickest sweep to the finest: the most lives that it may spend, and the most women in a cohort.
_SIZES = {
    "cohort": ((100_000, 8_000), (1_500_000, 30_000)),
    "period": ((200_000, 800), (1_200_000, 3_000), (6_000_000, 12_000)),
}
_FEWEST_WOMEN = 400
_MOST_STAGES = 7
# The share of a lever's range over which the old cohort's chance error is taken to fade.
_FADE = 0.15
_ORDERS = pd.RangeIndex(1, 21)


@dataclass(frozen=True)
class Sweep:
    """Arrays have a row for each of the slider's `values`, and a column for each year from `first_year` on.

    `cohort` is the TFR of the women who are 15 in the year, and `year_at_mean_age` when they reach their mean age
    at birth. A chart ends at its row's `last_year`.
    """

    values: Floats
    first_year: int
    last_year: list[int]
    period: Floats
    cohort: Floats
    year_at_mean_age: Floats
    replacement: Floats
    adjusted: Floats | None


def can_sweep(scenario: Scenario, slider: str) -> bool:
    """By period each pace has cohorts of its own, so no few of them can stand for the rest."""
    return slider in LEVERS or (slider == PACE and scenario.changes[0].by == "cohort")


def sweeps(scenario: Scenario, slider: str, sampling: Sampling, tempo: bool = False) -> Iterator[Sweep]:
    """A quick sweep and then finer ones, for a scenario with one change. The slider's present value plays no part."""
    (change,) = scenario.changes
    values = _values(slider)
    widest = _set(scenario, slider, values[-1])
    last_years = [
        birth_years(_set(scenario, slider, value) if slider == PACE else widest)[-1] + FIRST_AGE
        for value in values
    ]
    # The pace needs few cohorts, and the first and the last of them are those of the full run.
    for lives, women in (
        [(DEFAULT_WOMEN * _MOST_STAGES, DEFAULT_WOMEN)] if slider == PACE else _SIZES[change.by]
    ):
        simulator = _Simulator(scenario, sampling, lives, women, tempo)
        rates = (_by_cohort if change.by == "cohort" else _by_period)(simulator, slider, values)
        yield _read(rates.clip(0), replace(simulator, scenario=widest), values, last_years)


def _knots(lever: str) -> Floats:
    quantity = QUANTITIES[lever]
    return (quantity.low + np.array(_KNOTS[lever]) * (quantity.high - quantity.low)).round(9)


def _values(slider: str) -> Floats:
    if slider == PACE:
        return np.arange(OVER.low, OVER.high + 1)
    knots = _knots(slider)
    return np.interp(np.arange((len(knots) - 1) * _PIECES + 1) / _PIECES, np.arange(len(knots)), knots)


def _set(scenario: Scenario, slider: str, value: float) -> Scenario:
    (change,) = scenario.changes
    if slider == PACE:
        return replace(scenario, changes=[replace(change, over=int(value))])
    return replace(scenario, changes=[replace(change, to={**change.to, slider: float(value)})])


def _spline(knots: Floats, at: Floats) -> Floats:
    """The weight of each knot (the last axis) in a cubic spline's value at each point."""
    from scipy.interpolate import CubicSpline

    return CubicSpline(knots, np.eye(len(knots)))(at) if len(knots) > 1 else np.ones((*at.shape, 1))


@dataclass(frozen=True)
class _Simulator:
    """Gives rates as cohort × age × birth order. Only for the `tempo` adjustment are the orders kept apart."""

    scenario: Scenario
    sampling: Sampling
    lives: int
    most_women: int
    tempo: bool

    def women_each(self, cohorts: int) -> int:
        return min(max(self.lives // cohorts // 100 * 100, _FEWEST_WOMEN), self.most_women)

    def rates(self, cohorts: list[Conditions], women: int) -> Floats:
        sampling = replace(self.sampling, women=min(women, self.sampling.women))
        simulated = simulate_cohorts(cohorts, sampling)
        rates = {cohort: self._rates(cohort) for cohort in set(simulated)}
        return np.array([rates[cohort] for cohort in simulated])

    def old(self) -> Floats:
        """The cohort that no change has touched, as the full run has it, and so from the cache."""
        return self.rates([Conditions(self.scenario.parameters)], DEFAULT_WOMEN)[0]

    def _rates(self, cohort: Cohort) -> Floats:
        if self.tempo:
            return cohort.by_order.reindex(columns=_ORDERS, fill_value=0.0).to_numpy()
        return cohort.column("asfr")[:, None]


def _by_cohort(simulator: _Simulator, slider: str, values: Floats) -> Floats:
    """A cohort's rates depend on two numbers: its value of the lever, and how far the other changes have gone.

    So one grid of cohorts serves every value of the slider, and every pace.
    """
    scenario = simulator.scenario
    start, (change,) = scenario.parameters, scenario.changes
    others = {name: to - getattr(start, name) for name, to in change.to.items() if name != slider}
    reach = sum(abs(move) / (QUANTITIES[name].high - QUANTITIES[name].low) for name, move in others.items())
    stages = np.linspace(0, 1, min(2 + math.ceil(8 * reach), _MOST_STAGES) if reach else 1)
    born = np.array(birth_years(_set(scenario, slider, values[-1])))[:, None]

    if slider == PACE:
        shares = np.array([replace(change, over=int(over)).share_by_age(born)[:, 0] for over in values])
        levers: list[dict[str, float]] = [{}]
        along, near_start = np.ones((*shares.shape, 1)), np.ones(shares.shape)
        at_start = np.ones(1)
    else:
        knots, began = _knots(slider), getattr(start, slider)
        shares = np.tile(change.share_by_age(born)[:, 0], (len(values), 1))
        moved = shares * (values[:, None] - began)
        levers = [{slider: knot} for knot in knots.tolist()]
        along, at_start = _spline(knots, began + moved), _spline(knots, np.array(began))
        near_start = np.exp(-((moved / np.ptp(knots) / _FADE) ** 2))

    grid = [
        Conditions(
            start.with_values(
                {name: round(getattr(start, name) + stage * move, 9) for name, move in others.items()} | lever
            )
        )
        for stage in stages.tolist()
        for lever in levers
    ]
    rates = simulator.rates(grid, simulator.women_each(len(grid)))
    across = _spline(stages, shares)
    weights = (across[..., :, None] * along[..., None, :]).reshape(*shares.shape, -1)
    error = simulator.old() - np.tensordot(at_start, rates[: len(levers)], 1)
    unchanged = near_start * (1 - shares * bool(reach))
    return np.tensordot(weights, rates, 1) + unchanged[..., None, None] * error


def _by_period(simulator: _Simulator, lever: str, values: Floats) -> Floats:
    """Each cohort meets the change at an age of its own, so each knot needs them all, and they must be small.

    Larger runs of the first and the last cohort take out much of their chance error, as the women are the same.
    """
    scenario, knots = simulator.scenario, _knots(lever)
    shares = scenario.changes[0].share_by_age(np.array(birth_years(scenario))[:, None])
    women = simulator.women_each(len(knots) * len(np.unique(shares, axis=0)))
    old, runs = simulator.old(), []
    for place, knot in enumerate(knots):
        part = replace(simulator, sampling=simulator.sampling.part(place, len(knots)))
        cohorts = list(cohorts_of(_set(scenario, lever, knot)).values())
        rates = part.rates(cohorts, women)
        new = part.rates(cohorts[-1:], min(5 * women, DEFAULT_WOMEN))[0]
        reached = shares[..., None]
        runs.append(rates + (1 - reached) * (old - rates[0]) + reached * (new - rates[-1]) * reached[-1])
    return np.tensordot(_spline(knots, values), np.array(runs), 1)


def _read(rates: Floats, simulator: _Simulator, values: Floats, last_years: list[int]) -> Sweep:
    """`rates` are value × cohort × age × order."""
    scenario = simulator.scenario
    born, first = birth_years(scenario), first_year_shown(scenario)
    years = np.arange(first, born[-1] + FIRST_AGE + 1)
    by_year = rates[:, years[:, None] - AGES - born[0], AGES - FIRST_AGE]
    by_cohort = rates[:, years - FIRST_AGE - born[0]].sum(axis=-1)
    cohort, ages = by_cohort.sum(axis=-1), AGES + 0.5
    settled = scenario.conditions(born[-1]).parameters
    return Sweep(
        values,
        first,
        last_years,
        period=by_year.sum(axis=(-1, -2)),
        cohort=cohort,
        year_at_mean_age=years - FIRST_AGE + ratio(by_cohort @ ages, cohort, otherwise=float(FIRST_AGE)),
        replacement=np.array([replacement_tfr(settled, asfr) for asfr in by_cohort[:, -1]]),
        adjusted=_adjusted(by_year, years, simulator.sampling) if simulator.tempo else None,
    )


def _adjusted(by_year: Floats, years: np.ndarray, sampling: Sampling) -> Floats:
    """It costs more than all the rest, so it is worked out for every other value, and averaged between."""
    totals = by_year.sum(axis=2)
    mean_ages = ratio((AGES + 0.5) @ by_year, totals, otherwise=np.nan)
    adjusted = np.empty(totals.shape[:2])
    for row in range(0, len(adjusted), 2):
        sampling.progress(row / len(adjusted))
        tfr, mean_age = (pd.DataFrame(each[row], years, _ORDERS) for each in (totals, mean_ages))
        adjusted[row] = adjust_totals(tfr, mean_age, by_order=True).adjusted_tfr.reindex(years)
    adjusted[1::2] = (adjusted[:-1:2] + adjusted[2::2]) / 2
    return adjusted
