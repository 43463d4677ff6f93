"""The charts of GLG fits: one schedule, or two competing causes."""

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import Line, Mark, cohort_line, period_line
from fertsim.methods.schedules.competing import CompetingFit
from fertsim.methods.schedules.fit import ScheduleFit

COMPETING_METHOD = "After Yoda, Beppu, Iwasawa and Ishii"
_AGE = Axis("Age", (FIRST_AGE, END_AGE - 1))
CAUSES = {"premarital": "Pregnant before marriage", "other": "The others"}


def fit_chart(fit: ScheduleFit, whose: str, period: bool, source: str) -> Chart:
    table, schedule = fit.table, fit.schedule
    correction = "with" if schedule.corrected else "without"
    return Chart(
        f"{schedule.label}, {whose}: {schedule.level:.2f} per woman, peaking at {table['fitted'].idxmax()}",
        _AGE,
        Axis("Per woman a year", (0, steady_top(table.max(axis=None)))),
        [
            (period_line if period else cohort_line)(
                table["fitted"], f"GLG fit, {correction} the correction"
            ),
            Line("Observed", table["observed"], colours.OBSERVED, width=0, dots=True),
        ],
        source=source,
    )


def competing_chart(fit: CompetingFit, source: str, synthetic: bool = False) -> Chart:
    marks: list[Mark] = [
        Line(
            "Synthetic cohort" if synthetic else "Observed",
            fit.observed["total"],
            colours.OBSERVED,
            width=0,
            dots=True,
        ),
        Line("Both causes together", fit.fitted["total"], colours.SERIES[0], width=3),
        *(
            Line(name, fit.fitted[cause], colour, dash="dash", width=1.5)
            for (cause, name), colour in zip(CAUSES.items(), colours.SERIES[1:], strict=False)
        ),
    ]
    title = "Two causes can be fitted, and one curve cannot"
    if fit.single:
        marks.append(Line("One GLG", fit.single.table["fitted"], colours.MUTED, dash="dot"))
        title = f"Two causes leave {fit.deviance / max(fit.single.deviance, 1e-12):.1%} of the misfit of one curve"
    return Chart(
        f"{title} (synthetic cohort)" if synthetic else title,
        _AGE,
        Axis(
            f"{fit.causes['other'].schedule.label} per woman a year",
            (0, steady_top(max(fit.observed["total"].max(), fit.fitted["total"].max()))),
        ),
        marks,
        source=source,
        note=fit.verdict,
    )
