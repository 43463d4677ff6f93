"""Charts of fertility tables: chances by age, tables side by side, and progression ratios."""

import math
from collections.abc import Sequence
from itertools import cycle

import numpy as np
import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.marks import Bars, Mark, series_lines
from fertsim.methods.fertility_tables.share_charts import (
    DASHES,
    HAVE,
    MOST_LINES,
    has_negative_share,
    parity_words,
    share_axis,
)
from fertsim.methods.fertility_tables.table import FertilityTable

# A ratio to fewer women than this share is mostly chance.
_FEW = 0.005
_FEW_NOTE = f"Drawn where at least {_FEW:.1%} of women are at the parity before; the full table has the rest."
_AGE = Axis("Age", (FIRST_AGE, END_AGE))


def _birth(order: str) -> str:
    number = int(order.removesuffix("+"))
    ending = "th" if 10 < number % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}{' or later' if order.endswith('+') else ''} birth"


def _chance_axis(chances: pd.DataFrame) -> Axis:
    lowest, highest = (float(end(chances.to_numpy(dtype=float), initial=0)) for end in (np.nanmin, np.nanmax))
    return Axis("Chance within the year", (lowest, max(0.4, math.ceil(5 * highest) / 5)), ".0%")


def _steady_chances(table: FertilityTable) -> pd.DataFrame:
    return table.probability.where(table.share.iloc[:, :-1].to_numpy() >= _FEW)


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
        series_lines(drawn.rename(columns=lambda order: _birth(table.orders[order - 1])), DASHES),
        source=source,
        note=f"Each birth’s chance among the women who have had the one before. {_FEW_NOTE}",
    )


def side_by_side_chart(tables: Sequence[FertilityTable], parity: int, chances: bool, source: str) -> Chart:
    """One column of several tables: the share at a parity, or the chance of a birth at that parity."""
    frames = {table.label: _steady_chances(table) if chances else table.share for table in tables}
    key = parity + 1 if chances else str(parity)
    drawn = pd.DataFrame({label: frame[key] for label, frame in frames.items() if key in frame}).sort_index()
    shared = drawn.dropna()
    what = f"chance of a {_birth(str(key))}" if chances else f"share with {parity_words(str(key))}"
    if shared.empty or drawn.shape[1] < 2:
        title = f"The {what} by age" if drawn.count().any() else f"These tables do not give the {what}"
    else:
        age = (shared.max(axis=1) - shared.min(axis=1)).idxmax()
        title = f"The {what} differs most at {age}: from {shared.loc[age].min():.0%} to {shared.loc[age].max():.0%}"
    return Chart(
        title,
        _AGE,
        _chance_axis(drawn) if chances else share_axis(drawn),
        series_lines(drawn, DASHES),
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
        f"{tables[0].label}: {first[0]:.0%} {HAVE[tables[0].kind]} a first child{second}",
        Axis("From one number of children to the next"),
        Axis("Share who go on", (0, highest), ".0%"),
        marks,
        source=source,
        note="Parity progression ratios: of the women who reach a number of children, the share who have another.",
    )
