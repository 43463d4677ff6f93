"""Small reruns of a scenario, around its steady curves."""

import pandas as pd

from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart
from fertsim.charts.marks import Line, cohort_line, period_line
from fertsim.experiments.charts import tfr_range
from fertsim.teaching.mechanism.chance import Replicates, SamplingSpread


def _around(chance: Replicates, spread: SamplingSpread, steady: Line, subject: str, x_title: str) -> Chart:
    runs = spread.runs
    faint = colours.translucent(steady.colour, 0.4)
    thin = [Line(f"Seed {seed}", runs[seed], faint, width=1.2, in_legend=False) for seed in runs]
    everything = pd.concat([chance.period.runs.stack(), chance.cohort.runs.stack()])
    return Chart(
        f"With {chance.women:,} women a cohort, chance alone moves {subject} by ±{spread.usual:.2f}",
        Axis(x_title, (runs.index[0], runs.index[-1])),
        Axis("Children per woman", tfr_range(chance.steady.story.before, everything)),
        [*thin, steady],
        note=f"Thin lines: one run for each seed, with other women in every cohort. "
        f"95 % of their points lie within {spread.usual:.2f} of the thick line.",
    )


def chance_charts(chance: Replicates) -> tuple[Chart, Chart]:
    """Period TFR and cohort TFR, on the same axes."""
    period, cohort = chance.period, chance.cohort
    name = f"Steady curve ({chance.steady.before.women:,} women a cohort)"
    return (
        _around(chance, period, period_line(period.steady, name), "the yearly rate", "Year"),
        _around(
            chance, cohort, cohort_line(cohort.steady, name), "family size", "Year in which the cohort is 15"
        ),
    )
