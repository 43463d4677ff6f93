"""Charts of the shares of women by number of children: by age, and over the years."""

import math
from itertools import pairwise

import numpy as np
import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.marks import Dash, Line, series_lines
from fertsim.data.rates import Kind

MOST_LINES = len(colours.SERIES)
DASHES: tuple[Dash, ...] = ("solid", "dash", "solid", "dashdot", "solid", "dot")
HAVE: dict[Kind, str] = {"period": "would have", "cohort": "have"}
# A share further below zero than this is more than rounding in the source.
_NOTICEABLE = 0.0005
NEGATIVE_SHARE: dict[Kind, str] = {
    "period": (
        "A share is negative. One year's rates come from many cohorts: when births are brought forward or "
        "made up, first births can add up to more than one per woman, or an order can exceed the one before. "
        "No real cohort could do that, so the figure is shown as it is."
    ),
    "cohort": (
        "A share is negative: the rates hold more births of some order than there were women to have them. "
        "Migration, twins or errors in the numbers of women can do that. The figure is shown as it is."
    ),
}


def has_negative_share(shares: pd.DataFrame) -> bool:
    return bool((shares < -_NOTICEABLE).any(axis=None))


def parity_words(parity: str) -> str:
    if parity.endswith("+"):
        return f"{parity[:-1]} or more"
    return {"0": "no child", "1": "1 child"}.get(parity, f"{parity} children")


def _in_bands(shares: pd.DataFrame) -> pd.DataFrame:
    """No more columns than can be told apart: rare high parities together, and large families in bands."""
    if shares.shape[1] <= MOST_LINES:
        return shares
    largest = int(np.flatnonzero((shares >= 0.02).any()).max())
    width = max(1, math.ceil((largest - 1) / (MOST_LINES - 1)))
    starts = [0, *range(1, shares.shape[1], width)][:MOST_LINES]
    names = [str(first) if end == first + 1 else f"{first}–{end - 1}" for first, end in pairwise(starts)]
    banded = np.add.reduceat(shares.to_numpy(), starts, axis=1)
    return pd.DataFrame(banded, shares.index, [*names, f"{starts[-1]}+"])


def share_axis(shares: pd.DataFrame, top: float = 1.0) -> Axis:
    values = shares.to_numpy(dtype=float)
    bottom = math.floor(10 * np.nanmin(values)) / 10 if has_negative_share(shares) else 0
    return Axis("Share of women", (bottom, float(np.nanmax(values, initial=top)) + 0.02), ".0%")


def _share_lines(shares: pd.DataFrame) -> list[Line]:
    return series_lines(shares.rename(columns=lambda parity: parity_words(parity).capitalize()), DASHES)


def shares_chart(label: str, kind: Kind, share: pd.DataFrame, source: str) -> Chart:
    shares, last_age = _in_bands(share), min(int(share.index[-1]), END_AGE)
    end = shares.iloc[-1]
    commonest = end.iloc[1:].idxmax()
    childless = f"{end['0']:.0%} none" if end["0"] >= 0 else "the childless share turns negative"
    return Chart(
        f"{label}: by age {last_age}, {end[commonest]:.0%} {HAVE[kind]} "
        f"{parity_words(commonest)} and {childless}",
        Axis("Age", (FIRST_AGE, last_age)),
        share_axis(shares),
        _share_lines(shares),
        source=source,
        note="Women by number of children (parity) on each birthday.",
        direct_labels=True,
    )


def family_sizes_chart(sizes: pd.DataFrame, kind: Kind, axis: str, source: str) -> Chart:
    """`sizes` is year × parity. Years that it lacks are left as gaps."""
    shares = _in_bands(sizes).reindex(range(sizes.index.min(), sizes.index.max() + 1))
    childless = shares["0"].dropna()
    what = "The childless share that a year’s rates imply" if kind == "period" else "The childless share"
    if childless.max() - childless.min() < 0.005:
        title = f"{what} stays at {childless.mean():.0%}"
    else:
        ends = sorted((childless.idxmin(), childless.idxmax()))
        first, last = (f"{childless[year]:.1%} ({'year ' if year < 1000 else ''}{year})" for year in ends)
        title = f"{what} goes from {first} to {last}"
    overstated = "While births are being postponed, a year’s rates overstate childlessness."
    note = overstated if kind == "period" else ""
    return Chart(
        title,
        Axis(axis, format="d"),
        share_axis(shares, top=0.6),
        _share_lines(shares),
        source=source,
        note=f"{note} {NEGATIVE_SHARE[kind]}".strip() if has_negative_share(shares) else note,
        direct_labels=True,
    )
