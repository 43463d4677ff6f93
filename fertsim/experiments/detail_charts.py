"""The charts behind an experiment's main one: rates by age, family sizes and pregnancies."""

import pandas as pd

from fertsim.arrays import END_AGE, FIRST_AGE
from fertsim.charts import colours
from fertsim.charts.chart import Axis, Chart, steady_top
from fertsim.charts.marks import Bars, Heat, Line, cohort_line, period_line
from fertsim.experiments.experiment import Experiment
from fertsim.simulation.cohort import Cohort

_OLD, _NEW = "Before the change", "After the change"
_SMALLEST_SHARE_SHOWN = 0.002


def _old_and_new(old: pd.Series, new: pd.Series) -> list[Bars]:
    return [Bars(_OLD, old, colours.MUTED), Bars(_NEW, new, colours.COHORT)]


def rates_by_age_chart(result: Experiment, year: int | None = None) -> Chart:
    """The old and the new cohort beside one year: by default that of the trough or peak."""
    by_year, story = result.generations.by_year(), result.story
    if year is None:
        year = story.bellies[0].year if story.bellies else story.settled_year // 2
    year = min(year, by_year.index[-1])
    old, new, period = result.before.by_age["asfr"], result.after.by_age["asfr"], by_year.loc[year]
    return Chart(
        f"Year {year} adds up to {period.sum():.2f}; the old cohort to {old.sum():.2f}, the new to {new.sum():.2f}",
        Axis("Age", (FIRST_AGE, END_AGE - 1)),
        Axis("Births per woman a year (ASFR)", (0, steady_top(float(by_year.max(axis=None))))),
        [
            Line("Old cohort", old, colours.MUTED, dash="dot"),
            cohort_line(new, "New cohort"),
            period_line(period, f"Year {year}"),
        ],
        note="A year takes each age from a different cohort. The area under a curve is its TFR.",
    )


def heat_chart(result: Experiment, as_change: bool) -> Chart:
    rates = result.generations.by_year().loc[result.first_year_shown :].rename_axis(columns="Age")
    mark = Heat("Births per woman", rates, top=steady_top(float(rates.max(axis=None))))
    title = "Births by age and year: a cohort runs up a diagonal, a year is a column"
    if as_change:
        change = rates - result.before.by_age["asfr"].to_numpy()
        mark = Heat(
            "Change in the rate", change, signed=True, top=steady_top(max(change.abs().max(axis=None), 0.01))
        )
        title = "Where births were lost (purple) and gained (green), against the old cohort"
    return Chart(title, Axis("Year"), Axis("Age"), [mark])


def family_size_chart(result: Experiment) -> Chart:
    shares = pd.DataFrame({"old": result.before.parity_at_50, "new": result.after.parity_at_50}).fillna(0.0)
    common = shares.index[(shares.iloc[::-1].cumsum().iloc[::-1] >= _SMALLEST_SHARE_SHOWN).any(axis=1)]
    last = max(common, default=0)
    grouped = shares.groupby(shares.index.map(lambda births: min(births, last))).sum()
    grouped.index = [
        f"{births}+" if births == last < shares.index[-1] else str(births) for births in grouped.index
    ]
    old, new = grouped["old"], grouped["new"]
    return Chart(
        f"Women with no births: {old.iloc[0]:.0%} before the change and {new.iloc[0]:.0%} after",
        Axis("Births by age 50 (parity)"),
        Axis("Share of women who live to 50", (0, min(1, steady_top(float(grouped.max(axis=None))))), ".0%"),
        _old_and_new(old, new),
    )


def _outcomes(cohort: Cohort) -> pd.Series:
    return cohort.per_woman[["births", "miscarriages", "abortions"]].rename(str.capitalize)


def pregnancies_chart(result: Experiment) -> Chart:
    old, new = _outcomes(result.before), _outcomes(result.after)
    return Chart(
        f"Pregnancies per woman: {old.sum():.2f} before the change and {new.sum():.2f} after",
        Axis("Outcome"),
        Axis("Per woman alive at 15", (0, steady_top(max(old.max(), new.max())))),
        _old_and_new(old, new),
        note="Births per woman lie below cohort TFR where women die before 50.",
    )
