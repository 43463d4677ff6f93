"""Japan's birth rate over time: the record, the gap of a what-if, and the 1984 study's runs."""

from collections.abc import Mapping

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart, steady_top
from fertsim.charts.marks import Band, Line, Point, period_line
from fertsim.data import published
from fertsim.populations.japan import record
from fertsim.populations.japan.runs import FORECAST_TFR, FORECAST_YEAR, differs

FIRST_YEAR = 1945
RECENT_FROM = 1970
YEARS = Axis("Year", (FIRST_YEAR, record.LAST_YEAR + 1), "d")
RECENT_YEARS = Axis("Year", (RECENT_FROM, record.LAST_YEAR + 1), "d")
SOURCE = f"{SIMULATED}. Observed: {published.MHLW}"
FROZEN = colours.SERIES[0]
# Cohorts are drawn at about the middle of their childbearing.
AGE_DRAWN_AT = 29


def observed_line(first: int = FIRST_YEAR, last: int = record.LAST_YEAR) -> Line:
    return Line("Observed", record.tfr().loc[first:last], colours.OBSERVED, width=1.2, dots=True)


def fire_horse() -> Point:
    year = record.FIRE_HORSE_YEAR
    return Point(year, float(record.tfr()[year]), "1966: fire-horse year", side="below")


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
            Band("Gap", 0 * gap, gap, FROZEN, opacity=0.12),
            Line("Had it not changed, minus the simulated rate", gap, FROZEN),
        ],
        note="Gaps from several factors do not add up exactly, and each depends on how the fit shares out the fall.",
        numbers=gap.to_frame("Gap in period TFR").rename_axis("Year"),
    )


def forecast_chart(sm1: pd.Series, marriage_held: pd.Series) -> Chart:
    first, year = RECENT_FROM, FORECAST_YEAR
    happened = float(record.tfr()[year])
    return Chart(
        f"The study expected a return to {FORECAST_TFR} by {year}; the rate fell to {happened:.2f}",
        RECENT_YEARS,
        Axis("Children per woman", (1, 2.4)),
        [
            observed_line(first),
            period_line(sm1.loc[first:], "The study's inputs, held on (SM1)"),
            Line("The fit, had marriage stood still", marriage_held.loc[first:], FROZEN, "dashdot"),
            Point(year, FORECAST_TFR, f"Expected: {FORECAST_TFR}", colours.PERIOD),
            Point(year, happened - 0.08, f"Observed: {happened:.2f}", side="below", dot=False),
        ],
        source=SOURCE,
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
            observed_line(first, last),
            period_line(paths["SM1"], "SM1: standard"),
            Line("SM2: marriage stays at 24.3", paths["SM2"], colours.SERIES[0], "dashdot", 2),
            Line("SM3: 2.0 intended", paths["SM3"], colours.SERIES[1], "dot", 2),
            Line("SM4: marriage rises later", paths["SM4"], colours.SERIES[2], "longdash", 2),
            fire_horse(),
        ],
        source=SOURCE,
    )
