"""A fit drawn against its data."""

from fertsim.charts import colours
from fertsim.charts.chart import SIMULATED, Axis, Chart, steady_top
from fertsim.charts.marks import Line, Mark, cohort_line
from fertsim.populations.fitting.fit import Fit


def fit_chart(fit: Fit, data_source: str = "") -> Chart:
    """Birth rates by age. `data_source` is the credit for the data; by default, their name."""
    target, rates = fit.target, 1000 * fit.rates
    marks: list[Mark] = [Line("Data", rates["observed"], colours.OBSERVED, width=0, dots=True)]
    if target.adjustment:
        marks.append(Line("Data, tempo-adjusted", rates["target"], colours.ADJUSTED, width=0, dots=True))
    marks.append(cohort_line(rates["fitted"], "Simulated cohort"))
    so_far = "" if target.complete else " at the ages known"
    aim = "tempo-adjusted" if target.adjustment else "in the data"
    return Chart(
        f"A {fit.quality} fit to {target.label}: {fit.comparable.sum():.2f} children per woman{so_far}, "
        f"against {target.tfr:.2f} {aim}",
        Axis("Age of mother", (12, 52)),
        Axis("Births a year per 1,000 women", (0, steady_top(float(rates.max(axis=None))))),
        marks,
        source=f"{data_source or target.name}; {SIMULATED}",
        note=fit.verdict,
    )
