"""From a user's data to the rates of the events that schedules are fitted to."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from fertsim.arrays import AGES
from fertsim.data.dataset import FertilityData
from fertsim.data.rates import Kind, Rates, Schedule
from fertsim.demography.lexis import LATEST_FIRST_AGE, on_model_ages
from fertsim.errors import InputError
from fertsim.methods.schedules.competing import (
    CAUSES,
    CompetingFit,
    first_marriages_by_cause,
    fit_competing_risks,
)
from fertsim.methods.schedules.fit import ScheduleFit, fit_schedule
from fertsim.methods.schedules.schedule import ALL_BIRTHS, BIRTH_ORDERS, FIRST_MARRIAGE
from fertsim.words import spans


def _orders(by_order: Mapping[int, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """Orders 1, 2, 3 and 4+, or nothing unless the file has them all."""
    top = len(BIRTH_ORDERS)
    if not set(range(1, top + 1)) <= set(by_order):
        return {}
    higher = sum(frame for order, frame in by_order.items() if order >= top)
    return dict(zip(BIRTH_ORDERS, [*(by_order[order] for order in range(1, top)), higher], strict=True))


def rates_by_event(data: Rates) -> dict[str, pd.DataFrame]:
    """The data's births on AGES: by order (1, 2, 3, 4+) where it has those, and otherwise all together."""
    events = _orders(data.by_order) or {ALL_BIRTHS: data.rates_by_age()}
    return {event: on_model_ages(rates) for event, rates in events.items()}


def _event_rates(data: FertilityData, order: int | None) -> tuple[str, pd.DataFrame]:
    if order is None:
        return ALL_BIRTHS, data.rates_by_age()
    if order == 0:
        if len(data.by_order) > 1:
            raise InputError(f"{data.name} has births by order, and order 0 needs rates of first marriage.")
        return FIRST_MARRIAGE, data.rates_by_age()
    if not 1 <= order <= len(BIRTH_ORDERS):
        raise InputError(
            f"The order must be 1, 2, 3, 4 (with higher ones) or 0 (first marriage), not {order}."
        )
    event = BIRTH_ORDERS[order - 1]
    if order == 1 and data.by_cause and not data.by_order:
        return event, data.rates_by_age()
    if order not in data.by_order:
        held = f"it has orders {spans(data.by_order)}" if data.by_order else "it has no birth orders"
        raise InputError(f"{data.name} has no rates for birth order {order}; {held}.")
    if order == len(BIRTH_ORDERS):
        return event, sum(frame for number, frame in data.by_order.items() if number >= order)
    if data.last_order_open and order == max(data.by_order):
        raise InputError(f"{data.name} counts birth order {order} together with the higher ones.")
    return event, data.by_order[order]


def _row(rates: pd.DataFrame, year: int) -> pd.Series:
    """One row on AGES. Unlike `on_model_ages` it moves no births, which would bend the fit at both ends."""
    return rates.reindex(index=[year], columns=AGES).iloc[0]


def latest_to_fit(data: FertilityData, kind: Kind) -> int:
    """The latest year or cohort with rates at ages 20 to 39, or failing that the one with the most ages."""
    known = data.as_kind(kind).rates_by_age().reindex(columns=range(20, 40)).notna().sum(axis=1)
    return int(known.iloc[::-1].idxmax())


@dataclass(frozen=True)
class Selection:
    """One year or one cohort of a user's data, to be fitted. `until_age` and `women` are `fit_schedule`'s."""

    data: FertilityData
    year: int | None = None
    cohort: int | None = None
    until_age: int | None = None
    women: float | None = None

    def _women(self, chosen: Schedule) -> float | None:
        """The number given, or else the file's mean number of women in a year of age."""
        counts = self.data.as_kind(chosen.kind).women
        if self.women is not None or counts is None:
            return self.women
        counted = _row(counts, chosen.year).mean()
        return float(counted) if counted >= 1 else None

    def fit(self, order: int | None = None, strength: float = 1.0, rho: float | None = None) -> ScheduleFit:
        """`order` is None for all births, 1 to 3, 4 for that and higher, or 0 where the rates are first marriages."""
        chosen = self.data.schedule(year=self.year, cohort=self.cohort)
        event, rates = _event_rates(self.data.as_kind(chosen.kind), order)
        return fit_schedule(
            _row(rates, chosen.year),
            event,
            until_age=self.until_age,
            strength=strength,
            rho=rho,
            women=self._women(chosen),
            period=chosen.kind == "period",
        )

    def fit_by_cause(self, first_marriage: bool, premarital_births: pd.DataFrame | None) -> CompetingFit:
        """Fit competing risks to first births, or first marriages, by cause.

        With `premarital_births` (by age: premarital_births and first_marriage_share), the data's rates are first
        marriages, and are split by cause with `first_marriages_by_cause`.
        """
        chosen = self.data.schedule(year=self.year, cohort=self.cohort)
        if premarital_births is not None:
            known = premarital_births.reindex(chosen.rates.index, fill_value=0.0)
            given = first_marriages_by_cause(
                chosen.rates, known["premarital_births"], known["first_marriage_share"]
            )
            given = given.where(chosen.rates.notna(), axis=0)
        elif chosen.by_cause is not None and set(CAUSES) <= set(chosen.by_cause.columns):
            given = chosen.by_cause[list(CAUSES)]
        else:
            raise InputError(
                f"Competing risks need the columns 'premarital' and 'other', which {self.data.name} lacks."
            )
        by_cause = given.reindex(AGES).rename_axis("age")
        if given.index.min() <= LATEST_FIRST_AGE:
            by_cause.loc[: given.index.min() - 1] = 0.0
        event = FIRST_MARRIAGE if first_marriage or premarital_births is not None else BIRTH_ORDERS[0]
        return fit_competing_risks(by_cause, event, until_age=self.until_age, women=self._women(chosen))
