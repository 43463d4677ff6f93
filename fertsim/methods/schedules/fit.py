"""Maximum-likelihood fits of a GLG schedule to rates by age.

With observed rates f and model rates p over the ages that are known, the log-likelihood per woman is

    Σ f log p + (1 − Σ f) log(1 − Σ p)    for an event that comes once: the rest are censored
    Σ (f log p − p)                       for one that can recur, and for a calendar year's rates

Both have their maximum where Σ p = Σ f, and at the same shape. So the level is solved for exactly and only
the shape is searched for; the two differ in their standard errors alone.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy import optimize, special

from fertsim.arrays import AGES, END_AGE, FIRST_AGE, Floats
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.display import Displayed
from fertsim.charts.marks import cohort_line, dots, period_line
from fertsim.data.rates import Schedule
from fertsim.demography import lexis
from fertsim.demography.bounds import require_between, require_single_ages
from fertsim.demography.extrapolation import FINISHED_AGE
from fertsim.errors import InputError, checked
from fertsim.methods.schedules.schedule import ALL_BIRTHS, BIRTH_ORDERS, FIRST_MARRIAGE, GlgSchedule

AGE_AXIS = Axis("Age", (FIRST_AGE, END_AGE - 1))
ASSUMED_WOMEN = 10_000
YOUNGEST_FITTED_AGE = 30
_FEWEST_AGES = 8
# Before half of the events are seen the peak is not, and level and timing cannot be told apart.
_LEAST_SHARE_SEEN = 0.5
_MOST_AFTER_FERTILITY = 0.05
_ONCE_ONLY = (FIRST_MARRIAGE, *BIRTH_ORDERS[:-1])
_BOUNDS = {"u": (10.0, 55.0), "b": (0.5, 20.0), "lam": (-4.0, 4.0), "rho": (-10.0, 20.0)}
_SMALLEST_RATE = 1e-9
_LABELS = {
    "level": "Level C",
    "u": "Location u",
    "b": "Scale b",
    "lam": "Shape λ",
    "rho": "Premarital term ρ",
}


class FitError(InputError):
    """The rates are valid, but no schedule can be fitted to them."""


@dataclass(frozen=True, repr=False)
class ScheduleFit(Displayed):
    """A fitted schedule.

    `table` has the columns observed and fitted, by age. `standard_errors` is keyed by the schedule's own
    names, and holds for `women` women. `deviance` is per woman: 0 is a perfect fit.
    """

    schedule: GlgSchedule
    table: pd.DataFrame
    standard_errors: dict[str, float]
    women: float
    women_assumed: bool
    deviance: float
    share_seen: float
    period: bool = False
    credit: str = ""

    @property
    def completed(self) -> pd.Series:
        """The observed rates, with fitted ones at the ages that are missing."""
        return self.table["observed"].fillna(self.table["fitted"])

    @property
    def parameters(self) -> dict[str, float]:
        """level, u, b and lam; and rho, where it has a part."""
        premarital = self.schedule.corrected and self.schedule.event == BIRTH_ORDERS[0]
        return {name: getattr(self.schedule, name) for name in _LABELS if name != "rho" or premarital}

    def parameter_table(self) -> pd.DataFrame:
        """Each parameter by its plain name, with its estimate and standard error."""
        columns = {"Estimate": self.parameters, "Standard error": self.standard_errors}
        return pd.DataFrame(columns).rename(index=_LABELS).rename_axis("Parameter")

    @property
    def note(self) -> str:
        """What the standard errors rest on."""
        if not self.women_assumed:
            return f"Standard errors are for {self.women:,.0f} women."
        return (
            f"No number of women was given, so standard errors assume {self.women:,.0f}; "
            "four times as many would halve them."
        )

    def chart(self, whose: str = "fitted", source: str = "") -> Chart:
        table, schedule = self.table, self.schedule
        correction = "with" if schedule.corrected else "without"
        line = period_line if self.period else cohort_line
        return Chart(
            f"{schedule.label}, {whose}: {schedule.level:.2f} per woman, peaking at {table['fitted'].idxmax()}",
            AGE_AXIS,
            Axis("Per woman a year", (0, steady_top(table.max(axis=None)))),
            [
                line(table["fitted"], f"GLG fit, {correction} the correction"),
                dots("Observed", table["observed"]),
            ],
            source=source or self.credit or "The rates given",
        )

    def _table(self) -> pd.DataFrame:
        return self.parameter_table()


def deviance_residuals(observed: Floats, fitted: Floats) -> Floats:
    """Signed roots of 2 [f log(f/p) − f + p]: their squares sum to the deviance per woman."""
    fitted = np.maximum(fitted, _SMALLEST_RATE)
    return np.sign(observed - fitted) * np.sqrt(2 * np.maximum(special.kl_div(observed, fitted), 0.0))


def deviance(observed: Floats, fitted: Floats) -> float:
    return float((deviance_residuals(observed, fitted) ** 2).sum())


def cut_at(rates: pd.Series, until_age: int | None) -> pd.Series:
    """Forget what happened from the birthday `until_age` on."""
    if until_age is None:
        return rates
    require_between("The age at which to cut", until_age, 15, 60)
    return rates.where(rates.index < until_age)


def require_old_enough(known: pd.Series) -> None:
    if known.empty:
        raise FitError("There are no rates to fit.")
    seen_until = known.index.max() + 1
    if seen_until < YOUNGEST_FITTED_AGE:
        raise FitError(
            f"The cohort is too young to fit: its rates stop at age {seen_until}, "
            f"and a fit needs them up to {YOUNGEST_FITTED_AGE}."
        )


def _usable(known: pd.Series) -> None:
    require_between("A rate per woman", known, 0, 1)
    require_old_enough(known)
    if (known > 0).sum() < _FEWEST_AGES:
        raise FitError(f"A fit needs rates above 0 at {_FEWEST_AGES} or more single ages.")


def _standard_errors(
    schedule: GlgSchedule, names: list[str], ages: Floats, women: float, once: bool
) -> dict[str, float]:
    """From the expected information, N Σ ∇p ∇pᵀ / p over the ages and, if any, the censored women."""

    def moved(name: str, change: float) -> Floats:
        return replace(schedule, **{name: getattr(schedule, name) + change}).rates(ages)

    step = 1e-4
    slopes = np.array([(moved(name, step) - moved(name, -step)) / (2 * step) for name in names])
    rates = schedule.rates(ages)
    if once:
        slopes = np.column_stack([slopes, -slopes.sum(axis=1)])
        rates = np.append(rates, 1 - rates.sum())
    information = women * (slopes / np.maximum(rates, _SMALLEST_RATE)) @ slopes.T
    try:
        variances = np.diag(np.linalg.inv(information))
    except np.linalg.LinAlgError:
        variances = np.zeros(len(names))
    if not (variances > 0).all():
        raise FitError("The fit failed: these rates do not determine the parameters.")
    return dict(zip(names, np.sqrt(variances).tolist(), strict=True))


def _search(residuals: Callable[[Floats], Floats], start: dict[str, float]) -> Floats:
    low, high = np.array([_BOUNDS[name] for name in start]).T
    inside = np.clip(list(start.values()), low + 0.1, high - 0.1)
    result = optimize.least_squares(residuals, inside, bounds=(low, high), max_nfev=150, gtol=1e-10)
    if not result.success:
        raise FitError("The fit failed: the search for the parameters did not settle.")
    if (np.minimum(result.x - low, high - result.x) < 0.01).any():
        raise FitError("The fit failed: these rates do not rise and fall with age as a GLG schedule does.")
    return result.x


@checked
def fit_schedule(
    rates: pd.Series | Schedule,
    event: str = ALL_BIRTHS,
    *,
    until_age: int | None = None,
    strength: float = 1.0,
    rho: float | None = None,
    women: float | None = None,
    period: bool = False,
) -> ScheduleFit:
    """Fit a GLG schedule. Raises FitError, an InputError, for a cohort that is too young and for a fit that fails.

    Args:
        rates: A Series of events a year per woman by single age, NaN where not known, or data.schedule(cohort=...).
        event: One of "all_births", "first_marriage", "order_1", "order_2", "order_3" and "order_4plus".
        until_age: The birthday from which to ignore the rates.
        strength: A multiple (0–2) of the empirical correction for Japan; 0 turns it off.
        rho: A multiple of the premarital term of first births; by default it is fitted.
        women: The number of women behind the rates, for the standard errors; by default 10,000.
        period: A flag, True for a calendar year's rates, whose sum may exceed 1 for any event.

    >>> fertsim.fit_schedule(fertsim.country_data("Japan").schedule(cohort=1960))
    <ScheduleFit: All births, fitted: 1.8... per woman, peaking at 27>
    """
    credit = ""
    if isinstance(rates, Schedule):
        rates, period, credit = rates.rates.reindex(AGES), rates.kind == "period", rates.credit
    require_single_ages(rates)
    require_between("The strength of the correction", strength, 0, 2)
    if rho is not None:
        require_between("The premarital term ρ", rho, *_BOUNDS["rho"])
    if women is not None:
        require_between("The number of women", women, 1, 1e10)
    observed = cut_at(rates, until_age).astype(float)
    known = observed.dropna()
    _usable(known)
    ages, values = known.index.to_numpy(dtype=float), known.to_numpy()
    total, mean, sd = lexis.moments(values, ages)
    start = {"u": mean, "b": sd, "lam": -0.2}
    if event == BIRTH_ORDERS[0] and strength and rho is None:
        start["rho"] = 1.0

    def shape(point: Floats) -> GlgSchedule:
        found = {"rho": 1.0 if rho is None else rho} | dict(zip(start, point.tolist(), strict=True))
        return GlgSchedule(1.0, event=event, strength=strength, **found)

    def residuals(point: Floats) -> Floats:
        shares = shape(point).rates(ages) + _SMALLEST_RATE
        return deviance_residuals(values / total, shares / shares.sum())

    best = shape(_search(residuals, start))
    share_seen = float(best.rates(ages).sum())
    if share_seen < _LEAST_SHARE_SEEN:
        cause = "The cohort is too young to fit" if ages.max() + 1 < END_AGE else "The fit failed"
        raise FitError(f"{cause}: the ages observed hold under half of the events that the fit expects.")
    too_late = 1 - float(best.cumulative(END_AGE))
    if ages.max() + 1 < FINISHED_AGE and too_late > _MOST_AFTER_FERTILITY:
        raise FitError(
            f"The fit runs away: with no rates after age {ages.max():.0f} to hold it, it puts {too_late:.0%} of the "
            f"events after {END_AGE}. Complete the cohort from calendar years' rates instead."
        )
    schedule = replace(best, level=float(total / share_seen))
    fitted = pd.Series(schedule.rates(observed.index.to_numpy()), index=observed.index)
    once = event in _ONCE_ONLY and not period and total < 1
    if once and observed.fillna(fitted).sum() > 1:
        raise FitError("The fit failed: it gives more than one such event per woman, which cannot be.")
    number = ASSUMED_WOMEN if women is None else women
    return ScheduleFit(
        schedule=schedule,
        table=pd.DataFrame({"observed": observed, "fitted": fitted}).rename_axis("age"),
        standard_errors=_standard_errors(schedule, ["level", *start], ages, number, once),
        women=number,
        women_assumed=women is None,
        deviance=deviance(values, schedule.rates(ages)),
        share_seen=share_seen,
        period=period,
        credit=credit,
    )
