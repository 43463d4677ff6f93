"""From fitted cohorts, through the reference cohort, to calendar years.

Each event's level and location run smoothly from the last fitted cohort to the reference cohort, on to the
final cohort, and then stay. Scale and shape stay those of the last fitted cohort. Observed rates are kept.
Source: IPSS, report on the fertility assumptions of the December 2006 projection. It does not print the
reference cohort's timing, nor its split by birth order: the rules for those are ours, and so is the fading of
the gap between the last observed year and the schedules.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import optimize, special
from scipy.interpolate import PchipInterpolator

from fertsim.arrays import AGES, END_AGE, Floats
from fertsim.demography import lexis
from fertsim.demography.bounds import require_between
from fertsim.errors import InputError, checked
from fertsim.methods.projection.factors import Assumptions, Factors, ipss_assumptions
from fertsim.methods.projection.history import History
from fertsim.methods.projection.result import Projection
from fertsim.methods.schedules.schedule import GlgSchedule

# The trend that the join sets out along is taken over this many fitted cohorts.
_TREND_COHORTS = 5
_FADE_YEARS = 10


def _split_by_order(latest: Floats, total: float) -> Floats:
    """Reach `total` by scaling the odds of each next birth alike, so no order outnumbers the one before."""
    if len(latest) == 1:
        return np.array([total])
    ratios = latest / np.append(1.0, latest[:-1])
    log_odds = special.logit(np.minimum(ratios[:-1], 0.99))

    def levels(change: float) -> Floats:
        # The top order is open: its ratio is births per mother of three, and has no ceiling.
        return np.append(special.expit(log_odds + change), ratios[-1] * np.exp(change)).cumprod()

    return levels(optimize.brentq(lambda change: levels(change).sum() - total, -30, 30))


def _move(history: History, assumptions: Assumptions, factors: Factors) -> float:
    """How many years later than the last fitted cohort a future cohort has its children.

    It is the assumed rise in age at marriage, less the rise in age at birth that the fitted cohorts have
    already shown.
    """
    shown, weights, first_fitted = [], [], []
    for schedules in history.schedules.values():
        first, last = schedules[min(schedules)], schedules[max(schedules)]
        shown.append(lexis.mean_age(last.rates()) - lexis.mean_age(first.rates()))
        weights.append(last.rates().sum())
        first_fitted.append(min(schedules))
    span = history.reference_cohort - history.finished_cohort
    # Where the fits begin after the last finished cohort, the rise before them is already in their timing.
    unseen = (min(first_fitted) - history.finished_cohort) / span
    assumed = factors.age_at_marriage - assumptions.base_age_at_marriage
    before = unseen * (assumptions.reference.age_at_marriage - assumptions.base_age_at_marriage)
    return float(assumed - before - np.average(shown, weights=weights))


def _cohort_rates(
    history: History, schedules: dict[int, GlgSchedule], targets: list[tuple[float, float]], cohorts: range
) -> pd.DataFrame:
    """One event, cohort × age. `targets` holds (total, years later) for the reference and final cohorts."""
    fitted = pd.DataFrame({cohort: one.rates() for cohort, one in schedules.items()}, index=AGES).T
    last = max(schedules)
    knots = [(last, fitted.loc[last].sum(), 0.0)]
    earlier = min(cohort for cohort in schedules if cohort >= last - _TREND_COHORTS)
    if earlier < last:
        sooner = lexis.mean_age(schedules[earlier].rates()) - lexis.mean_age(schedules[last].rates())
        knots.insert(0, (earlier, fitted.loc[earlier].sum(), sooner))
    knots += [(history.reference_cohort, *targets[0]), (history.final_cohort, *targets[1])]
    knots.append((history.final_cohort + 1, *targets[1]))
    path = PchipInterpolator([knot[0] for knot in knots], [knot[1:] for knot in knots])
    joined = {}
    for cohort in range(last + 1, history.final_cohort + 1):
        total, later = path(cohort)
        shape = replace(schedules[last], u=schedules[last].u + later).rates()
        joined[cohort] = total * shape / shape.sum()
    every = pd.concat([fitted, pd.DataFrame(joined, index=AGES).T])
    return every.reindex(every.index.union(cohorts)).interpolate(limit_direction="both").loc[cohorts]


def _continue(observed: pd.DataFrame, modelled: pd.DataFrame, last_fitted: int) -> pd.DataFrame:
    """Observed years, then the modelled cohorts' years, without a jump between them.

    The last year's gap from the model fades out. What a cohort younger than `last_fitted` then lacks of its
    total, or has too many, is made up as the gap fades.
    """
    future = lexis.cohorts_to_years(modelled).loc[observed.index[-1] :].dropna()
    gap = observed.iloc[-1] - future.iloc[0]
    faded = np.minimum(np.arange(len(future)) / _FADE_YEARS, 1)
    future = (future + np.outer(1 - faded, gap)).clip(lower=0).iloc[1:]
    movable = future.mul(faded[1:], axis=0)
    had, to_come, room = (lexis.years_to_cohorts(part).sum(axis=1) for part in (observed, future, movable))
    lacking = modelled.sum(axis=1).sub(had, fill_value=0) - to_come
    # The first few have too few births left to make it all up.
    in_force = np.clip((lacking.index - last_fitted) / _TREND_COHORTS, 0, 1)
    change = (lacking * in_force / room.where(room > 0)).loc[: observed.index[-1]].fillna(0.0)
    cohort_of_cell = np.subtract.outer(future.index.to_numpy(), AGES)
    changes = change.reindex(cohort_of_cell.ravel(), fill_value=0.0).to_numpy().reshape(future.shape)
    return pd.concat([observed, (future + changes * movable).clip(lower=0)])


@checked
def project(
    history: History,
    assumptions: Assumptions | str,
    *,
    years_ahead: int = 65,
    order_shares: Sequence[float] | None = None,
) -> Projection:
    """Project period rates from fitted cohorts and assumptions about those to come.

    Args:
        history: The History that fit_history(data) returns.
        assumptions: The Assumptions that ipss_assumptions() returns, or the word "medium", "high" or "low".
        years_ahead: The number of years to project after the history's last.
        order_shares: A list that splits the reference cohort's births among orders 1, 2, 3 and 4+, in any
            unit. By default the split follows from the last fitted cohort's.

    >>> print(fertsim.project(fertsim.fit_history("Japan", 2005), "medium").period_tfr[2055].round(1))
    1.2
    """
    require_between("The number of years to project", years_ahead, 1, 300)
    if isinstance(assumptions, str):
        assumptions = ipss_assumptions(assumptions)
    latest = history.latest_totals
    if order_shares is not None:
        if len(order_shares) != len(latest):
            raise InputError(
                "Shares by birth order need data by order, and one each for orders 1, 2, 3 and 4+."
            )
        require_between("The share of a birth order", order_shares, 0.0001, 100)

    def targets(factors: Factors) -> list[tuple[float, float]]:
        total = factors.completed_fertility
        if order_shares is None:
            levels = _split_by_order(latest, total)
        else:
            levels = total * np.array(order_shares) / sum(order_shares)
        later = _move(history, assumptions, factors)
        return [(level, later) for level in levels]

    cohorts = range(history.finished_cohort, history.last_year + max(years_ahead, END_AGE))
    by_event, last_year = {}, history.last_year + years_ahead
    for event, *ends in zip(
        history.schedules, targets(assumptions.reference), targets(assumptions.final), strict=True
    ):
        modelled = _cohort_rates(history, history.schedules[event], ends, cohorts)
        rates = _continue(history.observed[event], modelled, max(history.schedules[event]))
        by_event[event] = rates.loc[:last_year].rename_axis(index="year", columns="age")
    reference_ctfr = assumptions.reference.completed_fertility
    return Projection(by_event, history.last_year, history.reference_cohort, reference_ctfr, history)
