"""Three charts that move through the years together.

Each holds its frames in `layout.meta`, by year, for assets/play.js. A frame has `shapes` to add, and may have a new
`title`, and new `heights` for the bars.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import Bars, Drawing, Level, Line, Point, Spec, heat_map, label, plotted, upright
from fertsim.experiments.charts import tfr_range
from fertsim.experiments.experiment import Experiment
from fertsim.teaching.mechanism.stages import MIDWAY, NEW, OLD, most_changed_cohort, rates_by_stage

_NAMES = {OLD: "Old cohorts", MIDWAY: "Cohorts in between", NEW: "New cohorts"}
_COLOURS = {OLD: colours.MUTED, MIDWAY: colours.SERIES[2], NEW: colours.COHORT}
_COHORTS_BETWEEN_DIAGONALS = 5
_AGE_ENDS = (FIRST_AGE - 0.5, END_AGE - 0.5)


def _cells(rates: pd.DataFrame, colour: str, top: float) -> Drawing:
    """One stage's cells of the age-by-year diagram, the darker the more births."""
    scale, hover = [[0, colours.translucent(colour, 0.13)], [1, colour]], "Year %{x}, age %{y}: %{z:.3f}"
    return Drawing([heat_map(rates.round(4), 0, top, colorscale=scale, showscale=False, hovertemplate=hover)])


def _diagonals(cohorts: pd.Index) -> Drawing:
    """Every fifth cohort's path through the years, and a key to the stages above them."""
    born = [each for each in cohorts if each % _COHORTS_BETWEEN_DIAGONALS == 0]
    paths = {
        "x": [x for each in born for x in (each + _AGE_ENDS[0], each + _AGE_ENDS[1], None)],
        "y": [*_AGE_ENDS, None] * len(born),
        "line": {"color": "rgba(255,255,255,0.75)", "width": 1},
    }
    quiet = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    key = [f'<span style="color:{_COLOURS[stage]}">■ {name}</span>' for stage, name in _NAMES.items()]
    placing = {"xref": "paper", "yref": "paper", "xanchor": "right", "yanchor": "bottom"}
    return Drawing([paths | quiet], annotations=[label(1, 1, "", **placing) | {"text": "  ".join(key)}])


def _with_frames(chart: Chart, frames: Mapping[int, Spec], **more: object) -> Chart:
    meta = {"frames": {str(year): frame for year, frame in frames.items()}, **more}
    return replace(chart, layout={**chart.layout, "meta": meta})


def _marker(year: int, tfr: float, last_year: int) -> list[Spec]:
    """A line at the year with a dot on the period curve, and a veil over the years to come."""
    dot = {"type": "circle", "xsizemode": "pixel", "ysizemode": "pixel", "x0": -6, "x1": 6, "y0": -6, "y1": 6}
    return [
        upright(year, last_year, fillcolor="rgba(255,255,255,0.75)", line={"width": 0}),
        upright(year, year, type="line", line={"color": colours.PERIOD, "width": 1.5}),
        dot | {"xanchor": year, "yanchor": tfr, "fillcolor": colours.PERIOD, "line": {"color": "white"}},
    ]


def _over_years(years: pd.Index) -> Spec:
    """The same in both charts over years, so that the marker stands above the column. Height is scarce here."""
    axis = Axis("", (years[0], years[-1])).layout()
    return {
        "xaxis": axis | {"tickprefix": "Year ", "ticks": "outside", "showgrid": False, "automargin": False},
        "margin": {"l": 60, "r": 26, "t": 24, "b": 30},
    }


def _close_range(result: Experiment) -> tuple[float, float]:
    """The tenths of Explore's axis that the curves use: this chart is half as high, and should still hold still."""
    both = pd.concat([result.generations.period_tfr, result.generations.cohort_tfr])
    low, high = tfr_range(result.story.before, both)
    step = (high - low) / 10
    return step * max(math.floor(both.min() / step - 0.2), 0), step * math.ceil(both.max() / step + 0.2)


