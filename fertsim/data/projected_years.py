"""Tell a source's projected years from its data, so that nothing is extrapolated from a projection."""

from datetime import date
from typing import TypeVar

import pandas as pd

from fertsim.data import countries
from fertsim.data.rates import Rates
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
