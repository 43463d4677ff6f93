"""Fertility tables from a file's rates, from the paper's cohort, or from a simulation."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fertsim.arrays import FIRST_AGE
from fertsim.data import published
from fertsim.data.dataset import FertilityData
from fertsim.data.rates import Kind, Schedule
from fertsim.demography.lexis import LATEST_FIRST_AGE
from fertsim.errors import InputError, checked
from fertsim.methods.fertility_tables.prepare import spread_unknown
from fertsim.methods.fertility_tables.table import (
    FertilityTable,
    open_order_matters,
    shares_from,
    table_from_rates,
)
from fertsim.populations.observed import Data, as_data

ISHIKAWA = "Ishikawa, わが国女子の追加出生確率について (on the probabilities of a further birth among Japanese women)"
PAPER_COHORT = 1945

# Orders and total, each printed to five decimals, can differ by this much.
_ROUNDING = 5e-5
# Births per woman of unknown order below which the difference is taken for rounding.
_LEAST_UNKNOWN = 0.002


def paper_cohort() -> FertilityData:
    """Japanese women aged 15 in 1960, to age 36: the rates of Ishikawa's table 1."""
    printed = published.table("ishikawa_table1_rates").set_index(["cohort", "age"])
    by_order = {order: printed[column].unstack() for order, column in enumerate(printed, start=1)}
    return FertilityData.from_rates(
        "Japan", "cohort", printed.sum(axis=1).unstack(), by_order=by_order, last_order_open=True
    )


def paper_family_sizes() -> pd.DataFrame:
    """Year × parity: the shares that Japan's rates of 1970–81 implied, from Ishikawa's table 2."""
    printed = published.table("ishikawa_table2_parity_percent").set_index("year").drop(columns="tfr")
    return printed.set_axis(pd.Index(["0", "1", "2", "3", "4", "5+"], name="parity"), axis=1) / 100


def with_orders(data: FertilityData) -> FertilityData:
    """The data, or the error that says birth orders are needed."""
    if 1 not in data.by_order:
        raise InputError(
            f"{data.name} has no rates by age and birth order, and a fertility table needs them."
        )
    return data


def _followed(schedule: Schedule, by_order: pd.DataFrame, name: str) -> pd.DataFrame:
    """The ages from the start of childbearing to the first gap."""
    # A blank order is known to be zero where the other orders use up the age's total.
    used_up = (schedule.rates - by_order.sum(axis=1)).abs() <= _ROUNDING
    by_order = by_order.where(by_order.notna(), pd.Series(0.0, by_order.index).where(used_up), axis=0)
    known = by_order.dropna()
    adult = known.index[known.index >= FIRST_AGE]
    if adult.empty or adult[0] > LATEST_FIRST_AGE:
        since = "at no age from 15" if adult.empty else f"only from age {adult[0]}"
        raise InputError(
            f"{name} has birth orders for the {schedule.label} {since}; a table must start at {FIRST_AGE}."
        )
    run = pd.Series(known.index - np.arange(len(known)), known.index)
    return known[run == run[adult[0]]]


@checked
def fertility_table(data: Data, *, year: int | None = None, cohort: int | None = None) -> FertilityTable:
    """The table of a real cohort, finished or not, or of one year's rates read as a synthetic cohort.

    Args:
        data: A FertilityData with rates by age and birth order, or a path or DataFrame for read_rates.
        year, cohort: A calendar year, or else the mothers' year of birth.

    >>> rates = pd.DataFrame({"cohort": 1970, "age": range(15, 50), "order_1": 0.02, "order_2": 0.01})
    >>> fertsim.fertility_table(rates, cohort=1970).family_sizes.round(2).to_dict()
    {'0': 0.3, '1': 0.35, '2+': 0.35}
    """
    data = as_data(data)
    schedule = with_orders(data).schedule(year=year, cohort=cohort)
    if schedule.by_order is None:
        raise InputError(f"{data.name} has no birth orders for the {schedule.label}.")
    rates = _followed(schedule, schedule.by_order.sort_index(axis=1), data.name)
    total = schedule.rates.reindex(rates.index)
    notes = []
    unknown = (total - rates.sum(axis=1)).fillna(0.0)
    # Without an open order, what is left over may be births of higher orders.
    if data.last_order_open and unknown.sum() > _LEAST_UNKNOWN:
        rates = spread_unknown(rates, unknown_order=unknown.clip(lower=0))
        notes.append(
            f"Births of unknown order ({unknown.sum() / total.sum():.1%}) were spread in proportion to the known."
        )
    if data.grouped:
        notes.append(
            "Single ages are estimated from age groups, so the table is approximate within each group."
        )
    table = table_from_rates(
        rates,
        label=f"{data.name}, {'born ' if schedule.kind == 'cohort' else ''}{schedule.year}",
        kind=schedule.kind,
        last_order_open=data.last_order_open,
        notes=tuple(notes),
    )
    return replace(table, credit=data.credit)


def family_sizes(data: FertilityData, kind: Kind = "period") -> pd.DataFrame:
    """Year × parity: the family sizes that each year's rates imply, or that each finished cohort had."""
    if data.tfr_by_order is None:
        raise InputError(f"{data.name} has no birth orders, and family sizes need them.")
    data = data.as_kind(kind)
    totals = pd.DataFrame() if data.tfr_by_order is None else data.tfr_by_order.dropna().sort_index(axis=1)
    if totals.empty or list(totals.columns) != list(range(1, totals.shape[1] + 1)):
        whole = "year" if kind == "period" else "finished cohort"
        raise InputError(f"{data.name} has no {whole} with every birth order.")
    if data.last_order_open:
        total, known = data.tfr.reindex(totals.index), totals.sum(axis=1)
        totals = totals.mul((total / known).where(total - known > _LEAST_UNKNOWN, 1.0), axis=0)
        if open_order_matters(totals):
            totals = totals.iloc[:, :-1]
    return shares_from(totals)
