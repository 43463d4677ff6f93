"""A country's mean ages, birth orders and rates by age. Each chart is None where the data lack its figures."""

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import Heat, Line, cohort_line, period_line, with_gaps
from fertsim.data.rates import Rates

_APPROXIMATE = "Approximate: single ages are estimated from age groups."
_ORDER_NAMES = ("First", "Second", "Third", "Fourth", "Fifth", "Sixth")


def _years_axis(data: Rates) -> Axis:
    return Axis("Year" if data.kind == "period" else "Mother’s year of birth", format="d")


def _when(data: Rates, year: int) -> str:
    return f"in {year}" if data.kind == "period" else f"for women born in {year}"


def _order_lines(data: Rates, by_order: pd.DataFrame | None) -> list[Line]:
    if by_order is None:
        return []
    later = {by_order.columns[-1]: " and later"} if data.last_order_open else {}
    return [
        Line(f"{name}{later.get(order, '')} births", with_gaps(by_order[order]), colour, width=1.8)
        for order, (name, colour) in enumerate(zip(_ORDER_NAMES, colours.SERIES, strict=False), 1)
        if order in by_order and by_order[order].count()
    ]


def mean_age_chart(data: Rates, credit: str) -> Chart | None:
    lines = _order_lines(data, data.mean_age_by_order)
    if len(data.mean_age):
        whole = period_line if data.kind == "period" else cohort_line
        lines.insert(0, whole(with_gaps(data.mean_age), "All births"))
    if not lines:
        return None
    ages = lines[0].values.dropna()
    furthest = (ages - ages.iloc[-1]).abs().idxmax()
    since = f", against {ages[furthest]:.1f} in {furthest}" if furthest != ages.index[-1] else ""
    at = "birth" if len(data.mean_age) else lines[0].name.lower()
    return Chart(
        f"The mean age at {at} was {ages.iloc[-1]:.1f} {_when(data, ages.index[-1])}{since}",
        _years_axis(data),
        Axis("Mean age of mother"),
        lines,
        source=credit,
        note=_APPROXIMATE if data.grouped else "",
        direct_labels=True,
    )


def order_chart(data: Rates, credit: str) -> Chart | None:
    lines = _order_lines(data, data.tfr_by_order)
    if not lines:
        return None
    first = lines[0].values.dropna()
    return Chart(
        f"{lines[0].name} came to {first.iloc[-1]:.2f} per woman {_when(data, first.index[-1])}",
        _years_axis(data),
        Axis("Births per woman", (0, steady_top(max(line.values.max() for line in lines)))),
        lines,
        source=credit,
        direct_labels=True,
    )


def by_age_chart(data: Rates, credit: str) -> Chart | None:
    if data.rates is None:
        return None
    rates = 1000 * data.rates.dropna(how="all")
    peaks = rates.idxmax(axis=1)
    # A cohort that is still young has not reached its peak.
    if (complete := peaks.index.isin(data.tfr.index)).any():
        peaks = peaks[complete]
    then = f", and at {peaks.iloc[0]} {_when(data, peaks.index[0])}" if len(peaks) > 1 else ""
    return Chart(
        f"The birth rate was highest at age {peaks.iloc[-1]} {_when(data, peaks.index[-1])}{then}",
        _years_axis(data),
        Axis("Age of mother"),
        [Heat("Births per 1,000 women", rates.reindex(with_gaps(rates.sum(axis=1)).index))],
        source=credit,
        note=_APPROXIMATE if data.grouped else "",
    )
