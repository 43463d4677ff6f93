"""Rates per woman at the previous parity, which mean nothing when summed, as births per woman."""

import pandas as pd


def births_from_conditional(rates: dict[int, pd.DataFrame]) -> dict[int, pd.DataFrame]:
    """Follow childless women through each year's rates, with births at mid-year of age.

    The last order is open: its mothers stay at risk. Where nobody has reached a parity, its rate is undefined
    and gives no births.
    """
    last = max(rates)
    known = rates[1].notna()
    births = {order: pd.DataFrame(0.0, known.index, known.columns) for order in rates}
    at_parity = {order: pd.Series(float(order == 1), index=known.index) for order in rates}
    for age in known.columns:
        arriving = pd.Series(0.0, index=known.index)
        for order in sorted(rates):
            rate = rates[order][age].fillna(0.0)
            leaves = order < last or last == 1
            born = rate * (at_parity[order] + arriving / 2) / (1 + leaves * rate / 2)
            at_parity[order] += arriving - leaves * born
            births[order][age] = born.where(known[age])
            arriving = born
    return births
