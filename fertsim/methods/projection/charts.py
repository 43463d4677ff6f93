"""The words and charts behind the main one of a projection, or of completed cohorts."""

import pandas as pd

from fertsim.arrays import END_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import Line, Mark, Span, dots, period_line, series_lines, with_gaps
from fertsim.data.completion.result import Completion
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


def _seen_and_estimated(name: str, values: pd.Series, last_seen: int, colour: str) -> list[Line]:
    """A solid line up to the cohort `last_seen`, and a dotted one from it on."""
    seen, estimated = with_gaps(values.loc[:last_seen]), with_gaps(values.loc[last_seen:])
    lines = [Line(name, seen, colour, width=2)] if seen.count() else []
    if values.loc[last_seen + 1 :].count():
        lines.append(Line(f"{name}, estimated", estimated, colour, "dot", width=2, in_legend=not lines))
    return lines


def births_by_age_chart(completion: Completion, source: str) -> Chart:
    so_far = cumulative_fertility(completion.rates).reindex(completion.cohorts.index)
    marks = [
        line
        for age, colour in zip(so_far, (*colours.SERIES, colours.COHORT), strict=True)
        for line in _seen_and_estimated(f"By {age}", so_far[age], completion.last_year - age + 1, colour)
    ]
    by_30 = so_far[30].loc[: max(completion.last_year - 29, so_far.index[0])]
    return Chart(
        f"By 30, women born in {by_30.index[-1]} had {by_30.iloc[-1]:.2f} children; "
        f"those born in {by_30.index[0]} had {by_30.iloc[0]:.2f}",
        Axis("Year of birth", format="d"),
        Axis("Births per woman so far", (0, tfr_top(so_far.max(axis=None)))),
        marks,
        source=source,
        note=f"Dotted: births after {completion.last_year} are estimated.",
    )


def family_size_chart(completion: Completion, source: str) -> Chart:
    sizes = completion.family_sizes
    born = sizes.index[abs(sizes.index - completion.featured_cohort).argmin()]
    names = {"0": "No child", "1": "1 child"}
    marks = [
        line
        for size, colour in zip(sizes, colours.SERIES, strict=False)
        for line in _seen_and_estimated(
            names.get(size, f"{size} children"), sizes[size], completion.last_year - END_AGE + 1, colour
        )
    ]
    verb = "are on course to have" if born in completion.unfinished.index else "had"
    return Chart(
        f"Of women born in {born}, {sizes.at[born, '0']:.0%} {verb} no child",
        Axis("Year of birth", format="d"),
        Axis("Share of women at 50", (0, steady_top(sizes.max(axis=None))), ".0%"),
        marks,
        source=source,
        note=f"Dotted: births after {completion.last_year} are estimated. These shares have no band.",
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
