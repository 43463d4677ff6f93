"""Projections of two factors from their own past: the share never married (γ) and couples' behaviour (κ).

Source: IPSS, report on the fertility assumptions of the December 2006 projection, sections 3 and 4. It names
the curves but not their constraints; the least pace of levelling off below is ours.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, END_AGE, FIRST_AGE, Floats
from fertsim.demography import lexis
from fertsim.demography.bounds import require_between
from fertsim.errors import InputError
from fertsim.methods.projection.factors import require_variant
from fertsim.methods.projection.history import History
from fertsim.methods.schedules.schedule import marriage_schedule

_TREND_YEARS = 20
_LEVEL_YEARS = 10
_COUPLE_COHORTS = 13
# Yearly paces at which a trend may die away. At the least, its slope halves in 14 years.
_PACES = np.geomspace(0.05, 0.5, 47)


def _extend(x: Floats, y: Floats, ahead: Floats, levelling: bool) -> Floats:
    """Fit y = A + B·exp(−c·x) by least squares, or its limit c → 0, a straight line, and extend it."""
    if not levelling:
        return np.polynomial.Polynomial.fit(x, y, 1)(ahead)
    decay = np.exp(-_PACES[:, None] * (np.append(x, ahead) - x[0]))
    decay -= decay[:, : len(x)].mean(axis=1, keepdims=True)
    past = decay[:, : len(x)]
    slopes = past @ (y - y.mean()) / (past**2).sum(axis=1)
    curves = y.mean() + slopes[:, None] * decay
    return curves[((curves[:, : len(x)] - y) ** 2).sum(axis=1).argmin(), len(x) :]


@dataclass(frozen=True)
class MarriageProjection:
    """`probabilities` is year × age: the chance that a never-married woman marries, observed then projected.

    `rates` is cohort × age, first marriages per woman. `cohorts` has the columns never_married and
    age_at_marriage, up to the reference cohort, which is 15 in `last_year`.
    """

    probabilities: pd.DataFrame
    rates: pd.DataFrame
    cohorts: pd.DataFrame
    last_year: int

    def factors(self, history: History) -> dict[str, float]:
        """γ and age at marriage of the reference cohort, and the age from which its rise is counted, if known."""
        cohorts = self.cohorts.dropna()
        if history.reference_cohort not in cohorts.index:
            raise InputError(
                f"The first-marriage rates project the cohorts {cohorts.index[0]}–{cohorts.index[-1]}, "
                f"but the reference cohort is {history.reference_cohort}."
            )
        values = cohorts.loc[history.reference_cohort].to_dict()
        if history.finished_cohort in cohorts.index:
            values["base_age_at_marriage"] = cohorts.at[history.finished_cohort, "age_at_marriage"]
        return {name: float(value) for name, value in values.items()}


def _observed_probabilities(rates: pd.DataFrame) -> pd.DataFrame:
    # Cohorts already adult in the first year need a past: that year's rates stand in for it.
    first, last = rates.index[0], rates.index[-1]
    by_cohort = lexis.years_to_cohorts(rates.reindex(range(first - len(AGES), last + 1), method="bfill"))
    single = 1 - by_cohort.cumsum(axis=1) + by_cohort
    probabilities = lexis.cohorts_to_years(by_cohort / single).loc[first:last]
    if not ((probabilities >= 0) & (probabilities < 1)).all(axis=None):
        raise InputError(
            "A cohort's first-marriage rates sum to 1 or more. They must be per woman, married or not."
        )
    return probabilities


def project_never_married(first_marriages: pd.DataFrame, variant: str = "medium") -> MarriageProjection:
    """Project each age's first-marriage hazard from rates per woman, year × age, and follow the cohorts.

    The log hazard of the last 20 years levels off along an exponential (medium) or goes straight on (low);
    or the hazard stays at its mean of the last ten years (high).
    """
    require_variant(variant)
    rates = first_marriages.reindex(columns=AGES).dropna().sort_index()
    runs = (rates.index.to_series().diff() != 1).cumsum()
    rates = rates[runs == runs.max()]
    if len(rates) < _TREND_YEARS:
        raise InputError(
            f"Projecting first marriage needs rates at ages {FIRST_AGE}–{END_AGE - 1} "
            f"for the last {_TREND_YEARS} years in a row, not {len(rates)}."
        )
    require_between("A first-marriage rate per woman", rates, 0, 1)
    observed = _observed_probabilities(rates)
    last_year = int(rates.index[-1])
    ahead = np.arange(last_year + 1, last_year + len(AGES), dtype=float)
    recent = -np.log1p(-observed.tail(_TREND_YEARS))

    def future(hazard: pd.Series) -> Floats:
        # An age with empty years has no log hazard, and too few marriages to show a trend.
        if variant == "high" or (hazard == 0).any():
            return np.full(len(ahead), hazard.tail(_LEVEL_YEARS).mean())
        years = hazard.index.to_numpy(dtype=float)
        return np.exp(_extend(years, np.log(hazard.to_numpy()), ahead, variant == "medium"))

    projected = pd.DataFrame({age: -np.expm1(-future(recent[age])) for age in AGES}, index=ahead.astype(int))
    probabilities = pd.concat([observed, projected]).rename_axis(index="year", columns="age")
    chances = lexis.years_to_cohorts(probabilities).dropna()
    by_cohort = chances * (1 - chances).cumprod(axis=1).shift(1, axis=1, fill_value=1.0)
    cohorts = pd.DataFrame(
        {"never_married": 1 - lexis.total_fertility(by_cohort), "age_at_marriage": lexis.mean_age(by_cohort)}
    )
    return MarriageProjection(probabilities, by_cohort, cohorts, last_year)


def project_couple_change(observed: pd.Series, reference_cohort: int, variant: str = "medium") -> pd.Series:
    """κ by cohort: as observed, then projected to the reference cohort.

    The trend of the last 13 cohorts levels off (medium) or goes straight on (low); or κ is back at 1 by the
    reference cohort (high).
    """
    require_variant(variant)
    known = observed.dropna().sort_index()
    if len(known) < 4:
        raise InputError(f"Projecting κ needs its value for at least 4 cohorts, not {len(known)}.")
    require_between("An observed κ", known, 0.1, 2)
    last = int(known.index[-1])
    require_between("The last cohort with an observed κ", last, reference_cohort - 60, reference_cohort - 1)
    recent = known.tail(max(4, int((known.index > last - _COUPLE_COHORTS).sum())))
    ahead = np.arange(last + 1, reference_cohort + 1, dtype=float)
    if variant == "high":
        values = np.interp(ahead, [last, reference_cohort], [known.iloc[-1], 1.0])
    else:
        values = _extend(recent.index.to_numpy(dtype=float), recent.to_numpy(), ahead, variant == "medium")
    return pd.concat([known, pd.Series(np.maximum(values, 0), index=ahead.astype(int))]).rename_axis("cohort")


def synthetic_first_marriages() -> pd.DataFrame:
    """Invented first-marriage rates for 1965–2005, year × age, of cohorts that marry later and less."""
    cohorts = np.arange(1965 - END_AGE, 2006 - FIRST_AGE)
    progress = 1 / (1 + np.exp(-(cohorts - 1966) / 6))
    rates = [marriage_schedule(24.3 + 4 * step, 0.04 + 0.18 * step, 3.5 + 1.5 * step) for step in progress]
    return lexis.cohorts_to_years(pd.DataFrame(rates, index=cohorts, columns=AGES)).loc[1965:2005]


def synthetic_couple_change() -> pd.Series:
    """An invented κ for the cohorts of 1953–65."""
    cohorts = np.arange(1953, 1966)
    return pd.Series(0.89 + 0.11 * np.exp(-0.06 * (cohorts - 1953)), index=pd.Index(cohorts, name="cohort"))
