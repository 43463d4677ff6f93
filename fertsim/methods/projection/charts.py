"""The charts of a cohort projection, and of its back-test."""

from collections.abc import Mapping

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import Band, Line, Mark, Point, Span, cohort_line, period_line
from fertsim.data import published
from fertsim.demography import lexis
from fertsim.methods.projection import ipss_report
from fertsim.methods.projection.backtest import Backtest
from fertsim.methods.projection.cohorts import Projection, cumulative_fertility
from fertsim.methods.projection.factors import Assumptions
from fertsim.methods.projection.history import History
from fertsim.methods.schedules.schedule import EVENT_LABELS

METHOD = "After the IPSS projection of December 2006"
_YEARS_BEFORE, _YEARS_AFTER = 30, 55
# Cohorts are drawn at the year they turn this age, which is about when they have their children.
_DRAWN_AT_AGE = 30


def _years(projection: Projection) -> tuple[int, int]:
    first = max(projection.last_year - _YEARS_BEFORE, projection.period_tfr.index[0])
    return first, projection.last_year + _YEARS_AFTER


def _quoted(projection: Projection, variant: str) -> list[Line]:
    table, names = ipss_report.comparison(projection, variant), ipss_report.COMPARISON_LABELS
    return [
        Line(names["observed"], table["observed"].loc[projection.last_year :], colours.OBSERVED, width=2),
        Line(
            f"{names['report']}, {variant}", table["report"].dropna(), colours.SERIES[0], width=0, dots=True
        ),
        Line(f"{names['ipss_2023']}, {variant}", table["ipss_2023"], colours.ADJUSTED, dash="dot", width=2),
    ]


def projection_chart(
    projection: Projection,
    history: History,
    source: str,
    *,
    report_variant: str | None = None,
    presets: Mapping[str, Projection] | None = None,
) -> Chart:
    """With `report_variant`, the official figures stand beside it; `presets` has the low and the high variant."""
    first, last = _years(projection)
    period = projection.period_tfr.loc[first:last]
    cohort = projection.cohort_tfr.rename(lambda born: born + _DRAWN_AT_AGE).loc[first:last]
    lines = [period_line(period), cohort_line(cohort, "Family size (cohort TFR)")]
    if report_variant:
        lines += _quoted(projection, report_variant)
    elif len(later_tfr := history.later_tfr):
        known = later_tfr.reindex(range(later_tfr.index[0], later_tfr.index[-1] + 1))
        lines.append(Line("What happened", known, colours.OBSERVED, width=2))
    marks: list[Mark] = [Span(projection.last_year, projection.last_year, " Projected →")]
    note = f"Cohorts born after {history.finished_cohort} are partly projected."
    if presets:
        low, high = (presets[name].period_tfr.loc[projection.last_year : last] for name in ("low", "high"))
        marks.append(Band("Presets", low, high, colours.MUTED, opacity=0.12))
        note += " Grey: low to high preset, not chance."
    reference = projection.reference_cohort
    marks += [
        *lines,
        Point(
            reference + _DRAWN_AT_AGE, projection.reference_ctfr, f"Born {reference}", colours.COHORT, "below"
        ),
    ]
    drawn = pd.concat([line.values.loc[first:last] for line in lines])
    return Chart(
        f"{history.name}: if women born in {reference} have {projection.reference_ctfr:.2f} children, "
        f"the yearly rate goes from {period[projection.last_year]:.2f} to {period.iloc[-1]:.2f}",
        Axis(f"Year (cohorts at age {_DRAWN_AT_AGE})", (first, last), "d"),
        Axis("Children per woman", (0.75 if drawn.min() > 0.8 else 0, _top(drawn.max()))),
        marks,
        source=f"{source}; {published.MHLW}; IPSS" if report_variant else source,
        note=note,
    )


def _top(highest: float) -> float:
    return 2.25 if highest < 2.2 else steady_top(highest)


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
    first, last = _years(projection)
    totals = projection.period_tfr_by_event.loc[first:last]
    return Chart(
        f"First births go from {totals.at[projection.last_year, 'order_1']:.2f} to "
        f"{totals['order_1'].iloc[-1]:.2f} per woman",
        Axis("Year", (first, last), "d"),
        Axis("Period TFR by order", (0, steady_top(totals.max(axis=None)))),
        [
            Span(projection.last_year, projection.last_year),
            *(
                Line(EVENT_LABELS[name], totals[name], colour)
                for name, colour in zip(totals, colours.SERIES, strict=False)
            ),
        ],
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
            marks.append(
                Line(f"By {age}, as it turned out", later, colour, width=0, dots=True, in_legend=False)
            )
            misses.append((later - projected[age]).dropna())
    title = "Births so far at each age: the figures to judge this projection by"
    if misses:
        title = f"Later data differ from the projection by up to {pd.concat(misses).abs().max():.2f} births per woman"
    rounds = ", ".join(f"{level:.2f} in {year}" for year, level in ipss_report.EARLIER_ROUNDS.items())
    return Chart(
        title,
        Axis("Year of birth", born, "d"),
        Axis("Births per woman so far", (0, _top(projected.max(axis=None)))),
        marks,
        source=source,
        note=f"Dots: later data, if any. Japan’s long-run medium assumption fell each round: {rounds}.",
    )


def backtest_chart(tested: Backtest, cut_age: int, source: str) -> Chart:
    cohorts, row = tested.cohorts.loc[cut_age], tested.summary.loc[cut_age]
    title = f"Cut at {cut_age}, no cohort can be fitted"
    if row["cohorts"]:
        title = (
            f"Cut at {cut_age}, the GLG fit misses by {row['glg_error']:.3f} children, "
            f"and freezing the last rates by {row['frozen_error']:.3f}"
        )
    return Chart(
        title,
        Axis("Year of birth", format="d"),
        Axis("Children per woman"),
        [
            cohort_line(cohorts["actual"], "What happened"),
            Line("Completed by a GLG fit", cohorts["glg"], colours.SERIES[0], width=1.5, dots=True),
            Line("Completed by freezing", cohorts["frozen"], colours.SERIES[1], width=1.5),
        ],
        source=source,
        note="Mean absolute errors. Neither method sees anything after the year in which the cohort is cut.",
    )


def foreign_chart(projection: Projection, foreign: pd.DataFrame, source: str, invented: bool) -> Chart:
    totals, last = lexis.total_fertility(foreign), _years(projection)[1]
    own = projection.period_tfr.loc[projection.last_year : last]
    return Chart(
        f"By these {'invented ' * invented}relations, foreign women’s rate in {last} is {totals[last]:.2f}, "
        f"at a mean age of {lexis.mean_age(foreign)[last]:.1f}",
        Axis("Year", (projection.last_year, last), "d"),
        Axis("Period TFR", (0, _top(max(own.max(), totals.max())))),
        [
            period_line(own, "Nationals"),
            Line("Foreign women", totals.loc[:last], colours.SERIES[0], dash="dashdot"),
        ],
        source=source,
        direct_labels=True,
    )
