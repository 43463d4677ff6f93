"""The main chart of a cohort projection."""

from collections.abc import Sequence

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import Band, Line, Mark, Point, Span, cohort_line, dots, period_line
from fertsim.data import published
from fertsim.methods.projection import ipss_report
from fertsim.methods.projection.history import DRAWN_AT_AGE, History

_YEARS_BEFORE, _YEARS_AFTER = 30, 55


def years_shown(last_year: int, period_tfr: pd.Series) -> tuple[int, int]:
    first = max(last_year - _YEARS_BEFORE, period_tfr.index[0])
    return first, last_year + _YEARS_AFTER


def _quoted(projected: pd.Series, variant: str) -> list[Line]:
    table = ipss_report.comparison(projected, variant)
    observed = table["observed"].loc[ipss_report.LAST_YEAR :]
    return [
        Line("What happened (vital statistics)", observed, colours.OBSERVED, width=2),
        dots(f"IPSS 2006, Japanese women, {variant}", table["report"].dropna(), colours.SERIES[0]),
        Line(f"IPSS 2023 projection, {variant}", table["ipss_2023"], colours.ADJUSTED, dash="dot", width=2),
    ]


def projection_chart(
    history: History,
    period_tfr: pd.Series,
    cohort_tfr: pd.Series,
    reference_ctfr: float,
    source: str,
    report_variant: str | None,
    presets: Sequence[pd.Series],
) -> Chart:
    first, last = years_shown(history.last_year, period_tfr)
    period = period_tfr.loc[first:last]
    cohort = cohort_tfr.rename(lambda born: born + DRAWN_AT_AGE).loc[first:last]
    lines = [period_line(period), cohort_line(cohort, "Family size (cohort TFR)")]
    if report_variant:
        lines += _quoted(period_tfr, report_variant)
    elif len(later_tfr := history.later_tfr):
        known = later_tfr.reindex(range(later_tfr.index[0], later_tfr.index[-1] + 1))
        lines.append(Line("What happened", known, colours.OBSERVED, width=2))
    marks: list[Mark] = [Span(history.last_year, history.last_year, " Projected →")]
    note = f"Cohorts born after {history.finished_cohort} are partly projected."
    if presets:
        low, high = (each.loc[history.last_year : last] for each in presets)
        marks.append(Band("Presets", low, high, colours.MUTED, opacity=0.12))
        note += " Grey: low to high preset, not chance."
    reference = history.reference_cohort
    marks += [
        *lines,
        Point(reference + DRAWN_AT_AGE, reference_ctfr, f"Born {reference}", colours.COHORT, "below"),
    ]
    drawn = pd.concat([line.values.loc[first:last] for line in lines])
    return Chart(
        f"{history.name}: if women born in {reference} have {reference_ctfr:.2f} children, "
        f"the yearly rate goes from {period[history.last_year]:.2f} to {period.iloc[-1]:.2f}",
        Axis(f"Year (cohorts at age {DRAWN_AT_AGE})", (first, last), "d"),
        Axis("Children per woman", (0.75 if drawn.min() > 0.8 else 0, tfr_top(drawn.max()))),
        marks,
        source=f"{source}; {published.MHLW}; IPSS" if report_variant else source,
        note=note,
    )


def tfr_top(highest: float) -> float:
    return 2.25 if highest < 2.2 else steady_top(highest)
