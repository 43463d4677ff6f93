"""The fertility table of one cohort, or of one year read as a synthetic cohort.

From f(x, i), births of order i at age x per woman: F(x, i) sums f over the ages below x; the share at parity
i is S(x, i) = F(x, i) − F(x, i + 1), with F(x, 0) = 1; and the chance of a further birth is
ψ(x, i) = f(x, i) / S(x, i − 1).
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fertsim.charts.chart import Chart
from fertsim.charts.display import Displayed
from fertsim.data.rates import ROW_NAME, Kind
from fertsim.demography.bounds import require_single_ages
from fertsim.demography.lexis import EARLIEST_LAST_AGE
from fertsim.errors import InputError, checked, unknown_name
from fertsim.methods.fertility_tables.share_charts import NEGATIVE_SHARE, has_negative_share, shares_chart

# Births per woman in an open order above which counting them as women would show in the shares.
OPEN_ORDER_MATTERS = 0.03


def shares_from(cumulative: pd.DataFrame) -> pd.DataFrame:
    """Rows × orders of cumulative rates into rows × parities, labelled "0", "1" … up to one such as "4+"."""
    at_least = np.pad(cumulative.to_numpy(), ((0, 0), (1, 1)), constant_values=((0, 0), (1, 0)))
    labels = [str(parity) for parity in range(cumulative.shape[1] + 1)]
    labels[-1] += "+"
    # Rounding takes off the last bits of the subtraction, so that an empty parity is exactly 0.
    shares = (at_least[:, :-1] - at_least[:, 1:]).round(12) + 0.0
    return pd.DataFrame(shares, cumulative.index, pd.Index(labels, name="parity"))


def open_order_matters(totals: pd.DataFrame) -> bool:
    """Whether, in any row of cumulative rates, the open order is too large to be counted as women."""
    return totals.shape[1] > 1 and bool((totals.iloc[:, -1] > OPEN_ORDER_MATTERS).any())


@dataclass(frozen=True, eq=False, repr=False)
class FertilityTable(Displayed):
    """`rates` is age × order, with no gaps. The derived frames have one more row: the age after the last."""

    label: str
    kind: Kind
    rates: pd.DataFrame
    last_order_open: bool
    source_notes: tuple[str, ...] = ()
    credit: str = "The rates given"

    @property
    def orders(self) -> list[str]:
        labels = [str(order) for order in self.rates.columns]
        return [*labels[:-1], labels[-1] + "+"] if self.last_order_open else labels

    @property
    def cumulative(self) -> pd.DataFrame:
        """F: births of each order per woman before each birthday."""
        ages = pd.RangeIndex(self.rates.index[0], self.rates.index[-1] + 2, name="age")
        return self.rates.reindex(ages).cumsum().shift(1, fill_value=0.0)

    @property
    def closed(self) -> bool:
        """Whether an open last order stays out of the shares and chances, which then end one parity earlier."""
        return self.last_order_open and open_order_matters(self.rates.sum().to_frame().T)

    @property
    def _counted(self) -> pd.DataFrame:
        return self.cumulative.iloc[:, :-1] if self.closed else self.cumulative

    @property
    def share(self) -> pd.DataFrame:
        """S: women at each parity on each birthday."""
        return shares_from(self._counted)

    @property
    def probability(self) -> pd.DataFrame:
        """ψ: the chance of a birth of each order within the year; NaN where nobody is at the parity before."""
        at_risk = self.share.iloc[:, :-1].set_axis(self._counted.columns, axis=1)
        return self.rates.reindex_like(at_risk) / at_risk.where(at_risk != 0)

    @property
    def last_age(self) -> int:
        """The birthday on which the table ends."""
        return int(self.rates.index[-1]) + 1

    @property
    def finished(self) -> bool:
        return self.last_age > EARLIEST_LAST_AGE

    @property
    def births(self) -> float:
        """Births per woman by the end of the table."""
        return float(self.rates.sum(axis=None))

    @property
    def family_sizes(self) -> pd.Series:
        """The shares at the end of the table."""
        return self.share.iloc[-1].rename("share")

    @property
    def progression(self) -> pd.Series:
        """Parity progression ratios: of the women who reached a parity, the share who went on to the next."""
        reached = np.r_[1.0, self._counted.iloc[-1]]
        before = pd.Series(reached[:-1]).rename_axis("parity")
        return (reached[1:] / before.where(before > 0)).rename("progression")

    @property
    def notes(self) -> tuple[str, ...]:
        notes = list(self.source_notes)
        if not self.finished:
            notes.append(f"The rates end at age {self.last_age - 1}, so the families are not yet complete.")
        if self.kind == "period":
            notes.append("These are one year's rates, read as if a single cohort lived them all.")
        if self.closed:
            notes.append(
                f"Births of order {self.orders[-1]} are too many to be counted as women, "
                f"so the shares end with “{self.orders[-2]} or more”."
            )
        elif self.last_order_open:
            notes.append(f"Each birth of order {self.orders[-1]} is counted as one woman, as Ishikawa does.")
        if has_negative_share(self.share):
            notes.append(NEGATIVE_SHARE[self.kind])
        if (self.probability > 1).any(axis=None):
            notes.append(
                "A chance in the full table is above 1. It divides a year's births by the women at the parity "
                "before on their birthday, and where those are very few it means little."
            )
        return tuple(notes)

    def full(self) -> pd.DataFrame:
        """Every column in the paper's order: f, F, S of the parity before and ψ, for one order after another."""
        cumulative, share, probability = self.cumulative, self.share, self.probability
        columns = {}
        for order, name in enumerate(self.orders, start=1):
            columns[f"f({name})"] = self.rates[order]
            columns[f"F({name})"] = cumulative[order]
            if order <= share.shape[1]:
                columns[f"S({share.columns[order - 1]})"] = share.iloc[:, order - 1]
            if order in probability:
                columns[f"ψ({name})"] = probability[order]
        columns[f"S({share.columns[-1]})"] = share.iloc[:, -1]
        return pd.DataFrame(columns, cumulative.index)

    def chart(self, source: str = "") -> Chart:
        return shares_chart(self.label or "These rates", self.kind, self.share, source or self.credit)

    def _table(self) -> pd.DataFrame:
        return self.full()


@checked
def table_from_rates(
    rates: pd.DataFrame,
    *,
    label: str = "",
    kind: Kind = "cohort",
    last_order_open: bool = False,
    notes: tuple[str, ...] = (),
) -> FertilityTable:
    """The fertility table of rates by age and birth order.

    Args:
        rates: A DataFrame of births a year per woman, single age × order from 1, such as a cohort's by_order.
        label, notes: Text: the table's name, and a list of sentences to show with it.
        kind: The word "cohort", or "period" for one year's rates.
        last_order_open: A flag, True if the last order includes all higher ones.

    >>> fertsim.table_from_rates(pd.DataFrame({1: [0.5, 0.3], 2: [0.0, 0.2]}, index=[25, 26]))
    <FertilityTable: These rates: by age 27, 60% have 1 child and 20% none>
    """
    if rates.empty or list(rates.columns) != list(range(1, rates.shape[1] + 1)):
        raise InputError("A fertility table needs birth orders 1, 2, 3 … with none left out.")
    require_single_ages(rates)
    if kind not in ROW_NAME:
        raise unknown_name("kind", kind, ROW_NAME)
    if rates.isna().any(axis=None) or (np.diff(rates.index) != 1).any():
        raise InputError("A fertility table needs a rate for every order at consecutive single ages.")
    return FertilityTable(
        label, kind, rates.rename_axis(index="age", columns="order"), last_order_open, notes
    )
