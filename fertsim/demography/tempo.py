"""The tempo adjustment of Bongaarts and Feeney (1998), "On the Quantum and Tempo of Fertility".

adjusted TFR(t) = Σ TFR(t, i) / (1 − r(t, i)) over birth orders i, where r(t, i) is half the change in the
order's mean age at birth from t − 1 to t + 1. A year that lacks either neighbour has no value.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.display import Displayed
from fertsim.charts.marks import Line, period_line, with_gaps
from fertsim.demography.lexis import totals_and_mean_ages
from fertsim.words import spans

BY_ORDER = "Bongaarts–Feeney, by birth order"
CRUDE = "Bongaarts–Feeney, all births together (cruder)"


# The mean age of an order with under this share of births jumps by chance.
_RARE = 0.01
# Orders up to here are always kept apart, as the Human Fertility Database keeps them.
_LOWEST_POOLED_ORDER = 5
_FAST_SHIFT = 0.5


@dataclass(frozen=True, eq=False, repr=False)
class Tempo(Displayed):
    """Period TFR as observed and as it would have been had births not moved in age, both by year.

    `shift` is r, in years of age per year, with a column per order, or the one column "all".
    """

    tfr: pd.Series
    adjusted_tfr: pd.Series
    shift: pd.DataFrame
    by_order: bool
    notes: tuple[str, ...] = ()
    credit: str = ""

    @property
    def method(self) -> str:
        return BY_ORDER if self.by_order else CRUDE

    @property
    def effect(self) -> pd.Series:
        """Observed minus adjusted: negative while births are being postponed."""
        return (self.tfr - self.adjusted_tfr).dropna()

    @property
    def lately(self) -> tuple[str, float, float]:
        """The last five years, since one alone is shaky, and their mean observed and adjusted TFR."""
        adjusted = self.adjusted_tfr[self.adjusted_tfr.index > self.adjusted_tfr.index[-1] - 5]
        return spans(adjusted.index), self.tfr[adjusted.index].mean(), adjusted.mean()

    def chart(self) -> Chart:
        years, observed, level = self.lately
        adjusted = Line("Tempo-adjusted rate", with_gaps(self.adjusted_tfr), colours.ADJUSTED, width=1.5)
        return Chart(
            f"In {years} the yearly rate averaged {observed:.2f}, and {level:.2f} tempo-adjusted",
            Axis("Year", format="d"),
            Axis("Births per woman"),
            [period_line(with_gaps(self.tfr)), adjusted],
            source=f"{self.credit}. Adjustment: {self.method}",
            note=" ".join(self.notes),
        )


def _pool_rare_orders(tfr: pd.DataFrame, mean_age: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Merge the highest orders until they are common enough to have a steady mean age."""
    from_here_up = tfr.sum().iloc[::-1].cumsum().iloc[::-1]
    common = from_here_up.index[from_here_up >= _RARE * from_here_up.iloc[0]]
    last = max(common.max(), _LOWEST_POOLED_ORDER)
    if last >= tfr.columns.max():
        return tfr, mean_age
    pooled = tfr.loc[:, last:].sum(axis=1, skipna=False)
    ages = (tfr * mean_age.where(tfr != 0, 0)).loc[:, last:].sum(axis=1, skipna=False) / pooled
    tfr, mean_age = tfr.loc[:, :last].copy(), mean_age.loc[:, :last].copy()
    tfr[last], mean_age[last] = pooled, ages
    return tfr, mean_age


def adjust_totals(tfr: pd.DataFrame, mean_age: pd.DataFrame, by_order: bool) -> Tempo:
    """Both frames are year × order."""
    known = tfr.index.union(mean_age.index)
    years = pd.RangeIndex(known.min(), known.max() + 1, name="year") if len(known) else known
    tfr, mean_age = tfr.reindex(years), mean_age.reindex(index=years, columns=tfr.columns)
    if by_order:
        tfr, mean_age = _pool_rare_orders(tfr, mean_age)
    total = tfr.sum(axis=1, skipna=False)
    shift = (mean_age.shift(-1) - mean_age.shift(1)) / 2
    rare = tfr.lt(_RARE * total, axis=0)
    too_fast = ~(shift.abs() < _FAST_SHIFT)
    used = shift.mask(rare & too_fast, 0.0)
    adjusted = (tfr / (1 - used.where(used < 1))).sum(axis=1, skipna=False).dropna()

    notes = []
    if len(undefined := years[(used >= 1).any(axis=1)]):
        notes.append(
            f"No value for {spans(undefined)}: a mean age rose by a year or more per year, "
            "where the formula breaks down."
        )
    if len(shaky := years[(used.abs() >= _FAST_SHIFT).any(axis=1)].intersection(adjusted.index)):
        notes.append(f"Unreliable in {spans(shaky)}: a mean age moved by half a year or more per year.")
    return Tempo(total.dropna(), adjusted, shift.loc[adjusted.index], by_order, tuple(notes))


def adjust_by_order(rates: Mapping[int, pd.DataFrame]) -> Tempo:
    """Adjust rates given as {order: year × age}, such as `Generations.by_year_and_order()`."""
    summaries = {order: totals_and_mean_ages(frame) for order, frame in sorted(rates.items())}
    tfr, mean_age = (
        pd.DataFrame({order: pair[part] for order, pair in summaries.items()}) for part in (0, 1)
    )
    return adjust_totals(tfr, mean_age, by_order=True)
