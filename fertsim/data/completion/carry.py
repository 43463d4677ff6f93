"""From a source's rates to their `Completion`."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fertsim.arrays import AGES, END_AGE, FIRST_AGE, Floats, ratio
from fertsim.data.completion import errors
from fertsim.data.completion.result import DEFAULT_METHOD, Completion
from fertsim.data.rates import Rates
from fertsim.demography import extrapolation, lexis
from fertsim.demography.extrapolation import EXTRAPOLATIONS, FINISHED_AGE, TREND_YEARS, YOUNGEST_COMPLETED
from fertsim.errors import InputError
from fertsim.words import spans

# As far as the IPSS method runs. The rates are held once the youngest cohort has finished.
_YEARS_GIVEN = 65
# If orders fall short of all births by less than this share, no births are of unknown order.
_ROUNDING = 0.002


def _last_year(name: str, rates: pd.DataFrame, years: pd.Index, until_year: int | None) -> int:
    """The year asked for, or else the latest of `years`, in which a cohort followed from 15 is old enough."""
    followed = lexis.years_to_cohorts(rates).cumsum(axis=1, skipna=False)
    old_enough = lexis.cohorts_to_years(followed).loc[:, YOUNGEST_COMPLETED - 1 :].dropna(how="all")
    possible = years.intersection(old_enough.index)
    possible = possible.intersection(rates.ffill().dropna().index)
    if possible.empty:
        if len(unknown := rates.columns[rates.isna().all() & (rates.columns < FINISHED_AGE)]):
            raise InputError(
                f"Completing cohorts needs rates at ages {FIRST_AGE}–{END_AGE - 1}; "
                f"{name} has none at {spans(unknown)}."
            )
        raise InputError(
            f"Completing cohorts needs rates that follow one from {FIRST_AGE} to {YOUNGEST_COMPLETED}, which takes "
            f"{YOUNGEST_COMPLETED - FIRST_AGE} years; {name} has {spans(years) or 'no year with every age'}."
        )
    if until_year is not None and until_year not in possible:
        raise InputError(f"A projection of {name} can start from {spans(possible)}, not from {until_year}.")
    return int(possible.max()) if until_year is None else until_year


def _continued(observed: pd.DataFrame, future: Floats) -> pd.DataFrame:
    """Observed years and then future ones. An age that was not seen in the last years has no future."""
    lately = observed.tail(TREND_YEARS).ffill()
    held = np.pad(future, ((0, _YEARS_GIVEN - len(future)), (0, 0)), mode="edge")
    years = observed.index[-1] + 1 + np.arange(_YEARS_GIVEN)
    ahead = pd.DataFrame(np.where(lately.iloc[-1].notna(), held, np.nan), years, AGES)
    every = pd.concat([observed.iloc[: -len(lately)], lately, ahead])
    return every.rename_axis(index="year", columns="age")


def _orders(data: Rates, observed: pd.DataFrame, future: Floats, method: str) -> dict[int, pd.DataFrame]:
    """Each order follows its own trend, and together they share out the future of all births."""
    given = data.as_kind("period").by_order
    if not given or set(given) != set(range(1, len(given) + 1)):
        return {}
    orders = {
        order: extrapolation.bridged(lexis.on_model_ages(given[order]).reindex(observed.index))
        for order in sorted(given)
    }
    recent = [extrapolation.recent_rates(rates.to_numpy()) for rates in orders.values()]
    if np.isnan(recent).any():
        return {}
    of_no_order = np.maximum(extrapolation.recent_rates(observed.to_numpy()) - sum(recent), 0.0)
    if of_no_order.sum() < _ROUNDING * np.sum(recent):
        of_no_order[:] = 0.0
    futures = np.array([EXTRAPOLATIONS[method](rates) for rates in (*recent, of_no_order)])
    # Where a trend has brought every order to zero, they keep their latest shares.
    futures = np.where(futures.any(axis=0), futures, np.mean([*recent, of_no_order], axis=1)[:, None])
    shared = future * ratio(futures, futures.sum(axis=0))
    return {order: _continued(rates, shared[order - 1]) for order, rates in orders.items()}


def with_order_note(completion: Completion) -> Completion:
    """Says which cohorts have a total but no family sizes."""
    lacking = completion.cohorts.index.difference(completion.family_sizes.index)
    if completion.family_sizes.columns.empty or lacking.empty:
        return completion
    note = (
        f"No family sizes are given for women born in {spans(lacking)}: their birth orders are missing, "
        "or come to more births of one order than there are women to have them."
    )
    return replace(completion, notes=(*completion.notes, note))


def carry_forward(data: Rates, method: str = DEFAULT_METHOD, until_year: int | None = None) -> Completion:
    """`method` is one of EXTRAPOLATIONS. Every year up to `until_year` is taken for data, and no later one is used."""
    every_year, years = errors.by_year(data)
    last_year = _last_year(data.name, every_year, years, until_year)
    given = lexis.on_model_ages(data.as_kind("period").rates_by_age()).loc[:last_year]
    observed = extrapolation.bridged(given)
    future = EXTRAPOLATIONS[method](extrapolation.recent_rates(observed.to_numpy()))
    rates = _continued(observed, future)
    if data.kind == "cohort":
        # Holding an age's last rate for a few years must not invent cohorts after the file's youngest.
        unseen = np.subtract.outer(rates.index.to_numpy(), AGES) > data.years[-1]
        rates = rates.mask(unseen & (rates.index.to_numpy() <= last_year)[:, None])

    notes = []
    if until_year is None and len(later := years[years > last_year]):
        notes.append(
            f"The years {spans(later)} follow no cohort from 15 to {YOUNGEST_COMPLETED}, "
            f"so the projection starts from {last_year}."
        )
    filled = (observed.notna() & given.reindex(observed.index).isna()).loc[:, : FINISHED_AGE - 1]
    if filled.any(axis=None):
        notes.append(
            f"Rates missing in {spans(observed.index[filled.any(axis=1)])} lie on straight lines between "
            "their neighbours; the band does not allow for that."
        )
    return Completion(
        data.name,
        method,
        last_year,
        rates,
        _orders(data, observed, future, method),
        data.last_order_open,
        data.as_kind("period").tfr,
        tuple(notes),
        data.credit,
    )
