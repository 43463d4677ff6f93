"""The main chart of a run of Japan's history: beside the record, and beside what would have been."""

import math

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart
from fertsim.charts.marks import Band, Line, Mark, Point, Span, cohort_line, period_line
from fertsim.data import published
from fertsim.populations.japan import record
from fertsim.populations.japan.runs import Freeze

FIRST_YEAR = 1945
RECENT_FROM = 1970
YEARS = Axis("Year", (FIRST_YEAR, record.LAST_YEAR + 1), "d")
SOURCE = f"{SIMULATED}. Observed: {published.MHLW}"
_BEYOND_THE_MODEL = (
    "A model of cohorts cannot give the war and the boom before 1950 (shaded), "
    "nor 1966, the fire-horse year, in which couples avoided births."
)
FROZEN = colours.SERIES[0]
# Cohorts are drawn at about the middle of their childbearing.
AGE_DRAWN_AT = 29


def observed_line(first: int = FIRST_YEAR, last: int = record.LAST_YEAR) -> Line:
    return Line("Observed", record.tfr().loc[first:last], colours.OBSERVED, width=1.2, dots=True)


def fire_horse() -> Point:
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
    marks: list[Mark] = [observed_line(), period_line(period, "Simulated (period TFR)")]
    if not recent:
        boom_ends = record.FIRST_COMPARED_YEAR - 0.5
        words = Point(boom_ends, 4.8, "← Boom: beyond the model", colours.MUTED, "right", dot=False)
        marks += [Span(FIRST_YEAR, boom_ends), words, fire_horse()]
    numbers = {"Observed period TFR": record.tfr(), "Simulated period TFR": period}
    if last_fitted_year < record.LAST_YEAR:
        marks.append(Span(last_fitted_year + 0.5, last_fitted_year + 0.5, " Forecast →"))
    if what_if:
        freeze, frozen = what_if
        title = freeze.effect(period, frozen)
        note = f"{freeze.doubt} {note}".strip()
        marks += [
            Band("Gap", period, frozen, FROZEN, opacity=0.12),
            Line("Had it not changed", frozen, FROZEN, dash="dashdot"),
        ]
        numbers |= {"Had it not changed": frozen, "Gap": frozen - period}
    if cohort is not None:
        placed = cohort.rename(lambda born: born + AGE_DRAWN_AT).loc[FIRST_YEAR : record.LAST_YEAR]
        marks.append(cohort_line(placed))
        numbers[f"Cohort TFR of women aged {AGE_DRAWN_AT}"] = placed
        note += f" Cohorts stand at the year they are {AGE_DRAWN_AT}; the latest have not finished."
    table = pd.DataFrame(numbers).rename_axis("Year")
    x, y = _axes(table.loc[RECENT_FROM if recent else FIRST_YEAR :].max(axis=None), recent)
    return Chart(title, x, y, marks, source=SOURCE, note=note.strip(), numbers=table)