def _sweep(result: Experiment, years: pd.Index) -> Chart:
    period, bellies = result.generations.period_tfr, result.story.bellies
    chart = result.chart()
    chart = replace(
        chart,
        y=replace(chart.y, range=_close_range(result)),
        marks=[mark for mark in chart.marks if not isinstance(mark, Point | Level)],
        note="Cohorts stand at the year they are 15. Thin bands: chance.",
        direct_labels=False,
        layout=_over_years(years),
    )
    frames = {year: {"shapes": _marker(year, period[year], years[-1])} for year in years}
    return _with_frames(chart, frames, still=bellies[0].year if bellies else result.story.settled_year // 2)


def _lexis(result: Experiment, stages: Mapping[str, pd.DataFrame], rates: pd.DataFrame) -> Chart:
    top, born = float(rates.max(axis=None)) or 1.0, result.generations.born
    chart = Chart(
        "A year’s column cuts across the diagonals of cohorts: women born in one year",
        Axis("Year"),
        Axis("Age", _AGE_ENDS),
        [*(_cells(stages[stage], colour, top) for stage, colour in _COLOURS.items()), _diagonals(born)],
        note=f"A Lexis diagram. The darker, the more births: up to {top:.2f} a woman a year.",
        numbers=rates.add_prefix("Age ").rename_axis("Year"),
        layout=_over_years(rates.index) | {"hovermode": "closest"},
    )
    outline = {"color": colours.PERIOD, "width": 2.5}
    return _with_frames(
        chart, {year: {"shapes": [upright(year - 0.5, year + 0.5, line=outline)]} for year in rates.index}
    )


def _sum_in_words(year: int, columns: Mapping[str, np.ndarray]) -> str:
    present = {stage: column for stage, column in columns.items() if not np.isnan(column).all()}
    # Rounding the running total makes the printed parts add up to the printed sum.
    running = np.cumsum([0, *(np.nansum(column) for column in present.values())]).round(2)
    parts = [
        f"{part:.2f} from {_NAMES[stage].lower()}"
        for stage, part in zip(present, np.diff(running), strict=True)
    ]
    if len(parts) == 1:
        return f"Year {year}: {running[-1]:.2f}, all from {_NAMES[next(iter(present))].lower()}"
    return f"Year {year}: {running[-1]:.2f} = {' + '.join(parts)}"


def _column(result: Experiment, stages: Mapping[str, pd.DataFrame], rates: pd.DataFrame) -> Chart:
    old = result.before.by_age["asfr"]
    new = result.generations.cohorts[most_changed_cohort(result)].by_age["asfr"]
    arrays = {stage: frame.to_numpy() for stage, frame in stages.items()}
    frames = {}
    for row, year in enumerate(rates.index):
        columns = {stage: array[row] for stage, array in arrays.items()}
        heights = [plotted(column) for column in columns.values()]
        frames[year] = {"shapes": [], "title": _sum_in_words(year, columns), "heights": heights}
    chart = Chart(
        str(frames[rates.index[0]]["title"]),
        Axis("Age", _AGE_ENDS),
        Axis("Births per woman a year", (0, steady_top(float(rates.max(axis=None))))),
        [
            *(Bars(_NAMES[stage], frame.iloc[0], _COLOURS[stage]) for stage, frame in stages.items()),
            Line(f"An old cohort’s life: {old.sum():.2f}", old, colours.OBSERVED, dash="dot", width=1.5),
            Line(f"A changed cohort’s life: {new.sum():.2f}", new, colours.COHORT, dash="dash", width=1.5),
        ],
        note="The year’s column, laid on its side. Its bars add up to the yearly rate (period TFR).",
        stacked=True,
    )
    return _with_frames(chart, frames)


def play_charts(result: Experiment) -> tuple[Chart, Chart, Chart]:
    """The main chart with a marker, the age-by-year diagram with the year's column, and that column by age."""
    first = result.first_year_shown
    stages = {stage: rates.loc[first:] for stage, rates in rates_by_stage(result).items()}
    rates = result.generations.by_year().loc[first:]
    return _sweep(result, rates.index), _lexis(result, stages, rates), _column(result, stages, rates)
