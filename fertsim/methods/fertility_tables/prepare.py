"""Ishikawa's two preparations: spreading unknowns, and splitting age groups by order into single ages."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fertsim.arrays import Floats
from fertsim.data.dataset import FertilityData
from fertsim.data.rates import ROW_NAME
from fertsim.errors import InputError

_GROUP_WIDTH = 5
_MOST_ROUNDS = 1000
_SETTLED = 1e-12


def _scaled(cells: Floats, totals: ArrayLike, axis: int) -> Floats:
    """Cells stretched so that they add up to `totals` along an axis; those that add up to 0 stay 0."""
    sums = cells.sum(axis=axis, keepdims=True)
    shares = np.divide(cells, sums, out=np.zeros_like(cells), where=sums != 0)
    return shares * np.expand_dims(np.asarray(totals, dtype=float), axis)


def spread_unknown(births: pd.DataFrame, unknown_order: ArrayLike) -> pd.DataFrame:
    """Add each age's births of unknown order to age × order births (or rates), in proportion to the known ones.

    Unknowns beside which nothing is known are spread over the whole table, so the total always holds.
    """
    known = births.to_numpy(dtype=float)
    placed = known + _scaled(known, unknown_order, axis=1)
    if not placed.sum() > 0:
        raise InputError("There are no births of known age and order to spread the others over.")
    total = known.sum() + np.sum(unknown_order)
    return pd.DataFrame(placed * total / placed.sum(), births.index, births.columns)


def fit_margins(start: Floats, age_totals: Floats, order_totals: Floats) -> Floats:
    """Iterative proportional fitting of (…, ages, orders) to totals by age and by order.

    Where the two sets of totals differ in their sum, those by age are kept.
    """
    order_totals = _scaled(order_totals, age_totals.sum(axis=-1), axis=-1)
    # A cell that starts at zero could never be filled.
    cells = np.maximum(start, 1e-3 * order_totals[..., None, :])
    for _ in range(_MOST_ROUNDS):
        cells = _scaled(_scaled(cells, order_totals, axis=-2), age_totals, axis=-1)
        if not (np.abs(cells.sum(axis=-2) - order_totals) > _SETTLED).any():
            break
    return cells


def split_to_single_ages(grouped: FertilityData, single: FertilityData) -> FertilityData:
    """Rates by order in five-year groups, split so that they also add up to another source's single ages."""
    if not grouped.by_order or not grouped.grouped:
        raise InputError(f"{grouped.name} has no birth orders in age groups, so there is nothing to split.")
    if single.rates is None or single.grouped:
        raise InputError(f"{single.name} has no rates by single age to split the groups with.")
    totals = single.as_kind(grouped.kind).rates_by_age().dropna(how="all")
    years = totals.index.intersection(grouped.rates_by_age().dropna(how="all").index)
    if years.empty:
        raise InputError(f"{grouped.name} and {single.name} have no {ROW_NAME[grouped.kind]} in common.")
    ages = totals.columns.intersection(grouped.rates_by_age().columns)
    totals = totals.loc[years, ages]
    cells = np.empty((len(years), len(ages), len(grouped.by_order)))
    frames = [frame.reindex(years) for frame in grouped.by_order.values()]
    for group in np.unique(ages // _GROUP_WIDTH):
        inside = ages // _GROUP_WIDTH == group
        start = np.stack([frame[ages[inside]].to_numpy(dtype=float) for frame in frames], axis=-1)
        cells[:, inside] = fit_margins(start, totals.to_numpy(dtype=float)[:, inside], start.sum(axis=1))
    note = (
        "Births by order were split to single ages by iterative proportional fitting, "
        f"to the totals by age of {single.name}."
    )
    by_order = {order: pd.DataFrame(cells[..., i], years, ages) for i, order in enumerate(grouped.by_order)}
    return FertilityData.from_rates(
        grouped.name,
        grouped.kind,
        totals,
        by_order=by_order,
        last_order_open=grouped.last_order_open,
        reading=replace(grouped.reading, notes=(*grouped.reading.notes, note)),
    )
