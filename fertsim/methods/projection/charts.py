"""The words and charts behind a cohort projection's main one."""

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import Line, Mark, Span, dots, period_line, series_lines
from fertsim.demography import lexis
from fertsim.methods.projection import ipss_report
from fertsim.methods.projection.factors import Assumptions
from fertsim.methods.projection.result import Projection, cumulative_fertility, tfr_top
from fertsim.methods.schedules.schedule import EVENT_LABELS


def story(assumptions: Assumptions, projection: Projection) -> str:
    """The product of the four factors, in words."""
    cohort = assumptions.reference
    return (
        f"{1 - cohort.never_married:.1%} marry × {cohort.expected_children:.2f} children expected × "
        f"{cohort.couple_change:.3f} for couples’ behaviour × {cohort.dissolution_effect:.3f} for divorce and "
        f"widowhood = {projection.reference_ctfr:.2f} children. "
        "Older cohorts lead smoothly to that, and make up any births by which they are behind."
    )


def order_chart(projection: Projection, source: str) -> Chart:
    first, last = projection.years_shown
    totals = projection.period_tfr_by_event.loc[first:last]
    lines = series_lines(totals.rename(columns=EVENT_LABELS))
    return Chart(
        f"First births go from {totals.at[projection.last_year, 'order_1']:.2f} to "
        f"{totals['order_1'].iloc[-1]:.2f} per woman",
        Axis("Year", (first, last), "d"),
        Axis("Period TFR by order", (0, steady_top(totals.max(axis=None)))),
        [Span(projection.last_year, projection.last_year), *lines],
        source=source,
        direct_labels=True,
    )


def cumulative_chart(projection: Projection, observed: pd.DataFrame, source: str) -> Chart:
    """`observed` is year × age on the projection's ages, and may run on after its last year."""
    born = projection.last_year - 55, projection.last_year
    projected = projection.cumulative_fertility.loc[born[0] : born[1]]
    actual = cumulative_fertility(observed).reindex(projected.index)
    marks: list[Mark] = []
    misses = []
    for age, colour in zip(projected, (*colours.SERIES, colours.COHORT), strict=True):
        later = actual[age].loc[projection.last_year - age + 2 :].dropna()
        marks.append(Line(f"By {age}", projected[age], colour, width=2))
        if len(later):
            marks.append(dots(f"By {age}, as it turned out", later, colour, in_legend=False))
            misses.append((later - projected[age]).dropna())
    title = "Births so far at each age: the figures to judge this projection by"
    if misses:
        title = f"Later data differ from the projection by up to {pd.concat(misses).abs().max():.2f} births per woman"
    rounds = ", ".join(f"{level:.2f} in {year}" for year, level in ipss_report.EARLIER_ROUNDS.items())
    return Chart(
        title,
        Axis("Year of birth", born, "d"),
        Axis("Births per woman so far", (0, tfr_top(projected.max(axis=None)))),
        marks,
        source=source,
        note=f"Dots: later data, if any. Japan’s long-run medium assumption fell each round: {rounds}.",
    )


def foreign_chart(projection: Projection, foreign: pd.DataFrame, source: str, invented: bool) -> Chart:
    totals, last = lexis.total_fertility(foreign), projection.years_shown[1]
    own = projection.period_tfr.loc[projection.last_year : last]
    return Chart(
        f"By these {'invented ' * invented}relations, foreign women’s rate in {last} is {totals[last]:.2f}, "
        f"at a mean age of {lexis.mean_age(foreign)[last]:.1f}",
        Axis("Year", (projection.last_year, last), "d"),
        Axis("Period TFR", (0, tfr_top(max(own.max(), totals.max())))),
        [
            period_line(own, "Nationals"),
            Line("Foreign women", totals.loc[:last], colours.SERIES[0], dash="dashdot"),
        ],
        source=source,
        direct_labels=True,
    )
