"""Japan's birth rate over time: a run beside the record, what if, and the 1984 forecast."""

import math
from collections.abc import Mapping

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart, steady_top
from fertsim.charts.marks import Band, Line, Mark, Point, Span, cohort_line, period_line
from fertsim.data import published
from fertsim.populations.japan import record
from fertsim.populations.japan.runs import FORECAST_TFR, FORECAST_YEAR, Freeze, differs

FIRST_YEAR = 1945
RECENT_FROM = 1970
YEARS = Axis("Year", (FIRST_YEAR, record.LAST_YEAR + 1), "d")
_SOURCE = f"{SIMULATED}. Observed: {published.MHLW}"
_BEYOND_THE_MODEL = (
    "A model of cohorts cannot give the war and the boom before 1950 (shaded), "
    "nor 1966, the fire-horse year, in which couples avoided births."
)
_FROZEN = colours.SERIES[0]
# Cohorts are drawn at about the middle of their childbearing.
AGE_DRAWN_AT = 29


def _observed(first: int = FIRST_YEAR, last: int = record.LAST_YEAR) -> Line:
    return Line("Observed", record.tfr().loc[first:last], colours.OBSERVED, width=1.2, dots=True)


def _fire_horse() -> Point:
    year = record.FIRE_HORSE_YEAR
    return Point(year, float(record.tfr()[year]), "1966: fire-horse year", side="below")


def _axes(highest: float, recent: bool) -> tuple[Axis, Axis]:
    """Only freezing one of the earliest cohorts takes a path off the usual scale."""
    usual_top = 2.6 if recent else 5.4
    years = Axis("Year", (RECENT_FROM, record.LAST_YEAR + 1), "d") if recent else YEARS
    return years, Axis(
        "Children per woman", (0.8, usual_top if highest < usual_top else max(7, math.ceil(highest)))
    )


def history_chart(
    title: str,
    period: pd.Series,
    last_fitted_year: int,
    what_if: tuple[Freeze, pd.Series] | None,
    cohort: pd.Series | None,
    recent: bool,
) -> Chart:
    note = "" if recent else _BEYOND_THE_MODEL
    marks: list[Mark] = [_observed(), period_line(period, "Simulated (period TFR)")]
    if not recent:
        boom_ends = record.FIRST_COMPARED_YEAR - 0.5
        words = Point(boom_ends, 4.8, "← Boom: beyond the model", colours.MUTED, "right", dot=False)
        marks += [Span(FIRST_YEAR, boom_ends), words, _fire_horse()]
    numbers = {"Observed period TFR": record.tfr(), "Simulated period TFR": period}
    if last_fitted_year < record.LAST_YEAR:
        marks.append(Span(last_fitted_year + 0.5, last_fitted_year + 0.5, " Forecast →"))
    if what_if:
        freeze, frozen = what_if
        title = freeze.effect(period, frozen)
        note = f"{freeze.doubt} {note}".strip()
        marks += [
            Band("Gap", period, frozen, _FROZEN, opacity=0.12),
            Line("Had it not changed", frozen, _FROZEN, dash="dashdot"),
        ]
        numbers |= {"Had it not changed": frozen, "Gap": frozen - period}
    if cohort is not None:
        placed = cohort.rename(lambda born: born + AGE_DRAWN_AT).loc[FIRST_YEAR : record.LAST_YEAR]
        marks.append(cohort_line(placed))
        numbers[f"Cohort TFR of women aged {AGE_DRAWN_AT}"] = placed
        note += f" Cohorts stand at the year they are {AGE_DRAWN_AT}; the latest have not finished."
    table = pd.DataFrame(numbers).rename_axis("Year")
    x, y = _axes(table.loc[RECENT_FROM if recent else FIRST_YEAR :].max(axis=None), recent)
    return Chart(title, x, y, marks, source=_SOURCE, note=note.strip(), numbers=table)


def gap_chart(period: pd.Series, frozen: pd.Series) -> Chart:
    gap = frozen - period
    widest = int(gap.abs().idxmax())
    top = steady_top(max(abs(gap[widest]), 0.5))
    return Chart(
        f"The gap is widest in {widest}, at {gap[widest]:+.2f} children per woman".replace("-", "−")
        if differs(period, frozen)
        else "There is no gap to speak of",
        YEARS,
        Axis("Gap in children per woman", (-top / 3 if gap.min() > -top / 3 else -top, top)),
        [
            Band("Gap", 0 * gap, gap, _FROZEN, opacity=0.12),
            Line("Had it not changed, minus the simulated rate", gap, _FROZEN),
        ],
        note="Gaps from several factors do not add up exactly, and each depends on how the fit shares out the fall.",
        numbers=gap.to_frame("Gap in period TFR").rename_axis("Year"),
    )


def forecast_chart(sm1: pd.Series, marriage_held: pd.Series) -> Chart:
    first, year = RECENT_FROM, FORECAST_YEAR
    happened = float(record.tfr()[year])
    return Chart(
        f"The study expected a return to {FORECAST_TFR} by {year}; the rate fell to {happened:.2f}",
        Axis("Year", (first, record.LAST_YEAR + 1), "d"),
        Axis("Children per woman", (1, 2.4)),
        [
            _observed(first),
            period_line(sm1.loc[first:], "The study's inputs, held on (SM1)"),
            Line("The fit, had marriage stood still", marriage_held.loc[first:], _FROZEN, "dashdot"),
            Point(year, FORECAST_TFR, f"Expected: {FORECAST_TFR}", colours.PERIOD),
            Point(year, happened - 0.08, f"Observed: {happened:.2f}", side="below", dot=False),
        ],
        source=_SOURCE,
    )


def four_runs_chart(runs: Mapping[str, pd.Series]) -> Chart:
    first, last = 1955, 1989
    paths = pd.DataFrame({run.upper(): period.loc[first:last] for run, period in runs.items()})
    lows = paths.min()
    return Chart(
        f"All four runs dip around 1980, to between {lows.min():.2f} and {lows.max():.2f}, and turn up",
        Axis("Year", (first, last), "d"),
        Axis("Children per woman", (1.4, 2.5)),
        [
            _observed(first, last),
            period_line(paths["SM1"], "SM1: standard"),
            Line("SM2: marriage stays at 24.3", paths["SM2"], colours.SERIES[0], "dashdot", 2),
            Line("SM3: 2.0 intended", paths["SM3"], colours.SERIES[1], "dot", 2),
            Line("SM4: marriage rises later", paths["SM4"], colours.SERIES[2], "longdash", 2),
            _fire_horse(),
        ],
        source=_SOURCE,
    )
