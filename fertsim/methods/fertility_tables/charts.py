"""Charts of fertility tables: shares and chances by age, progression ratios, and family sizes over the years."""

import math
from collections.abc import Sequence
from itertools import cycle, pairwise

import numpy as np
import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.marks import Bars, Dash, Line, Mark
from fertsim.data.dataset import Kind
from fertsim.methods.fertility_tables.table import NEGATIVE_SHARE, FertilityTable, has_negative_share

MOST_LINES = len(colours.SERIES)
_DASHES: tuple[Dash, ...] = ("solid", "dash", "solid", "dashdot", "solid", "dot")
# A ratio to fewer women than this share is mostly chance.
_FEW = 0.005
_FEW_NOTE = f"Drawn where at least {_FEW:.1%} of women are at the parity before; the full table has the rest."
_HAVE: dict[Kind, str] = {"period": "would have", "cohort": "have"}
_AGE = Axis("Age", (FIRST_AGE, END_AGE))


def _children(parity: str) -> str:
    if parity.endswith("+"):
        return f"{parity[:-1]} or more"
    return {"0": "no child", "1": "1 child"}.get(parity, f"{parity} children")


def _birth(order: str) -> str:
    number = int(order.removesuffix("+"))
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}{' or later' if order.endswith('+') else ''} birth"


def _lines(columns: dict[str, pd.Series]) -> list[Mark]:
    styles = cycle(zip(colours.SERIES, _DASHES, strict=True))
    return [Line(name, values, *next(styles)) for name, values in columns.items()]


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


def _share_axis(shares: pd.DataFrame, top: float = 1.0) -> Axis:
    values = shares.to_numpy(dtype=float)
    bottom = math.floor(10 * np.nanmin(values)) / 10 if has_negative_share(shares) else 0
    return Axis("Share of women", (bottom, float(np.nanmax(values, initial=top)) + 0.02), ".0%")


def _share_lines(shares: pd.DataFrame) -> list[Mark]:
    return _lines({_children(parity).capitalize(): shares[parity] for parity in shares})


def _chance_axis(chances: pd.DataFrame) -> Axis:
    lowest, highest = (float(end(chances.to_numpy(dtype=float), initial=0)) for end in (np.nanmin, np.nanmax))
    return Axis("Chance within the year", (lowest, max(0.4, math.ceil(5 * highest) / 5)), ".0%")


def _steady_chances(table: FertilityTable) -> pd.DataFrame:
    return table.probability.where(table.share.iloc[:, :-1].to_numpy() >= _FEW)


def shares_chart(table: FertilityTable, source: str) -> Chart:
    shares = _in_bands(table.share)
    end = shares.iloc[-1]
    commonest = end.iloc[1:].idxmax()
    childless = f"{end['0']:.0%} none" if end["0"] >= 0 else "the childless share turns negative"
    return Chart(
        f"{table.label}: by age {min(table.last_age, END_AGE)}, {end[commonest]:.0%} {_HAVE[table.kind]} "
        f"{_children(commonest)} and {childless}",
        Axis("Age", (FIRST_AGE, min(table.last_age, END_AGE))),
        _share_axis(shares),
        _share_lines(shares),
        source=source,
        note="Women by number of children (parity) on each birthday.",
        direct_labels=True,
    )


def chances_chart(table: FertilityTable, source: str) -> Chart:
    chances = _steady_chances(table)
    drawn = chances.dropna(axis=1, how="all")
    drawn = drawn.iloc[:, :: max(1, math.ceil(drawn.shape[1] / MOST_LINES))]
    first = chances[1].dropna()
    title = f"A childless woman’s chance of a birth is highest at {first.idxmax()}: {first.max():.0%} within the year"
    if has_negative_share(table.share[["0"]]):
        title = "First births pass one per woman, so their chance runs away as the childless are used up"
    return Chart(
        title,
        _AGE,
        _chance_axis(drawn),
        _lines({_birth(table.orders[order - 1]): drawn[order] for order in drawn}),
        source=source,
        note=f"Each birth’s chance among the women who have had the one before. {_FEW_NOTE}",
    )


def side_by_side_chart(tables: Sequence[FertilityTable], parity: int, chances: bool, source: str) -> Chart:
    """One column of several tables: the share at a parity, or the chance of a birth at that parity."""
    frames = {table.label: _steady_chances(table) if chances else table.share for table in tables}
    key = parity + 1 if chances else str(parity)
    drawn = pd.DataFrame({label: frame[key] for label, frame in frames.items() if key in frame}).sort_index()
    shared = drawn.dropna()
    what = f"chance of a {_birth(str(key))}" if chances else f"share with {_children(str(key))}"
    if shared.empty or drawn.shape[1] < 2:
        title = f"The {what} by age" if drawn.count().any() else f"These tables do not give the {what}"
    else:
        age = (shared.max(axis=1) - shared.min(axis=1)).idxmax()
        title = f"The {what} differs most at {age}: from {shared.loc[age].min():.0%} to {shared.loc[age].max():.0%}"
    return Chart(
        title,
        _AGE,
        _chance_axis(drawn) if chances else _share_axis(drawn),
        _lines(dict(drawn.items())),
        source=source,
        note=_FEW_NOTE if chances else "",
    )


def progression_chart(tables: Sequence[FertilityTable], source: str) -> Chart:
    """The first table gives the title."""
    marks: list[Mark] = []
    for table, colour in zip(tables, cycle(colours.SERIES)):
        ratios = table.progression
        ratios = ratios[ratios.cumprod().shift(1, fill_value=1.0) >= _FEW]
        steps = [f"{parity} → {parity + 1}" for parity in ratios.index]
        name = table.label + ("" if table.finished else f", to age {table.last_age}")
        marks.append(Bars(name, ratios.set_axis(steps), colour))
    first = tables[0].progression.dropna()
    second = f", and {first[1]:.0%} of them a second" if 1 in first.index else ""
    highest = max(1.0, *(table.progression.iloc[:5].max() for table in tables))
    return Chart(
        f"{tables[0].label}: {first[0]:.0%} {_HAVE[tables[0].kind]} a first child{second}",
        Axis("From one number of children to the next"),
        Axis("Share who go on", (0, highest), ".0%"),
        marks,
        source=source,
        note="Parity progression ratios: of the women who reach a number of children, the share who have another.",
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
    note = (
        "While births are being postponed, a year’s rates overstate childlessness."
        if kind == "period"
        else ""
    )
    return Chart(
        title,
        Axis(axis, format="d"),
        _share_axis(shares, top=0.6),
        _share_lines(shares),
        source=source,
        note=f"{note} {NEGATIVE_SHARE[kind]}".strip() if has_negative_share(shares) else note,
        direct_labels=True,
    )
