"""The main chart of an experiment: cohort against period TFR, with the porpoise's belly."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fertsim.arrays import FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.marks import Band, Level, Line, Mark, Point, cohort_line, period_line
from fertsim.demography import lexis
from fertsim.experiments.story import Belly, Story
from fertsim.simulation.cohort import Z_95
from fertsim.simulation.generations import Generations

HEADINGS = {
    "period": "Period TFR",
    "cohort": "Cohort TFR of women aged 15",
    "drawn_at": "Year at which that cohort is drawn",
    "adjusted": "Tempo-adjusted TFR",
}

# assets/preview.js follows the same rule for the axis.
_REACHES = (0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0)
_NARROWEST_FIRST = sorted(product(_REACHES, repeat=2), key=sum)
_ROOM_FOR_LABELS = 0.13


def tfr_range(start: float, values: ArrayLike) -> tuple[float, float]:
    """Around the starting level. An end moves, by doubling, only when a curve comes near it, so it holds still."""
    centre = round(start * 4) / 4
    lowest, highest = float(np.nanmin(values)), float(np.nanmax(values))
    for down, up in _NARROWEST_FIRST:
        low, high = max(centre - down, 0), centre + up
        room = _ROOM_FOR_LABELS * (high - low)
        if highest + room <= high and (low == 0 or low <= lowest - room):
            return low, high
    return 0, highest


def _belly(belly: Belly, period: pd.Series, named: bool) -> Iterator[Mark]:
    # Between whole years the outline follows the curve to where it crosses the cohort level.
    years = np.linspace(belly.years[0] - 1, belly.years[-1] + 1, 4 * len(belly.years) + 5)
    beyond = np.minimum if belly.is_dip else np.maximum
    outline = pd.Series(beyond(np.interp(years, period.index, period), belly.edge), years)
    yield Band("Belly", outline, pd.Series(belly.edge, years), colours.PERIOD, opacity=0.16)
    words = f"{'Low' if belly.is_dip else 'High'} of {belly.tfr:.2f} in year {belly.year}"
    if named:
        name = "The pregnant porpoise’s belly" if belly.is_dip else "The belly, upside down"
        words = f"{words}\n{name}" if belly.is_dip else f"{name}\n{words}"
    yield Point(belly.year, belly.tfr, words, colours.PERIOD, side="below" if belly.is_dip else "above")


def tfr_chart(
    run: Generations,
    story: Story,
    first: int,
    replacement: float,
    at_mean_age: bool,
    adjusted: pd.Series | None,
) -> Chart:
    """Cohorts stand at the year they are 15, as in the paper, or else at their mean age at birth."""
    period, period_margin = run.period_tfr.loc[first:], Z_95 * run.period_se.loc[first:]
    ages = lexis.mean_age(run.by_cohort()).fillna(FIRST_AGE).to_numpy() if at_mean_age else FIRST_AGE
    years = run.born.to_numpy() + ages
    shown = (years >= first - 1) & (years <= run.years[-1] + 1)
    born, years = run.born[shown], years[shown]
    cohort, margin = run.cohort_tfr.to_numpy()[shown], Z_95 * run.cohort_se.to_numpy()[shown]

    marks: list[Mark] = [
        Band("Period", period - period_margin, period + period_margin, colours.PERIOD, opacity=0.25),
        Band("Cohort", pd.Series(cohort - margin, years), pd.Series(cohort + margin, years), colours.COHORT),
        period_line(period),
        cohort_line(pd.Series(cohort, years)),
        *(mark for belly in story.bellies for mark in _belly(belly, period, named=belly is story.bellies[0])),
    ]
    at_fifteen = born + FIRST_AGE
    numbers = {
        HEADINGS["period"]: period,
        "Period TFR, ± (95 %)": period_margin,
        HEADINGS["cohort"]: pd.Series(cohort, at_fifteen),
        "Cohort TFR, ± (95 %)": pd.Series(margin, at_fifteen),
        **({HEADINGS["drawn_at"]: pd.Series(years, at_fifteen)} if at_mean_age else {}),
    }
    if adjusted is not None:
        marks.append(
            Line("Tempo-adjusted (Bongaarts–Feeney)", adjusted, colours.ADJUSTED, dash="dot", width=2)
        )
        numbers[HEADINGS["adjusted"]] = adjusted

    low, high = tfr_range(story.before, np.r_[period, cohort])
    note = f"Thin bands: chance (95 %), with {run.cohorts[run.born[0]].women:,} women a cohort."
    if np.isfinite(replacement):
        if low < replacement < high:
            marks.append(
                Level(replacement, f"Replacement {replacement:.2f}", under=story.after > replacement)
            )
        else:
            note += f" Replacement level, {replacement:.2f}, is off the chart."
    where = "their mean age at birth" if at_mean_age else "the year they are 15"
    return Chart(
        story.headline,
        Axis(f"Year (cohorts at {where})", (first, int(run.years[-1]))),
        Axis("Children per woman", (low, high)),
        marks,
        note=note,
        direct_labels=True,
        numbers=pd.DataFrame(numbers).rename_axis("Year"),
    )
