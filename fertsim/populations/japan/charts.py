"""Japan's birth rate over time: a run beside the record, what if, and the 1984 forecast."""

from collections.abc import Mapping

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import Band, Line, Point, period_line
from fertsim.populations.japan import paper, record
from fertsim.populations.japan.history import JapanHistory
from fertsim.populations.japan.history_chart import (
    FROZEN,
    RECENT_FROM,
    SOURCE,
    YEARS,
    fire_horse,
    observed_line,
)
from fertsim.populations.japan.runs import differs


def gap_chart(history: JapanHistory, frozen: JapanHistory) -> Chart:
    gap = frozen.period_tfr - history.period_tfr
    widest = int(gap.abs().idxmax())
    top = steady_top(max(abs(gap[widest]), 0.5))
    return Chart(
        f"The gap is widest in {widest}, at {gap[widest]:+.2f} children per woman".replace("-", "−")
        if differs(history.period_tfr, frozen.period_tfr)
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


def forecast_chart(sm1: JapanHistory, marriage_held: JapanHistory) -> Chart:
    first, year = RECENT_FROM, paper.FORECAST_YEAR
    happened = float(record.tfr()[year])
    return Chart(
        f"The study expected a return to {paper.FORECAST_TFR} by {year}; the rate fell to {happened:.2f}",
        Axis("Year", (first, record.LAST_YEAR + 1), "d"),
        Axis("Children per woman", (1, 2.4)),
        [
            observed_line(first),
            period_line(sm1.period_tfr.loc[first:], "The study's inputs, held on (SM1)"),
            Line(
                "The fit, had marriage stood still", marriage_held.period_tfr.loc[first:], FROZEN, "dashdot"
            ),
            Point(year, paper.FORECAST_TFR, f"Expected: {paper.FORECAST_TFR}", colours.PERIOD),
            Point(year, happened - 0.08, f"Observed: {happened:.2f}", side="below", dot=False),
        ],
        source=SOURCE,
    )


def four_runs_chart(runs: Mapping[str, JapanHistory]) -> Chart:
    first, last = 1955, 1989
    paths = pd.DataFrame({run.upper(): history.period_tfr.loc[first:last] for run, history in runs.items()})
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
