"""The year from which a source's cohorts are completed, and what the user should know of it."""

from datetime import date
from typing import TypeVar

import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.data import countries
from fertsim.data.rates import Rates
from fertsim.demography import lexis
from fertsim.demography.extrapolation import FINISHED_AGE, YOUNGEST_COMPLETED
from fertsim.errors import InputError
from fertsim.words import spans

_Data = TypeVar("_Data", bound=Rates)
# The UN prints its rates to a tenth of a birth per 1,000 women, or finer.
_SAME_TFR = 0.002


def projected_years(data: Rates) -> pd.Index:
    """A source's years after the UN's last estimate, if they run into the future or repeat the UN's projection."""
    period = data.as_kind("period")
    years = period.rates_by_age().dropna(how="all").index
    later = years[years > countries.LAST_OBSERVED_YEAR]
    if len(later) == len(years):
        return later[:0]
    if later.empty or later[-1] >= date.today().year:
        return later
    code, tfr = countries.country_code(data.name), period.tfr.reindex(later)
    if code is None:
        return later[:0]
    official = countries.GROUP_EDGES.step * countries.group_rates(code).sum(axis=1).reindex(later)
    return later if ((tfr - official).abs() < _SAME_TFR).all() else later[:0]


def observed_part(data: _Data, until_year: int | None = None) -> tuple[_Data, list[str]]:
    """The source without its projected years, unless `until_year` claims them as data; and a note if any went."""
    projected = projected_years(data)
    projected = projected if until_year is None else projected[projected > until_year]
    if projected.empty:
        return data, []
    period = data.as_kind("period")

    def cut(rates: pd.DataFrame) -> pd.DataFrame:
        return rates.loc[: projected[0] - 1]

    kept = data.from_rates(
        data.name,
        "period",
        cut(period.rates_by_age()),
        by_order={order: cut(rates) for order, rates in period.by_order.items()},
        last_order_open=data.last_order_open,
        grouped=data.grouped,
        reading=data.reading,
        publisher=data.publisher,
    )
    return kept.as_kind(data.kind), [
        f"The years {spans(projected)} are taken to be projections, and are not used."
    ]


def last_year(name: str, rates: pd.DataFrame, years: pd.Index, until_year: int | None) -> int:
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
